package rubato.search.rolling;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.model.geometry.Hold;
import rubato.search.core.Budget;
import rubato.search.core.Member;
import rubato.search.core.Objective;
import rubato.search.core.Origin;
import rubato.search.core.Timetable;
import rubato.search.core.Track;

/** One window's routes, which never collide. They change only where that lowers their loss. */
final class Window {
  /**
   * A robot that is about to be planned again keeps its place while it could drive so many lengths.
   */
  private static final double LINGERING = 2;

  /** Search time is too rough to give up a complete route for less. */
  private static final long LEAST_GAIN = Micros.of(0.3);

  /** A way that turns off the best one is followed for so many moves. */
  private static final int ASIDE = 16;

  final List<Agenda> agendas;
  final Timetable timetable = new Timetable();
  final Budget budget;
  final WindowSearch search;
  private final double gain;
  private final Set<Integer> sorting;
  private final Track[] tracks;
  private final BitSet reserved = new BitSet();
  private final long[] losses;
  private final @Nullable String[] makers;

  /** Takes the share of their loss that new routes must save, to replace complete ones. */
  Window(List<Agenda> agendas, double gain, Set<Integer> sorting, Budget budget) {
    this.agendas = agendas;
    this.gain = gain;
    this.sorting = sorting;
    this.budget = budget;
    search = new WindowSearch(budget);
    tracks = new Track[agendas.size()];
    losses = new long[agendas.size()];
    makers = new String[agendas.size()];
    for (Agenda agenda : agendas) {
      reserve(agenda.track(agenda.traveller.route(), Micros.FOREVER));
      losses[agenda.index()] = agenda.loss(agenda.traveller.route());
    }
  }

  Route route(int robot) {
    return tracks[robot].route();
  }

  long loss(int robot) {
    return losses[robot];
  }

  /** The search that has last changed a robot's route; null if none has. */
  @Nullable String maker(int robot) {
    return makers[robot];
  }

  boolean isComplete(int robot) {
    return agendas.get(robot).isComplete(route(robot));
  }

  /** What new routes for some robots must gain, to replace those that are complete. */
  long inertia(int... group) {
    long inertia = 0;
    for (int robot : group) {
      Agenda agenda = agendas.get(robot);

      if (!agenda.isThrough()
          && agenda.origin.driven().moveCount() < route(robot).moveCount()
          && isComplete(robot)) {
        inertia +=
            gain == 0
                ? 0
                : Math.max(
                    Agenda.USUAL_WEIGHT * LEAST_GAIN, (long) (gain * (double) losses[robot]));
      }
    }
    return inertia;
  }

  /**
   * Prioritized planning: plans some robots again, in order, each round those before it. Returns
   * what that gains, which is negative if nothing has changed.
   */
  long planInOrder(int... group) {
    return replace(
        group,
        inertia(group),
        RollingPlanner.SIPP,
        allowance -> {
          Arrays.stream(group).skip(1).forEach(robot -> reserve(lingering(agendas.get(robot))));
          List<Route> routes = new ArrayList<>();
          long slack = allowance;
          for (int robot : group) {
            Agenda agenda = agendas.get(robot);
            cancel(robot);
            Route route =
                search.plan(
                    new Member(agenda.agent, agenda.origin, timetable),
                    agenda.weight() * agenda.leastCost() + slack);
            if (route == null) {
              break;
            }
            routes.add(route);
            slack -= agenda.loss(route);
            if (routes.size() < group.length) {
              reserve(agenda.track(route, Micros.FOREVER));
            }
          }
          return routes;
        });
  }

  /**
   * Takes some robots out of the timetable, and gives them the routes that a search finds within an
   * allowance for their loss. Returns what that gains, which is negative if nothing has changed.
   */
  long replace(int[] group, long inertia, String maker, LongFunction<List<Route>> search) {
    long allowance = Arrays.stream(group).mapToLong(this::loss).sum() - inertia + 1;
    if (allowance <= 0) {
      return -1;
    }
    Track[] before = Arrays.stream(group).mapToObj(robot -> tracks[robot]).toArray(Track[]::new);
    Arrays.stream(group).forEach(this::cancel);
    List<Route> routes = search.apply(allowance);
    Arrays.stream(group).forEach(this::cancel);
    long[] after =
        IntStream.range(0, routes.size())
            .mapToLong(i -> agendas.get(group[i]).loss(routes.get(i)))
            .toArray();
    if (routes.size() < group.length
        || Arrays.stream(after).sum() >= allowance
        || evicts(group, routes, before, after)) {
      Arrays.stream(before).forEach(this::reserve);
      return -1;
    }
    long gained = 0;
    for (int i = 0; i < group.length; i++) {
      int robot = group[i];
      gained += losses[robot] - after[i];
      losses[robot] = after[i];
      boolean same = routes.get(i).equals(before[i].route());
      makers[robot] = same ? makers[robot] : maker;
      reserve(same ? before[i] : agendas.get(robot).track(routes.get(i), Micros.FOREVER));
    }
    return gained;
  }

