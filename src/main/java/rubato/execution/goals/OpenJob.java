package rubato.execution.goals;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.Spot;
import rubato.model.work.Job;
import rubato.model.work.Stop;

/** A job that has not ended, and how far it has got. */
final class OpenJob {
  /** Where a job is in its life. */
  sealed interface Stage {}

  /** It has no robot at work on it. */
  record Waiting(long since) implements Stage {}

  /** Its robot has the present stop as its goal. */
  record Going(Vehicle vehicle) implements Stage {}

  /** Its robot is at the present stop until a time, which is FOREVER until told. */
  record Staying(Vehicle vehicle, long until) implements Stage {}

  final Job job;

  /** Of its stops, in order. */
  final List<Spot> spots;

  private Stage stage;
  private int stop;
  private long wantedSince = Micros.FOREVER;
  private String robot;
  // By name, how often each robot has had to give it back.
  private final Map<String, Integer> tries = new HashMap<>();

  OpenJob(Job job, List<Spot> spots, String robot, int stop, long now) {
    this.job = job;
    this.spots = spots;
    this.robot = robot;
    this.stop = stop;
    stage = new Waiting(now);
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

  int tries(Vehicle vehicle) {
    return tries.getOrDefault(vehicle.name(), 0);
  }

  boolean isUntried() {
    return tries.isEmpty();
  }

  Optional<Vehicle> vehicle() {
    if (stage instanceof Going going) {
      return Optional.of(going.vehicle());
    }
    return stage instanceof Staying staying ? Optional.of(staying.vehicle()) : Optional.empty();
  }

  /** Those that have not been finished. */
  List<Spot> spotsLeft() {
    return spots.subList(stop, spots.size());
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

  void giveBack(long now) {
    vehicle().ifPresent(vehicle -> tries.merge(vehicle.name(), 1, Integer::sum));
    stage = new Waiting(now);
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
}
