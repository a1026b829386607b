package rubato.search.core;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import rubato.model.geometry.Hold;

/**
 * How a search is to regard the robots of some {@link Traffic}. Each test takes an agent's index.
 *
 * @param avoided those whose tracks it keeps clear of
 * @param movingOn those of them that it takes to be gone once their routes end
 * @param followers those on whose way it may not end, whatever the times
 * @param barred floor on which it may hold no place; null for none
 */
public record Regard(
    IntPredicate avoided, IntPredicate movingOn, IntPredicate followers, @Nullable Hold barred) {
  static final Regard ALL = avoiding(any -> true);

  public static Regard avoiding(IntPredicate robots) {
    return new Regard(robots, any -> false, any -> false, null);
  }
}