  /**
   * Whether new routes would cost a robot a stop or its home, only so that idle robots get home.
   * Each side could else undo the other's way for ever. One that is sorting itself into a row keeps
   * its way home even against work.
   */
  private boolean evicts(int[] group, List<Route> routes, Track[] before, long[] after) {
    boolean loses = false;
    boolean homeward = false;
    long othersGain = 0;
    for (int i = 0; i < group.length; i++) {
      Agenda agenda = agendas.get(group[i]);
      if (!agenda.isHomeward()) {
        loses |= agenda.stageAfter(routes.get(i)) < agenda.stageAfter(before[i].route());
        othersGain += losses[group[i]] - after[i];
        continue;
      }
      homeward = true;
      if (agenda.isComplete(before[i].route()) && !agenda.isComplete(routes.get(i))) {
        if (sorting.contains(agenda.traveller.id())) {
          return true;
        }
        loses = true;
      }
    }
    return loses && homeward && othersGain <= 0;
  }

  /**
   * By robot, what would be left if a route ended at what is kept, and with it each that would pass
   * where a robot then stands.
   */
  Map<Integer, Route> cut(int first) {
    Deque<Integer> ended = new ArrayDeque<>(List.of(first));
    Map<Integer, Route> routes = new TreeMap<>(Map.of(first, agendas.get(first).origin.driven()));
    while (!ended.isEmpty()) {
      Agenda agenda = agendas.get(ended.remove());
      Route route = requireNonNull(routes.get(agenda.index()));
      Hold end = agenda.agent.hold(agenda.graph.place(route.lastState()));
      long since = new Origin(route, 0, false).heldSince(agenda.graph);
      for (int other :
          timetable.holders(agenda.agent, agenda.graph.place(route.lastState()), since)) {
        Route theirs = routes.getOrDefault(other, route(other));
        int moves = agendas.get(other).movesBefore(theirs, end, since);
        if (other != agenda.index() && moves < theirs.moveCount()) {
          routes.put(other, theirs.first(moves));
          ended.add(other);
        }
      }
    }
    return routes;
  }

  private Track lingering(Agenda agenda) {
    timetable.viewFrom(agenda.agent);
    long toGetClear = (long) (LINGERING * (double) agenda.graph.timeToGetClear());
    long closes =
        timetable.closes(
            agenda.traveller.keptPlace(),
            new Member(agenda.agent, agenda.origin, timetable).originWindow());
    return agenda.track(
        agenda.origin.driven(), Math.min(agenda.origin.ready() + toGetClear, closes));
  }

  /** For a robot that has no track in the timetable. */
  void reserve(Track track) {
    tracks[track.robot()] = track;
    reserved.set(track.robot());
    timetable.reserve(track);
    budget.count(2L * track.effort());
  }

  private void cancel(int robot) {
    if (reserved.get(robot)) {
      reserved.clear(robot);
      timetable.cancel(tracks[robot]);
    }
  }

  /**
   * Tells of those whom a robot would meet on its best way, up to its horizon or until it is told
   * to stop.
   *
   * @param delay for how long it first waits
   * @param leeway it also meets those who come so much later and stay
   * @param turnOff picks a move in place of the best, among so many; -1 for none
   */
  void meet(Agenda agenda, long delay, long leeway, IntUnaryOperator turnOff, Meeting meeting) {
    timetable.viewFrom(agenda.agent);
    MotionGraph graph = agenda.graph;
    int stage = agenda.traveller.keptStage();
    int state = agenda.traveller.keptState();
    long since = agenda.origin.ready();
    int aside = 0;
    for (long now = since + delay; now < agenda.horizon && aside < ASIDE; ) {
      budget.count(1);
      int moves = graph.firstMove(state + 1) - graph.firstMove(state);
      int other = moves == 0 ? -1 : turnOff.applyAsInt(moves);
      int move = other >= 0 || !agenda.isOnClock(stage) ? -1 : agenda.guide(stage).bestMove(state);
      long stay = agenda.stay(stage, state);
      move =
          move < 0 && stay == Objective.NO_STAY && other >= 0
              ? graph.firstMove(state) + other
              : move;
      aside += other >= 0 ? 1 : 0;
      long until =
          stay != Objective.NO_STAY
              ? now + stay
              : move < 0 ? now + graph.timeToGetClear() : now + graph.duration(move);
      int place = graph.place(state);
      if (!meetAt(place, since, until, leeway, meeting)) {
        return;
      }
      if (stay != Objective.NO_STAY) {
        stage++;
      } else if (move < 0) {
        return;
      } else {
        since = graph.place(graph.target(move)) == place ? since : now;
        state = graph.target(move);
      }
      now = until;
    }
  }

  /** Returns whether to look further. */
  private boolean meetAt(int place, long since, long until, long leeway, Meeting meeting) {
    for (int k = timetable.windowAt(place, since); k < timetable.lastWindow(place); k++) {
      boolean forEver = timetable.opens(place, k + 1) == Micros.FOREVER;
      if (timetable.closes(place, k) < until + (forEver ? leeway : 0)
          && !meeting.goesOn(timetable.holderAfter(place, k), forEver)) {
        return false;
      }
    }
    return true;
  }

  /** Hears of another robot that is in the way, and says whether to look further. */
  interface Meeting {
    boolean goesOn(int other, boolean forEver);
  }
}
