package rubato.execution;

import rubato.model.Point;
import rubato.model.Segments;

/** A robot that may be anywhere on a line. */
record Obstacle(Point from, Point to, double radius) {
  // The gaps that are kept, as shares of the tolerance. They differ, so that what one rule has just
  // allowed another does not at once forbid.
  static final double GAP_TO_HALT = 0.4;
  static final double GAP_TO_JOIN = 0.6;
  static final double GAP_TO_CLOSE = 0.7;

  /** Whether a robot's straight drive comes too near. Driving away is always allowed. */
  boolean hinders(Point start, Point end, double robotRadius, double gap, double tolerance) {
    double safe = robotRadius + radius + gap * tolerance;
    double atFirst = start.distanceToSegment(from, to);
    return atFirst - start.distanceTo(end) < safe
        && Segments.distance(start, end, from, to) < Math.min(safe, atFirst - 0.1 * tolerance);
  }
}
