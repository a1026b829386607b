package rubato.model;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import rubato.model.geometry.Hold;
import rubato.model.motion.BendCost;
import rubato.model.moves.MotionLayout;

/**
 * Where one robot can go and how long it takes. A state is a place, and also a heading if the
 * robot's turns take time. A turn is a move between two states of one place.
 *
 * <p>The moves out of a state are numbered from {@code firstMove(state)} up to {@code
 * firstMove(state + 1)}; the moves into it, its entries, likewise.
 */
public final class MotionGraph {
  /** About a day. It keeps the summed times of the largest fleet within a {@code long}. */
  private static final long LONGEST_MOVE = Micros.of(100_000);

  private final Roadmap roadmap;
  private final Robot robot;
  private final MotionLayout layout;
  private final long[] durationOfKind;
  private final long[] distinctDurations;
  private final int hash;

  private MotionGraph(
      Roadmap roadmap,
      Robot robot,
      MotionLayout layout,
      double turnRate,
      ToLongFunction<Lane> laneMicros) {
    this.roadmap = roadmap;
    this.robot = robot;
    this.layout = layout;
    this.durationOfKind = new long[layout.kinds.size()];
    for (int i = 0; i < durationOfKind.length; i++) {
      MotionLayout.Kind kind = layout.kinds.get(i);
      Lane lane = kind.lane();
      long micros =
          lane == null ? Micros.of(kind.angle() / turnRate) : laneMicros.applyAsLong(lane);
      if (micros < 0 || micros > LONGEST_MOVE) {
        throw new BadInputException(
            "robot "
                + robot.name()
                + " would take "
                + Numbers.brief(Micros.toSeconds(micros))
                + " s for one "
                + (lane == null ? "turn" : "lane")
                + "; the limit is 100000 s");
      }
      durationOfKind[i] = Math.max(1, micros);
    }
    var seen = new LongHashSet(durationOfKind.length);
    distinctDurations = Arrays.stream(durationOfKind).filter(seen::add).toArray();
    hash = 31 * layout.hashCode() + Arrays.hashCode(durationOfKind);
  }

  /** The robot drives each lane that it fits at its own speed, or at the lane's limit. */
  public static MotionGraph of(Roadmap roadmap, Robot robot) {
    return new MotionGraph(
        roadmap,
        robot,
        roadmap.layoutFor(robot, robot.turnsTakeTime()),
        robot.turnRate(),
        atFullSpeed(robot));
  }

  /** The same, but a turn takes what a bend costs the robot, with slowing down and speeding up. */
  public static MotionGraph driven(Roadmap roadmap, Robot robot) {
    double turnRate = 1 / BendCost.secondsPerRadian(robot, roadmap.tolerance(robot));
    return new MotionGraph(
        roadmap, robot, roadmap.layoutFor(robot, true), turnRate, atFullSpeed(robot));
  }

  private static ToLongFunction<Lane> atFullSpeed(Robot robot) {
    return lane -> Micros.of(lane.length() / lane.speedOf(robot));
  }

  /** The robot takes the given microseconds for each lane, whatever its speed. */
  public static MotionGraph of(Roadmap roadmap, Robot robot, ToLongFunction<Lane> laneMicros) {
    var key = new MotionLayout.Key(robot.turnsTakeTime(), robot.radius());
    return new MotionGraph(
        roadmap, robot, new MotionLayout(roadmap, key, true), robot.turnRate(), laneMicros);
  }

  public Roadmap roadmap() {
    return roadmap;
  }

  public Robot robot() {
    return robot;
  }

  /** What the robot holds on a lane, or at a place if both are the same. */
  public Hold hold(int from, int to) {
    return roadmap.hold(robot, from, to);
  }

  /**
   * Whether two of these robots' holds overlap exactly when they have a place in common. That is
   * the paper's rule, and much quicker to ask than {@link Hold#overlaps}.
   */
  public static boolean meetOnlyAtPlaces(Collection<MotionGraph> graphs) {
    return graphs.stream().allMatch(graph -> graph.roadmap.keepsToPlaces(graph.robot));
  }

  /** Whether the two number their states alike, as with and without closed lanes. */
  @SuppressWarnings("ReferenceEquality")
  public boolean hasStatesOf(MotionGraph other) {
    return roadmap.network() == other.roadmap.network() && robot.radius() == other.robot.radius();
  }

  /** The metres from where the robot stands to where another like it could stand. */
  public double length() {
    return Math.max(roadmap.spacing(), 2 * (robot.radius() + roadmap.tolerance(robot)));
  }

