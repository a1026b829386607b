package rubato.execution;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rubato.driving.Finding;
import rubato.driving.Sighting;
import rubato.execution.replanning.GivenPlan;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Pilot;
import rubato.model.Micros;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Spot;
import rubato.model.Velocity;
import rubato.model.work.Snapshot;
import rubato.model.work.Whereabouts;
import rubato.search.Conflicts;
import rubato.trajectory.Twist;

/**
 * Takes poses, goals and jobs, and gives the commands that bring every robot where it is wanted.
 *
 * <p>All methods belong to one thread, and none of them waits: planning runs on the executor that
 * it is given. Times are microseconds on any clock that does not go back. Call {@link #tick} about
 * every 20 to 50 ms. Robots are numbered as in the site, and keep their numbers.
 */
public final class Coordinator {

  private static final long TAKE_IN_PERIOD = Micros.of(0.2);

  private final Parts parts;
  private final Conditions conditions;
  private final Roster roster;
  private final Pilot pilot;
  private final Memory memory;
  private @Nullable GivenPlan expected;
  private long forecastAt;
  private long takeInAt;
  private boolean replannedSinceForecast;
  private long serialTicked;

  public Coordinator(Site site, Settings settings, Planning planning, Commands commands) {
    parts = new Parts(site, settings, planning, commands);
    conditions = parts.conditions;
    roster = parts.roster;
    site.entries().forEach(entry -> parts.admit(roster.append(entry)));
    pilot = parts.pilot;
    memory = new Memory(parts);
  }

  /**
   * Starts with a finished plan, for robots that are known to stand at its starts. Each gets its
   * task's goal, with id 0.
   */
  public void begin(Problem problem, Plan plan, List<Pose> poses, long now) {
    conditions.setNow(now);
    GivenPlan given = give(problem, plan);
    roster
        .all()
        .forEach(
            vehicle ->
                vehicle.observe(new Sighting(poses.get(vehicle.id()), now, Optional.empty())));
    conditions.setStarted();
    drive(given);
  }

  /**
   * The same for a fleet that has yet to start. Once its robots have been seen at rest, they drive
   * the plan if they are at its starts, and otherwise get one of their own.
   */
  public void expect(Problem problem, Plan plan) {
    expected = give(problem, plan);
  }

  private GivenPlan give(Problem problem, Plan plan) {
    var given = new GivenPlan(parts.roadmap, parts.roster, parts.routes, problem, plan);
    roster.all().forEach(vehicle -> goal(vehicle.id(), given.goal(vehicle)));
    return given;
  }

  private void drive(GivenPlan given) {
    Set<Integer> all = given.apply(parts.intake, parts.intents);
    parts.replanning.given(all);
    forecast(all, true);
  }

  /**
   * Goes on from another coordinator's snapshot. Call it before anything else, with a site that has
   * the robots that were added to that one. A pause is not part of a snapshot.
   */
  public void restore(Snapshot snapshot, long now) {
    conditions.setNow(now);
    memory.restore(snapshot);
  }

  /** From now on the keeper gets snapshots, and no lane is released before it is in one. */
  public void keepWith(Keeper keeper) {
    memory.keepWith(keeper);
  }

  /** The keeper gets a snapshot as soon as it is done with the last. */
  public void keepSoon() {
    memory.keepSoon();
  }

  /**
   * Gives up the save that is under way, for a keeper that has failed at it. The keeper gets a new
   * snapshot in the next tick. Until one is saved, robots get only what every earlier one allows.
   */
  public void keepAgain() {
    memory.keepAgain();
  }

  public Snapshot snapshot() {
    return memory.snapshot();
  }

  public Jobs jobs() {
    return parts.jobs;
  }

  public Changes changes() {
    return new SiteChanges(parts, memory);
  }

  /** A robot's pose in the map frame. One that is no newer than its last is ignored. */
  public void pose(int robot, Pose pose, long measuredAt, long now) {
    pose(robot, pose, Optional.empty(), measuredAt, now);
  }

