package rubato.search.loose;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.search.core.Track;

/** Changes the policy of one of two robots that collide, to spare them a joint search. */
abstract sealed class GivingWay permits Detours, Yielding {
  /** Each robot may give way to each other this often, so that giving way comes to an end. */
  private static final int TRIES_PER_PAIR = 3;

  /** Another track for a robot. */
  record Detour(int robot, Track track, long extraCost) {}

  final Policies policies;
  private final LongIntHashMap gaveWay = new LongIntHashMap();

  GivingWay(Policies policies) {
    this.policies = policies;
  }

  /** Returns whether it has. */
  abstract boolean resolve(int one, int other);

  /** By how much detours may yet make the policies dearer. */
  abstract long allowance();

  /** Has the robot with the better detour take it; false if neither has one. */
  final boolean giveWay(int one, int other, Search search, Comparator<Detour> better) {
    Optional<Detour> best =
        Stream.of(detour(one, other, search), detour(other, one, search))
            .filter(Objects::nonNull)
            .min(better);
    best.ifPresent(
        detour -> {
          gaveWay.addTo(pair(detour.robot, one + other - detour.robot), 1);
          policies.follow(detour.robot, detour.track);
        });
    return best.isPresent();
  }

  private @Nullable Detour detour(int robot, int other, Search search) {
    Track track =
        gaveWay.get(pair(robot, other)) >= TRIES_PER_PAIR
                || policies.members.get(robot).origin().finished()
            ? null
            : search.avoiding(robot, other);
    return track == null
        ? null
        : new Detour(robot, track, track.cost() - policies.of(robot).cost());
  }

  /** One robot, and those that another has given way to before. */
  final IntPredicate givenWayTo(int robot, int other) {
    return some -> some == other || gaveWay.containsKey(pair(robot, some));
  }

  static long pair(int robot, int other) {
    return (long) robot << 32 | other;
  }

  /** Finds a robot a track that does not collide with another's. */
  interface Search {
    @Nullable Track avoiding(int robot, int other);
  }
}
