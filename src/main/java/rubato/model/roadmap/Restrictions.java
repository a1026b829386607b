package rubato.model.roadmap;

import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import rubato.model.BadInputException;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;

/** What a graph's author forbids beyond what its lanes say. It is immutable. */
public final class Restrictions {
  public static final Restrictions NONE =
      new Restrictions(List.of(), List.of(), LoadRules.NONE, Double.POSITIVE_INFINITY, false);

  /** Metres beside a rail within which a point is on it. */
  public static final double ON_RAIL = 2 * Roadmap.SAME_SPOT + 1e-9;

  /** Metres from the end of a rail within which a robot is at its node. */
  private static final double AT_NODE = 0.15;

  /** Lanes whose bearings have at least this cosine count as one direction. */
  private static final double PARALLEL = 0.99;

  /**
   * Something that no way off the lanes may lead along: a lane or a place that is left out, or a
   * door that is shut.
   *
   * @param solid whether a robot may not even pass near it
   * @param what for messages
   */
  public record Barrier(Point from, Point to, boolean solid, String what) {}

  /** A whole one-way lane on which no robot may turn. */
  public record Rail(Point from, Point to) {
    public double bearing() {
      return from.bearingTo(to);
    }

    private boolean runs(Point start, Point end) {
      return areParallel(from, to, start, end);
    }
  }

  public final LoadRules loads;

  private final STRtree barriers = new STRtree();
  private final STRtree rails = new STRtree();
  private final double turnRate;
  private final boolean forwardsOnly;

  /**
   * The last two are what the lanes that were kept ask of every robot.
   *
   * @param turnRate the most, in radians per second
   */
  public Restrictions(
      List<Barrier> barriers,
      List<Rail> rails,
      LoadRules loads,
      double turnRate,
      boolean forwardsOnly) {
    this.loads = loads;
    barriers.forEach(one -> this.barriers.insert(box(one.from, one.to, 0), one));
    rails.forEach(one -> this.rails.insert(box(one.from, one.to, 0), one));
    this.barriers.build();
    this.rails.build();
    this.turnRate = turnRate;
    this.forwardsOnly = forwardsOnly;
  }

  static boolean areParallel(Point from, Point to, Point start, Point end) {
    return Math.cos(from.bearingTo(to) - start.bearingTo(end)) > PARALLEL;
  }

  static Envelope box(Point from, Point to, double metres) {
    var box = new Envelope(from.x(), to.x(), from.y(), to.y());
    box.expandBy(metres);
    return box;
  }

  static <T> Stream<T> query(STRtree tree, Envelope box, Class<T> type) {
    List<?> found = tree.query(box);
    return found.stream().map(type::cast);
  }

  /** At least those within so many metres of a segment. */
  public List<Barrier> barriersNear(Point from, Point to, double metres) {
    return query(barriers, box(from, to, metres), Barrier.class).toList();
  }

  /** The rails that a point is on. At their very ends the nodes decide. */
  public List<Rail> railsAt(Point at) {
    return railsThrough(at)
        .filter(rail -> Math.min(at.distanceTo(rail.from), at.distanceTo(rail.to)) > AT_NODE)
        .toList();
  }

  private Stream<Rail> railsThrough(Point at) {
    return query(rails, box(at, at, ON_RAIL), Rail.class)
        .filter(rail -> at.distanceToSegment(rail.from, rail.to) <= ON_RAIL);
  }

  /** Whether a lane is a rail or a piece of one. */
  public boolean isRail(Point from, Point to) {
    return railsThrough(from.towards(to, 0.5)).anyMatch(rail -> rail.runs(from, to));
  }

  /** The same at a point of the lane, unless that is at an end of the rail. */
  public boolean isRail(Point from, Point to, Point at) {
    return railsAt(at).stream().anyMatch(rail -> rail.runs(from, to));
  }

  /** Throws unless a robot that comes later keeps the rules that the fleet file's robots keep. */
  public void requireKeptBy(Robot robot, double fastestTurn) {
    if (fastestTurn > turnRate || (forwardsOnly && robot.holonomic())) {
      throw new BadInputException(
          robot.name()
              + (fastestTurn > turnRate
                  ? " may turn faster than the "
                      + Numbers.brief(turnRate)
                      + " rad/s that a lane allows"
                  : " is holonomic, and a lane must be driven forwards")
              + "; put it in the fleet file, and restart");
    }
  }
}
