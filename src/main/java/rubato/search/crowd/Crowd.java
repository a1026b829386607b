package rubato.search.crowd;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.model.Task;
import rubato.search.Limits;
import rubato.search.WorkClock;
import rubato.search.core.Agent;
import rubato.search.core.Budget;
import rubato.search.crowd.Traveller.Errand;
import rubato.search.guide.Guide;

/** Plans a crowd in windows. It belongs to one thread at a time. */
public final class Crowd {
  /**
   * What a window has for a robot.
   *
   * @param route its kept moves, and those that it is to drive next
   * @param onward how it would get from there to its goal; null if it has none, or no open way
   * @param getsOn whether it has just come nearer to its goal than it has been before
   * @param stuck whether windows have long brought it no nearer, and are not likely to
   */
  public record Outlook(Route route, @Nullable Route onward, boolean getsOn, boolean stuck) {}

  private record Last(MotionGraph graph, Route route) {}

  /** The horizon lies beyond the routes by the time that a usual robot needs for so many lanes. */
  private static final double LANES_AHEAD = 16;

  /** With more robots than this, a window's work gains more on fewer lanes, down to the least. */
  private static final double FEW = 100;

  private static final double LEAST_LANES = 9;

  /** Where holds overlap beyond places, getting out of the way takes more of them. */
  private static final double LEAST_LANES_ON_FLOOR = 14;

  /** The work for improving the routes, and the same while a new goal waits. */
  private static final long IMPROVING = 300_000;

  private static final long HASTILY = 10_000;

  private final Guidance guidance = new Guidance();
  private final Map<Integer, Last> lasts = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(0);

  /**
   * Plans one window. Its work is bounded, so it heeds no deadline. Cancelling it only ends the
   * improving.
   *
   * @param now the present on the kept routes' clock
   * @param clock the same on a clock that runs on from window to window
   * @param ahead the routes have the moves that begin within so many microseconds
   * @param hasty whether someone waits for it
   */
  public List<Outlook> planWindow(
      List<Traveller> fleet, long now, long clock, long ahead, boolean hasty, Limits limits) {
    var budget = new Budget(Limits.none());
    guidance.update(fleet, clock, budget);
    List<Walker> walkers = escorted(walkers(fleet, now, now + ahead + beyond(fleet)), now, budget);
    var window =
        new Window(
            walkers, Retiming.of(walkers, walkers.stream().map(this::leftOver).toList()), budget);
    var untangling = new Untangling(window, budget, random);
    extend(window);
    untangling.run(hasty ? HASTILY : IMPROVING, limits.cancelled());
    lasts.clear();
    walkers.forEach(
        walker ->
            lasts.put(
                walker.traveller().id(), new Last(walker.graph(), window.route(walker.index()))));
    List<Route> routes =
        Retiming.of(
            walkers,
            walkers.stream()
                .map(walker -> due(walker, window.route(walker.index()), now + ahead))
                .toList());
    WorkClock.charge(limits, budget.work());
    return walkers.stream()
        .map(
            walker ->
                new Outlook(
                    routes.get(walker.index()),
                    onward(walker, window.route(walker.index()), routes.get(walker.index())),
                    guidance.of(walker.traveller()).getsOn(),
                    guidance.of(walker.traveller()).isStuck()))
        .toList();
  }

  private static long beyond(List<Traveller> fleet) {
    long[] times = fleet.stream().mapToLong(one -> one.graph().timeToGetClear()).sorted().toArray();
    // Berths do not count, or one goal between places would lengthen every route.
    boolean apart =
        fleet.stream()
            .map(Traveller::graph)
            .anyMatch(graph -> graph.roadmap().keepsToPlaces(graph.robot()));
    double lanes =
        Math.max(
            apart ? LEAST_LANES : LEAST_LANES_ON_FLOOR,
            LANES_AHEAD * Math.min(1, Math.sqrt(FEW / fleet.size())));
    return (long) (lanes * (double) times[times.length / 2]);
  }

