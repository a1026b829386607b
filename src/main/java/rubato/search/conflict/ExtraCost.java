package rubato.search.conflict;

import java.util.Comparator;
import java.util.List;
import rubato.model.Micros;

/** Lower bounds on what resolving all collisions of a node adds to its cost. */
final class ExtraCost {
  /** Both bounds branch in two on each item, so they look at only the weightiest. */
  private static final int MAX_ITEMS = 14;

  /** Two groups cannot avoid each other for less than this. */
  record Pair(int one, int other, long cost) {}

  private ExtraCost() {}

  /** The dearest set of pairs in which no group appears twice. */
  static long ofPairs(List<Pair> pairs, int groups) {
    List<Pair> dearest =
        pairs.stream()
            .filter(pair -> pair.cost > 0)
            .sorted(Comparator.comparingLong(pair -> -pair.cost))
            .limit(MAX_ITEMS)
            .toList();
    return match(dearest, 0, new boolean[groups]);
  }

  /** The cheapest way to pay for one side of every split. A group pays only for its dearest. */
  static long ofChoices(List<Choice> choices, int groups) {
    List<Choice> dearest =
        choices.stream()
            .filter(choice -> choice.oneCost() > 0 && choice.otherCost() > 0)
            .sorted(Choice.MERIT.reversed())
            .limit(MAX_ITEMS)
            .toList();
    return cover(dearest, 0, new long[groups]);
  }

  private static long match(List<Pair> pairs, int index, boolean[] taken) {
    if (index == pairs.size()) {
      return 0;
    }
    Pair pair = pairs.get(index);
    long best = match(pairs, index + 1, taken);
    if (!taken[pair.one] && !taken[pair.other]) {
      taken[pair.one] = true;
      taken[pair.other] = true;
      best = Math.max(best, Math.min(Micros.FOREVER, pair.cost + match(pairs, index + 1, taken)));
      taken[pair.one] = false;
      taken[pair.other] = false;
    }
    return best;
  }

  private static long cover(List<Choice> choices, int index, long[] paid) {
    if (index == choices.size()) {
      return 0;
    }
    Choice choice = choices.get(index);
    if (paid[choice.one()] >= choice.oneCost() || paid[choice.other()] >= choice.otherCost()) {
      return cover(choices, index + 1, paid);
    }
    return Math.min(
        pay(choices, index, paid, choice.one(), choice.oneCost()),
        pay(choices, index, paid, choice.other(), choice.otherCost()));
  }

  private static long pay(List<Choice> choices, int index, long[] paid, int group, long cost) {
    long before = paid[group];
    paid[group] = cost;
    long total = Math.min(Micros.FOREVER, cost - before + cover(choices, index + 1, paid));
    paid[group] = before;
    return total;
  }
}
