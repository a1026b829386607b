package rubato.search.rolling;

import com.carrotsearch.hppc.IntArrayList;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.search.core.Budget;

/**
 * Large-neighbourhood search over a window: a late robot and some that are in its way are planned
 * again.
 */
final class Improving {
  /** Less loss than this is none. */
  static final long SLIGHT = Agenda.USUAL_WEIGHT * Micros.of(0.1);

  private static final int LARGEST = 5;

  /** It ends once each late robot has had about so many tries in vain. */
  private static final int PATIENCE = 15;

  /** Or once so many steps of search for each robot have gained nothing. */
  private static final long IN_VAIN = 300;

  private final Window window;
  private final Budget budget;
  private final SplittableRandom random;
  private final ToLongFunction<int[]> replan;
  private final int[] failures;
  private final IntArrayList late = new IntArrayList();
  private final BitSet isLate = new BitSet();
  private long gainedAt;

  /** Takes what plans some robots again, and returns the gain. */
  Improving(Window window, SplittableRandom random, ToLongFunction<int[]> replan) {
    this.window = window;
    this.random = random;
    this.replan = replan;
    budget = window.budget;
    failures = new int[window.agendas.size()];
  }

  /** Goes on until the work comes to a limit, while that still pays and it is not told to end. */
  void run(long until, BooleanSupplier ends) {
    IntStream.range(0, failures.length).forEach(this::note);
    gainedAt = budget.work();
    while (!late.isEmpty()
        && budget.work()
            < Math.min(
                until, gainedAt + IN_VAIN * failures.length * window.agendas.get(0).agent.effort())
        && !ends.getAsBoolean()) {
      int one = random.nextInt(late.size());
      int other = random.nextInt(late.size());
      int slot = promise(late.get(one)) > promise(late.get(other)) ? one : other;
      int robot = late.get(slot);
      if (window.loss(robot) < SLIGHT || failures[robot] >= PATIENCE * Math.max(1, weight(robot))) {
        late.set(slot, late.get(late.size() - 1));
        late.removeLast();
        isLate.clear(robot);
      } else {
        improve(robot);
      }
    }
  }

  private long weight(int robot) {
    return window.agendas.get(robot).weight() / Agenda.USUAL_WEIGHT;
  }

  private void improve(int robot) {
    int[] group = neighbourhood(robot);
    budget.count(group.length);
    if (replan.applyAsLong(group) >= SLIGHT) {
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
    if (!isLate.get(robot) && window.loss(robot) >= SLIGHT) {
      isLate.set(robot);
      late.add(robot);
    }
  }

  private long promise(int robot) {
    return window.loss(robot) / (1 + failures[robot]);
  }

  /** The robots to plan again, in the order to plan them. */
  private int[] neighbourhood(int robot) {
    int size =
        1 + random.nextInt(LARGEST + (int) Math.max(0, Math.min(LARGEST, weight(robot) - 1)));
    var chosen = IntArrayList.from(robot);
    for (int tries = 0; chosen.size() < size && tries < size; tries++) {
      Agenda agenda =
          window.agendas.get(tries == 0 ? robot : chosen.get(random.nextInt(chosen.size())));
      boolean anyWay = (tries > 0 && random.nextBoolean()) || agenda.isThrough();
      int most = Math.min(size, chosen.size() + 1 + random.nextInt(size));
      long lost =
          Math.min(
              agenda.horizon - agenda.origin.ready(),
              3 * window.loss(agenda.index()) / agenda.weight());
      window.meet(
          agenda,
          random.nextInt(3) == 0 ? random.nextLong(1 + Math.max(0, lost) / 3) : 0,
          0,
          moves -> anyWay ? random.nextInt(moves) : -1,
          (other, forEver) -> {
            if (!chosen.contains(other)) {
              chosen.add(other);
            }
            return chosen.size() < most;
          });
    }
    // The late robot goes first, or it would only find its old way again; now and then any order.
    for (int first = random.nextInt(4) == 0 ? 0 : 1; first < chosen.size(); first++) {
      chosen.insert(first, chosen.removeAt(first + random.nextInt(chosen.size() - first)));
    }
    return chosen.toArray();
  }
}
