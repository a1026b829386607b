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
import rubato.model.Spot;
import rubato.model.berth.Reach;
import rubato.model.work.Feasibility;
import rubato.model.work.Job;
import rubato.model.work.Load;
import rubato.model.work.Role;
import rubato.model.work.Stations;
import rubato.model.work.Stop;

/**
 * Finds the jobs of a fleet file that no robot can do, and the parking and chargers out of reach.
 */
final class WorkCheck {
  private final Fleet fleet;
  private final Feasibility feasibility;
  private final List<String> problems = new ArrayList<>();

  private WorkCheck(Fleet fleet) {
    this.fleet = fleet;
    feasibility = new Feasibility(fleet.roadmap().withTolerance(fleet.tolerance()));
  }

  static List<String> problemsOf(Fleet fleet) {
    var check = new WorkCheck(fleet);
    IntStream.range(0, fleet.jobs().size()).forEach(check::checkJob);
    fleet.entries().forEach(check::checkRobot);
    return check.problems;
  }

  /** A robot's goal comes before its jobs. */
  private static Optional<Point> whence(FleetRobot entry) {
    return entry.goal().or(entry::start).map(Spot::position);
  }

  private Optional<String> fault(Job job, List<FleetRobot> robots) {
    try {
      feasibility.requireDoable(
          job,
          fleet.stations().spotsOf(job),
          robots.stream()
              .map(
                  entry ->
                      new Feasibility.Doer(entry.robot(), entry.role(), whence(entry), Load.NONE))
              .toList());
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
    fault(job, fleet.entries())
        .ifPresent(why -> problems.add(fleet.file() + ": " + name + " cannot be done: " + why));
  }

  private void checkRobot(FleetRobot entry) {
    Role role;
    try {
      role = fleet.roleOf(entry);
    } catch (BadInputException reportedWithTheFile) {
      return;
    }
    Stations stations = fleet.stations();
    if (!role.parking().isEmpty()) {
      checkWay(
          entry,
          Stream.concat(role.parkingSpots(stations).stream(), stations.parkingSpots().stream())
              .toList(),
          "its parking spot " + role.parking().get(0).describe());
    }
    if (role.battery().isPresent() && !stations.chargers().isEmpty()) {
      checkWay(
          entry,
          stations.allChargers().stream()
              .filter(role.battery().get()::canUse)
              .map(Stations.Charger::spot)
              .toList(),
          "a charger");
    }
  }

  /** A robot goes to one of these spots from wherever it is left with nothing to do. */
  private void checkWay(FleetRobot entry, List<Spot> spots, String what) {
    Reach reach = feasibility.reach(entry.robot(), Load.NONE);
    Map<Point, Boolean> known = new HashMap<>();
    Predicate<Point> cutOff =
        at ->
            known.computeIfAbsent(
                at,
                unused ->
                    reach.joins(at)
                        && spots.stream()
                            .noneMatch(
                                spot ->
                                    feasibility.canStand(entry.robot(), spot)
                                        && reach.leads(at, spot.position())));
    whence(entry)
        .filter(cutOff)
        .map(Point::toString)
        .or(
            () ->
                fleet.jobs().stream()
                    .filter(
                        job ->
                            fleet.stations().spotsOf(lastStop(job)).stream()
                                    .map(Spot::position)
                                    .allMatch(cutOff)
                                && fault(job, List.of(entry)).isEmpty())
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
                        + " to "
                        + what));
  }

  private static Stop lastStop(Job job) {
    return job.stops().get(job.stops().size() - 1);
  }
}
