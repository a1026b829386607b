package rubato.bench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Robot;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;
import rubato.search.guide.Flows;
import rubato.search.guide.Guide;
import rubato.search.guide.Holdups;

/**
 * The baseline for throughput: priority inheritance with backtracking (Okumura et al., IJCAI 2019),
 * along guides like Rubato's, and under the same holding rule. A robot chooses its next lane
 * whenever it is at a place. Nothing is simulated: a lane, a bend and a start take what they take
 * in Rubato's searches.
 */
public final class GuidedPibt {
  /** It looks no way ahead, so in narrow places it needs tolls that all but make them one-way. */
  private static final List<Flows.Weights> TOLLS =
      List.of(
          Flows.Weights.USUAL, new Flows.Weights(30, 10, 1, 3), new Flows.Weights(100, 30, 3, 3));

  private static final long TICK = Micros.of(0.05);

  /** For coming to rest at a goal, and being seen to. */
  private static final long AT_A_GOAL = Micros.of(0.5);

  /** A robot that comes no nearer for so long draws a new priority, which ends deadlocks. */
  private static final long PATIENCE = Micros.of(10);

  private static final int LONGEST_PUSH = 200;
  private static final int DRAWS = 100;

  private enum Decision {
    NONE,
    DECIDING,
    GOES,
    STAYS
  }

  private static final class Mover {
    final MotionGraph graph;
    final int[] places;
    int state;
    @Nullable Guide guide;
    HoldIndex.Entry<Mover> hold;
    boolean moving;
    // When it ends its lane or its stay at a goal.
    long freeAt;
    // The move that it waits to make, and when it has turned for that.
    int awaited = -1;
    long turnedAt;
    double priority;
    long nearest;
    long nearestAt;
    Decision decision = Decision.NONE;

    Mover(MotionGraph graph, int[] places, int start) {
      this.graph = graph;
      this.places = places;
      state = graph.stateAt(start, 0);
      hold = new HoldIndex.Entry<>(graph.hold(start, start), 0, 1, this);
    }

    Hold at(int place) {
      return graph.hold(place, place);
    }

    int place() {
      return graph.place(state);
    }
  }

  private record Option(int move, long cost) {}

  private final List<Mover> movers = new ArrayList<>();
  private final HoldIndex<Mover> floor = new HoldIndex<>();
  private final HoldIndex<Mover> wanted = new HoldIndex<>();
  private final Flows flows;
  private final SplittableRandom random;
  private long now;
  private int goals;

  private GuidedPibt(Workload workload, Flows.Weights weights, long seed) {
    random = new SplittableRandom(seed);
    flows = new Flows(workload.roadmap(), weights);
    Map<Double, int[]> places = new HashMap<>();
    for (Robot robot : workload.robots()) {
      int index = movers.size();
      var mover =
          new Mover(
              MotionGraph.driven(workload.roadmap(), robot),
              places.computeIfAbsent(robot.radius(), unused -> workload.placesOf(index)),
              workload.starts()[index]);
      movers.add(mover);
      floor.add(mover.hold);
    }
    movers.forEach(this::drawGoal);
  }

  /** With the tolls that suit it best. */
  public static double goalsPerMinute(Workload workload, double seconds, long seed) {
    return TOLLS.stream()
        .mapToDouble(weights -> new GuidedPibt(workload, weights, seed).run(seconds))
        .max()
        .orElseThrow();
  }

  private double run(double seconds) {
    for (; now < Micros.of(seconds); now += TICK) {
      tick();
    }
    return 60 * goals / seconds;
  }

  /** As for Rubato, a goal is not where the robot is, nor at another's, as far as there is room. */
  private void drawGoal(Mover mover) {
    int goal =
        random
            .ints(DRAWS, 0, mover.places.length)
            .map(drawn -> mover.places[drawn])
            .filter(
                place ->
                    !mover.at(place).overlaps(mover.hold.hold()) && isNobodysGoal(mover.at(place)))
            .findFirst()
            .orElse(mover.places[random.nextInt(mover.places.length)]);
    var guide = new Guide(mover.graph, goal, flows.tolls(movers.size()), Holdups.NONE);
    flows.add(guide, mover.state);
    mover.guide = guide;
    mover.priority = -now - random.nextDouble();
    mover.nearest = Micros.FOREVER;
  }

  private boolean isNobodysGoal(Hold hold) {
    return movers.stream()
        .noneMatch(one -> one.guide != null && one.at(one.guide.goal()).overlaps(hold));
  }

