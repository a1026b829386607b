package rubato.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.format.Fleet;
import rubato.format.fleet.FleetRobot;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Reach;
import rubato.model.work.Feasibility;
import rubato.model.work.Job;
import rubato.model.work.Stop;

/** Finds the jobs of a fleet file that no robot can do, and the parking spots out of reach. */
final class WorkCheck {
  private final Fleet fleet;
  private final Roadmap roadmap;
  private final Map<Double, Reach> reaches = new HashMap<>();
  private final List<String> problems = new ArrayList<>();

  private WorkCheck(Fleet fleet) {
    this.fleet = fleet;
    roadmap = fleet.roadmap().withTolerance(fleet.tolerance());
  }

  static List<String> problemsOf(Fleet fleet) {
    var check = new WorkCheck(fleet);
    IntStream.range(0, fleet.jobs().size()).forEach(check::checkJob);
    fleet.entries().forEach(check::checkParking);
    return check.problems;
  }

  private Reach reach(Robot robot) {
    return reaches.computeIfAbsent(robot.radius(), unused -> new Reach(roadmap, robot));
  }

  /** A robot's goal comes before its jobs. */
  private static Optional<Point> whence(FleetRobot entry) {
    return entry.goal().or(entry::start).map(Spot::position);
  }

  private static boolean mayDo(FleetRobot entry, Job job) {
    return job.robot().isEmpty() || job.robot().equals(entry.robot().name());
  }

  private Optional<String> fault(Job job, Stream<FleetRobot> robots) {
    try {
      Feasibility.requireDoable(
          roadmap,
          job,
          job.stops().stream().map(stop -> stop.among(fleet.stations())).toList(),
          robots
              .filter(entry -> mayDo(entry, job))
              .map(entry -> new Feasibility.Doer(entry.robot(), whence(entry)))
              .toList(),
          this::reach);
      return Optional.empty();
    } catch (BadInputException refusal) {
      return Optional.ofNullable(refusal.getMessage());
    }
  }

  private void checkJob(int index) {
    Job job = fleet.jobs().get(index);
    String name =
        job.id().isEmpty()
            ? "job " + (index + 1) + " of " + fleet.jobs().size()
            : "the job '" + job.id() + "'";
    fault(job, fleet.entries().stream())
        .ifPresent(why -> problems.add(fleet.file() + ": " + name + " cannot be done: " + why));
  }

  /** A robot goes there from wherever it is left with nothing to do. */
  private void checkParking(FleetRobot entry) {
    Spot parking;
    try {
      parking = fleet.parkingOf(entry).orElse(null);
    } catch (BadInputException reportedWithTheFile) {
      return;
    }
    if (parking == null) {
      return;
    }
    Reach reach = reach(entry.robot());
    Map<Point, Boolean> known = new HashMap<>();
    Predicate<Point> cutOff =
        at ->
            known.computeIfAbsent(
                at, unused -> reach.joins(at) && !reach.leads(at, parking.position()));
    whence(entry)
        .filter(cutOff)
        .map(Point::toString)
        .or(
            () ->
                fleet.jobs().stream()
                    .filter(
                        job ->
                            mayDo(entry, job)
                                && cutOff.test(lastStop(job).among(fleet.stations()).position())
                                && fault(job, Stream.of(entry)).isEmpty())
                    .map(job -> lastStop(job).describe())
                    .findFirst())
        .ifPresent(
            from ->
                problems.add(
                    fleet.file()
                        + ": no lanes lead "
                        + entry.robot().name()
                        + " from "
                        + from
                        + " to its parking spot "
                        + entry.parking().orElseThrow().describe()));
  }

  private static Stop lastStop(Job job) {
    return job.stops().get(job.stops().size() - 1);
  }
}
