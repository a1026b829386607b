package rubato.execution.replanning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.execution.traffic.ClosedFloor;
import rubato.execution.traffic.Visit;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.Task;
import rubato.search.Distances;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.WorkClock;

/**
 * Gives robots to the chosen {@link Planner}, for one trip each from the end of its route. Unlike a
 * window this is complete, and can prove that there is no plan. Any thread may use it.
 */
final class JointSearcher {
  /**
   * Seconds of work, and more for each goal, in which a fleet at rest must show that it has a plan.
   */
  private static final double BRIEFLY = 0.01;

  /** Seconds of work in which idle robots must show that they can let each other home. */
  private static final double FOR_HOMES = 0.3;

  /** So many of the nearest robots make way for one. The rest stand where their routes end. */
  private static final int MOST_ROBOTS = 32;

  /**
   * The order in which those that make way choose their places. Robots in single file must keep
   * their order, whether they move on ahead of the one that passes or back into a side lane.
   */
  private enum Choosing {
    STAYERS_FIRST,
    NEAREST_FIRST,
    FURTHEST_FIRST;

    int turn(Parking parking, Task task) {
      return switch (this) {
        case STAYERS_FIRST -> parking.isClaimed(task.graph(), task.goal()) ? 1 : 0;
        case NEAREST_FIRST -> parking.lanesFromPasser(task.graph(), task.startPlace());
        case FURTHEST_FIRST -> -parking.lanesFromPasser(task.graph(), task.startPlace());
      };
    }
  }

  /** The robots that a search moves, and the others, each in the order of the fleet. */
  private record Split(List<Participant> near, List<Participant> rest) {}

  private final Roadmap site;
  private final Planner planner;
  private final Distances distances;

  JointSearcher(Roadmap site, Planner planner, Distances distances) {
    this.site = site;
    this.planner = planner;
    this.distances = distances;
  }

  /** Brings every robot to its next target. */
  SearchResult forAll(List<Participant> copies, ClosedFloor closed, Limits limits) {
    List<Participant> fleet = Participant.onRoadmaps(copies, site);
    List<Task> tasks =
        tasks(fleet, closed, one -> one.targets().isEmpty() ? -1 : 0, Choosing.STAYERS_FIRST);
    long away = tasks.stream().filter(task -> task.startPlace() != task.goal()).count();
    return planIfSoon(tasks, BRIEFLY * (double) (1 + away), limits)
        .map(solved -> join(new Split(fleet, List.of()), tasks, solved))
        .orElse(new SearchResult.None(""));
  }

  /**
   * The planner gets its full time only once it has found a plan within some seconds of work, since
   * proving that there is none can take for ever.
   */
  private Optional<PlanResult.Solved> planIfSoon(List<Task> tasks, double seconds, Limits limits) {
    if (!Problem.findClashes(tasks).isEmpty()) {
      return Optional.empty();
    }
    Limits brief = WorkClock.limits(seconds).withCancel(limits.cancelled());
    PlanResult first = planner.plan(new Problem(tasks), brief);
    WorkClock.chargeAsWell(limits, brief);
    if (!(first instanceof PlanResult.Solved solved)) {
      return Optional.empty();
    }
    return Optional.of(
        WorkClock.used(brief) >= 0.9
                && planner.plan(new Problem(tasks), limits) instanceof PlanResult.Solved better
            ? better
            : solved);
  }

  /** Brings one robot to one of its targets. The others about it make way. */
  SearchResult forOne(
      List<Participant> copies, int robot, int target, ClosedFloor floor, Limits limits) {
    Split split = about(robot, copies, one -> true);
    ClosedFloor closed = floor.and(split.rest.stream().map(Participant::end).toList());
    ToIntFunction<Participant> targets = one -> one.robot() == robot ? target : -1;
    List<Task> tasks = tasks(split.near, closed, targets, Choosing.NEAREST_FIRST);
    SearchResult result = forOne(split, tasks, closed, limits);
    if (!(result instanceof SearchResult.None none) || none.proof() == SearchResult.Proof.NONE) {
      return result;
    }
    List<Task> others = tasks(split.near, closed, targets, Choosing.FURTHEST_FIRST);
    return others.equals(tasks) || !Problem.findClashes(others).isEmpty()
        ? result
        : forOne(split, others, closed, limits);
  }

  /**
   * Brings an idle robot home, and the idle ones about it: all, or else those that are there.
   * Robots with work keep all the floor of their routes.
   */
  SearchResult forHome(List<Participant> copies, int robot, ClosedFloor floor, Limits limits) {
    Split split = about(robot, copies, one -> one.calls().isEmpty());
    ClosedFloor closed = floor.and(split.rest.stream().flatMap(Participant::holds).toList());
    Predicate<Participant> hasHome = one -> !one.targets().isEmpty();
    Predicate<Participant> isItOrThere =
        one -> one.robot() == robot || one.end().to().equals(one.targets().get(0).berth().at());
    List<Task> tried = List.of();
    for (Predicate<Participant> goes : List.of(hasHome, hasHome.and(isItOrThere))) {
      List<Task> tasks =
          tasks(split.near, closed, one -> goes.test(one) ? 0 : -1, Choosing.STAYERS_FIRST);
      Optional<PlanResult.Solved> solved =
          tasks.equals(tried) ? Optional.empty() : planIfSoon(tasks, FOR_HOMES, limits);
      if (solved.isPresent()) {
        return join(split, tasks, solved.get());
      }
      tried = tasks;
    }
    return new SearchResult.None("");
  }