  /** The same with the velocity that the robot measured, in its own frame, with x forwards. */
  public void pose(int robot, Pose pose, Optional<Velocity> velocity, long measuredAt, long now) {
    Vehicle vehicle = roster.get(robot);
    if (!vehicle.isPresent()
        || Math.min(measuredAt, now) <= vehicle.monitor().measuredAt()
        || !Double.isFinite(pose.position().x() + pose.position().y() + pose.yaw())) {
      return;
    }
    conditions.setNow(now);
    parts.startup.heard(vehicle);
    boolean first = !vehicle.monitor().hasPose();
    boolean moved =
        vehicle.observe(
            new Sighting(
                pose,
                Math.min(measuredAt, now),
                velocity.filter(one -> Double.isFinite(one.speed() + one.turn()))));
    if (vehicle.isOnItsLane()) {
      pilot.follow(vehicle);
      moved = parts.strays.check(vehicle);
    }
    if (moved && conditions.hasStarted()) {
      parts.closures.protect();
    }
    if (first) {
      pilot.announce(vehicle);
    }
    if (!parts.replanning.isInDoubt(vehicle)) {
      parts.book.checkArrival(vehicle);
    }
    pilot.release(vehicle);
    pilot.drive(vehicle, true);
  }

  /**
   * For a robot that has sent no pose yet: it is within so many metres of a point. The others keep
   * clear of all that, and it is not driven.
   */
  public void roughlyAt(int robot, Point at, double metres) {
    if (Double.isFinite(at.x() + at.y() + metres)
        && roster.get(robot).isSaidToBe(new Whereabouts(List.of(at), Math.max(0, metres)))) {
      parts.startup.heard();
    }
  }

  /** The share of its battery that a robot reports. It is ignored if the robot's role has none. */
  public void charge(int robot, double share) {
    if (Double.isFinite(share)) {
      roster.get(robot).gauge().ifPresent(gauge -> gauge.report(Math.max(0, Math.min(1, share))));
    }
  }

  /** Says what jobs' times are measured by: the microseconds since 1970 at some time of its own. */
  public void setTimeOfDay(long timeOfDay, long now) {
    conditions.setTimeOfDay(timeOfDay, now);
  }

  /** Gives a robot a goal instead of the one that it has. */
  public void goal(int robot, Goal goal) {
    parts.desk.give(roster.get(robot), goal, outcome -> {});
  }

  /** The same with a goal that is numbered here. The sender hears once how it ended. */
  public Goal goal(int robot, Spot spot, Consumer<Goal.Outcome> sender) {
    Goal goal = parts.desk.numbered(spot);
    parts.desk.give(roster.get(robot), goal, sender);
    return goal;
  }

  /** A goal with an id that none had before. */
  public Goal numbered(Spot spot) {
    return parts.desk.numbered(spot);
  }

  /** Gives a robot a goal, and throws if that is refused at once. */
  public void offer(int robot, Goal goal) {
    parts
        .desk
        .give(roster.get(robot), goal, outcome -> {})
        .ifPresent(
            refusal -> {
              throw refusal;
            });
  }

  /** Makes it a robot's last outcome that a goal was refused before it got here. */
  public void refuse(int robot, String reason) {
    parts.desk.refuse(roster.get(robot), reason);
  }

  /** How a robot's latest goal ended. */
  public Optional<Goal.Outcome> lastOutcome(int robot) {
    return parts.desk.lastOutcome(roster.get(robot));
  }

  /** Cancels a robot's goal, if it still has this one. */
  public void cancel(int robot, Goal goal, String reason) {
    end(robot, goal.id(), new Goal.Outcome(Goal.End.CANCELLED, reason));
  }

  /** Ends a robot's goal if it has this id, and returns whether it did. */
  public boolean end(int robot, long goal, Goal.Outcome outcome) {
    boolean open = parts.desk.goalOf(roster.get(robot)).filter(one -> one.id() == goal).isPresent();
    if (open) {
      parts.desk.end(roster.get(robot), outcome.end(), outcome.reason());
    }
    return open;
  }

