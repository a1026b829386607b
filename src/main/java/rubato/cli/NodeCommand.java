package rubato.cli;

import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import rubato.ros.FleetNode;
import rubato.ros.simulator.RobotsNode;

@Command(
    name = "node",
    modelTransformer = NodeCommand.RosArgumentsAsTheyAre.class,
    description = "Run the ROS 2 node, for example with --ros-args -p fleet_file:=fleet.yaml.")
final class NodeCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    FleetNode.run(rosArguments(spec), spec.commandLine().getErr());
    return Exit.DONE;
  }

  /** From the original line, because the parser would swallow a {@code --}. */
  private static List<String> rosArguments(CommandSpec command) {
    List<String> all = command.root().commandLine().getParseResult().originalArgs();
    return all.subList(all.indexOf(command.name()) + 1, all.size());
  }

  @Command(
      name = "robots",
      modelTransformer = RosArgumentsAsTheyAre.class,
      description = "Run a fleet file's robots as a simulated ROS 2 node, with the same arguments.")
  static final class Robots implements Callable<Integer> {
    @Spec private CommandSpec spec;

    @Override
    public Integer call() {
      return RobotsNode.run(rosArguments(spec), spec.commandLine().getErr())
          ? Exit.DONE
          : Exit.INTERNAL_ERROR;
    }
  }

  /** Leaves all but --help to the node, which reads arguments as ROS does. */
  static final class RosArgumentsAsTheyAre implements CommandLine.IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      command.parser().unmatchedArgumentsAllowed(true).stopAtUnmatched(true);
      return command;
    }
  }
}
