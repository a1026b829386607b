package rubato.search.conflict;

import java.util.Comparator;
import rubato.search.core.Collision;

/**
 * A collision, with what each side of its split would add to the cost of its group.
 *
 * @param one the index of the first robot's group
 */
record Choice(Collision collision, int one, long oneCost, int other, long otherCost) {
  /** The best choice is the greatest: it raises the cheaper child most, and comes early. */
  static final Comparator<Choice> MERIT =
      Comparator.<Choice>comparingLong(choice -> Math.min(choice.oneCost, choice.otherCost))
          .thenComparingLong(choice -> Math.max(choice.oneCost, choice.otherCost))
          .thenComparingLong(choice -> -choice.collision.time());

  boolean isBetween(Choice pair) {
    return Math.min(one, other) == Math.min(pair.one, pair.other)
        && Math.max(one, other) == Math.max(pair.one, pair.other);
  }
}
