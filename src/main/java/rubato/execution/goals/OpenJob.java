package rubato.execution.goals;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Action;
import rubato.model.work.Feasibility;
import rubato.model.work.Job;
import rubato.model.work.Load;
import rubato.model.work.Stop;
import rubato.model.work.Terms;
import rubato.model.work.When;
import rubato.model.work.Work;

/** A job that has not ended, and how far it has got. */
final class OpenJob {
  /** Where a job is in its life. */
  sealed interface Stage {}

  /** It has no robot at work on it. */
  record Waiting() implements Stage {}

  /** Its robot has the present stop as its goal. */
  record Going(Vehicle vehicle) implements Stage {}

  /** Its robot is at the present stop until a time, which is FOREVER until told. */
  record Staying(Vehicle vehicle, long until) implements Stage {}

  /** Of each stop, the spots that will do. */
  final List<List<Spot>> choices;

  /** It rises from each job to the next. */
  final long serial;

  private Job job;
  // Of each stop, the spot that its robot is to take.
  private final List<Spot> spots;
  private final double[] leastMetres;
  private long readyAt = Micros.FOREVER;
  private boolean pressed;
  private boolean promoted;
  private int overtaken;
  private boolean late;
  private Optional<Action> action = Optional.empty();
  private Work.@Nullable Open saved;
  private Stage stage;
  private long promisedAt = Micros.FOREVER;
  private long ableAt;
  // By a robot's radius, whether it fits.
  private final Map<Double, Boolean> fitting = new HashMap<>();
  private int stop;
  private long wantedSince = Micros.FOREVER;
  private String robot;
  // By name, how often each robot has got stuck with it, and those proven unable to finish it.
  private final Map<String, Integer> tries = new HashMap<>();
  private final Set<String> unable = new HashSet<>();

  OpenJob(Job job, List<List<Spot>> choices, String robot, int stop, long serial) {
    this.job = job;
    this.choices = choices;
    this.robot = robot;
    this.stop = stop;
    this.serial = serial;
    spots =
        choices.stream().map(some -> some.get(0)).collect(Collectors.toCollection(ArrayList::new));
    leastMetres = new double[choices.size()];
    for (int from = choices.size() - 2; from >= 0; from--) {
      leastMetres[from] =
          leastMetres[from + 1] + Feasibility.leastMetres(choices.subList(from, from + 2));
    }
    stage = new Waiting();
  }

  Job job() {
    return job;
  }

  String id() {
    return job.id();
  }

  Stop presentStop() {
    return job.stops().get(stop);
  }

  Spot spot(int index) {
    return spots.get(index);
  }

  void choose(int index, Spot spot) {
    spots.set(index, spot);
  }

  /** Where it ends, as far as that is known. */
  Point end() {
    return spots.get(spots.size() - 1).position();
  }

  /** In straight lines, from a stop through the later ones. */
  double leastMetres(int from) {
    return leastMetres[from];
  }

  /** Of the stays from a stop on. One with no set end counts as so many. */
  double secondsAtStops(int from, double untilTold) {
    double seconds = 0;
    for (Stop one : job.stops().subList(from, spots.size())) {
      seconds += one.stay() == Stop.UNTIL_TOLD ? untilTold : one.stay();
    }
    return seconds;
  }

  /** For a robot that carries some load now. */
  Load loadAtEnd(Load now) {
    return job.stops().stream()
        .skip(stop)
        .filter(one -> one.picks() || one.drops())
        .reduce((earlier, later) -> later)
        .map(last -> last.picks() ? new Load(true, job.terms().load()) : Load.NONE)
        .orElse(now);
  }

  /** Whether a robot has done some of it, and so may carry its load. */
  boolean hasBegun() {
    return stop > 0 || action.isPresent();
  }

  /** The last try at the present stop's action. */
  Optional<Action> action() {
    return action;
  }

  void setAction(Action other) {
    action = Optional.of(other);
  }

  void forgetAction() {
    action = Optional.empty();
  }

  /** Since when it may begin; FOREVER until then. */
  long readyAt() {
    return readyAt;
  }

  void ripen(long now) {
    readyAt = Math.min(readyAt, now);
  }

  /** As a time of day, as is the next. */
  long notBefore() {
    return job.terms().notBefore().map(When::micros).orElse(0L);
  }

  long due() {
    return job.terms().due().map(When::micros).orElse(Micros.FOREVER);
  }

  /** Higher goes first. Among jobs of one priority, those that would be late do. */
  int rank() {
    return promoted ? Integer.MAX_VALUE : 2 * job.terms().priority() + (pressed ? 1 : 0);
  }

