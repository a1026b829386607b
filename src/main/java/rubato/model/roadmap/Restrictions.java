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
      new Restrictions(List.of(), List.of(), Double.POSITIVE_INFINITY, false);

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
  }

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
      List<Barrier> barriers, List<Rail> rails, double turnRate, boolean forwardsOnly) {
    barriers.forEach(one -> this.barriers.insert(box(one.from, one.to, 0), one));
    rails.forEach(one -> this.rails.insert(box(one.from, one.to, 0), one));
    this.barriers.build();
    this.rails.build();
    this.turnRate = turnRate;
    this.forwardsOnly = forwardsOnly;
  }

  private static Envelope box(Point from, Point to, double metres) {
    var box = new Envelope(from.x(), to.x(), from.y(), to.y());
    box.expandBy(metres);
    return box;
  }

  private static <T> Stream<T> query(STRtree tree, Envelope box, Class<T> type) {
    List<?> found = tree.query(box);
    return found.stream().map(type::cast);
  }

  /** At least those within so many metres of a segment. */
  public List<Barrier> barriersNear(Point from, Point to, double metres) {
    return query(barriers, box(from, to, metres), Barrier.class).toList();
  }

  /** The rails that a point is on, and more than so many metres from the ends of. */
  public List<Rail> railsAt(Point at, double fromEnds) {
    return query(rails, box(at, at, 2 * Roadmap.SAME_SPOT), Rail.class)
        .filter(
            rail ->
                at.distanceToSegment(rail.from, rail.to) <= 2 * Roadmap.SAME_SPOT
                    && Math.min(at.distanceTo(rail.from), at.distanceTo(rail.to)) > fromEnds)
        .toList();
  }

  /** Whether a lane is a rail or a piece of one, at a point of it so far from that one's ends. */
  public boolean isRail(Point from, Point to, Point at, double fromEnds) {
    return railsAt(at, fromEnds).stream()
        .anyMatch(rail -> Math.cos(rail.bearing() - from.bearingTo(to)) > PARALLEL);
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
