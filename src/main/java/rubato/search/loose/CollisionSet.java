package rubato.search.loose;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Disjoint sets of the robots in a search that collide with each other. It is immutable. */
final class CollisionSet {
  private static final int OUTSIDE = -1;

  // For each robot, the lowest robot in its set.
  private final int[] leader;

  private CollisionSet(int[] leader) {
    this.leader = leader;
  }

  static CollisionSet empty(int robots) {
    int[] leader = new int[robots];
    Arrays.fill(leader, OUTSIDE);
    return new CollisionSet(leader);
  }

  static CollisionSet whole(int robots) {
    return new CollisionSet(new int[robots]);
  }

  boolean contains(int robot) {
    return leader[robot] != OUTSIDE;
  }

  boolean isWhole() {
    return Arrays.stream(leader).allMatch(robot -> robot == 0);
  }

  /** Names a robot's set by its lowest member. A robot in no set is one of its own. */
  int setOf(int robot) {
    return contains(robot) ? leader[robot] : robot;
  }

  int[] membersWith(int robot) {
    return IntStream.range(0, leader.length)
        .filter(other -> setOf(other) == setOf(robot))
        .toArray();
  }

  CollisionSet join(int one, int other) {
    if (contains(one) && leader[one] == leader[other]) {
      return this;
    }
    int[] joined = leader.clone();
    for (int robot = 0; robot < leader.length; robot++) {
      if (setOf(robot) == setOf(one) || setOf(robot) == setOf(other)) {
        joined[robot] = Math.min(setOf(one), setOf(other));
      }
    }
    return new CollisionSet(joined);
  }

  CollisionSet union(CollisionSet other) {
    CollisionSet union = this;
    for (int robot = 0; robot < leader.length; robot++) {
      if (other.contains(robot)) {
        union = union.join(robot, other.leader[robot]);
      }
    }
    return union;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CollisionSet set && Arrays.equals(leader, set.leader);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(leader);
  }
}