  /** How long the robot takes to drive its length. */
  public long timeToGetClear() {
    return Math.max(1, Micros.of(length() / robot.speed()));
  }

  public int stateCount() {
    return layout.place.length;
  }

  public int place(int state) {
    return layout.place[state];
  }

  /** Radians; NaN if turns take no time. */
  public double heading(int state) {
    return layout.heading[state];
  }

  /** The states of a place are numbered from here up to {@code firstState(place + 1)}. */
  public int firstState(int place) {
    return layout.firstState[place];
  }

  /** The state at a place whose heading is nearest to a yaw. */
  public int stateAt(int place, double yaw) {
    return layout.nearestState(place, yaw);
  }

  public int firstMove(int state) {
    return layout.outgoing.first[state];
  }

  public int target(int move) {
    return layout.outgoing.otherEnd[move];
  }

  /** The state that a move begins at. */
  public int origin(int move) {
    return layout.outgoing.endOf(move);
  }

  public long duration(int move) {
    return durationOfKind[layout.outgoing.kind[move]];
  }

  /** Metres per second that a move's lane allows the robot; infinite if it has no limit. */
  public double speedLimit(int move) {
    Lane lane = layout.kinds.get(layout.outgoing.kind[move]).lane();
    return lane == null ? Double.POSITIVE_INFINITY : lane.limitFor(robot);
  }

  /** The move from one state to another, or -1. */
  public int moveBetween(int from, int to) {
    for (int move = firstMove(from); move < firstMove(from + 1); move++) {
      if (target(move) == to) {
        return move;
      }
    }
    return -1;
  }

  /** The move that drives from one place to another, or -1. */
  public int lane(int from, int to) {
    for (int move = firstMove(firstState(from)); move < firstMove(firstState(from + 1)); move++) {
      if (place(target(move)) == to) {
        return move;
      }
    }
    return -1;
  }

  /** The places that one lane leads to from a place. */
  public IntStream neighbours(int place) {
    return IntStream.range(firstMove(firstState(place)), firstMove(firstState(place + 1)))
        .map(move -> place(target(move)))
        .filter(there -> there != place);
  }

  /** The places from which one lane leads to a place. */
  public IntStream sources(int place) {
    return IntStream.range(firstEntry(firstState(place)), firstEntry(firstState(place + 1)))
        .map(entry -> place(source(entry)))
        .filter(there -> there != place);
  }

  /** The places that the robot can get to from one. */
  public BitSet reachableFrom(int place) {
    var reached = new BitSet();
    reached.set(place);
    var open = IntArrayList.from(place);
    while (!open.isEmpty()) {
      neighbours(open.removeLast())
          .filter(there -> !reached.get(there))
          .forEach(
              there -> {
                reached.set(there);
                open.add(there);
              });
    }
    return reached;
  }

  public boolean startsAt(int move, int state) {
    return firstMove(state) <= move && move < firstMove(state + 1);
  }

  /** The turns that lead the quicker way round from a state to a wanted one of the same place. */
  public int[] turns(int from, IntPredicate wanted) {
    if (wanted.test(from)) {
      return new int[0];
    }
    int[] left = turns(from, 1, wanted);
    int[] right = turns(from, -1, wanted);
    return Arrays.stream(left).mapToLong(this::duration).sum()
            <= Arrays.stream(right).mapToLong(this::duration).sum()
        ? left
        : right;
  }

  private int[] turns(int from, int direction, IntPredicate wanted) {
    int first = firstState(place(from));
    int count = firstState(place(from) + 1) - first;
    var moves = new IntArrayList();
    for (int at = from; !wanted.test(at); ) {
      if (moves.size() == count) {
        throw new IllegalArgumentException("no state of place " + place(from) + " is wanted");
      }
      int next = first + Math.floorMod(at - first + direction, count);
      moves.add(moveBetween(at, next));
      at = next;
    }
    return moves.toArray();
  }

  public int firstEntry(int state) {
    return layout.incoming.first[state];
  }

  public int source(int entry) {
    return layout.incoming.otherEnd[entry];
  }

  public long entryDuration(int entry) {
    return durationOfKind[layout.incoming.kind[entry]];
  }

  /** The distinct durations of this graph's moves. */
  public LongStream durations() {
    return Arrays.stream(distinctDurations);
  }

  /**
   * Graphs are equal if they have the same states, moves and durations, whichever robot has them.
   */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MotionGraph graph
        && layout.equals(graph.layout)
        && Arrays.equals(durationOfKind, graph.durationOfKind);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
