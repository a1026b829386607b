package rubato.search.loose;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rubato.search.core.Collision;
import rubato.search.core.Member;
import rubato.search.core.Solution;
import rubato.search.core.Track;
import rubato.search.core.Workspace;

/**
 * The recursive step of LS-rM*: from one joint state, each disjoint collision set gets a policy
 * from a search of its own, and all policies are followed to the goal.
 *
 * <p>Where two collide, one robot first tries {@linkplain GivingWay giving way}. Only if that fails
 * are the two sets joined and searched together.
 */
final class Recursion {
  /** How following the policies ended. */
  enum Outcome {
    /**
     * All robots reach their goals. In the paper's problem that is within the inflation of the best
     * plan from this state.
     */
    SOLVED,
    /** Some set has no plan from this state, even alone. */
    DEAD_END,
    /** All robots collide as one set. */
    COUPLED
  }

  private final List<Member> members;
  private final Style style;
  private final Workspace workspace;
  private final Track[] searched;
  private final Policies policies;
  private final GivingWay givingWay;
  private CollisionSet sets;

  Recursion(
      List<Member> members, CollisionSet sets, Style style, long costLimit, Workspace workspace) {
    this.members = members;
    this.sets = sets;
    this.style = style;
    this.workspace = workspace;
    searched = new Track[members.size()];
    policies = new Policies(members, style.inflation(), costLimit, workspace);
    givingWay =
        members.get(0).agent().toGoal().isOneTrip()
            ? new Detours(policies)
            : new Yielding(policies);
  }

  /** No plan from the state costs less. */
  long bound() {
    return policies.bound();
  }

  List<Track> tracks() {
    return policies.all();
  }

  Outcome run() {
    try {
      for (int robot = 0; robot < members.size(); robot++) {
        if (sets.setOf(robot) == robot && !search(sets.membersWith(robot))) {
          return Outcome.DEAD_END;
        }
      }
      return resolveCollisions();
    } finally {
      members.forEach(member -> workspace.traffic().remove(member.agent().index()));
    }
  }

  private Outcome resolveCollisions() {
    for (Collision collision = policies.firstCollision();
        collision != null;
        collision = policies.firstCollision()) {
      int one = policies.robotOf(collision.first());
      int other = policies.robotOf(collision.second());
      if (givingWay.resolve(one, other)) {
        continue;
      }
      if (sets.setOf(one) == sets.setOf(other)) {
        // Detours have made a set collide with itself, which its own search never does.
        Arrays.stream(sets.membersWith(one))
            .forEach(robot -> policies.follow(robot, searched[robot]));
        takeBackDetoursBeyondTheBound();
        continue;
      }
      sets = sets.join(one, other);
      if (sets.isWhole()) {
        return Outcome.COUPLED;
      }
      if (!search(sets.membersWith(one))) {
        return Outcome.DEAD_END;
      }
      takeBackDetoursBeyondTheBound();
    }
    return Outcome.SOLVED;
  }

  /** Gives a set its policy; false if it has no plan. */
  private boolean search(int[] set) {
    List<Member> coupled = Arrays.stream(set).mapToObj(members::get).toList();
    coupled.forEach(member -> workspace.traffic().remove(member.agent().index()));
    Solution solution =
        set.length == 1
            ? alone(coupled.get(0), policies.limit(set))
            : new LooseSearch(coupled, style, policies.limit(set), workspace)
                .solveCoupled(policies.bound(set));
    if (solution == null) {
      return false;
    }
    policies.setBound(set, solution.bound());
    for (int i = 0; i < set.length; i++) {
      searched[set[i]] = solution.tracks().get(i);
      policies.follow(set[i], searched[set[i]]);
    }
    return true;
  }

  private @Nullable Solution alone(Member member, long costLimit) {
    Track track =
        member.policy() != null
            ? new Track(member.agent(), member.policy())
            : workspace.sipp().plan(member, workspace.traffic(), costLimit);
    return track == null ? null : new Solution(List.of(track), track.cost());
  }

  /** A set that gets new or earlier tracks may need slack that others' detours had borrowed. */
  private void takeBackDetoursBeyondTheBound() {
    for (int robot = 0; robot < searched.length && givingWay.allowance() < 0; robot++) {
      if (policies.of(robot).cost() > searched[robot].cost()) {
        policies.follow(robot, searched[robot]);
      }
    }
  }
}