  /** The same robots, which also keep the moves that get the leaders on. */
  private List<Walker> escorted(List<Walker> walkers, long now, Budget budget) {
    List<Walker> leaders =
        walkers.stream()
            .filter(walker -> guidance.of(walker.traveller()).leads())
            .sorted(
                Comparator.comparingLong(walker -> guidance.of(walker.traveller()).leadsSince()))
            .toList();
    if (leaders.isEmpty()) {
      return walkers;
    }
    var escort = new Escort(walkers, budget);
    leaders.forEach(walker -> guidance.of(walker.traveller()).led(escort.lead(walker)));
    List<Route> routes = escort.routes();
    return walkers(
        walkers.stream()
            .map(walker -> walker.traveller().keeping(routes.get(walker.index())))
            .toList(),
        now,
        walkers.get(0).horizon());
  }

  private List<Walker> walkers(List<Traveller> fleet, long now, long horizon) {
    boolean byPlace = MotionGraph.meetOnlyAtPlaces(fleet.stream().map(Traveller::graph).toList());
    List<Walker> walkers = new ArrayList<>();
    for (Traveller one : fleet) {
      var task =
          new Task(one.graph(), one.kept().state(0), one.keptPlace(), OptionalDouble.empty());
      boolean calls = one.errand() == Errand.CALL && one.keptPlace() == one.goal();
      walkers.add(
          new Walker(
              one,
              new Agent(walkers.size(), task, state -> 0, byPlace),
              guidance.guideOf(one),
              Math.max(now, one.kept().finish()) + (calls ? one.dwell() : 0),
              horizon,
              guidance.of(one).weight(),
              guidance.crush().seenBy(one)));
    }
    return walkers;
  }

  /** What a robot's last route had beyond the moves that are kept. */
  private Retiming.Part leftOver(Walker walker) {
    Last last = lasts.get(walker.traveller().id());
    if (last != null
        && walker.traveller().errand() != Errand.STAY
        && (last.graph.equals(walker.graph()) || last.graph.hasStatesOf(walker.graph()))) {
      for (int k = 0; k < last.route.moveCount(); k++) {
        if (last.route.state(k) == walker.kept().lastState()) {
          return new Retiming.Part(last.route, k, last.route.moveCount());
        }
      }
    }
    return Retiming.Part.none(walker);
  }

  /** Plans anew the routes that end before the horizon, those with most to gain first. */
  private static void extend(Window window) {
    window.walkers.stream()
        .filter(
            walker ->
                window.loss(walker.index()) > 0
                    && window.route(walker.index()).finish() < walker.horizon())
        .sorted(Comparator.comparingDouble(walker -> -window.loss(walker.index())))
        .forEach(walker -> window.replan(walker.index()));
  }

  /**
   * The moves that begin by a time, up to a call. A route cannot end in a turn, so it has the lane
   * that follows at once, or else lacks the turn.
   */
  private static Retiming.Part due(Walker walker, Route route, long until) {
    MotionGraph graph = walker.graph();
    int end = walker.kept().moveCount();
    for (int k = end;
        k < route.moveCount()
            && (route.departure(k) < until
                || (k > end && route.departure(k) == route.arrival(k - 1)))
            && !walker.callsAt(graph.place(route.state(k)));
        k++) {
      end = graph.place(route.state(k)) == graph.place(route.state(k + 1)) ? end : k + 1;
    }
    return new Retiming.Part(route, walker.kept().moveCount(), end);
  }

  /** From the end of a route, the rest of the planned route and then the guide's way. */
  private static @Nullable Route onward(Walker walker, Route planned, Route route) {
    Guide guide = walker.guide();
    if (guide == null) {
      return null;
    }
    int state = route.lastState();
    long begin = Math.max(walker.ready(), route.finish());
    long time = 0;
    Route.Builder onward = Route.from(state);
    for (int k = route.moveCount();
        k < planned.moveCount() && !walker.callsAt(walker.graph().place(state));
        k++) {
      long departure = Math.max(time, planned.departure(k) - begin);
      time = departure + planned.arrival(k) - planned.departure(k);
      state = planned.state(k + 1);
      onward.move(state, departure, time);
    }
    for (int move : guide.way(state)) {
      onward.move(guide.graph().target(move), time, time + guide.graph().duration(move));
      time += guide.graph().duration(move);
    }
    return onward.build();
  }
}
