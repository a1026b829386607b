package rubato.execution.replanning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Visit;
import rubato.model.Berth;
import rubato.model.Hold;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Numbers;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.Task;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.Repairer;
import rubato.search.Underway;

/**
 * One search for new courses. It runs beside the coordinator, on copies.
 *
 * <p>Every new course keeps the start of the old one, up to a fence that the coordinator holds the
 * robot to meanwhile.
 */
final class ReplanJob {
  /** What sort of search it is. */
  enum Kind {
    /** New routes for the wanted robots, among the others' present ones. */
    REPAIR,
    /** The planner, for the whole fleet. */
    JOINT,
    /** The same, but only worth having if it is clearly better than the present plan. */
    IMPROVE
  }

  /** What a search may do with a robot. */
  enum Role {
    /** The search is for its sake. */
    WANTED,
    /** It is not moved. */
    STAYS,
    /** It keeps its whole course, and is not moved from the end of that. */
    GOES_FIRST,
    /** It parks off the wanted robots' ways, whatever its target. */
    MAKES_WAY,
    OTHER
  }

  /** Why there are no new courses. */
  enum Failure {
    /** No reason that says anything about the goal. */
    NONE,
    NOT_ITS_TURN,
    LIMIT,
    /** The targets cannot all be got to, even with all lanes open and no robot staying. */
    IMPOSSIBLE
  }

  /**
   * A robot that can be planned for.
   *
   * @param committed how many lanes of its course stay
   * @param target where it should end, or null for the nearest place where it is in nobody's goal
   * @param dropsCourse whether the rest of its course is no longer wanted
   */
  record Participant(
      Progress progress, int committed, @Nullable Berth target, boolean dropsCourse, Role role) {
    Participant withTargetOnRoadmap(Roadmap site) {
      return new Participant(progress.reaching(target, site), committed, target, dropsCourse, role);
    }

    boolean isFixed() {
      return role == Role.STAYS || role == Role.GOES_FIRST;
    }

    Hold end() {
      return progress.visits().get(progress.lanes()).arrived().hold;
    }

    boolean isWanted() {
      return role == Role.WANTED;
    }

    int robot() {
      return progress.robot();
    }
  }

  /**
   * No open lanes lead to a robot's target.
   *
   * @param forGood whether no lanes lead there at all
   * @param way the lanes that it would take if all were open
   */
  record CutOff(boolean forGood, List<Hold> way) {}

  /**
   * What came of it.
   *
   * @param courses for all participants, from where they were; none if nothing is to change
   * @param rerouted the robots whose courses are new
   * @param cutOff robots to whose target no open lanes lead
   */
  record Result(
      Map<Integer, List<Visit>> courses,
      Set<Integer> rerouted,
      Map<Integer, CutOff> cutOff,
      Failure failure,
      String summary) {}

  private static final long LEAST_GAIN = Micros.of(3);

  private final Kind kind;
  private final List<Participant> fleet;
  private final Roadmap site;
  private final ClosedFloor closed;
  private final Parking parking;
  private final double gain;
  private final Map<Integer, CutOff> cutOff = new HashMap<>();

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

