package rubato.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.model.BadInputException;
import rubato.model.MotionModel;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Task;
import rubato.model.Trip;
import rubato.model.berth.Berth;
import rubato.model.motion.DrivenTimes;
import rubato.model.work.Job;
import rubato.model.work.Role;
import rubato.model.work.Stations;

/**
 * A map and its robots, as a file describes them.
 *
 * @param tolerance metres that a robot may stray from its lane, unless it has a tolerance of its
 *     own
 * @param model what moves cost in its problem
 */
public record Fleet(
    Path file,
    Roadmap roadmap,
    List<FleetRobot> entries,
    double tolerance,
    MotionModel model,
    Stations stations,
    List<Job> jobs) {
  public Fleet {
    entries = List.copyOf(entries);

    jobs = List.copyOf(jobs);
  }

  /** One without stations or jobs. */
  public static Fleet of(
      Path file, Roadmap roadmap, List<FleetRobot> entries, double tolerance, MotionModel model) {
    return new Fleet(file, roadmap, entries, tolerance, model, Stations.NONE, List.of());
  }

  public Fleet withEntries(List<FleetRobot> others) {
    return new Fleet(file, roadmap, others, tolerance, model, stations, jobs);
  }

  public Fleet withJobs(List<Job> others) {
    return new Fleet(file, roadmap, entries, tolerance, model, stations, others);
  }

  public Fleet withStations(Stations others) {
    return new Fleet(file, roadmap, entries, tolerance, model, others, jobs);
  }

  /** Throws if a robot's role names what there is not, or a spot where it cannot stand. */
  public Role roleOf(FleetRobot entry) {
    entry.role().requireOn(roadmap, entry.robot(), stations);
    return entry.role();
  }

  public boolean hasOnlyJobs() {
    return !jobs.isEmpty() && entries.stream().allMatch(entry -> entry.goal().isEmpty());
  }

  /** For what plans once, and so leaves jobs out. */
  public void requireGoals() {
    if (hasOnlyJobs()) {
      throw new BadInputException(
          file
              + ": there is nothing to plan, since it has jobs and no robot has a goal; 'rubato"
              + " simulate' runs jobs");
    }
  }

  public List<Robot> robots() {
    return entries.stream().map(FleetRobot::robot).toList();
  }

  public List<Pose> startPoses() {
    return IntStream.range(0, entries.size()).mapToObj(this::startPose).toList();
  }

  /** Where a simulated robot is set down: at its start, facing as that says. */
  public Pose startPose(int robot) {
    FleetRobot entry = entries.get(robot);
    Spot start =
        entry
            .start()
            .orElseThrow(
                () -> new BadInputException(file + ": " + entry.robot().name() + " has no start"));
    return new Pose(
        Berth.require(
                roadmap, entry.robot(), start.position(), "the start of " + entry.robot().name())
            .at(),
        start.yaw().orElse(0));
  }

  /**
   * The one-shot problem, between the exact points. A robot without a goal steps aside where it
   * must, and returns.
   */
  public Problem problem() {
    List<String> problems = new ArrayList<>();
    entries.stream()
        .filter(entry -> entry.start().isEmpty())
        .forEach(
            entry ->
                problems.add(
                    file
                        + ": "
                        + entry.robot().name()
                        + " has no start; only the node can do without"));
    List<Task> tasks = tasks(problems::add);
    if (!problems.isEmpty()) {
      throw new BadInputException(String.join("\n", problems));
    }
    return new Problem(tasks);
  }

  /** When robots will really be where, if they drive a plan for its problem. */
  public DrivenTimes drivenTimes(Problem problem, Plan plan) {
    return DrivenTimes.of(
        problem,
        plan,
        startPoses(),
        robot -> entries.get(robot).drive().type() != Drive.Type.TRAJECTORY);
  }

  /** The tasks of the robots that have a start, and a complaint for each bad start or goal. */
  public List<Task> tasks(Consumer<String> problems) {
    Consumer<String> complain = text -> problems.accept(file + ": " + text);
    Roadmap floor = roadmap.withTolerance(tolerance);
    List<Trip> trips = new ArrayList<>();
    for (FleetRobot entry : entries) {
      if (entry.start().isPresent()) {
        Spot start = entry.start().get();
        Spot goal =
            entry
                .goal()
                .map(given -> usable(entry.robot(), given, warning -> {}))
                .orElse(new Spot(start.position(), OptionalDouble.empty()));
        trips.add(new Trip(entry.robot(), start, goal));
      } else if (entry.goal().isPresent()) {
        try {
          Berth.require(
              floor,
              entry.robot(),
              usable(entry.robot(), entry.goal().get(), warning -> {}),
              "the goal of " + entry.robot().name());
        } catch (BadInputException problem) {
          complain.accept(String.valueOf(problem.getMessage()));
        }
      }
    }
    return Trip.tasks(floor, trips, model, complain);
  }

  /** Warns of each goal for which a place stands in. */
  void warnOfStandIns(Consumer<String> warnings) {
    for (FleetRobot entry : entries) {

      entry.goal().ifPresent(spot -> usable(entry.robot(), spot, warnings));
    }
  }

  /**
   * A goal itself, unless the robot cannot stand there and it still names a place. A start gets no
   * such stand-in, since the robot would not be where its plan begins.
   */
  private Spot usable(Robot robot, Spot spot, Consumer<String> warnings) {
    boolean fitted = roadmap.grid().isEmpty() && !roadmap.isGraph();
    if (fitted || roadmap.placeOf(spot.position(), robot) >= 0) {
      return spot;
    }
    String name = "the goal of " + robot.name();
    Optional<String> fault =
        tooTight(robot, spot, name)
            .or(() -> overlapped(robot, spot).map(other -> name + " overlaps that of " + other));
    try {
      if (fault.isPresent()) {
        Point place = roadmap.position(roadmap.placeAt(spot.position(), robot, name));
        warnings.accept(file + ": " + fault.get() + "; plans use the place " + place + " instead");
        return new Spot(place, spot.yaw());
      }
      return spot;
    } catch (BadInputException noPlaceEither) {
      return spot;
    }
  }

  private Optional<String> tooTight(Robot robot, Spot spot, String name) {
    try {
      if (!roadmap.isGraph()) {
        Berth.require(roadmap, robot, spot.position(), name);
      }
      return Optional.empty();
    } catch (BadInputException cannotStand) {
      return Optional.ofNullable(cannotStand.getMessage());
    }
  }

  /** Another robot whose body, where it ends, overlaps this one's at a spot. */
  private Optional<String> overlapped(Robot robot, Spot spot) {
    return entries.stream()
        .filter(
            other ->
                other
                    .goal()
                    .or(other::start)
                    .filter(
                        at ->
                            !at.position().equals(spot.position())
                                && at.position().distanceTo(spot.position())
                                    < robot.radius() + other.robot().radius() - 1e-6)
                    .isPresent())
        .map(other -> other.robot().name())
        .filter(other -> !other.equals(robot.name()))
        .findFirst();
  }
}
