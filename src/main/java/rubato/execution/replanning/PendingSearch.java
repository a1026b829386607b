package rubato.execution.replanning;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.Planning;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.MotionGraph;
import rubato.search.Limits;
import rubato.search.Repairer;
import rubato.search.WorkClock;

/** A search that is under way, and how things stood when it began. */
final class PendingSearch {
  /** What the search is worth on a {@link WorkClock}, in microseconds. */
  private record Done(SearchResult result, long worth) {}

  private static final int PER_LANE = 4;
  private static final int PER_LANE_ON_FLOOR = 10;

  final Search.Kind kind;
  final List<Participant> fleet;
  final ClosedFloor closed;
  final long staysEnded;

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Intents intents;
  private final long startedAt;
  private final long version;
  // By robot: the lanes that it had driven, and which target it had.
  private final long[] passed;
  private final long[] serials;
  private final AtomicBoolean ends = new AtomicBoolean();
  private boolean cancelled;
  private final AtomicReference<@Nullable Done> done = new AtomicReference<>();

  PendingSearch(
      Search.Kind kind,
      List<Participant> fleet,
      Roster roster,
      Conditions conditions,
      Routes routes,
      Intents intents,
      ClosedFloor closed) {
    this.kind = kind;
    this.fleet = fleet;
    this.closed = closed;
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.intents = intents;
    staysEnded = intents.staysEnded();
    startedAt = conditions.now();
    version = routes.order.version();
    passed =
        roster.all().stream().mapToLong(vehicle -> routes.order.passed(vehicle.id())).toArray();
    serials = roster.all().stream().mapToLong(intents::serial).toArray();
  }

  void start(Search search, Planning planning, Repairer repairer, Executor executor) {
    executor.execute(() -> done.set(run(search, planning, repairer)));
  }

  private Done run(Search search, Planning planning, Repairer repairer) {
    try {
      Limits limits = planning.limits().get().withCancel(ends::get);
      SearchResult result = search.run(planning.planner(), repairer, limits);
      repairer.chargeTables(limits);
      WorkClock.charge(limits, handling(result));
      return new Done(result, WorkClock.charged(limits));
    } catch (RuntimeException | Error defect) {
      return new Done(
          SearchResult.none(Map.of(), SearchResult.Failure.LIMIT, "internal error: " + defect), 0);
    }
  }

  /** The work that it counts as to time the routes, and to validate the new ones. */
  private long handling(SearchResult result) {
    long lanes =
        fleet.stream().mapToLong(one -> 1 + one.progress().lanes()).sum()
            + result.routes().values().stream().mapToLong(List::size).sum();
    boolean byPlace =
        MotionGraph.meetOnlyAtPlaces(fleet.stream().map(one -> one.progress().graph()).toList());
    return lanes * (byPlace ? PER_LANE : PER_LANE_ON_FLOOR);
  }

  void cancel() {
    cancelled = true;
    hurry();
  }

  /** Tells it to end, and still takes what it has. */
  void hurry() {
    ends.set(true);
  }

  boolean isCancelled() {
    return cancelled;
  }

  /** Nothing until it has ended, and the time that it is worth has passed. */
  Optional<SearchResult> result() {
    return Optional.ofNullable(done.get())
        .filter(one -> isCancelled() || conditions.now() >= startedAt + one.worth)
        .map(Done::result);
  }

  /** Whether no route has changed meanwhile, other than by being driven. */
  boolean isCurrent() {
    return !isCancelled() && version == routes.order.version();
  }

  /** Those who still have the targets that they had. */
  Stream<Participant> steadfast() {
    return fleet.stream().filter(one -> !hasChangedItsMind(one));
  }

  Stream<Vehicle> wanted() {
    return steadfast().filter(Participant::isWanted).map(one -> roster.get(one.robot()));
  }

  boolean hasChangedItsMind(Participant one) {
    return intents.serial(roster.get(one.robot())) != serials[one.robot()];
  }

  /** A result's routes, from where the robots are now; none if one has left its own. */
  Map<Integer, List<Visit>> routesFromNow(SearchResult result) {
    Map<Integer, List<Visit>> left = new HashMap<>();
    for (Map.Entry<Integer, List<Visit>> route : result.routes().entrySet()) {
      int driven = (int) (routes.order.passed(route.getKey()) - passed[route.getKey()]);
      if (driven >= route.getValue().size()) {
        return Map.of();
      }
      left.put(route.getKey(), route.getValue().subList(driven, route.getValue().size()));
    }
    return left;
  }
}
