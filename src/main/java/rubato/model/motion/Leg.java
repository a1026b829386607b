package rubato.model.motion;

import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Terrain;
import rubato.model.geometry.Angles;
import rubato.model.roadmap.Restrictions;

/**
 * A straight stretch, as one robot drives it.
 *
 * @param room how far the robot can stray before it meets a wall or leaves its hold
 * @param limit the speed that the lane's author allows; infinite for any
 * @param rail whether no robot may turn on it
 */
public record Leg(Point from, Point to, double speed, double room, double limit, boolean rail) {
  /** No robot is asked to be more exact. */
  public static final double LEAST_ROOM = 0.02;

  /** One without a limit. */
  public Leg(Point from, Point to, double speed, double room) {
    this(from, to, speed, room, Double.POSITIVE_INFINITY, false);
  }

  /**
   * A lane of a robot's graph, or a place if both are the same. The less room it has, the slower it
   * is driven.
   */
  public static Leg of(MotionGraph graph, int from, int to, double roomAtWalls) {
    Roadmap roadmap = graph.roadmap();
    Robot robot = graph.robot();
    Point a = roadmap.position(from);
    Point b = roadmap.position(to);
    double room =
        Math.min(
            roomAtWalls, Math.min(roadmap.tolerance(robot, from), roadmap.tolerance(robot, to)));
    double tolerance = roadmap.tolerance(robot);
    double careful = robot.speed() * (tolerance > 0 ? Terrain.pace(room, tolerance) : 1);
    double allowed =
        from == to
            ? careful
            : Math.max(1e-6, a.distanceTo(b))
                / Micros.toSeconds(graph.duration(graph.lane(from, to)));
    return new Leg(
        a,
        b,
        Math.min(careful, allowed),
        Math.max(LEAST_ROOM, room),
        from == to || !roadmap.isGraph()
            ? Double.POSITIVE_INFINITY
            : graph.speedLimit(graph.lane(from, to)),
        isRail(graph, from, to));
  }

  private static boolean isRail(MotionGraph graph, int from, int to) {
    Roadmap roadmap = graph.roadmap();
    Restrictions rules = roadmap.ground().restrictions;
    Point at = roadmap.position(from);
    return roadmap.isGraph()
        && (from == to
            ? graph.neighbours(from).anyMatch(next -> rules.isRail(at, roadmap.position(next), at))
            : rules.isRail(at, roadmap.position(to)));
  }

  /** Whether a robot must stop and turn on the spot to go on along another leg. */
  public boolean forbidsCurveTo(Leg next) {
    return (rail || next.rail)
        && Math.abs(Angles.between(bearing(), next.bearing())) >= Bend.SLIGHT;
  }

  public double length() {
    return from.distanceTo(to);
  }

  public double bearing() {
    return from.bearingTo(to);
  }
}
