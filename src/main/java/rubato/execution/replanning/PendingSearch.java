package rubato.execution.replanning;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.MotionGraph;
import rubato.search.Limits;
import rubato.search.WorkClock;

/** A search that runs beside the coordinator, and how things stood when it began. */
final class PendingSearch {
  /** What the search is worth on a {@link WorkClock}, in microseconds. */
  private record Done(SearchResult result, long worth) {}

  /** The work that it counts as to time a lane and to validate it. */
  private static final int PER_LANE = 4;

  private static final int PER_LANE_ON_FLOOR = 10;

  final List<Participant> fleet;
  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final long startedAt;
  private final long version;
  // By robot: the lanes that it had driven, and its serial.
  private final long[] passed;
  private final long[] serials;
  private final AtomicBoolean ends = new AtomicBoolean();
  private final AtomicReference<@Nullable Done> done = new AtomicReference<>();
  private boolean cancelled;

  /** Some robots are copied as if they had no calls. */
  PendingSearch(
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      Predicate<Vehicle> waits,
      ToIntFunction<Vehicle> priorities) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    long now = conditions.now();
    fleet =
        roster.all().stream()
            .filter(Vehicle::isAvailable)
            .map(
                vehicle ->
                    Participant.of(
                        vehicle,
                        routes,
                        intents,
                        waits.test(vehicle),
                        priorities.applyAsInt(vehicle),
                        now))
            .toList();
    startedAt = now;
    version = routes.order.version();
    passed =
        roster.all().stream().mapToLong(vehicle -> routes.order.passed(vehicle.id())).toArray();
    serials = roster.all().stream().mapToLong(intents::serial).toArray();
  }

  void start(Executor executor, Supplier<Limits> limits, Function<Limits, SearchResult> search) {
    executor.execute(() -> done.set(run(limits, search)));
  }

  private Done run(Supplier<Limits> whole, Function<Limits, SearchResult> search) {
    try {
      Limits limits = whole.get().withCancel(ends::get);
      SearchResult result = search.apply(limits);
      boolean byPlace =
          MotionGraph.meetOnlyAtPlaces(fleet.stream().map(one -> one.progress().graph()).toList());
      WorkClock.charge(limits, lanes() * (byPlace ? PER_LANE : PER_LANE_ON_FLOOR));
      return new Done(result, WorkClock.charged(limits));
    } catch (RuntimeException | Error defect) {
      return new Done(new SearchResult.None("internal error: " + defect), 0);
    }
  }

  /** Of all routes as they were. */
  private long lanes() {
    return fleet.stream().mapToLong(one -> 1 + one.progress().lanes()).sum();
  }

  void cancel() {
    cancelled = true;
    hurry();
  }

  /** Tells it to end, and still takes what it has. */
  void hurry() {
    ends.set(true);
  }

  /** Nothing until it has ended, and the time that it is worth has passed. */
  Optional<SearchResult> result() {
    return Optional.ofNullable(done.get())
        .filter(one -> cancelled || conditions.now() >= startedAt + one.worth)
        .map(Done::result);
  }

  boolean isCancelled() {
    return cancelled;
  }

  /** Those who are after what they were. */
  List<Participant> steadfast() {
    return fleet.stream()
        .filter(one -> intents.serial(roster.get(one.robot())) == serials[one.robot()])
        .toList();
  }

  /**
   * Takes over a result's routes, unless some route has changed meanwhile other than by being
   * driven.
   */
  boolean adopt(Map<Integer, List<Visit>> found) {
    if (cancelled || version != routes.order.version()) {
      return false;
    }
    Map<Integer, List<Visit>> left = new HashMap<>();
    for (Map.Entry<Integer, List<Visit>> route : found.entrySet()) {
      int driven = (int) (routes.order.passed(route.getKey()) - passed[route.getKey()]);
      left.put(route.getKey(), route.getValue().subList(driven, route.getValue().size()));
    }
    return routes.order.adopt(left);
  }
}
