package rubato.search.loose;

import java.util.Comparator;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import rubato.search.core.Collision;
import rubato.search.core.Inflation;
import rubato.search.core.Member;
import rubato.search.core.Regard;
import rubato.search.core.Track;
import rubato.search.core.Workspace;

/**
 * Giving way in the paper's problem. It is allowed as long as the total stays within the inflation
 * of the sets' summed lower bounds, so without inflation it has to be free.
 */
final class Detours extends GivingWay {
  private static final Inflation HASTY = new Inflation(1.3);

  /** Expansions for avoiding everyone at once, which often cannot be done. */
  private static final int FIRST_TRY = 5000;

  Detours(Policies policies) {
    super(policies);
  }

  @Override
  boolean resolve(int one, int other) {
    return giveWay(
        one,
        other,
        this::detour,
        Comparator.comparingLong(this::robotsMet).thenComparingLong(Detour::extraCost));
  }

  @Override
  long allowance() {
    return policies.slack();
  }

  private long robotsMet(Detour detour) {
    return policies.collisionsOf(detour.track()).stream()
        .mapToInt(Collision::second)
        .distinct()
        .count();
  }

  private @Nullable Track detour(int robot, int other) {
    if (policies.members.size() == 2) {
      return avoiding(robot, anyone -> true, Integer.MAX_VALUE);
    }
    Track track = avoiding(robot, anyone -> true, FIRST_TRY);
    track = track == null ? avoiding(robot, givenWayTo(robot, other), Integer.MAX_VALUE) : track;
    return track == null && policies.inflation.factor() > 1
        ? avoiding(robot, some -> some == other, Integer.MAX_VALUE)
        : track;
  }

  private @Nullable Track avoiding(int robot, IntPredicate avoided, int expansionsOnFloor) {
    Workspace workspace = policies.workspace;
    Member member =
        policies.regarding(
            robot,
            policies.members.get(robot).origin(),
            Regard.avoiding(policies.others(robot, avoided)));
    long costLimit = policies.of(robot).cost() + Math.max(0, allowance());
    if (member.agent().byPlace() || policies.inflation.factor() == 1) {
      return workspace.sipp().plan(member, workspace.traffic(), costLimit);
    }
    // A floor has many near-equal routes. Any within the limit will do.
    return workspace.sipp().plan(member, null, costLimit, HASTY, expansionsOnFloor);
  }
}
