package rubato.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import rubato.export.Experiment;
import rubato.export.GazeboWorld;
import rubato.format.Fleet;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.format.plan.PlanFile;
import rubato.format.text.OutputFile;
import rubato.model.Plan;
import rubato.model.Problem;
import rubato.search.PlannerKind;
import rubato.search.Planners;

@Command(
    name = "export",
    description = "Write files for the Robotarium or Gazebo.",
    subcommands = {ExportCommand.Robotarium.class, ExportCommand.Gazebo.class})
final class ExportCommand {
  @Command(name = "robotarium", description = "Write one script that can be uploaded unchanged.")
  static final class Robotarium implements Callable<Integer> {
    @Spec private CommandSpec spec;
    @Mixin private ProblemOptions input;
    @Mixin private PlanningOptions planning;

    @Option(
        names = "--plan",
        paramLabel = "plan.json",
        description = "Keep the paths and the passing order of this saved plan.")
    private @Nullable Path planFile;

    @Option(names = "--fit", description = "Rescale a map that does not suit the arena.")
    private boolean fit;

    @Option(
        names = "--out",
        required = true,
        paramLabel = "script.py",
        description = "Ends in .py for Python, or .m for MATLAB.")
    private Path script = Path.of("");

    @Override
    public Integer call() {
      PrintWriter out = spec.commandLine().getOut();
      PrintWriter err = spec.commandLine().getErr();
      Fleet fleet = input.read(err);
      fleet.requireGoals();
      Problem problem = fleet.problem();
      Optional<Plan> saved =
          Optional.ofNullable(planFile).map(file -> PlanFile.read(file, problem));
      try (var file = new OutputFile(script)) {
        Experiment experiment =
            Experiment.of(
                problem,
                saved,
                placed -> planning.solve(placed, err).plan(),
                staging ->
                    Planners.create(PlannerKind.AUTO).plan(staging, planning.limits()).found(),
                fit);
        file.append(
            experiment.script(
                script.toString().toLowerCase(Locale.ROOT).endsWith(".m")
                    ? Experiment.Language.MATLAB
                    : Experiment.Language.PYTHON));
        file.commit();
        experiment.changes().forEach(change -> out.println("changed: " + change));
        out.println(
            "wrote " + script + ", which should take about " + experiment.expectedSeconds() + " s");
        out.println(
            "on the submission form, enter "
                + experiment.robotCount()
                + " robots and a duration of "
                + experiment.secondsToBook()
                + " s");
      }
      return Exit.DONE;
    }
  }

  @Command(name = "gazebo", description = "Write world.sdf, and bridge.yaml for ros_gz_bridge.")
  static final class Gazebo implements Callable<Integer> {
    @Spec private CommandSpec spec;
    @Mixin private ProblemOptions input;

    @Option(
        names = "--plan",
        paramLabel = "plan.json",
        description =
            "A saved plan, which must be valid for this fleet. The node plans for itself.")
    private @Nullable Path planFile;

    @Option(
        names = "--gazebo",
        paramLabel = "RELEASE",
        description = "harmonic, also for later ones (the default), or fortress.")
    private GazeboWorld.Release release = GazeboWorld.Release.HARMONIC;

    @Option(names = "--out", required = true, paramLabel = "FOLDER")
    private Path folder = Path.of("");

    @Override
    public Integer call() {
      Fleet fleet = input.read(spec.commandLine().getErr());
      Problem problem = fleet.problem();
      if (planFile != null) {
        PlanFile.inspect(planFile, problem);
      }
      List<GazeboWorld.Model> models =
          IntStream.range(0, fleet.entries().size())
              .mapToObj(
                  robot -> {
                    FleetRobot entry = fleet.entries().get(robot).simulated();
                    return new GazeboWorld.Model(
                        entry.robot(),
                        fleet.startPose(robot),
                        entry.pose().topic(),
                        entry.drive().topic(),
                        entry.drive().type() == Drive.Type.TWIST_STAMPED);
                  })
              .toList();
      var world = new GazeboWorld(fleet.roadmap(), models, release);
      OutputFile.makeFolder(folder);
      OutputFile.write(folder.resolve("world.sdf"), world.sdf());
      OutputFile.write(folder.resolve("bridge.yaml"), world.bridge());
      spec.commandLine()
          .getOut()
          .println(
              "wrote "
                  + folder.resolve("world.sdf")
                  + " and "
                  + folder.resolve("bridge.yaml")
                  + " for "
                  + models.size()
                  + " robots");
      return Exit.DONE;
    }
  }
}
