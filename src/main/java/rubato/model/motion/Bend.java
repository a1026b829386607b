package rubato.model.motion;

import rubato.model.geometry.Angles;

/**
 * How a robot gets from one leg to the next.
 *
 * <p>A curve is the corner smoothed with a triangular kernel: a cubic whose curvature rises evenly
 * from nothing and falls again, so the turn rate never jumps. Progress on it is counted along the
 * legs, and at a steady rate of that the robot is slowest at the apex.
 *
 * @param reach metres before the corner at which the curve begins, and after it at which it ends
 * @param speed along the legs; 0 if the robot stops and turns on the spot
 */
record Bend(double reach, double speed) {
  static final Bend NONE = new Bend(0, Double.POSITIVE_INFINITY);
  static final Bend STOP = new Bend(0, 0);

  /** The share of its room by which a robot may overrun a stop, if commands cease. */
  static final double OVERRUN = 0.6;

  /**
   * The share of its room by which a robot misses the corner. It is less than what counts as being
   * at a place, since others may wait for that.
   */
  private static final double CUT = 0.42;

  private static final double SHARPEST = 1.75;

  /** Steering takes a smaller angle in its stride, even with no room for a curve. */
  static final double SLIGHT = 0.2;

  /**
   * The quickest that the robot's room and limits allow.
   *
   * @param longest metres before the corner at which a curve can begin, at the earliest
   */
  static Bend between(Leg in, Leg out, double longest, Handling robot) {
    double angle = Math.abs(Angles.between(in.bearing(), out.bearing()));
    if (angle < 1e-3) {
      return NONE;
    }
    if (robot.hasOwnController()) {
      return robot.roundsByItself(in, out) ? NONE : STOP;
    }
    if (angle > SHARPEST || in.forbidsCurveTo(out)) {
      return STOP;
    }
    double room = Math.min(robot.usableRoom(in), robot.usableRoom(out));
    double top = Math.min(robot.speed(), Math.max(in.speed(), out.speed()));
    double reach =
        Math.min(
            Math.min(longest, 3 * CUT * room / Math.sin(angle / 2)),
            Math.min(in.length(), out.length()) / 2);
    if (reach > 0 && curveSpeed(angle, reach / 1.6, room, robot) > top) {
      // A slow robot leaves the room for its errors.
      reach /= 1.4;
    }
    double speed = reach > 0 ? curveSpeed(angle, reach, room, robot) : 0;
    if (angle < SLIGHT) {
      double unattended = robot.speedToStopWithin(Math.max(0, reach) + OVERRUN * room / angle);
      return new Bend(
          Math.max(0, reach), Math.max(speed, Math.min(unattended, 0.7 * room / angle)));
    }
    double stopping =
        2 * Math.sqrt(2 * Math.max(0, reach) / robot.braking()) + robot.secondsToAlign(angle);
    return reach > 0.03 && (speed >= top / 2 || 2 * reach / speed < stopping)
        ? new Bend(reach, speed)
        : STOP;
  }

  private static double curveSpeed(double angle, double reach, double room, Handling robot) {
    double grip = Math.min(Handling.USABLE * robot.acceleration(), 1.6 * robot.braking());
    double speed =
        Math.min(
            Math.sqrt(grip * reach / (2 * Math.sin(angle / 2))),
            // If commands cease anywhere on the curve, the robot still stops within its room.
            robot.speedToStopWithin(
                0.7 * reach + OVERRUN * room / Math.sin(Math.min(angle, Math.PI / 2))));
    if (robot.holonomic()) {
      return speed;
    }
    double turn = 2 * Math.tan(angle / 2);
    double steepest = turn * (1 + 0.6 * (1 - Math.cos(angle)));
    return Math.min(
        speed,
        reach
            * Math.min(
                Handling.USABLE * robot.turnRate() / turn,
                Math.sqrt(Handling.USABLE * robot.turnAcceleration() / steepest)));
  }

  boolean isStop() {
    return speed == 0;
  }

  /** What this bend costs a robot that drives at full speed before and after it. */
  double secondsLost(double angle, Handling robot) {
    double top = robot.speed();
    double slowest = Math.min(top, speed);
    double speedingUp = (top - slowest) * (top - slowest) / (2 * robot.acceleration() * top);
    return speedingUp
        + (isStop()
            ? top / (2 * robot.braking()) + robot.reaction() / 2 + robot.secondsToAlign(angle)
            : robot.secondsLostSlowingTo(slowest) + 2 * reach * (1 / slowest - 1 / top));
  }
}
