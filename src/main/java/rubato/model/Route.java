package rubato.model;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One robot's timed moves. Move {@code k} leads from {@code state(k)} to {@code state(k + 1)}. The
 * robot stands at its first state from time 0, between moves, and at its last state for ever.
 */
public final class Route {
  private final int[] states;
  private final long[] times;

  private Route(int[] states, long[] times) {
    this.states = states;
    this.times = times;
  }

  public static Builder from(int start) {
    return new Builder(start);
  }

  public int moveCount() {
    return states.length - 1;
  }

  public int state(int index) {
    return states[index];
  }

  public int lastState() {
    return states[states.length - 1];
  }

  /** Whether a move leads from a state to itself. Only a running fleet's routes have such stays. */
  public boolean isStay(int move) {
    return states[move] == states[move + 1];
  }

  public long departure(int move) {
    return times[2 * move];
  }

  public long arrival(int move) {
    return times[2 * move + 1];
  }

  /** When the last move ends, which is this route's cost. */
  public long finish() {
    return times.length == 0 ? 0 : times[times.length - 1];
  }

  /** The route that ends after so many of these moves. */
  public Route first(int moves) {
    return new Route(Arrays.copyOf(states, moves + 1), Arrays.copyOf(times, 2 * moves));
  }

  /** The same route, which waits where this one stays. */
  public Route withoutStays() {
    Builder builder = from(states[0]);
    for (int move = 0; move < moveCount(); move++) {
      if (!isStay(move)) {
        builder.move(states[move + 1], departure(move), arrival(move));
      }
    }
    return builder.build();
  }

  /** A builder that holds this route's moves, to add more. */
  public Builder extend() {
    Builder builder = new Builder(states[0]);
    builder.states.add(states, 1, moveCount());
    builder.times.add(times);
    return builder;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Route route
        && Arrays.equals(states, route.states)
        && Arrays.equals(times, route.times);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(states) + Arrays.hashCode(times);
  }

  @Override
  public String toString() {
    return "Route" + Arrays.toString(states) + Arrays.toString(times);
  }

  /** Collects a route move by move. Only the validator says whether the moves are possible. */
  public static final class Builder {
    private final IntArrayList states = new IntArrayList();
    private final LongArrayList times = new LongArrayList();

    private Builder(int start) {
      states.add(start);
    }

    public Builder move(int to, long departure, long arrival) {
      states.add(to);
      times.add(departure, arrival);
      return this;
    }

    public Route build() {
      return new Route(states.toArray(), times.toArray());
    }
  }
}
