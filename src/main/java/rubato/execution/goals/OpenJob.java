package rubato.execution.goals;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BooleanSupplier;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.Spot;
import rubato.model.work.Job;
import rubato.model.work.Stop;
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

  final Job job;

  /** Of its stops, in order. */
  final List<Spot> spots;

  final long submittedAt;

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

  OpenJob(Job job, List<Spot> spots, String robot, int stop, long now) {
    this.job = job;
    this.spots = spots;
    this.robot = robot;
    this.stop = stop;
    submittedAt = now;
    stage = new Waiting();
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
    return new Work.Open(
        job,
        robot,
        stop,
        left.isPresent() ? OptionalDouble.of(Math.ceil(left.getAsDouble())) : left,
        Wish.savedAge(wantedSince, now));
  }
}