  /** Stops every robot where it is, or lets them go on. Goals and plans are kept. */
  public void setPaused(boolean paused) {
    if (paused != conditions.isPaused()) {
      conditions.setPaused(paused);
      roster.present().forEach(pilot::announce);
    }
  }

  public boolean isPaused() {
    return conditions.isPaused();
  }

  /** Changes thresholds while running. The reaction time stays as it was for the controllers. */
  public void setSettings(Settings settings) {
    conditions.setSettings(settings);
  }

  /** Whether a robot has been seen standing still since the fleet was paused. */
  public boolean hasRestedSincePause(int robot) {
    return roster.get(robot).hasRestedSincePause();
  }

  /** Whether a goal has come or a search has ended, so that a tick now would save time. */
  public boolean hasNews() {
    return conditions.hasStarted()
        && (serialTicked != parts.intents.changes() || parts.replanning.hasResult());
  }

  public boolean isPlanning() {
    return parts.replanning.isSearching();
  }

  public void tick(long now) {
    conditions.setNow(now);
    if (!conditions.hasStarted() && parts.startup.isOver()) {
      conditions.setStarted();
      if (expected != null && expected.stillFits(parts.desk)) {
        drive(expected);
      }
      expected = null;
    }
    parts.errands.gauge();
    if (conditions.hasStarted()) {
      step();
    }
    serialTicked = parts.intents.changes();
    memory.update();
    roster.all().forEach(vehicle -> pilot.drive(vehicle, false));
  }

  private void step() {
    Optional<Set<Integer>> replanned = parts.replanning.collect();
    Set<Integer> rerouted = new HashSet<>(replanned.orElse(Set.of()));
    if (conditions.now() >= takeInAt) {
      takeInAt = conditions.now() + TAKE_IN_PERIOD;
      parts.intake.takeIn();
    }
    parts.blockages.update(vehicle -> parts.replanning.wayIfOpen(vehicle).isPresent());
    parts.closures.update();
    parts.dispatch();
    Arrays.stream(parts.routes.order.takeShortened()).forEach(rerouted::add);
    Arrays.stream(parts.intents.takeRedirected()).forEach(rerouted::add);
    replannedSinceForecast |= replanned.isPresent();
    if (!rerouted.isEmpty() || conditions.now() >= forecastAt) {
      forecast(rerouted, replannedSinceForecast);
    }
    roster.all().forEach(pilot::release);
    roster.all().forEach(pilot::remind);
    parts.replanning.request();
  }

  private void forecast(Set<Integer> rerouted, boolean replanned) {

    replannedSinceForecast = false;
    parts.replanning.late(parts.forecasts.update(rerouted, replanned));
    parts.findings.update();
    forecastAt = conditions.now() + parts.forecasts.period();
  }

  /** By the robots' numbers. */
  public List<RobotReport> reports() {
    return roster.all().stream().map(parts.reports::of).toList();
  }

  public List<ChargerReport> chargers() {
    return parts.chargers.reports();
  }

  /** Where the others take a robot to be that has sent no pose, in words. */
  public String guess(int robot) {
    return roster.get(robot).guess();
  }

  /** Where a robot has been measured to be worse than its file says. */
  public List<Finding> findings(int robot) {
    return roster.get(robot).driver().findings();
  }

  /** The groups of robots whose routes have been in conflict, and how many LS-rM* has settled. */
  public Conflicts conflicts() {
    return parts.replanning.conflicts();
  }

  /** How many plans have been applied. */
  public long plansApplied() {
    return parts.replanning.plansApplied();
  }

  /** Stops every robot for good, and any search. */
  public void shutDown() {
    parts.replanning.cancel();
    setPaused(true);
    roster.all().forEach(vehicle -> pilot.drive(vehicle, false));
    roster.all().forEach(vehicle -> vehicle.steer(Twist.STOP));
  }

  /** For tests of the live passing order. */
  Parts parts() {
    return parts;
  }
}
