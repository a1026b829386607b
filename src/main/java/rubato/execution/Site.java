package rubato.execution;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import rubato.driving.Driver;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.motion.Handling;
import rubato.model.roadmap.Clearance;
import rubato.model.work.Role;
import rubato.model.work.Stations;
import rubato.model.work.Stop;

/**
 * The roadmap and the robots on it.
 *
 * @param tolerance metres that a robot may stray from its lane, unless it has a tolerance of its
 *     own
 */
public record Site(Roadmap roadmap, double tolerance, List<Entry> entries, Stations stations) {
  /**
   * One robot.
   *
   * @param expectedAt where it is taken to stand if it is never heard from
   * @param body the radius of what may really touch, which is less than the robot's if its own
   *     controller keeps further from things
   */
  public record Entry(
      Robot robot, Driver.Maker driver, Optional<Point> expectedAt, double body, Role role) {
    /** A robot that obeys velocity commands if it is steered, and else follows trajectories. */
    public Entry(Robot robot, boolean steered, Optional<Point> expectedAt) {
      this(
          robot,
          steered ? Driver.Maker.STEERING : Driver.Maker.GUIDING,
          expectedAt,
          robot.radius(),
          Role.NONE);
    }

    public Entry with(Role other) {
      return new Entry(robot, driver, expectedAt, body, other);
    }

    public Entry parkingAt(Optional<Spot> spot) {
      return with(
          new Role(role.kind(), spot.stream().map(at -> Stop.at(at, 0)).toList(), role.battery()));
    }

    /** Throws unless it can join a roadmap that was not laid for it. */
    public void requireFits(Roadmap roadmap, Stations stations) {
      Clearance.requireRoomAtWalls(roadmap, List.of(robot), roadmap.tolerance());
      if (IntStream.range(0, roadmap.placeCount()).noneMatch(place -> roadmap.fits(robot, place))) {
        throw new BadInputException(
            robot.name()
                + " is too wide for every place of the roadmap; put it in the fleet file, and"
                + " restart");
      }
      role.requireOn(roadmap, robot, stations);
      // A robot's own controller turns it as fast as it likes.
      roadmap
          .ground()
          .restrictions
          .requireKeptBy(
              robot,
              driver instanceof Driver.Pointing
                  ? Double.POSITIVE_INFINITY
                  : Handling.of(robot, 0).turnRate());
    }
  }

  public Site {
    entries = List.copyOf(entries);

    Clearance.requireRoomAtWalls(roadmap, entries.stream().map(Entry::robot).toList(), tolerance);
  }

  /** One whose stations have one spot each, by name. */
  public Site(Roadmap roadmap, double tolerance, List<Entry> entries, Map<String, Spot> stations) {
    this(roadmap, tolerance, entries, Stations.of(stations));
  }

  /** One without stations. */
  public Site(Roadmap roadmap, double tolerance, List<Entry> entries) {
    this(roadmap, tolerance, entries, Stations.NONE);
  }

  /** A site whose robots all obey velocity commands. */
  public static Site of(Roadmap roadmap, double tolerance, List<Robot> robots) {
    return new Site(
        roadmap,
        tolerance,
        robots.stream().map(robot -> new Entry(robot, true, Optional.empty())).toList());
  }
}
