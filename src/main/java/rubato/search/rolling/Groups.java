package rubato.search.rolling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Route;
import rubato.search.core.Inflation;
import rubato.search.core.Member;
import rubato.search.core.Solution;
import rubato.search.core.Timetable;
import rubato.search.core.Track;
import rubato.search.core.Traffic;
import rubato.search.core.Workspace;
import rubato.search.loose.LooseEngine;

/**
 * Plans robots whose routes conflict with inflated LS-rM*, against the timetable of all the others.
 */
final class Groups {
  /** A group has so many robots at most, and so many of them only pass the first. */
  private static final int LARGEST = 12;

  private static final int PASSING = 4;

  /** Routes that end within so many lengths of one that must move on may have to as well. */
  private static final int NEAR = 10;

  /** Where so many joint states show no way, more seldom do. */
  private static final int JOINT_STATES = 150;

  /** That one search may take. */
  final long work;

  private final Window window;
  private final Inflation inflation;
  private final Workspace workspace;
  private final List<Timetable> views = new ArrayList<>();

  private boolean ranOut;

  Groups(Window window, Inflation inflation, long work) {
    this.window = window;
    this.inflation = inflation;
    this.work = work;

    workspace =
        new Workspace(
            window.budget, window.search, new Traffic(window.agendas.size()), new Timetable());
  }

  /** Whether a robot's route ends short, and its best one would meet another robot. */
  boolean isInConflict(int robot) {
    boolean[] meets = {false};
    if (!window.isComplete(robot)) {
      meet(
          robot,
          (other, forEver) -> {
            meets[0] = other != robot;
            return !meets[0];
          });
    }
    return meets[0];
  }

  private void meet(int robot, Window.Meeting meeting) {
    Agenda agenda = window.agendas.get(robot);
    // A queue may delay it until it also meets those who get there later and stay.
    window.meet(agenda, 0, (agenda.horizon - agenda.origin.ready()) / 8, moves -> -1, meeting);
  }

  /**
   * Plans a robot together with those that its best route would meet, who begin with their present
   * routes for policies. A narrow group has those that would stay in its way, or else the first
   * that passes. A wide one has more that pass, and those whose routes end near its own. Returns
   * whether the search came to its end.
   */
  boolean settle(int robot, boolean wide) {
    Agenda agenda = window.agendas.get(robot);
    Set<Integer> group = new LinkedHashSet<>(List.of(robot));
    Set<Integer> passing = new LinkedHashSet<>();
    meet(
        robot,
        (other, forEver) -> {
          (forEver ? group : passing).add(other);
          return true;
        });
    ranOut = group.size() > LARGEST - PASSING;
    List<Point> ends = group.stream().skip(wide ? 0 : 1).map(this::end).toList();
    int passers = wide ? PASSING : group.size() == 1 ? 1 : 0;
    passing.stream().limit(passers).forEach(group::add);
    group.addAll(endingNear(ends, NEAR * agenda.graph.length()));
    // Inflation would let any plan pass that gets this robot through, whatever it cost those.
    group.removeIf(other -> window.agendas.get(other).outranks(agenda));

    if (!ranOut) {
      plan(group.stream().limit(LARGEST).mapToInt(one -> one).toArray(), 1, window.inertia(robot));
    }

    return !ranOut;
  }

  /** The nearest first. */
  private List<Integer> endingNear(List<Point> points, double metres) {
    double[] gaps =
        IntStream.range(0, window.agendas.size())
            .mapToDouble(
                robot -> points.stream().mapToDouble(end(robot)::distanceTo).min().orElse(metres))
            .toArray();
    return IntStream.range(0, gaps.length)
        .filter(robot -> gaps[robot] < metres)
        .boxed()
        .sorted(Comparator.comparingDouble(robot -> gaps[robot]))
        .toList();
  }

  private Point end(int robot) {
    MotionGraph graph = window.agendas.get(robot).graph;
    return graph.roadmap().position(graph.place(window.route(robot).lastState()));
  }

  /** Plans some robots anew. Returns what that gains, which is negative if nothing has changed. */
  long plan(int... robots) {
    return plan(robots, robots.length, window.inertia(robots));
  }

  /** The same, where only the first so many get new policies. */
  private long plan(int[] robots, int anew, long inertia) {
    List<Agenda> agendas = Arrays.stream(robots).mapToObj(window.agendas::get).toList();
    List<Route> present = Arrays.stream(robots).mapToObj(window::route).toList();
    return window.replace(
        robots,
        inertia,
        RollingPlanner.LS_RMSTAR,
        allowance -> {
          agendas.forEach(
              agenda ->
                  window.reserve(
                      agenda.track(agenda.origin.driven(), agenda.origin.heldSince(agenda.graph))));
          List<Member> members =
              IntStream.range(0, robots.length)
                  .mapToObj(
                      i ->
                          new Member(
                              agendas.get(i).agent,
                              agendas.get(i).origin,
                              view(i),
                              i < anew ? null : present.get(i)))
                  .toList();
          Optional<List<Route>> found =
              search(
                  members,
                  allowance
                      + agendas.stream()
                          .mapToLong(agenda -> agenda.weight() * agenda.leastCost())
                          .sum());
          ranOut = found.isEmpty();
          return found.orElse(List.of());
        });
  }

  /** Empty if it runs out of work, and no routes if none cost less than the limit. */
  private Optional<List<Route>> search(List<Member> members, long costLimit) {
    long until = window.budget.work() + work;
    long mostExpanded = window.budget.expanded() + JOINT_STATES;
    return window.budget.upTo(
        () -> window.budget.expanded() > mostExpanded ? 0 : until,
        () -> {
          Solution solution = LooseEngine.rmStar(members, inflation, costLimit, workspace);
          return Optional.of(
              solution == null ? List.of() : solution.tracks().stream().map(Track::route).toList());
        },
        Optional.empty());
  }

  /** On a floor, a timetable remembers what one robot has asked it. */
  private Timetable view(int member) {
    if (window.agendas.get(0).agent.byPlace()) {
      return window.timetable;
    }
    if (member == views.size()) {
      views.add(new Timetable());
    }
    views.get(member).become(window.timetable);
    return views.get(member);
  }
}
