package rubato.search.rolling;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.geometry.Hold;
import rubato.search.core.Budget;
import rubato.search.guide.Flows;
import rubato.search.guide.Guide;
import rubato.search.guide.Holdups;

/** Keeps a trail and guides for each robot, and knows where robots queue. */
final class Guidance {
  /** What it costs to pass a robot that is parked or in a jam. */
  private static final long TO_PASS = Micros.of(4);

  /** A robot that makes no progress is in a jam after so long, and gets a new guide so often. */
  private static final long JAM = Micros.of(6);

  /** Guides that are only out of date are renewed for so much work in a window. */
  private static final long RENEWING = 40_000;

  private Map<Integer, Trail> trails = Map.of();
  private @Nullable Flows flows;
  private @Nullable Surroundings surroundings;

  Trail of(Traveller traveller) {
    return requireNonNull(trails.get(traveller.id()));
  }

  /**
   * Brings all trails up to date.
   *
   * @param unseen how many robots have routes that end short of their stops. Tolls stand for their
   *     traffic.
   */
  void update(List<Traveller> fleet, int unseen, long horizon, long clock, Budget budget) {
    Map<Integer, Trail> old = trails;
    trails = new HashMap<>();
    for (Traveller one : fleet) {
      Trail trail = Objects.requireNonNullElseGet(old.get(one.id()), Trail::new);
      trail.head(one, clock);
      trails.put(one.id(), trail);
    }
    flows = flows == null ? new Flows(fleet.get(0).graph().roadmap(), Flows.Weights.USUAL) : flows;
    var update = new Update(fleet, flows, unseen, horizon, clock, budget);
    fleet.stream()
        .sorted(Comparator.comparingLong(one -> of(one).guidedAt()))
        .forEach(update::guide);
  }

  /** The guides of one window. */
  private final class Update {
    private final List<Traveller> fleet;
    private final Flows traffic;
    private final int unseen;
    private final long horizon;
    private final long clock;
    private final Budget budget;
    private final long renewUntil;
    private final Map<List<Object>, Holdups> holdups = new HashMap<>();

    Update(
        List<Traveller> fleet, Flows traffic, int unseen, long horizon, long clock, Budget budget) {
      this.fleet = fleet;
      this.traffic = traffic;
      this.unseen = unseen;
      this.horizon = horizon;
      this.clock = clock;
      this.budget = budget;
      renewUntil = budget.work() + RENEWING;
    }

    void guide(Traveller one) {
      Trail trail = of(one);
      int next = one.keptStage();
      int state = one.keptState();
      List<Guide> open = new ArrayList<>();
      for (Traveller.Stop stop : one.stops()) {
        Guide guide = trail.guide(stop);
        boolean ahead = open.size() >= next;
        if (guide == null || (ahead && isOutOfDate(guide, one, open.size(), state))) {
          boolean first = guide == null;
          guide = newGuide(one, stop);
          if (first && ahead && !stop.isHome()) {
            traffic.add(guide, state);
          }
        }
        boolean cutOff = ahead && guide.from(state) >= Micros.FOREVER;
        budget.count(guide.takeWork() / 3);
        if (cutOff) {
          break;
        }
        open.add(guide);
        state = ahead ? one.graph().firstState(stop.place()) : state;
      }
      // One that stays has no way to make.
      trail.see(
          open,
          next < open.size() && (next == 0 || !one.route().isStay(0))
              ? open.get(next).fromPlace(one.releasedPlace())
              : Micros.FOREVER,
          trail.dawdles(one),
          clock);
    }

    private boolean isOutOfDate(Guide guide, Traveller one, int stage, int from) {
      Trail trail = of(one);
      boolean jammed =
          stage == one.keptStage()
              && trail.stalledFor() >= JAM
              && clock - trail.guidedAt() >= JAM
              && unseen > 1;
      return !fits(guide, one.graph(), one.stops().get(stage), from)
          || (budget.work() < renewUntil && (jammed || !guide.graph().equals(one.graph())));
    }

    private Guide newGuide(Traveller one, Traveller.Stop stop) {
      MotionGraph graph = one.graph();
      var guide =
          new Guide(
              graph,
              stop.place(),
              traffic.tolls(Math.max(0, unseen - 1)),
              holdups.computeIfAbsent(
                  List.of(graph.roadmap(), graph.robot().radius()),
                  unused -> Holdups.of(graph, standing(fleet, horizon))));
      of(one).follow(stop, guide, one.releasedPlace(), clock);
      budget.count(graph.stateCount() / 100);
      return guide;
    }
  }

  Crush crush(List<Traveller> fleet, Budget budget) {
    double usual = median(fleet, one -> one.graph().length());
    if (surroundings == null || surroundings.length() != usual) {
      surroundings = new Surroundings(fleet.get(0).graph().roadmap(), usual);
    }
    // Idle robots make way by being pushed. To keep their own queue loose, they would shuffle.
    return new Crush(
        surroundings,
        fleet.stream().filter(one -> of(one).isHeldUp() && !of(one).isHomeward()).toList(),
        budget);
  }

  static double median(List<Traveller> fleet, ToDoubleFunction<Traveller> value) {
    return fleet.stream().mapToDouble(value).sorted().toArray()[fleet.size() / 2];
  }

  /** Whether a guide can still be followed from a state, though lanes may have opened or closed. */
  private static boolean fits(Guide guide, MotionGraph graph, Traveller.Stop stop, int from) {
    MotionGraph old = guide.graph();
    if (guide.goal() != stop.place() || old.equals(graph)) {
      return guide.goal() == stop.place();
    }
    if (!old.hasStatesOf(graph) || guide.from(from) >= Micros.FOREVER) {
      return false;
    }
    int state = from;
    for (int move : guide.way(from)) {
      if (graph.moveBetween(state, old.target(move)) < 0) {
        return false;
      }
      state = old.target(move);
    }
    return true;
  }

  /** What it costs to pass those who will still stand where they are beyond the horizon. */
  private Map<Hold, Long> standing(List<Traveller> fleet, long horizon) {
    Map<Hold, Long> standing = new LinkedHashMap<>();
    for (Traveller one : fleet) {
      Hold hold = one.graph().hold(one.keptPlace(), one.keptPlace());
      long busyUntil = one.kept() == 0 ? 0 : one.route().arrival(one.kept() - 1);
      boolean idle =
          one.route().moveCount() == 0 && one.stops().stream().allMatch(Traveller.Stop::isHome);
      if (busyUntil > horizon || idle || of(one).stalledFor() >= JAM) {
        standing.put(hold, Math.max(0, busyUntil - horizon) + TO_PASS);
      }
    }
    return standing;
  }
}
