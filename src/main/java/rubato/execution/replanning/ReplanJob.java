package rubato.execution.replanning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Numbers;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.Task;
import rubato.model.geometry.Hold;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.Repairer;
import rubato.search.Underway;

/**
 * One search for new routes. It runs beside the coordinator, on copies.
 *
 * <p>Every new route keeps the start of the old one, up to a fence that the coordinator holds the
 * robot to meanwhile.
 */
final class ReplanJob implements Search {

  private static final long LEAST_GAIN = Micros.of(3);
  private static final int MOST_SHORTCUTS_TRIED = 3;

  private final Kind kind;
  private final List<Participant> fleet;
  private final Roadmap site;
  private final ClosedFloor closed;
  private final Parking parking;
  private final double gain;
  private final Map<Integer, SearchResult.CutOff> cutOff = new HashMap<>();

  ReplanJob(
      Kind kind,
      List<Participant> fleet,
      Roadmap site,
      ClosedFloor closed,
      Parking parking,
      double gain) {
    this.kind = kind;
    this.fleet = new ArrayList<>(fleet);
    this.site = site;
    this.closed = closed;
    this.parking = parking;
    this.gain = gain;
  }

  @Override
  public SearchResult run(Planner planner, Repairer repairer, Limits limits) {
    fleet.replaceAll(one -> one.withTargetOnRoadmap(site));
    fleet.stream()
        .filter(Participant::isFixed)
        .forEach(one -> parking.claim(one.end(), one.progress().graph().robot()));
    var stays = new Stays(fleet, closed, repairer);
    // A repair sees a robot that stays as it sees any, and its distance tables stay good.
    ClosedFloor forLong = kind.isForAll() ? stays.andClosed() : closed;
    SearchTimes present = SearchTimes.of(fleet.stream().map(Participant::progress).toList());
    SearchTimes kept =
        SearchTimes.of(fleet.stream().map(one -> one.progress().first(one.committed())).toList());
    List<Task> tasks = tasksFrom(kept, forLong, stays, repairer);
    if (!kind.isForAll()) {
      return repair(present, tasks, repairer, limits);
    }
    if (!isWorthHaving(i -> kept.timeToGo(i) + repairer.soloTime(tasks.get(i)), present)) {
      return nothing(SearchResult.Failure.NONE, "");
    }
    if (kind == Kind.JOINT
        && IntStream.range(0, fleet.size()).noneMatch(i -> mustMove(i, tasks.get(i)))) {
      return nothing(SearchResult.Failure.NONE, "no open lanes lead there");
    }
    return plan(present, tasks, forLong, planner, repairer, limits);
  }

  private SearchResult plan(
      SearchTimes present,
      List<Task> tasks,
      ClosedFloor forLong,
      Planner planner,
      Repairer repairer,
      Limits limits) {
    ClosedFloor forNow = forLong.and(endsOfThoseFirst());
    List<Task> moving =
        movers()
            .mapToObj(i -> on(forNow.leftOpenIn(fleet.get(i).progress().graph()), tasks.get(i)))
            .toList();
    if (moving.isEmpty() || !Problem.findClashes(moving).isEmpty()) {
      return nothing(SearchResult.Failure.NONE, "there is no room to park");
    }
    if (!forNow.equals(forLong)
        && moving.stream().anyMatch(task -> repairer.soloTime(task) >= Micros.FOREVER)) {
      return notItsTurn();
    }
    PlanResult result = planner.plan(new Problem(moving), limits);
    if (result instanceof PlanResult.Solved solved) {
      return join(present, solved);
    }
    if (!(result instanceof PlanResult.NoSolution proof)) {
      return nothing(SearchResult.Failure.LIMIT, describe(result));
    }
    if (forNow.isEmpty()
        || planner.plan(withAllLanesOpen(tasks), limits) instanceof PlanResult.NoSolution) {
      return nothing(SearchResult.Failure.IMPOSSIBLE, proof.reason());
    }
    return forNow.equals(forLong)
        ? nothing(
            SearchResult.Failure.NONE,
            "robots cannot get past each other while part of the floor is closed to them")
        : notItsTurn();
  }

  private static String describe(PlanResult stopped) {
    return stopped instanceof PlanResult.LimitReached stop
        ? "no plan was found before " + stop.reason()
        : "planning was cancelled";
  }

  /** The indices of those that a planner may move. */
  private IntStream movers() {
    return IntStream.range(0, fleet.size()).filter(i -> !fleet.get(i).isFixed());
  }

