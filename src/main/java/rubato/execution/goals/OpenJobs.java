package rubato.execution.goals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.work.Load;
import rubato.model.work.Names;
import rubato.model.work.Refusal;

/** All open jobs: by id, by the robots at work on them, and those that wait in their order. */
public final class OpenJobs {
  /** Those that may not begin yet come last, by when they may. */
  static final Comparator<OpenJob> ORDER =
      Comparator.<OpenJob>comparingLong(
              job -> job.readyAt() == Micros.FOREVER ? job.notBefore() : job.hasBegun() ? -2 : -1)
          .thenComparing(Comparator.comparingInt(OpenJob::rank).reversed())
          .thenComparingLong(job -> job.isPressed() ? job.due() : 0)
          .thenComparingLong(OpenJob::readyAt)
          .thenComparingLong(job -> job.serial);

  /** The oldest job goes next once so many have overtaken it, and it has waited so many seconds. */
  private static final int OVERTAKEN = 10;

  private static final double LONG_WAIT = 600;

  /** The usual rank is the median of so many jobs that were begun. */
  private static final int RECENT = 21;

  private final Conditions conditions;
  private final Map<String, OpenJob> byId = new LinkedHashMap<>();
  private final Map<Integer, OpenJob> byRobot = new TreeMap<>();
  // The jobs that wait: those that may not begin yet, and the rest by their robots or their kinds.
  private final NavigableSet<OpenJob> later = new TreeSet<>(ORDER);
  private final Map<String, NavigableSet<OpenJob>> own = new HashMap<>();
  private final Map<List<String>, NavigableSet<OpenJob>> shared = new LinkedHashMap<>();
  private final int[] recentRanks = new int[RECENT];
  private int begun;
  private int usualRank;
  private long changes;

  public OpenJobs(Conditions conditions) {
    this.conditions = conditions;
  }

  /** In the order in which they came. */
  Collection<OpenJob> all() {
    return Collections.unmodifiableCollection(byId.values());
  }

  Optional<OpenJob> find(String id) {
    return Optional.ofNullable(byId.get(id));
  }

  OpenJob require(String id) {
    return find(id)
        .orElseThrow(
            () ->
                Refusal.Code.NOT_FOUND.because(
                    Names.noSuch("open job", id, "the fleet", byId.keySet())));
  }

  boolean has(OpenJob job) {
    return job.equals(byId.get(job.id()));
  }

  /** The job that a robot is at work on. */
  Optional<OpenJob> of(Vehicle vehicle) {
    return Optional.ofNullable(byRobot.get(vehicle.id()));
  }

  List<OpenJob> running() {
    return List.copyOf(byRobot.values());
  }

  /** Counts what may change a matching: jobs that come to wait, and robots that come free. */
  long changes() {
    return changes;
  }

  void add(OpenJob job) {
    byId.put(job.id(), job);
    file(job);
  }

  void remove(OpenJob job) {
    unfile(job);
    byId.remove(job.id());
    changes++;
  }

  /** For any change to a job's stage, robot, stop, action or rank. */
  void change(OpenJob job, Runnable change) {
    unfile(job);
    change.run();
    file(job);
  }

  private void file(OpenJob job) {
    if (job.notBefore() <= conditions.timeOfDay() || job.hasBegun() || job.vehicle().isPresent()) {
      job.ripen(conditions.now());
    }
    if (job.vehicle().isPresent()) {
      byRobot.put(job.vehicle().get().id(), job);
    } else if (job.readyAt() == Micros.FOREVER) {
      later.add(job);
    } else {
      changes++;
      (job.robot().isEmpty()
              ? shared.computeIfAbsent(job.job().terms().kinds(), unused -> new TreeSet<>(ORDER))
              : own.computeIfAbsent(job.robot(), unused -> new TreeSet<>(ORDER)))
          .add(job);
    }
  }

  private void unfile(OpenJob job) {
    if (job.vehicle().isPresent()) {
      byRobot.remove(job.vehicle().get().id());
    } else if (!later.remove(job)) {
      BiFunction<Object, NavigableSet<OpenJob>, @Nullable NavigableSet<OpenJob>> without =
          (key, queue) -> queue.remove(job) && queue.isEmpty() ? null : queue;
      own.computeIfPresent(job.robot(), without);
      shared.computeIfPresent(job.job().terms().kinds(), without);
    }
  }

  /** Queues the jobs whose time has come. */
  void ripen() {
    while (!later.isEmpty() && later.first().notBefore() <= conditions.timeOfDay()) {
      change(later.first(), () -> {});
    }
  }

  /** By the kinds that they ask for, the jobs that wait for any robot. */
  Map<List<String>, NavigableSet<OpenJob>> shared() {
    return Collections.unmodifiableMap(shared);
  }

  boolean anyWaits() {
    return !own.isEmpty() || !shared.isEmpty();
  }

  /** The first of a robot's own jobs that it may take with some load. */
  Optional<OpenJob> nextOwn(Vehicle vehicle, Load load) {
    NavigableSet<OpenJob> queue = own.get(vehicle.name());
    return queue == null
        ? Optional.empty()
        : queue.stream()
            .filter(job -> !load.isCarried() || job.hasBegun() || job.job().unloads())
            .findFirst();
  }

  /** So many of those that wait, in their order, from one on or else from the first. */
  List<OpenJob> waiting(@Nullable OpenJob from, int most) {
    Queue<Map.Entry<OpenJob, Iterator<OpenJob>>> heads =
        new PriorityQueue<>(Map.Entry.comparingByKey(ORDER));
    Consumer<Iterator<OpenJob>> offer =
        queue -> {
          if (queue.hasNext()) {
            heads.add(Map.entry(queue.next(), queue));
          }
        };
    Stream.of(own.values(), shared.values(), List.of(later))
        .flatMap(Collection::stream)
        .forEach(queue -> offer.accept((from == null ? queue : queue.tailSet(from)).iterator()));
    List<OpenJob> found = new ArrayList<>();
    while (found.size() < most && !heads.isEmpty()) {
      Map.Entry<OpenJob, Iterator<OpenJob>> head = heads.remove();
      found.add(head.getKey());
      offer.accept(head.getValue());
    }
    return found;
  }

  /** Whether a job is more pressing than those that robots mostly do. */
  boolean isUrgent(OpenJob job) {
    return job.rank() > usualRank;
  }

  /** A robot has got to a job's first stop, and so has passed over those of lower ranks. */
  void begin(OpenJob job, Vehicle vehicle) {
    recentRanks[begun++ % RECENT] = job.rank();
    begun %= RECENT;
    usualRank = Arrays.stream(recentRanks).sorted().toArray()[RECENT / 2];
    Stream.concat(
            Stream.ofNullable(own.get(vehicle.name())),
            shared.values().stream()
                .filter(queue -> queue.first().job().terms().admits(vehicle.kind())))
        .flatMap(queue -> firstOfEachRank(queue).filter(other -> other.rank() < job.rank()))
        .min(Comparator.comparingLong(OpenJob::readyAt).thenComparingLong(other -> other.serial))
        .filter(
            oldest ->
                oldest.overtake() >= OVERTAKEN && conditions.hasPassed(LONG_WAIT, oldest.readyAt()))
        .ifPresent(oldest -> change(oldest, oldest::promote));
  }

  private static Stream<OpenJob> firstOfEachRank(NavigableSet<OpenJob> queue) {
    return Stream.iterate(
        queue.first(), Objects::nonNull, first -> queue.higher(first.lastOfRank()));
  }
}
