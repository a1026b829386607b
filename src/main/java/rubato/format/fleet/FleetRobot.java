package rubato.format.fleet;

import java.util.Optional;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.Role;

/** A robot's entry in a fleet file. */
public record FleetRobot(
    Robot robot,
    Optional<Spot> start,
    Optional<Spot> goal,
    PoseSource pose,
    Drive drive,
    Role role,
    String batteryTopic) {

  public FleetRobot withRobot(Robot other) {
    return new FleetRobot(other, start, goal, pose, drive, role, batteryTopic);
  }

  public FleetRobot with(Role other) {
    return new FleetRobot(robot, start, goal, pose, drive, other, batteryTopic);
  }

  public FleetRobot startingAt(Spot spot) {
    return new FleetRobot(
        robot, Optional.of(spot), Optional.empty(), pose, drive, role, batteryTopic);
  }

  static String usualBatteryTopic(String robot) {
    return robot + "/battery_state";
  }

  /** A robot with the default topics, and nowhere to be. */
  public static FleetRobot of(Robot robot) {
    return new FleetRobot(
        robot,
        Optional.empty(),
        Optional.empty(),
        PoseSource.defaultFor(robot.name(), PoseSource.Type.ODOMETRY),
        Drive.defaultFor(robot.name(), Drive.Type.TWIST),
        Role.NONE,
        usualBatteryTopic(robot.name()));
  }

  public FleetRobot between(Spot from, Spot to) {
    return new FleetRobot(
        robot, Optional.of(from), Optional.of(to), pose, drive, role, batteryTopic);
  }

  /** This robot on a real floor, where no file can know how full its battery is. */
  public FleetRobot real() {
    return with(role.battery().map(one -> role.with(one.ofUnknownCharge())).orElse(role));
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
        role.battery().map(one -> role.with(one.at(one.charge().orElse(1)))).orElse(role),
        batteryTopic);
  }
}