  private void tick() {
    wanted.clear();
    for (Mover mover : movers) {
      mover.decision = Decision.NONE;
      if (mover.moving && mover.freeAt <= now) {
        arrive(mover);
      }
      if (now - mover.nearestAt > PATIENCE && !mover.moving) {
        mover.nearestAt = now;
        mover.priority = -now * random.nextDouble();
      }
    }
    movers.sort(Comparator.comparingDouble(mover -> -mover.priority));
    for (Mover mover : movers) {
      if (mover.decision == Decision.NONE && mover.freeAt <= now) {
        decide(mover, null, 0);
      }
    }
  }

  private void arrive(Mover mover) {
    mover.moving = false;
    hold(mover, mover.at(mover.place()));
    long left = requireNonNull(mover.guide).from(mover.state);
    if (left == 0) {
      goals++;
      mover.freeAt = now + AT_A_GOAL;
      drawGoal(mover);
    } else if (left < mover.nearest) {
      mover.nearest = left;
      mover.nearestAt = now;
    }
  }

  private void hold(Mover mover, Hold hold) {
    floor.remove(mover.hold);
    mover.hold = floor.add(hold, mover);
  }

  /** Returns whether the robot goes, at once or when those before it have. */
  private boolean decide(Mover mover, @Nullable Hold pusher, int depth) {
    mover.decision = Decision.DECIDING;
    for (Option option : options(mover, pusher)) {
      if (depth < LONGEST_PUSH && tryLane(mover, option.move, depth)) {
        mover.decision = Decision.GOES;
        return true;
      }
    }
    mover.decision = Decision.STAYS;
    return false;
  }

  /**
   * The best first. A robot that is not pushed would rather stay than take a lane that leads away.
   */
  private List<Option> options(Mover mover, @Nullable Hold pusher) {
    MotionGraph graph = mover.graph;
    Guide guide = requireNonNull(mover.guide);
    int place = mover.place();
    List<Option> options = new ArrayList<>();
    for (int move = graph.firstMove(graph.firstState(place));
        move < graph.firstMove(graph.firstState(place + 1));
        move++) {
      int to = graph.place(graph.target(move));
      long left = guide.from(graph.target(move));
      if (to != place && left < Micros.FOREVER) {
        long turning = turning(mover, move);
        long cost = turning + guide.cost(place, to, graph.duration(move)) + left;
        if (pusher == null
            ? left + turning < guide.from(mover.state) || guide.from(mover.state) == 0
            : mover.at(to).gapTo(pusher) > mover.at(place).gapTo(pusher)) {
          // One lane may not be enough to get out of the way.
          options.add(
              new Option(
                  move,
                  cost + (pusher != null && mover.at(to).overlaps(pusher) ? Micros.FOREVER : 0)));
        }
      }
    }
    options.sort(Comparator.comparingLong(Option::cost));
    return options;
  }

  private static long turning(Mover mover, int move) {
    return Arrays.stream(mover.graph.turns(mover.state, state -> mover.graph.startsAt(move, state)))
        .mapToLong(mover.graph::duration)
        .sum();
  }

  private boolean tryLane(Mover mover, int move, int depth) {
    Hold lane = mover.graph.hold(mover.place(), mover.graph.place(mover.graph.target(move)));
    if (wanted.overlapping(lane).stream()
        .anyMatch(other -> !other.hold().overlaps(mover.hold.hold()))) {
      return false;
    }
    List<Mover> inTheWay =
        floor.overlapping(lane).stream()
            .map(HoldIndex.Entry::owner)
            .filter(other -> !other.equals(mover))
            .toList();
    if (inTheWay.stream()
        .anyMatch(
            other -> other.decision == Decision.DECIDING || other.decision == Decision.STAYS)) {
      return false;
    }
    HoldIndex.Entry<Mover> claim = wanted.add(lane, mover);
    for (Mover other : inTheWay) {
      if (other.decision == Decision.NONE
          && other.freeAt <= now
          && !decide(other, lane, depth + 1)) {
        wanted.remove(claim);
        return false;
      }
    }
    setOut(mover, move, lane, inTheWay.isEmpty());
    return true;
  }

  /** A robot turns while it waits for a lane, and takes that as soon as it is free. */
  private void setOut(Mover mover, int move, Hold lane, boolean isFree) {
    boolean rolling = mover.freeAt > now - TICK;
    long begin = rolling ? mover.freeAt : now;
    if (move != mover.awaited) {
      mover.awaited = move;
      mover.turnedAt = begin + turning(mover, move);
    }
    if (isFree) {
      Robot robot = mover.graph.robot();
      mover.freeAt =
          Math.max(begin, mover.turnedAt)
              + mover.graph.duration(move)
              + (rolling ? 0 : Micros.of(robot.speed() / robot.acceleration()));
      mover.state = mover.graph.target(move);
      mover.moving = true;
      mover.awaited = -1;
      hold(mover, lane);
    }
  }
}
