package rubato.sim;

import java.util.List;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Velocity;
import rubato.model.geometry.Angles;
import rubato.trajectory.Twist;

/**
 * A differential-drive robot: a command timeout, limits on its speeds and accelerations, and two
 * wheels with a dead band and motors that lag. A holonomic one can slide sideways as well.
 *
 * <p>None of this is taken from the code that drives it.
 */
public final class Body {
  /** Seconds after its last command at which the robot brakes by itself. */
  public static final double COMMAND_TIMEOUT = 0.2;

  /** The wheels are this share of the radius from the centre. */
  private static final double WHEEL_OFFSET = 0.85;

  /** Metres per second at which friction stops a wheel that is not driven. */
  private static final double STICKING = 0.004;

  private static final double TICK = 0.0125;

  /** One of the robot's speeds, in metres per second at the wheels. */
  private final class Channel {
    double commanded;
    double ramped;
    double actual;

    void step(double target, double limit, double seconds) {
      double wanted = Math.max(-limit, Math.min(limit, target));
      boolean brakes = (wanted - ramped) * ramped < 0;
      double most = robot.acceleration() * (brakes ? flaws.braking() : 1) * seconds;
      ramped =
          Math.abs(wanted - ramped) <= most
              ? wanted
              : ramped + Math.copySign(most, wanted - ramped);
      actual =
          flaws.lag() == 0 ? ramped : ramped + (actual - ramped) * Math.exp(-seconds / flaws.lag());
      actual = ramped == 0 && Math.abs(actual) < STICKING ? 0 : actual;
    }
  }

  private final Robot robot;
  private final Flaws flaws;
  private final double wheelOffset;
  private final Channel forward = new Channel();
  private final Channel turning = new Channel();
  private final Channel sideways = new Channel();
  private Pose pose;
  private double commandAge;
  private double pace = 1;
  private boolean powered = true;
  private boolean onFloor = true;

  public Body(Robot robot, Pose pose) {
    this(robot, pose, Flaws.NONE);
  }

  public Body(Robot robot, Pose pose, Flaws flaws) {
    this.robot = robot;
    this.pose = pose;
    this.flaws = flaws;
    wheelOffset = WHEEL_OFFSET * robot.radius();
  }

  public Robot robot() {
    return robot;
  }

  public Pose pose() {
    return pose;
  }

  public Twist velocity() {
    return new Twist(forward.actual, turning.actual / wheelOffset);
  }

  /** The same in full, in the robot's own frame. */
  public Velocity ownVelocity() {
    return new Velocity(forward.actual, sideways.actual, turning.actual / wheelOffset);
  }

  public void command(Twist twist) {
    double right = turned(twist.linear() + twist.angular() * wheelOffset);
    double left = turned(twist.linear() - twist.angular() * wheelOffset);
    commandExactly(new Velocity((right + left) / 2, 0, (right - left) / 2 / wheelOffset));
  }

  /** In the robot's own frame, and with no dead band. */
  void commandExactly(Velocity velocity) {
    forward.commanded = velocity.x();
    turning.commanded = velocity.turn() * wheelOffset;
    sideways.commanded = robot.holonomic() ? velocity.y() : 0;
    commandAge = 0;
  }

  private double turned(double wheel) {
    return Math.abs(wheel) < flaws.deadBand() ? 0 : wheel;
  }

  /** Lets the robot reach only this share of its speed and turn rate; 0 stalls it. */
  void setPace(double share) {
    pace = share;
  }

  void setPowered(boolean is) {
    powered = is;
  }

  /** False once it has been carried off. */
  public boolean isOnFloor() {
    return onFloor;
  }

  void carryOff() {
    carryTo(pose);
    pace = 0;
    onFloor = false;
  }

  void carryTo(Pose place) {
    pose = place;
    for (Channel channel : List.of(forward, turning, sideways)) {
      channel.ramped = 0;
      channel.actual = 0;
    }
  }

  /** Metres from full speed to rest, if the robot is told to stop in so many seconds. */
  double stoppingDistance(double seconds) {
    return robot.speed()
        * (seconds + flaws.lag() + robot.speed() / (2 * flaws.braking() * robot.acceleration()));
  }

  public void step(double seconds) {
    int ticks = (int) Math.ceil(seconds / TICK - 1e-9);
    double x = pose.position().x();
    double y = pose.position().y();
    double yaw = pose.yaw();
    double tick = seconds / ticks;
    // A robot whose file gives no turn rate can turn as fast as any that it is asked to.
    double fastestTurn = pace * wheelOffset * (robot.turnsTakeTime() ? robot.turnRate() : 4);
    for (int i = 0; i < ticks; i++) {
      commandAge += tick;
      double heard = commandAge > COMMAND_TIMEOUT + 1e-9 || !powered ? 0 : 1;
      Velocity before = ownVelocity();
      forward.step(heard * forward.commanded, pace * robot.speed(), tick);
      sideways.step(heard * sideways.commanded, pace * robot.speed(), tick);
      turning.step(heard * turning.commanded, fastestTurn, tick);
      double turn = (before.turn() + turning.actual / wheelOffset) / 2 * tick;
      double ahead = (before.x() + forward.actual) / 2 * tick;
      double left = (before.y() + sideways.actual) / 2 * tick;
      if (ahead != 0 || left != 0) {
        x += ahead * Math.cos(yaw + turn / 2) - left * Math.sin(yaw + turn / 2);
        y += ahead * Math.sin(yaw + turn / 2) + left * Math.cos(yaw + turn / 2);
      }
      yaw += turn;
      if (robot.holonomic()) {
        keepRoute(turn);
      }
    }
    pose = new Pose(x, y, yaw == pose.yaw() ? yaw : Angles.wrap(yaw));
  }

  /** A robot that can slide goes straight on while it turns. */
  private void keepRoute(double turn) {
    Velocity ramped = Velocity.facing(-turn, forward.ramped, sideways.ramped, 0);
    Velocity actual = Velocity.facing(-turn, forward.actual, sideways.actual, 0);
    forward.ramped = ramped.x();
    sideways.ramped = ramped.y();
    forward.actual = actual.x();
    sideways.actual = actual.y();
  }
}
