package rubato.sim;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Collectors;
import rubato.driving.Driver;
import rubato.execution.Coordinator;
import rubato.execution.Planning;
import rubato.execution.Site;
import rubato.format.Fleet;
import rubato.format.fleet.FleetRobot;
import rubato.model.MotionModel;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.site.Inside;
import rubato.store.Database;

/** Simulations for tests, also of sites that no fleet file describes. */
public final class Simulations {
  private Simulations() {}

  /** A fleet at its starts, with no faults. */
  public static Simulation of(Fleet fleet) {
    return new Simulation(
        fleet,
        fleet.startPoses(),
        executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
        Faults.NONE,
        0);
  }

  public static Simulation of(
      Site site,
      List<Pose> poses,
      Function<Executor, Planning> planning,
      Faults faults,
      long seed) {
    var fleet =
        new Fleet(
            Path.of("test"),
            site.roadmap(),
            site.entries().stream().map(Simulations::stated).toList(),
            site.tolerance(),
            MotionModel.DRIVEN,
            site.stations(),
            List.of());
    return new Simulation(
        fleet,
        site.entries().stream()
            .collect(Collectors.toMap(entry -> entry.robot().name(), entry -> entry)),
        poses,
        planning,
        faults,
        seed);
  }

  private static FleetRobot stated(Site.Entry entry) {
    FleetRobot plain = FleetRobot.of(entry.robot());
    return entry.driver() == Driver.Maker.GUIDING
        ? new FleetRobot(
            plain.robot(),
            plain.start(),
            plain.goal(),
            plain.pose(),
            rubato.format.fleet.Drive.defaultFor(
                entry.robot().name(), rubato.format.fleet.Drive.Type.TRAJECTORY),
            plain.role(),
            plain.batteryTopic())
        : plain;
  }

  /** Sets a new robot down, or one that was removed. */
  static int add(Simulation simulation, Site.Entry entry, Pose pose) {
    Robot robot = entry.robot();
    String text =
        simulation.service().removedRobots().contains(robot.name())
            ? robot.name()
            : "{name: "
                + robot.name()
                + ", radius: "
                + robot.radius()
                + ", speed: "
                + robot.speed()
                + "}";
    return simulation.add(stated(entry), entry, text, pose);
  }

  public static Coordinator coordinator(Simulation simulation) {
    return Inside.coordinator(simulation.service());
  }

  /** With a real database, on a simulated disk. */
  static void keepState(Simulation simulation) {
    simulation.keepIn(Database.inMemory(), Optional.empty());
  }
}
