package rubato.search.loose;

import com.carrotsearch.hppc.LongHashSet;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.Route;
import rubato.model.geometry.Hold;
import rubato.search.core.Agent;
import rubato.search.core.Origin;
import rubato.search.core.Regard;
import rubato.search.core.Timetable;
import rubato.search.core.Track;

/**
 * Giving way in a running fleet, whose robots have stops and may end anywhere. What a queue must
 * cost is far above what each robot would need alone, so this may go beyond the inflation. It tries
 * the cheap ways first.
 */
final class Yielding extends GivingWay {
  /** What detours may cost, in the time that a robot needs for its length. */
  private static final int SLIGHT = 2;

  private static final int MODEST = 16;
  private static final int LONG = 100;

  /** A robot hesitates for so many of those, and then for twice as many, so many times. */
  private static final int HESITATING = 3;

  private final LongHashSet movedOn = new LongHashSet();
  private final int[] hesitations;

  Yielding(Policies policies) {
    super(policies);
    hesitations = new int[policies.members.size()];
  }

  @Override
  boolean resolve(int one, int other) {
    int front =
        policies.of(one).route().finish() <= policies.of(other).route().finish() ? one : other;
    int back = one + other - front;
    return giveWay(one, other, robot -> upTo(robot, SLIGHT))
        || moveOn(front, back)
        || moveOn(back, front)
        || giveWay(one, other, robot -> upTo(robot, MODEST))
        || giveWay(one, other, robot -> upTo(robot, LONG))
        || hesitate(agent(one).toGoal().weight() >= agent(other).toGoal().weight() ? one : other)
        || giveWay(one, other, robot -> policies.of(robot).cost() + Math.max(0, policies.slack()));
  }

  @Override
  long allowance() {
    return policies.room();
  }

  private Agent agent(int robot) {
    return policies.members.get(robot).agent();
  }

  /** The cost of a robot's policy, and of driving so many of its lengths. */
  private long upTo(int robot, int lengths) {
    long extra = lengths * agent(robot).toGoal().weight() * agent(robot).graph().timeToGetClear();
    return policies.of(robot).cost() + Math.max(0, Math.min(allowance(), extra));
  }

  private boolean giveWay(int one, int other, IntToLongFunction limits) {
    return giveWay(
        one,
        other,
        (robot, met) -> {
          Track track = avoiding(robot, met, anyone -> true, limits.applyAsLong(robot));
          return track == null && policies.members.size() > 2
              ? avoiding(robot, met, givenWayTo(robot, met), limits.applyAsLong(robot))
              : track;
        },
        Comparator.comparingLong(Detour::extraCost));
  }

  /** Third robots are no walls where their routes end, since they can be asked to move on. */
  private @Nullable Track avoiding(int robot, int met, IntPredicate avoided, long costLimit) {
    var regard =
        new Regard(
            policies.others(robot, avoided),
            policies.others(robot, some -> some != met && !movedOn.contains(pair(some, robot))),
            followers(robot),
            null);
    return search(robot, policies.members.get(robot).origin(), regard, costLimit);
  }

  private IntPredicate followers(int robot) {
    return policies.others(robot, some -> movedOn.contains(pair(robot, some)));
  }

  private @Nullable Track search(int robot, Origin origin, Regard regard, long costLimit) {
    return policies
        .workspace
        .sipp()
        .plan(policies.regarding(robot, origin, regard), null, costLimit);
  }

  private boolean follow(int robot, @Nullable Track track) {
    if (track != null) {
      policies.follow(robot, track);
    }
    return track != null;
  }

  /**
   * Has a robot whose route ends on another's way go on from there, whatever the times. A queue
   * needs this: the one in front cannot hurry, and the one behind cannot wait for ever.
   */
  private boolean moveOn(int robot, int other) {
    Origin origin = policies.members.get(robot).origin();
    Route route = policies.of(robot).route();
    var end = new Origin(route, Math.max(origin.ready(), route.finish()), false);
    int place = agent(robot).graph().place(route.lastState());
    Timetable behind =
        policies
            .regarding(
                robot,
                end,
                new Regard(
                    any -> false,
                    any -> false,
                    policies.others(robot, some -> some == other),
                    null))
            .timetable();
    if (origin.finished()
        || behind.opens(place, behind.lastWindow(place)) < Micros.FOREVER
        || !movedOn.add(pair(robot, other))) {
      return false;
    }
    // If it can, it does not pass where the other stands.
    Hold start =
        agent(other)
            .hold(
                agent(other)
                    .graph()
                    .place(policies.members.get(other).origin().driven().lastState()));
    return follow(
            robot,
            search(
                robot,
                end,
                new Regard(any -> false, any -> false, followers(robot), start),
                upTo(robot, LONG)))
        || follow(
            robot,
            search(
                robot,
                end,
                new Regard(any -> false, any -> false, followers(robot), null),
                upTo(robot, LONG)));
  }

  /** Has a robot set out later, so that another has the time to get out of its way. */
  private boolean hesitate(int robot) {
    Origin origin = policies.members.get(robot).origin();
    if (origin.finished() || hesitations[robot] == HESITATING) {
      return false;
    }
    long delay = (HESITATING * agent(robot).graph().timeToGetClear()) << hesitations[robot]++;
    var later = new Origin(origin.driven(), origin.ready() + delay, false);
    return follow(
        robot,
        search(
            robot,
            later,
            Regard.avoiding(any -> false),
            policies.of(robot).cost() + Math.max(0, allowance())));
  }
}
