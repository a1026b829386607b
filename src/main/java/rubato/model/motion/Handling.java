package rubato.model.motion;

import rubato.model.Robot;
import rubato.model.geometry.Angles;

/**
 * The limits that a robot is driven within.
 *
 * @param braking the deceleration that is counted on, which leaves a reserve
 * @param reaction for how long the robot may go on with its last command if no more reach it
 * @param delay from a command until the robot does it
 * @param margin metres of its room that are set aside for the error of its poses
 * @param cut for a robot whose own controller follows paths, the metres by which that misses a
 *     corner, over the sine of half the bend; else 0
 */
public record Handling(
    double speed,
    double turnRate,
    double acceleration,
    double braking,
    double turnAcceleration,
    double reaction,
    double delay,
    double margin,
    boolean holonomic,
    double cut) {
  public static final double USUAL_REACTION = 0.5;

  /** The share of a limit that is planned with. The rest is for corrections. */
  public static final double USABLE = 0.88;

  /** A robot sets out once it faces within this angle of its way. */
  public static final double ALIGNED = 0.3;

  private static final double DEFAULT_TURN_RATE = 2.5;

  /** Seconds of the reaction time that a command timeout takes, at the least. */
  private static final double TIMEOUT = 0.25;

  /** Until they have been measured, brakes may be only this share of what the file says. */
  private static final double DOUBTFUL = 0.55;

  private static final double BRAKE_TEST_SECONDS = 1.5;

  /** The share of its turn acceleration at which a turn is slowed down. */
  private static final double TURN_BRAKING = 0.65;

  /** Seconds from the end of one path until a robot's own controller is on the next. */
  private static final double HANDOVER = 0.25;

  /** The share of its room by which such a controller may miss a corner, and the sharpest one. */
  private static final double CUT_UNAIDED = 0.45;

  private static final double SHARPEST_UNAIDED = 0.9;

  /** That of a robot which does as its file says. */
  public static Handling of(Robot robot, double reaction) {
    return new Handling(
        robot.speed(),
        robot.turnsTakeTime() ? robot.turnRate() : DEFAULT_TURN_RATE,
        robot.acceleration(),
        USABLE * robot.acceleration(),
        // The wheels are taken to be at the rim.
        robot.acceleration() / robot.radius(),
        robot.delay() > 0 ? Math.max(reaction, robot.delay() + TIMEOUT) : reaction,
        robot.delay(),
        0,
        robot.holonomic(),
        0);
  }

  public Handling withBraking(double other) {
    return new Handling(
        speed,
        turnRate,
        acceleration,
        other,
        turnAcceleration,
        reaction,
        delay,
        margin,
        holonomic,
        cut);
  }

  public Handling withoutDelay() {
    return new Handling(
        speed,
        turnRate,
        acceleration,
        braking,
        turnAcceleration,
        reaction,
        0,
        margin,
        holonomic,
        cut);
  }

  public Handling withMargin(double metres, double pace) {
    return new Handling(
        pace * speed,
        turnRate,
        acceleration,
        braking,
        turnAcceleration,
        reaction,
        delay,
        metres,
        holonomic,
        cut);
  }

  /**
   * That of this robot under a path controller of its own.
   *
   * @param turnLag seconds that a turn takes beyond its angle at the turn rate
   * @param approach it goes no faster than would bring it to a stop in so many seconds
   */
  public Handling ofOwnController(
      double top, double rate, double turnLag, double approach, double corners) {
    double ramp = rate * (1 + 1 / TURN_BRAKING) / (2 * turnLag);
    return new Handling(
        top, rate, acceleration, braking, ramp, approach, HANDOVER, 0, false, corners);
  }

  public boolean hasOwnController() {
    return cut > 0;
  }

  /** Whether its own controller can be left to take a bend. Bends close together add up. */
  public boolean roundsByItself(Leg in, Leg out) {
    double angle = Math.abs(Angles.between(in.bearing(), out.bearing()));
    double crowding = Math.min(in.length(), out.length()) < cut ? 2 : 1;
    return angle < SHARPEST_UNAIDED
        && !in.forbidsCurveTo(out)
        && crowding * cut * Math.sin(angle / 2) <= CUT_UNAIDED * Math.min(in.room(), out.room());
  }

  /** A leg as it will be driven. A robot's own controller slows only for a lane's limit. */
  public Leg asDriven(Leg leg) {
    return hasOwnController()
        ? new Leg(
            leg.from(), leg.to(), Math.min(speed, leg.limit()), leg.room(), leg.limit(), leg.rail())
        : leg;
  }

  /** Whether weak brakes would take more distance than the reaction time leaves in hand. */
  public boolean isHeavy() {
    return speed * speed / (2 * DOUBTFUL * acceleration) > 1.05 * stoppingDistance(speed);
  }

  /** The same, with brakes that have yet to prove themselves. */
  public Handling doubtingBrakes() {
    return isHeavy() ? withBraking(Math.min(braking, DOUBTFUL * acceleration)) : this;
  }

  /** From a lower speed, braking is over too soon to be measured. */
  public double brakeTestSpeed() {
    return acceleration * BRAKE_TEST_SECONDS;
  }

  /** From a speed to rest, if the present command is the last to get through. */
  public double stoppingDistance(double from) {
    return from * (reaction + from / (2 * braking));
  }

  /** The inverse of {@link #stoppingDistance}. */
  public double speedToStopWithin(double metres) {
    return speedToStopWithin(metres, reaction);
  }

  /** The speed that can be kept for so many seconds, and then stopped from, within a distance. */
  public double speedToStopWithin(double metres, double seconds) {
    double coasting = braking * seconds;
    return Math.sqrt(coasting * coasting + 2 * braking * Math.max(0, metres)) - coasting;
  }

  /**
   * What slowing from full speed to another costs, over driving the same distance at full speed.
   */
  public double secondsLostSlowingTo(double slower) {
    return reaction * Math.log(speed / slower)
        + (speed - slower) / braking
        - (stoppingDistance(speed) - stoppingDistance(slower)) / speed;
  }

  /** The part of a leg's room that may be used. */
  public double usableRoom(Leg leg) {
    return Math.max(leg.room() / 3, leg.room() - margin);
  }

  public double turnBraking() {
    return TURN_BRAKING * turnAcceleration;
  }

  /** For a turn on the spot, from rest to rest. */
  public double secondsToTurn(double angle) {
    double ramps = 1 / (2 * turnAcceleration) + 1 / (2 * turnBraking());
    double peak = Math.min(turnRate, Math.sqrt(Math.abs(angle) / ramps));
    return angle == 0 ? 0 : Math.abs(angle) / peak + peak * ramps;
  }

  /** The same until the robot can set out, which is before the turn has ended. */
  public double secondsToAlign(double angle) {
    if (hasOwnController()) {
      return delay + (Math.abs(angle) <= ALIGNED ? 0 : secondsToTurn(angle) + delay);
    }
    double slowing = Math.min(ALIGNED, turnRate * turnRate / (2 * turnBraking()));
    double early = (ALIGNED - slowing) / turnRate + Math.sqrt(2 * slowing / turnBraking());
    return holonomic || Math.abs(angle) <= ALIGNED ? 0 : Math.max(0, secondsToTurn(angle) - early);
  }
}