  Result run(Planner planner, Repairer repairer, Limits limits) {
    fleet.replaceAll(one -> one.withTargetOnRoadmap(site));
    fleet.stream()
        .filter(Participant::isFixed)
        .forEach(one -> parking.claim(one.end(), one.progress.graph().robot()));
    // A repair sees them as it sees any robot, and its distance tables stay good.
    ClosedFloor forLong = kind == Kind.REPAIR ? closed : closed.and(endsOf(Role.STAYS));
    ClosedFloor forNow = kind == Kind.REPAIR ? closed : forLong.and(endsOf(Role.GOES_FIRST));
    SearchTimes present = SearchTimes.of(fleet.stream().map(Participant::progress).toList());
    SearchTimes kept =
        SearchTimes.of(fleet.stream().map(one -> one.progress.first(one.committed)).toList());
    List<Task> tasks = tasksFrom(kept, forLong, repairer);
    if (kind == Kind.REPAIR) {
      return repair(present, tasks, repairer, limits);
    }
    long atBest = kept.totalTimeToGo() + tasks.stream().mapToLong(repairer::soloTime).sum();
    List<Task> moving =
        movers()
            .mapToObj(i -> on(forNow.leftOpenIn(fleet.get(i).progress.graph()), tasks.get(i)))
            .toList();
    if (moving.isEmpty()
        || !Problem.findClashes(moving).isEmpty()
        || (kind == Kind.IMPROVE && !isClearlyBetter(atBest, present))) {
      return nothing(Failure.NONE, "there is no room to park");
    }
    if (kind == Kind.JOINT
        && IntStream.range(0, fleet.size()).noneMatch(i -> mustMove(i, tasks.get(i)))) {
      return nothing(Failure.NONE, "no open lanes lead there");
    }
    if (!forNow.equals(forLong)
        && moving.stream().anyMatch(task -> repairer.soloTime(task) >= Micros.FOREVER)) {
      return notItsTurn();
    }
    PlanResult result = planner.plan(new Problem(moving), limits);
    if (result instanceof PlanResult.Solved solved) {
      return join(present, solved);
    }
    if (result instanceof PlanResult.NoSolution proof) {
      if (forNow.isEmpty()
          || planner.plan(withAllLanesOpen(tasks), limits) instanceof PlanResult.NoSolution) {
        return nothing(Failure.IMPOSSIBLE, proof.reason());
      }
      return forNow.equals(forLong)
          ? nothing(
              Failure.NONE,
              "robots cannot get past each other while part of the floor is closed to them")
          : notItsTurn();
    }
    return nothing(
        Failure.LIMIT,
        result instanceof PlanResult.LimitReached stop
            ? "no plan was found before " + stop.reason()
            : "planning was cancelled");
  }

  /** The indices of those that a planner may move. */
  private IntStream movers() {
    return IntStream.range(0, fleet.size()).filter(i -> !fleet.get(i).isFixed());
  }

  private List<Hold> endsOf(Role role) {
    return fleet.stream().filter(one -> one.role == role).map(Participant::end).toList();
  }

  private Result notItsTurn() {
    return nothing(Failure.NOT_ITS_TURN, "robots that have waited longer go first");
  }

  private static Task on(MotionGraph graph, Task task) {
    return new Task(graph, task.start(), task.goal(), OptionalDouble.empty());
  }

  private Problem withAllLanesOpen(List<Task> tasks) {
    return new Problem(
        movers().mapToObj(i -> on(fleet.get(i).progress.graph(), tasks.get(i))).toList());
  }

  /** Each participant's task, from the end of what it keeps to a place of its own. */
  private List<Task> tasksFrom(SearchTimes kept, ClosedFloor floor, Repairer repairer) {
    Task[] tasks = new Task[fleet.size()];
    List<Integer> flexible = new ArrayList<>();
    for (int i = 0; i < tasks.length; i++) {
      Participant one = fleet.get(i);
      int start = kept.routes().get(i).lastState();
      MotionGraph graph = one.progress.graph();
      int end =
          one.target == null
              ? one.progress.place(one.progress.lanes())
              : graph.roadmap().placeOf(one.target.at(), graph.robot());
      tasks[i] = new Task(floor.leftOpenIn(graph), start, end, OptionalDouble.empty());
      if (one.isFixed()) {
        tasks[i] =
            new Task(
                graph, start, one.progress.place(one.progress.lanes()), OptionalDouble.empty());
        continue;
      }
      if (one.target == null) {
        flexible.add(i);
      } else if (one.isWanted() && repairer.soloTime(tasks[i]) >= Micros.FOREVER) {
        var open = new Task(graph, start, end, OptionalDouble.empty());
        cutOff.put(
            one.robot(),
            new CutOff(repairer.soloTime(open) >= Micros.FOREVER, Parking.wayOf(open, repairer)));
        flexible.add(i);
      } else if (one.isWanted()) {
        parking.keepClear(tasks[i], repairer);
      }
    }
    // Those who can keep the end of their course choose first.
    flexible.sort(
        Comparator.comparing(
            i ->
                fleet.get(i).dropsCourse
                    || parking.isClaimed(
                        tasks[i].graph(),
                        fleet.get(i).progress.place(fleet.get(i).progress.lanes()))));
    for (int i : flexible) {
      Participant one = fleet.get(i);
      int from = one.progress.place(one.dropsCourse ? one.committed : one.progress.lanes());
      OptionalInt place = parking.claimNearest(tasks[i].graph(), from);
      if (place.isEmpty() && one.isWanted()) {
        cutOff.putIfAbsent(one.robot(), new CutOff(false, List.of()));
      }
      tasks[i] =
          new Task(tasks[i].graph(), tasks[i].start(), place.orElse(from), OptionalDouble.empty());
    }
    return List.of(tasks);
  }

