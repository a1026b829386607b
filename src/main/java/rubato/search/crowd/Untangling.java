package rubato.search.crowd;

import com.carrotsearch.hppc.IntArrayList;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.search.core.Budget;
import rubato.search.core.Timetable;
import rubato.search.guide.Guide;

/**
 * Large-neighbourhood search over a window: a late robot and some that are in its way are planned
 * again.
 */
final class Untangling {
  private static final int LARGEST = 5;
  private static final double NOT_LATE = Micros.of(0.1);

  /** It ends once each late robot has had about so many tries in vain. */
  private static final int PATIENCE = 15;

  /** Or once so many steps of search have gained nothing. */
  private static final long IN_VAIN = 15_000;

  private final Window window;
  private final Budget budget;
  private final SplittableRandom random;
  private final int[] failures;
  private final IntArrayList late = new IntArrayList();
  private final BitSet isLate = new BitSet();
  private long gainedAt;

  Untangling(Window window, Budget budget, SplittableRandom random) {
    this.window = window;
    this.budget = budget;
    this.random = random;
    failures = new int[window.walkers.size()];
  }

  /** Goes on for at most so much work, while that still pays and it is not told to end. */
  void run(long work, BooleanSupplier ends) {
    IntStream.range(0, failures.length).forEach(this::note);
    long until = budget.work() + work;
    gainedAt = budget.work();
    while (!late.isEmpty()
        && budget.work()
            < Math.min(until, gainedAt + IN_VAIN * window.walkers.get(0).agent().effort())
        && !ends.getAsBoolean()) {
      int one = random.nextInt(late.size());
      int other = random.nextInt(late.size());
      int slot = promise(late.get(one)) > promise(late.get(other)) ? one : other;
      int robot = late.get(slot);
      if (window.loss(robot) < NOT_LATE
          || failures[robot] >= PATIENCE * Math.max(1, window.walkers.get(robot).weight())) {
        late.set(slot, late.get(late.size() - 1));
        late.removeLast();
        isLate.clear(robot);
      } else {
        improve(robot);
      }
    }
  }

  private void improve(int robot) {
    int[] group = neighbourhood(robot);
    budget.spend(group.length);
    if (window.replan(group) >= NOT_LATE) {
      gainedAt = budget.work();
      for (int member : group) {
        failures[member] = 0;
        note(member);
      }
    } else {
      failures[robot]++;
    }
  }

  private void note(int robot) {
    if (!isLate.get(robot) && window.loss(robot) >= NOT_LATE) {
      isLate.set(robot);
      late.add(robot);
    }
  }

  private double promise(int robot) {
    return window.loss(robot) / (1 + failures[robot]);
  }

  /** The robots to plan again, in the order to plan them. */
  private int[] neighbourhood(int robot) {
    int size =
        1
            + random.nextInt(
                LARGEST + (int) Math.min(LARGEST, window.walkers.get(robot).weight() - 1));
    var chosen = IntArrayList.from(robot);
    for (int tries = 0; chosen.size() < size && tries < size; tries++) {
      Walker walker =
          window.walkers.get(tries == 0 ? robot : chosen.get(random.nextInt(chosen.size())));
      addBlockers(
          walker,
          tries > 0 && random.nextBoolean(),
          chosen,
          Math.min(size, chosen.size() + 1 + random.nextInt(size)));
    }
    // The late robot goes first, or it would only find its old way again; now and then any order.
    for (int first = random.nextInt(4) == 0 ? 0 : 1; first < chosen.size(); first++) {
      chosen.insert(first, chosen.removeAt(first + random.nextInt(chosen.size() - first)));
    }
    return chosen.toArray();
  }

  /** Adds those whom a robot would meet on its best way, or on any that it might make way by. */
  private void addBlockers(Walker walker, boolean anyWay, IntArrayList chosen, int size) {
    Timetable timetable = window.timetable;
    timetable.viewFrom(walker.agent());
    MotionGraph graph = walker.graph();
    Guide guide = walker.guide();
    int state = walker.kept().lastState();
    long since = walker.ready();
    long now =
        since
            + (random.nextInt(3) == 0
                ? random.nextLong(1 + Math.max(0, walker.horizon() - since) / 3)
                : 0);
    while (now < walker.horizon() && chosen.size() < size) {
      int move = guide == null || anyWay ? -1 : guide.bestMove(state);
      int moves = graph.firstMove(state + 1) - graph.firstMove(state);
      if (moves == 0) {
        return;
      }
      move = move >= 0 ? move : graph.firstMove(state) + random.nextInt(moves);
      anyWay |= walker.callsAt(graph.place(state));
      long arrival = now + graph.duration(move);
      int zone = graph.place(state);
      for (int k = timetable.windowAt(zone, since);
          timetable.closes(zone, k) < arrival && chosen.size() < size;
          k++) {
        int holder = timetable.holderAfter(zone, k);
        if (!chosen.contains(holder)
            && window.walkers.get(holder).traveller().errand() != Traveller.Errand.STAY) {
          chosen.add(holder);
        }
      }
      budget.count(1);
      since = now;
      now = arrival;
      state = graph.target(move);
    }
  }
}
