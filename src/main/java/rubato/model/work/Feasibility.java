package rubato.model.work;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import rubato.model.BadInputException;
import rubato.model.Lately;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.berth.Reach;

/** Whether a job can ever be done. {@code check} and a running site ask in the same way. */
public final class Feasibility {
  /** A robot, where it sets out from if that is known, and what it carries then. */
  public record Doer(Robot robot, Role role, Optional<Point> from, Load load) {}

  /** Robots of one size and load fit the same stops. */
  private record Size(double radius, Load load) {}

  private record Facing(double radius, Spot spot) {}

  private static final int MOST_FACINGS = 4000;

  private final Roadmap roadmap;
  private final Map<Facing, Boolean> facings = new Lately<>(MOST_FACINGS);
  private final Map<Size, Reach> reaches = new HashMap<>();

  public Feasibility(Roadmap roadmap) {
    this.roadmap = roadmap;
  }

  public Reach reach(Robot robot, Load load) {
    return reaches.computeIfAbsent(
        new Size(robot.radius(), roadmap.ground().restrictions.loads.classOf(load)),
        size -> new Reach(roadmap, robot, size.load));
  }

  /**
   * Throws unless one of a fleet's robots may do a job, can stand at all its stops, has lanes from
   * each to the next, and a battery that lasts. The complaint is that of the smallest. With no
   * robots there is none, since some may come.
   *
   * @param spots those of each of the job's stops
   */
  public void requireDoable(Job job, List<List<Spot>> spots, List<Doer> fleet) {
    Map<Size, Optional<String>> faultsBySize = new HashMap<>();
    Map<Double, String> faults = new TreeMap<>();
    int asked = 0;
    for (Doer doer : fleet) {
      if (job.mayBeDoneBy(doer.robot.name(), doer.role.kind())) {
        Optional<String> fault =
            faultsBySize
                .computeIfAbsent(
                    new Size(doer.robot.radius(), doer.load),
                    size -> faultOfStops(job, spots, doer.robot, doer.load))
                .or(() -> faultOfWay(job, spots, doer.robot, doer.load, doer.from))
                .or(() -> faultOfBattery(spots, doer));
        if (fault.isEmpty()) {
          return;
        }
        faults.putIfAbsent(doer.robot.radius(), fault.get());
        asked++;
      }
    }
    if (asked > 0) {
      throw Refusal.Code.UNREACHABLE.because(
          faults.values().iterator().next()
              + (asked > 1 ? "; nor can any other robot do the job" : ""));
    }
    if (!fleet.isEmpty()) {
      throw ofKind(job, fleet.stream().map(doer -> doer.role.kind()).toList());
    }
  }

  /** The refusal of a job that none of the robots with these kinds may do. */
  public static Refusal ofKind(Job job, List<String> kinds) {
    String wanted = String.join("' or '", job.terms().kinds());
    return Refusal.Code.NOT_FOUND.because(
        job.robot().isEmpty()
            ? Names.noSuch(
                "kind of robot",
                wanted,
                "the fleet",
                kinds.stream().filter(kind -> !kind.isEmpty()).distinct().toList())
            : job.robot() + " is not of the kind '" + Names.clip(wanted) + "'");
  }

  /** Why a robot that sets out with some load could not do a job, wherever it is. */
  public Optional<String> faultOfStops(Job job, List<List<Spot>> spots, Robot robot, Load load) {
    for (int stop = 0; stop < spots.size(); stop++) {
      Spot first = spots.get(stop).get(0);
      String subject = job.stops().get(stop).subject();
      if (standable(spots.get(stop), robot).isEmpty()) {
        return misfit(robot, first, subject)
            .or(() -> Optional.of(robot.name() + " cannot stand at " + first.position()));
      }
    }
    return gap(job, spots, robot, load, Optional.empty());
  }

  private Optional<String> misfit(Robot robot, Spot spot, String subject) {
    try {
      Berth.require(roadmap, robot, spot, subject);
      return Optional.empty();
    } catch (BadInputException misfit) {
      return Optional.ofNullable(misfit.getMessage());
    }
  }

  public boolean canStand(Robot robot, Spot spot) {
    return reach(robot, Load.NONE).admits(spot.position())
        && (spot.yaw().isEmpty()
            || facings.computeIfAbsent(
                new Facing(robot.radius(), spot), unused -> misfit(robot, spot, "").isEmpty()));
  }

  private List<Point> standable(List<Spot> spots, Robot robot) {
    return spots.stream().filter(spot -> canStand(robot, spot)).map(Spot::position).toList();
  }

  /** Why it could not from some point, if that is known and near the lanes. */
  public Optional<String> faultOfWay(
      Job job, List<List<Spot>> spots, Robot robot, Load load, Optional<Point> from) {
    return from.filter(reach(robot, load)::joins).flatMap(at -> gap(job, spots, robot, load, from));
  }

  private Optional<String> gap(
      Job job, List<List<Spot>> spots, Robot robot, Load load, Optional<Point> from) {
    List<Load> loads = job.loadsFrom(0, load);
    Reach.Front front =
        Reach.Front.of(from.map(List::of).orElseGet(() -> standable(spots.get(0), robot)));
    for (int stop = from.isPresent() ? 0 : 1; stop < spots.size(); stop++) {
      front = reach(robot, loads.get(stop)).onward(front, standable(spots.get(stop), robot));
      if (front.isEmpty()) {
        return Optional.of(
            "no lanes lead "
                + robot.name()
                + (roadmap.ground().restrictions.loads.isEmpty()
                    ? ""
                    : loads.get(stop).isCarried() ? " with its load" : " without a load")
                + " from "
                + from.map(Point::toString)
                    .orElse(job.stops().get(Math.max(0, stop - 1)).describe())
                + " to "
                + job.stops().get(stop).describe());
      }
    }
    return Optional.empty();
  }

  private static Optional<String> faultOfBattery(List<List<Spot>> spots, Doer doer) {
    return doer.role
        .battery()
        .filter(
            battery ->
                leastMetres(spots) / doer.robot.speed() * battery.rates().driving()
                    > 1 - battery.reserve())
        .map(battery -> "a full battery does not last " + doer.robot.name() + " through the job");
  }

  /** In straight lines, between the nearest spots of each stop and the next. */
  public static double leastMetres(List<List<Spot>> spots) {
    double metres = 0;
    for (int stop = 1; stop < spots.size(); stop++) {
      double least = Double.POSITIVE_INFINITY;
      for (Spot from : spots.get(stop - 1)) {
        for (Spot to : spots.get(stop)) {
          least = Math.min(least, from.position().distanceTo(to.position()));
        }
      }
      metres += least;
    }
    return metres;
  }
}