  private List<Hold> endsOfThoseFirst() {
    return fleet.stream()
        .filter(one -> one.role() == Participant.Role.GOES_FIRST)
        .map(Participant::end)
        .toList();
  }

  private SearchResult notItsTurn() {
    return nothing(SearchResult.Failure.NOT_ITS_TURN, "robots that have waited longer go first");
  }

  private static Task on(MotionGraph graph, Task task) {
    return new Task(graph, task.start(), task.goal(), OptionalDouble.empty());
  }

  private Problem withAllLanesOpen(List<Task> tasks) {
    return new Problem(
        movers().mapToObj(i -> on(fleet.get(i).progress().graph(), tasks.get(i))).toList());
  }

  /** Each participant's task, from the end of what it keeps to a place of its own. */
  private List<Task> tasksFrom(
      SearchTimes kept, ClosedFloor floor, Stays stays, Repairer repairer) {
    Task[] tasks = new Task[fleet.size()];
    List<Integer> flexible = new ArrayList<>();
    for (int i = 0; i < tasks.length; i++) {
      Participant one = fleet.get(i);
      int start = kept.routes().get(i).lastState();
      MotionGraph graph = one.progress().graph();
      int end =
          one.target() == null
              ? one.progress().place(one.progress().lanes())
              : one.progress().placeOf(one.target());
      tasks[i] = new Task(floor.leftOpenIn(graph), start, end, OptionalDouble.empty());
      if (one.isFixed()) {
        tasks[i] =
            new Task(
                kind == Kind.SHORTCUT ? tasks[i].graph() : graph,
                start,
                one.progress().place(one.progress().lanes()),
                OptionalDouble.empty());
        continue;
      }
      if (one.target() == null) {
        flexible.add(i);
      } else if (one.isWanted()) {
        Optional<SearchResult.CutOff> barred = barrier(tasks[i], graph, stays, repairer);
        if (barred.isPresent()) {
          cutOff.put(one.robot(), barred.get());
          flexible.add(i);
        } else {
          parking.keepClear(tasks[i], repairer);
        }
      }
    }
    // Those who can keep the end of their route choose first.
    flexible.sort(
        Comparator.comparing(
            i ->
                fleet.get(i).dropsRoute()
                    || parking.isClaimed(
                        tasks[i].graph(),
                        fleet.get(i).progress().place(fleet.get(i).progress().lanes()))));
    for (int i : flexible) {
      Participant one = fleet.get(i);
      int from = one.progress().place(one.dropsRoute() ? one.committed() : one.progress().lanes());
      OptionalInt place = parking.claimNearest(tasks[i].graph(), from);
      if (place.isEmpty() && one.isWanted()) {
        cutOff.putIfAbsent(one.robot(), new SearchResult.CutOff(false, List.of()));
      }
      tasks[i] =
          new Task(tasks[i].graph(), tasks[i].start(), place.orElse(from), OptionalDouble.empty());
    }
    return List.of(tasks);
  }

  /** What a robot has to wait for before it can do its task. The graph has all its lanes open. */
  private static Optional<SearchResult.CutOff> barrier(
      Task task, MotionGraph graph, Stays stays, Repairer repairer) {
    Optional<SearchResult.CutOff> wait = stays.worthWaitingFor(graph, task.start(), task.goal());
    if (wait.isPresent() || repairer.soloTime(task) < Micros.FOREVER) {
      return wait;
    }
    Task open = on(graph, task);
    return Optional.of(
        new SearchResult.CutOff(
            repairer.soloTime(open) >= Micros.FOREVER, Parking.wayOf(open, repairer)));
  }

  /** Whether the search is for a robot, and its route does not yet do its task. */
  private boolean mustMove(int index, Task task) {
    Participant one = fleet.get(index);
    return one.isWanted()
        && (one.dropsRoute() || task.goal() != one.progress().place(one.progress().lanes()));
  }

