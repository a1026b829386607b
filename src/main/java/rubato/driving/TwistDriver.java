package rubato.driving;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import rubato.model.Micros;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.geometry.Angles;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;
import rubato.trajectory.Controller;
import rubato.trajectory.Twist;

/**
 * Steers a robot by velocity commands. Each is made for the pose that the robot will have when it
 * takes effect, so a delay does not unsettle the steering.
 */
final class TwistDriver extends LaneDriver {
  /** However fast poses come, commands go out no closer together than this. */
  private static final long LEAST_PERIOD = Micros.of(0.01);

  /** Without a new pose for this long, a command is made from the last one. */
  private static final long LONGEST_PERIOD = Micros.of(0.06);

  /** Seconds of delay beyond the stated one that are not worth a word. */
  private static final double USUAL_DELAY = 0.2;

  /** After its last motion. A localiser that wanders never shows a robot still. */
  private static final long SETTLED_ANYWAY = Micros.of(3);

  private static final double STANDING = 0.04;
  private static final double TURNED_AWAY = 0.7;

  private final Consumer<Twist> wheels;
  private final double reaction;
  private final Controller controller;
  private final Recent recent = new Recent();
  private final DelayGauge delay;
  private final BrakeGauge brakes;
  private final DeadBand deadBand;
  private long commandedAt = -Micros.FOREVER;
  private double period = 0.05;
  private Handling measured;

  TwistDriver(Robot robot, double tolerance, double reaction, Consumer<Twist> wheels) {
    super(robot.withHolonomic(false), tolerance, reaction, true);
    this.wheels = wheels;
    this.reaction = reaction;
    controller = new Controller(way);
    delay = new DelayGauge(log, robot.delay());
    brakes = new BrakeGauge(log, stated);
    deadBand = new DeadBand(robot, stated.turnRate());
    measured = stated;
    filter.setDelay(robot.delay());
  }

  @Override
  public boolean isSteered() {
    return true;
  }

  @Override
  void observed(double seconds) {
    long time = filter.time();
    recent.add(filter);
    delay.observe(recent, time, estimate());
    filter.setDelay(delay.seconds());
    brakes.observe(recent, time, estimate(), delay.seconds());
    deadBand.observe(log.at(time - Micros.of(delay.seconds())), estimate(), Math.min(0.2, seconds));
    if (deadBand.hasMoved() && hasSettled()) {
      deadBand.rested(log.at(time), estimate());
    }
    double late =
        Math.abs(delay.seconds() - measured.delay()) > 0.03 ? delay.seconds() : measured.delay();
    measured = Handling.of(robot.withDelay(late), reaction).withBraking(brakes.braking());
    handleAs(
        doubtsBrakes() ? measured.withBraking(stated.doubtingBrakes().braking()) : measured,
        delay.doubt());
  }

  @Override
  public double arrivalDistance(Leg leg) {
    return Math.min(tolerance / 2, Math.max(Leg.LEAST_ROOM, leg.room() / 2));
  }

  @Override
  public void tick(long now, Order order, boolean newPose) {
    long since = now - commandedAt;
    if (since < (newPose ? LEAST_PERIOD : LONGEST_PERIOD)) {
      return;
    }
    period += 0.2 * (Math.min(0.15, Micros.toSeconds(since)) - period);
    Twist command = order == Order.STOP ? Twist.STOP : steer(now, order);
    commandedAt = now;
    log.add(now, command);
    if (order != Order.GO) {
      CommandLog.Travel told = log.at(now);
      controller.assume(new Twist(told.speed(), told.turnRate()));
    }
    wheels.accept(command);
  }

  private Twist steer(long now, Order order) {
    Estimate then = filter.at(now + Micros.of(delay.seconds()));
    var motion = new Twist(then.velocity().along(then.pose().yaw()), then.velocity().turn());
    // A command stands for a while, so it is made for the middle of that.
    Pose pose = motion.appliedTo(then.pose(), period / 2);
    if (order == Order.BRAKE) {
      return log.at(now).speed() > 0 || !isQuiet()
          ? controller.brake(onRoute(pose), motion, period)
          : Twist.STOP;
    }
    // Noise must have been averaged away before a miss is believed.
    if (log.lastMotion() < filter.time() - Micros.of(delay.seconds() + 25 * then.noise())) {
      goBack(way, pose.position());
    }
    if (way.isEmpty() && log.lastCommand().isStop() && !hasSettled()) {
      // What is left of a turn is known only once the robot has come to rest.
      return controller.stop();
    }
    controller.finishFacing(facing());
    controller.expectMoreIn(slack(now) - delay.seconds());
    Twist wanted = controller.command(way.isEmpty() ? pose : onRoute(pose), motion, period);
    double speed = isTurnedAway() ? 0 : brakes.test(now, wanted.linear(), period);
    if (speed < wanted.linear()) {
      wanted = new Twist(speed, wanted.angular());
      controller.assume(wanted);
    }
    return deadBand.raised(wanted);
  }

  /** Whatever was commanded, a robot does not set out until it is seen to face roughly its way. */
  private boolean isTurnedAway() {
    Estimate seen = estimate();
    return !way.isEmpty()
        && seen.velocity().speed() < STANDING + 3 * seen.noise()
        && Math.abs(
                Angles.between(seen.pose().yaw(), controller.headingAt(seen.pose().position(), 0)))
            > TURNED_AWAY;
  }

  private boolean hasSettled() {
    return isQuiet() && (isStill() || log.lastMotion() < filter.time() - SETTLED_ANYWAY);
  }

  private Pose onRoute(Pose pose) {
    return new Pose(pose.position(), pose.yaw() + filter.slip());
  }

  @Override
  public boolean isQuiet() {
    return log.lastMotion() < filter.time() - Micros.of(delay.seconds());
  }

  @Override
  public Handling handling() {
    return way.handling().withBraking(measured.braking());
  }

  @Override
  public boolean doubtsBrakes() {
    return brakes.isInDoubt() && stated.isHeavy();
  }

  @Override
  public List<Finding> findings() {
    List<Finding> findings = new ArrayList<>(super.findings());
    brakes.weak().ifPresent(value -> findings.add(Finding.ofBraking(value, robot.acceleration())));
    if (delay.isSure() && measured.delay() > robot.delay() + USUAL_DELAY) {
      findings.add(Finding.ofDelay(measured.delay()));
    }
    return findings;
  }
}