  /** Whether the search is for a robot, and its course does not yet do its task. */
  private boolean mustMove(int index, Task task) {
    Participant one = fleet.get(index);
    return one.isWanted()
        && (one.dropsCourse || task.goal() != one.progress.place(one.progress.lanes()));
  }

  private Result repair(SearchTimes present, List<Task> tasks, Repairer repairer, Limits limits) {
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
              moves(one, route, one.progress.released()),
              moves(one, route, one.committed)));
      if (mustMove(i, task)) {
        wanted.add(i);
      }
    }
    Set<Integer> fixed =
        IntStream.range(0, fleet.size())
            .filter(i -> fleet.get(i).isFixed())
            .boxed()
            .collect(Collectors.toSet());
    Map<Integer, Route> repaired = repairer.repair(underway, wanted, fixed, present.now(), limits);
    List<Route> routes = new ArrayList<>(present.routes());
    repaired.forEach(routes::set);
    Set<Integer> rerouted =
        repaired.keySet().stream()
            .map(i -> fleet.get(i).robot())
            .collect(Collectors.toCollection(TreeSet::new));
    return repaired.isEmpty()
        ? nothing(Failure.NONE, "")
        : validated(routes, rerouted, "around the others' routes");
  }

  /** How many of a route's moves it takes to drive so many lanes. */
  private static int moves(Participant one, Route route, int lanes) {
    MotionGraph graph = one.progress.graph();
    int moves = 0;
    for (int driven = 0; driven < lanes; moves++) {
      driven += graph.place(route.state(moves)) == graph.place(route.state(moves + 1)) ? 0 : 1;
    }
    return moves;
  }

  /** Puts the new plan after what is kept. Wherever they overlap, the kept visits come first. */
  private Result join(SearchTimes present, PlanResult.Solved solved) {
    long after =
        1
            + fleet.stream()
                .flatMap(one -> one.progress.visits().stream())
                .mapToLong(visit -> Math.max(0, visit.rank))
                .max()
                .orElse(0);
    List<Progress> joined = new ArrayList<>();
    Set<Integer> rerouted = new TreeSet<>();
    Iterator<Route> planned = solved.plan().routes().iterator();
    for (int i = 0; i < fleet.size(); i++) {
      Participant one = fleet.get(i);
      List<Visit> visits = new ArrayList<>(one.progress.first(one.committed).visits());
      if (!one.isFixed()) {
        Visit.along(one.robot(), one.progress.graph(), planned.next()).stream()
            .skip(1)
            .forEach(visit -> visits.add(visit.ranked(after + visit.rank)));
      }
      joined.add(one.progress.withVisits(visits));
      if (one.isWanted() || visits.size() > 1) {
        rerouted.add(one.robot());
      }
    }
    SearchTimes forecast = SearchTimes.of(joined);
    if (kind == Kind.IMPROVE && !isClearlyBetter(forecast.totalTimeToGo(), present)) {
      return nothing(Failure.NONE, "");
    }

    return validated(
        forecast.routes(),
        rerouted,
        "by "
            + solved.planner()
            + ", at most "
            + Numbers.brief(solved.provenRatio())
            + " times the optimum");
  }

  private boolean isClearlyBetter(long timeToGo, SearchTimes present) {
    return present.totalTimeToGo() - timeToGo
        >= Math.max(LEAST_GAIN, (long) (gain * (double) present.totalTimeToGo()));
  }

  private Result validated(List<Route> routes, Set<Integer> rerouted, String summary) {
    SearchTimes.requireValid(fleet.stream().map(Participant::progress).toList(), routes);
    Map<Integer, List<Visit>> courses = new HashMap<>();
    for (int i = 0; i < fleet.size(); i++) {
      Progress progress = fleet.get(i).progress;
      courses.put(progress.robot(), Visit.along(progress.robot(), progress.graph(), routes.get(i)));
    }
    return new Result(courses, rerouted, cutOff, Failure.NONE, summary);
  }

  Result nothing(Failure failure, String why) {
    return new Result(Map.of(), Set.of(), cutOff, failure, why);
  }
}
