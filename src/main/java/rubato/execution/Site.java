package rubato.execution;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import rubato.driving.PathServer;
import rubato.execution.goals.Places;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.roadmap.Clearance;

/**
 * The roadmap and the robots on it.
 *
 * @param tolerance metres that a robot may stray from its lane, unless it has a tolerance of its
 *     own
 * @param stations by name
 */
public record Site(
    Roadmap roadmap, double tolerance, List<Entry> entries, Map<String, Spot> stations) {
  /**
   * One robot.
   *
   * @param steered whether it obeys velocity commands; otherwise it follows trajectories by itself
   * @param expectedAt where it is taken to stand if it is never heard from
   * @param server its own path controller, if it has one; it then gets paths, and no times
   * @param body the radius of what may really touch, which is less than the robot's if its own
   *     controller keeps further from things
   * @param parking where it goes when it has nothing to do
   */
  public record Entry(
      Robot robot,
      boolean steered,
      Optional<Point> expectedAt,
      Optional<PathServer> server,
      double body,
      Optional<Spot> parking) {
    public Entry(
        Robot robot,
        boolean steered,
        Optional<Point> expectedAt,
        Optional<PathServer> server,
        double body) {
      this(robot, steered, expectedAt, server, body, Optional.empty());
    }

    public Entry(Robot robot, boolean steered, Optional<Point> expectedAt) {
      this(robot, steered, expectedAt, Optional.empty(), robot.radius());
    }

    public Entry parkingAt(Optional<Spot> spot) {
      return new Entry(robot, steered, expectedAt, server, body, spot);
    }

    /** Throws unless it can join a roadmap that was not laid for it. */
    public void requireFits(Roadmap roadmap) {
      Clearance.requireRoomAtWalls(roadmap, List.of(robot), roadmap.tolerance());
      if (IntStream.range(0, roadmap.placeCount()).noneMatch(place -> roadmap.fits(robot, place))) {
        throw new BadInputException(
            robot.name()
                + " is too wide for every place of the roadmap; put it in the fleet file, and"
                + " restart");
      }
      parking.ifPresent(spot -> Places.parkingBerth(roadmap, robot, spot));
    }
  }

  public Site {
    entries = List.copyOf(entries);
    stations = Collections.unmodifiableMap(new LinkedHashMap<>(stations));
    Clearance.requireRoomAtWalls(roadmap, entries.stream().map(Entry::robot).toList(), tolerance);
  }

  /** One without stations. */
  public Site(Roadmap roadmap, double tolerance, List<Entry> entries) {
    this(roadmap, tolerance, entries, Map.of());
  }

  /** A site whose robots all obey velocity commands. */
  public static Site of(Roadmap roadmap, double tolerance, List<Robot> robots) {
    return new Site(
        roadmap,
        tolerance,
        robots.stream().map(robot -> new Entry(robot, true, Optional.empty())).toList());
  }
}
