package rubato.format.fleet;

import java.util.Optional;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.Stop;

/**
 * A robot's entry in a fleet file.
 *
 * @param parking where it goes when it has nothing to do
 */
public record FleetRobot(
    Robot robot,
    Optional<Spot> start,
    Optional<Spot> goal,
    PoseSource pose,
    Drive drive,
    Optional<Stop> parking) {

  public FleetRobot withRobot(Robot other) {
    return new FleetRobot(other, start, goal, pose, drive, parking);
  }

  /** A robot with the default topics, and nowhere to be. */
  public static FleetRobot of(Robot robot) {
    return new FleetRobot(
        robot,
        Optional.empty(),
        Optional.empty(),
        PoseSource.defaultFor(robot.name(), PoseSource.Type.ODOMETRY),
        Drive.defaultFor(robot.name(), Drive.Type.TWIST),
        Optional.empty());
  }

  public FleetRobot between(Spot from, Spot to) {
    return new FleetRobot(robot, Optional.of(from), Optional.of(to), pose, drive, parking);
  }

  /** This robot as a simulator has it: with odometry in the map frame, and taking velocities. */
  public FleetRobot simulated() {
    PoseSource odometry = PoseSource.defaultFor(robot.name(), PoseSource.Type.ODOMETRY);
    return new FleetRobot(
        robot.withHolonomic(false),
        start,
        goal,
        pose.type() == PoseSource.Type.ODOMETRY
            ? new PoseSource(
                pose.type(), pose.topic(), pose.frame(), "", pose.odometryTopic(), Optional.empty())
            : odometry,
        drive.isSteered() ? drive : Drive.defaultFor(robot.name(), Drive.Type.TWIST),
        parking);
  }
}