  /** Takes the nearest of those that may make way for a robot. */
  private Split about(int robot, List<Participant> copies, Predicate<Participant> may) {
    List<Participant> all = Participant.onRoadmaps(copies, site);
    Point at =
        all.stream().filter(one -> one.robot() == robot).findFirst().orElseThrow().end().to();
    Set<Integer> nearest =
        all.stream()
            .filter(may)
            .sorted(Comparator.comparingDouble(one -> one.end().to().distanceTo(at)))
            .limit(MOST_ROBOTS)
            .map(Participant::robot)
            .collect(Collectors.toSet());
    return new Split(
        all.stream().filter(one -> nearest.contains(one.robot())).toList(),
        all.stream().filter(one -> !nearest.contains(one.robot())).toList());
  }

  private SearchResult forOne(Split split, List<Task> tasks, ClosedFloor closed, Limits limits) {
    if (!Problem.findClashes(tasks).isEmpty()) {
      return new SearchResult.None("there is no room to park");
    }
    PlanResult result = planner.plan(new Problem(tasks), limits);
    if (result instanceof PlanResult.Solved solved) {
      return join(split, tasks, solved);
    }
    if (!(result instanceof PlanResult.NoSolution proof)) {
      return new SearchResult.None(
          result instanceof PlanResult.LimitReached stop
              ? "no plan was found before " + stop.reason()
              : "planning was cancelled");
    }
    List<Task> allOpen =
        IntStream.range(0, tasks.size())
            .mapToObj(
                i ->
                    new Task(
                        closed.ifAllOpen(split.near.get(i).progress().graph()),
                        tasks.get(i).start(),
                        tasks.get(i).goal(),
                        OptionalDouble.empty()))
            .toList();
    return closed.isEmpty()
            || planner.plan(new Problem(allOpen), limits) instanceof PlanResult.NoSolution
        ? new SearchResult.None(proof.reason(), SearchResult.Proof.FOR_GOOD)
        : split.rest.isEmpty()
            ? new SearchResult.None(
                "robots cannot get past each other while part of the floor is closed to them",
                SearchResult.Proof.FOR_NOW)
            : new SearchResult.None("");
  }

  /**
   * Each robot's trip: to the target with some index, or if that is -1, to the nearest place that
   * nobody wants.
   */
  private List<Task> tasks(
      List<Participant> fleet,
      ClosedFloor closed,
      ToIntFunction<Participant> targets,
      Choosing choosing) {
    List<Route> kept = SearchTimes.of(fleet).routes();
    var parking = new Parking(closed);
    List<Task> tasks = new ArrayList<>();
    List<Integer> flexible = new ArrayList<>();
    for (Participant one : fleet) {
      MotionGraph graph = closed.leftOpenIn(one.progress().graph());
      int start = kept.get(tasks.size()).lastState();
      int target = targets.applyAsInt(one);
      var task =
          new Task(
              graph,
              start,
              target < 0 ? graph.place(start) : one.places()[target],
              OptionalDouble.empty());
      if (target < 0) {
        flexible.add(tasks.size());
      } else {
        parking.claim(graph.hold(task.goal(), task.goal()), graph.robot());
      }
      if (target >= 0 && choosing != Choosing.STAYERS_FIRST) {
        parking.keepClear(task, distances.soloWay(task));
      }
      tasks.add(task);
    }
    int[] turns = tasks.stream().mapToInt(task -> choosing.turn(parking, task)).toArray();
    flexible.sort(Comparator.comparingInt(i -> turns[i]));
    for (int i : flexible) {
      Task task = tasks.get(i);
      tasks.set(
          i,
          new Task(
              task.graph(),
              task.start(),
              parking.claimNearest(task.graph(), task.goal()).orElse(task.goal()),
              OptionalDouble.empty()));
    }
    return tasks;
  }

  /**
   * Puts a plan after the routes. A robot makes its next call where its trip ends, if it is there.
   */
  private static SearchResult join(Split split, List<Task> tasks, PlanResult.Solved solved) {
    long after =
        1
            + Stream.concat(split.near.stream(), split.rest.stream())
                .flatMap(one -> one.progress().visits().stream())
                .mapToLong(visit -> Math.max(0, visit.rank))
                .max()
                .orElse(0);
    List<Participant> joined = new ArrayList<>();
    Set<Integer> rerouted = new TreeSet<>();
    for (Participant one : split.near) {
      List<Visit> visits = new ArrayList<>(one.progress().visits());
      Visit.along(one.robot(), one.progress().graph(), solved.plan().routes().get(joined.size()))
          .stream()
          .skip(1)
          .forEach(visit -> visits.add(visit.ranked(after + visit.rank)));
      int next = one.plannedCalls();
      boolean calls =
          next < one.calls().size() && one.places()[next] == tasks.get(joined.size()).goal();
      joined.add(
          one.with(
              one.progress().withVisits(visits),
              target ->
                  calls && target.equals(one.targets().get(next))
                      ? visits.size() - 1
                      : target.visit()));
      if (calls || visits.size() > one.progress().visits().size()) {
        rerouted.add(one.robot());
      }
    }
    joined.addAll(split.rest);
    return new SearchResult.Planned(
        SearchTimes.validated(joined, SearchTimes.of(joined).routes()), rerouted, solved);
  }
}
