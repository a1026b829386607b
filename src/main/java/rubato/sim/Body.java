package rubato.sim;

import rubato.model.Pose;
import rubato.model.Robot;
import rubato.trajectory.Dynamics;
import rubato.trajectory.Twist;

/** A differential-drive robot with limits on speed and acceleration, and a command timeout. */
public final class Body {
  /** Seconds after its last command at which the robot brakes by itself. */
  public static final double COMMAND_TIMEOUT = 0.2;

  private final Robot robot;
  private Pose pose;
  private Twist velocity = Twist.STOP;
  private Twist command = Twist.STOP;
  private double commandAge;
  private double pace = 1;

  public Body(Robot robot, Pose pose) {
    this.robot = robot;
    this.pose = pose;
  }

  public Robot robot() {
    return robot;
  }

  public Pose pose() {
    return pose;
  }

  public Twist velocity() {
    return velocity;
  }

  public void command(Twist twist) {
    command = twist;
    commandAge = 0;
  }

  /** Lets the robot reach only this share of its speed and turn rate; 0 stalls it. */
  void setPace(double share) {
    pace = share;
  }

  void carryTo(Pose place) {
    pose = place;
    velocity = Twist.STOP;
  }

  public void step(double seconds) {
    commandAge += seconds;
    Twist wanted = commandAge > COMMAND_TIMEOUT + 1e-9 ? Twist.STOP : command;
    var next =
        new Twist(
            approach(
                velocity.linear(),
                wanted.linear(),
                pace * robot.speed(),
                robot.acceleration() * seconds),
            approach(
                velocity.angular(),
                wanted.angular(),
                pace * Dynamics.turnRate(robot),
                Dynamics.turnAcceleration(robot) * seconds));
    pose =
        new Twist(
                (velocity.linear() + next.linear()) / 2, (velocity.angular() + next.angular()) / 2)
            .appliedTo(pose, seconds);
    velocity = next;
  }

  private static double approach(double present, double wanted, double limit, double step) {
    double target = Math.max(-limit, Math.min(limit, wanted));
    return Math.abs(target - present) <= step
        ? target
        : present + Math.copySign(step, target - present);
  }
}