  private SearchResult repair(
      SearchTimes present, List<Task> tasks, Repairer repairer, Limits limits) {
    List<Underway> underway = new ArrayList<>();
    List<Integer> wanted = new ArrayList<>();
    for (int i = 0; i < fleet.size(); i++) {
      Participant one = fleet.get(i);
      Route route = present.routes().get(i);
      Task task = tasks.get(i);
      underway.add(
          new Underway(
              new Task(task.graph(), route.state(0), task.goal(), task.goalYaw()),
              route,
              one.moves(route, one.progress().released()),
              one.moves(route, one.committed())));
      if (mustMove(i, task)) {
        wanted.add(i);
      }
    }
    Set<Integer> fixed =
        IntStream.range(0, fleet.size())
            .filter(i -> fleet.get(i).isFixed())
            .boxed()
            .collect(Collectors.toSet());
    Map<Integer, Route> repaired =
        kind == Kind.REPAIR
            ? repairer.repair(underway, wanted, fixed, present.now(), limits)
            : detoured(underway, tasks, repairer)
                .flatMap(
                    i ->
                        Stream.of(
                                repairer.repair(underway, List.of(i), fixed, present.now(), limits))
                            .filter(
                                routes ->
                                    routes.containsKey(i)
                                        && routes.get(i).finish() + LEAST_GAIN
                                            <= present.routes().get(i).finish()))
                .findFirst()
                .orElse(Map.of());
    List<Route> routes = new ArrayList<>(present.routes());
    repaired.forEach(routes::set);
    Set<Integer> rerouted =
        repaired.keySet().stream()
            .map(i -> fleet.get(i).robot())
            .collect(Collectors.toCollection(TreeSet::new));
    return repaired.isEmpty()
        ? nothing(SearchResult.Failure.NONE, "")
        : SearchResult.of(fleet, routes, rerouted, cutOff, "repair", "around the others' routes");
  }

  /** Those who go first and drive further than they must, the worst first. */
  private Stream<Integer> detoured(List<Underway> underway, List<Task> tasks, Repairer repairer) {
    Map<Integer, Long> lost = new TreeMap<>();
    for (int i = 0; i < fleet.size(); i++) {
      if (fleet.get(i).role() == Participant.Role.GOES_FIRST) {
        Route route = underway.get(i).route();
        lost.put(
            i,
            IntStream.range(underway.get(i).committed(), route.moveCount())
                    .mapToLong(move -> route.arrival(move) - route.departure(move))
                    .sum()
                - repairer.soloTime(tasks.get(i)));
      }
    }
    return lost.entrySet().stream()
        .filter(entry -> entry.getValue() >= LEAST_GAIN)
        .sorted(Map.Entry.<Integer, Long>comparingByValue().reversed())
        .limit(MOST_SHORTCUTS_TRIED)
        .map(Map.Entry::getKey);
  }

  /** Puts the new plan after what is kept. Wherever they overlap, the kept visits come first. */
  private SearchResult join(SearchTimes present, PlanResult.Solved solved) {
    long after =
        1
            + fleet.stream()
                .flatMap(one -> one.progress().visits().stream())
                .mapToLong(visit -> Math.max(0, visit.rank))
                .max()
                .orElse(0);
    List<Progress> joined = new ArrayList<>();
    Set<Integer> rerouted = new TreeSet<>();
    Iterator<Route> planned = solved.plan().routes().iterator();
    for (int i = 0; i < fleet.size(); i++) {
      Participant one = fleet.get(i);
      List<Visit> visits = new ArrayList<>(one.progress().first(one.committed()).visits());
      if (!one.isFixed()) {
        Visit.along(one.robot(), one.progress().graph(), planned.next()).stream()
            .skip(1)
            .forEach(visit -> visits.add(visit.ranked(after + visit.rank)));
      }
      joined.add(one.progress().withVisits(visits));
      if (one.isWanted() || (visits.size() > 1 && !one.isFixed())) {
        rerouted.add(one.robot());
      }
    }
    SearchTimes forecast = SearchTimes.of(joined);
    if (!isWorthHaving(forecast::timeToGo, present)) {
      return nothing(SearchResult.Failure.NONE, "");
    }

    return SearchResult.of(
        fleet,
        forecast.routes(),
        rerouted,
        cutOff,
        solved.planner().toString(),
        "by "
            + solved.planner()
            + ", at most "
            + Numbers.brief(Numbers.roundedUp(solved.provenRatio(), 3))
            + " times the optimum");
  }

  /** A search that is only to better the running plan must do so clearly. */
  private boolean isWorthHaving(IntToLongFunction timeToGo, SearchTimes present) {
    IntStream all = IntStream.range(0, fleet.size());
    return switch (kind) {
      case IMPROVE ->
          present.totalTimeToGo() - all.mapToLong(timeToGo).sum()
              >= Math.max(LEAST_GAIN, (long) (gain * (double) present.totalTimeToGo()));
      case PRECEDENCE ->
          cutOff.isEmpty()
              && all.filter(i -> fleet.get(i).isWanted())
                  .allMatch(
                      i -> present.timeToGo(i) - timeToGo.applyAsLong(i) >= Precedence.LEAST_GAIN);
      default -> true;
    };
  }

  private SearchResult nothing(SearchResult.Failure failure, String why) {
    return SearchResult.none(cutOff, failure, why);
  }
}
