package rubato.search.crowd;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.geometry.Hold;
import rubato.search.core.Budget;
import rubato.search.crowd.Traveller.Errand;
import rubato.search.guide.Flows;
import rubato.search.guide.Guide;
import rubato.search.guide.Holdups;

/** Keeps a trail and a guide for each robot of a crowd, and knows where they queue. */
final class Guidance {
  /** A way is barred if its holdups are so long. */
  private static final long BARRED = Micros.of(20_000);

  /** What it costs to pass a robot that is parked or in a jam. */
  private static final long TO_PASS = Micros.of(4);

  /** A robot that makes no progress is in a jam after so long, and gets a new guide so often. */
  private static final long JAM = Micros.of(6);

  /** A place with more load than this has a queue, which reaches back by so many moves. */
  private static final double BOTTLENECK = 0.6;

  private static final int QUEUE_MOVES = 30;

  /** So has one about which so many are held up, more usual ones than fit in a single lane. */
  private static final int QUEUE_ROBOTS = 8;

  /** Guides that are only out of date are renewed for so much work in a window. */
  private static final long RENEWING = 40_000;

  private final Map<Integer, Trail> trails = new HashMap<>();
  private @Nullable Flows flows;
  private @Nullable Surroundings surroundings;
  private @Nullable Crush crush;

  Crush crush() {
    return requireNonNull(crush);
  }

  Trail of(Traveller traveller) {
    return requireNonNull(trails.get(traveller.id()));
  }

  /** The guide of a robot that has an open way to a goal. */
  @Nullable Guide guideOf(Traveller traveller) {
    Guide guide = of(traveller).guide();
    return guide == null || guide.from(traveller.kept().lastState()) >= BARRED ? null : guide;
  }

  void update(List<Traveller> fleet, long clock, Budget budget) {
    Map<Integer, Trail> old = new HashMap<>(trails);
    trails.clear();
    for (Traveller one : fleet) {
      Trail trail = old.get(one.id());
      trails.put(one.id(), trail != null && trail.isFor(one) ? trail : new Trail(one, clock));
    }
    flows = flows == null ? new Flows(fleet.get(0).graph().roadmap(), Flows.Weights.USUAL) : flows;
    crush =
        new Crush(
            surroundingsFor(fleet),
            fleet.stream().filter(one -> of(one).isHeldUp()).toList(),
            budget);
    int calling = (int) fleet.stream().filter(one -> one.errand() == Errand.CALL).count();
    Map<List<Object>, Holdups> holdups = new HashMap<>();
    long renewUntil = budget.work() + RENEWING;
    for (Traveller one :
        fleet.stream()
            .filter(Traveller::hasGoal)
            .sorted(Comparator.comparingLong(one -> of(one).guidedAt()))
            .toList()) {
      Trail trail = of(one);
      int state = one.kept().lastState();
      // Moves that are not released yet may be far off, and a turn leaves it where it was.
      int sure = one.graph().place(one.kept().state(one.released()));
      Guide before = trail.guide();
      if (before == null
          || !fits(before, one)
          || (budget.work() < renewUntil && isOutOfDate(before, one, clock))) {
        MotionGraph graph = one.graph();
        var guide =
            new Guide(
                graph,
                one.goal(),
                flows.tolls(calling),
                holdups.computeIfAbsent(
                    List.of(graph.roadmap(), graph.robot().radius()),
                    unused -> Holdups.of(graph, standing(fleet))));
        trail.follow(guide, sure, clock);
        if (before == null && one.errand() == Errand.CALL) {
          flows.add(guide, state);
        }
        budget.count(graph.stateCount() / 100);
      }
      Guide guide = requireNonNull(trail.guide());
      trail.see(
          sure,
          guideOf(one) == null ? Micros.FOREVER : guide.fromPlace(sure),
          trail.stalledFor() >= JAM && nearsQueue(guide, state),
          clock);
      budget.count(guide.takeWork() / 3);
    }
  }

  private Surroundings surroundingsFor(List<Traveller> fleet) {
    double[] lengths = fleet.stream().mapToDouble(one -> one.graph().length()).sorted().toArray();
    double usual = lengths[lengths.length / 2];
    if (surroundings == null || surroundings.length() != usual) {
      surroundings = new Surroundings(fleet.get(0).graph().roadmap(), usual);
    }
    return surroundings;
  }

  /** A wide passage has little two-way traffic at any one place, so its queue has to be seen. */
  private boolean nearsQueue(Guide guide, int state) {
    return Arrays.stream(guide.way(state))
        .limit(QUEUE_MOVES)
        .map(guide.graph()::target)
        .anyMatch(
            ahead ->
                guide.load(ahead) > BOTTLENECK
                    || crush().robotsAbout(guide.graph().place(ahead)) >= QUEUE_ROBOTS);
  }

  /** Whether a guide can still be followed, though lanes may have opened or closed. */
  private static boolean fits(Guide guide, Traveller one) {
    MotionGraph old = guide.graph();
    if (old.equals(one.graph())) {
      return true;
    }
    int state = one.kept().lastState();
    if (!old.hasStatesOf(one.graph()) || guide.from(state) >= BARRED) {
      return false;
    }
    for (int move : guide.way(state)) {
      if (one.graph().moveBetween(state, old.target(move)) < 0) {
        return false;
      }
      state = old.target(move);
    }
    return true;
  }

  private boolean isOutOfDate(Guide guide, Traveller one, long clock) {
    Trail trail = of(one);
    return !guide.graph().equals(one.graph())
        || (clock - trail.guidedAt() >= JAM && (trail.stalledFor() >= JAM || guideOf(one) == null));
  }

  private Map<Hold, Long> standing(List<Traveller> fleet) {
    Map<Hold, Long> standing = new LinkedHashMap<>();
    for (Traveller one : fleet) {
      Hold hold = one.graph().hold(one.keptPlace(), one.keptPlace());
      if (one.errand() == Errand.STAY) {
        standing.put(hold, Math.min(2 * BARRED, one.dwell() + TO_PASS));
      } else if (of(one).stalledFor() >= JAM
          || (one.errand() == Errand.PARK && one.keptPlace() == one.goal())) {
        standing.put(hold, TO_PASS);
      }
    }
    return standing;
  }
}