  /** A stand-in that sorts after every job of its rank, to look past those in a queue. */
  OpenJob lastOfRank() {
    Terms latest = job.terms().between(Optional.empty(), Optional.empty());
    var last = new OpenJob(job.on(latest), choices, robot, stop, Long.MAX_VALUE);
    last.action = action;
    last.pressed = pressed;
    last.promoted = promoted;
    last.readyAt = Micros.FOREVER - 1;
    return last;
  }

  void prioritise(int priority) {
    job = job.on(job.terms().withPriority(priority));
  }

  /** Whether it has once been short of time. */
  boolean isPressed() {
    return pressed;
  }

  void press() {
    pressed = true;
  }

  /** Counts a job of a higher rank that went first. Returns how many have. */
  int overtake() {
    return ++overtaken;
  }

  void promote() {
    promoted = true;
  }

  boolean isLate() {
    return late;
  }

  void setLate(boolean is) {
    late = is;
  }

  Stage stage() {
    return stage;
  }

  /** The index of the stop that its robot is at or bound for. */
  int stop() {
    return stop;
  }

  /** The robot that it names, or that has got to its first stop; empty if any may still take it. */
  String robot() {
    return robot;
  }

  /** The robot that is at work on it, or else the one that it is for. */
  String doer() {
    return vehicle().map(Vehicle::name).orElse(robot);
  }

  int tries(Vehicle vehicle) {
    return tries.getOrDefault(vehicle.name(), 0);
  }

  Optional<Vehicle> vehicle() {
    if (stage instanceof Going going) {
      return Optional.of(going.vehicle());
    }
    return stage instanceof Staying staying ? Optional.of(staying.vehicle()) : Optional.empty();
  }

  /** When a robot first set out for the present stop. That age stays if another takes over. */
  long wantedSince() {
    return wantedSince;
  }

  void want(long since) {
    wantedSince = Math.min(wantedSince, since);
  }

  void go(Vehicle vehicle, long now) {
    want(now);
    ableAt = now;
    stage = new Going(vehicle);
  }

  void stay(Vehicle vehicle, long until) {
    robot = vehicle.name();
    wantedSince = Micros.FOREVER;
    stage = new Staying(vehicle, until);
  }

  /** Returns whether there is one. */
  boolean nextStop() {
    boolean more = stop + 1 < spots.size();
    stop += more ? 1 : 0;
    action = Optional.empty();
    return more;
  }

  void gotStuck(Vehicle vehicle) {
    tries.merge(vehicle.name(), 1, Integer::sum);
  }

  void proveBeyond(Vehicle vehicle) {
    unable.add(vehicle.name());
  }

  boolean isBeyond(Vehicle vehicle) {
    return unable.contains(vehicle.name());
  }

  void giveBack() {
    stage = new Waiting();
  }

  /** Whether it is on its way to its first stop, and may still pass to another robot. */
  boolean isLoose() {
    return stage instanceof Going && robot.isEmpty();
  }

  boolean fits(double radius, BooleanSupplier test) {
    return fitting.computeIfAbsent(radius, unused -> test.getAsBoolean());
  }

  /** It waits for a robot that is to be free at a time. */
  void promise(long time) {
    promisedAt = Math.min(promisedAt, time);
  }

  /** Microseconds by which the first such time has passed. */
  long overdue(long now) {
    return Math.max(0, now - promisedAt);
  }

  /** Takes note of whether its robot can get on, and returns when it last could. */
  long ableAt(boolean able, long now) {
    ableAt = able ? now : ableAt;
    return ableAt;
  }

  /** Seconds; empty unless it is staying. */
  OptionalDouble stayLeft(long now) {
    return stage instanceof Staying staying
        ? OptionalDouble.of(
            staying.until() == Micros.FOREVER
                ? Stop.UNTIL_TOLD
                : Micros.toSeconds(Math.max(0, staying.until() - now)))
        : OptionalDouble.empty();
  }

  static long micros(double stay) {
    return stay == Stop.UNTIL_TOLD ? Micros.FOREVER : Micros.of(stay);
  }

  Work.Open saved(long now) {
    OptionalDouble left = stayLeft(now);
    OptionalDouble whole =
        left.isPresent() ? OptionalDouble.of(Math.ceil(left.getAsDouble())) : left;
    double waited = Wish.savedAge(wantedSince, now);
    // Thousands wait unchanged, and what is the same object is quick to compare.
    if (saved == null || !(stage instanceof Waiting) || !isAsSaved(saved, waited)) {
      saved = new Work.Open(job, robot, stop, whole, waited, action);
    }
    return saved;
  }

  private boolean isAsSaved(Work.Open open, double waited) {
    return open.job().terms().priority() == job.terms().priority()
        && open.stop() == stop
        && open.waited() == waited
        && open.stayLeft().isEmpty()
        && open.robot().equals(robot)
        && open.action().equals(action);
  }
}
