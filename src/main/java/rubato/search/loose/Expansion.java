package rubato.search.loose;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import java.util.stream.Stream;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.geometry.Hold;
import rubato.search.core.Objective;
import rubato.search.core.Workspace;

/**
 * Loosely synchronized expansion: the robots that are due each wait, move, stay or finish, and time
 * goes on to the next arrival.
 *
 * <p>A wait ends at the earliest arrival in the <em>new</em> state. This is the first repair to the
 * paper, whose wait sleeps through a short move that another robot starts in the same expansion.
 *
 * <p>Successors come in order of regret, which is how much a choice raises the estimate. Most never
 * have to be made.
 */
final class Expansion {
  /** Takes what an expansion finds. */
  interface Listener {
    /** The successor is only valid during the call. */
    void successor(JointState next, boolean onlyWaited, int outsideCollisions);

    /** A robot was stopped by another, or by its timetable if both are the same. */
    void collision(int robot, int other);
  }

  private static final int WAIT = -1;
  private static final int FINISH = -2;
  private static final int STAY = -3;

  private final Team team;
  private final long tick;
  private final int effort;
  private final Workspace workspace;
  private final Listener listener;
  private final JointState from;
  private final JointState next;
  private final int[] due;
  private final int[] chosen;
  private final IntArrayList[] choices;
  private final LongArrayList[] regrets;
  // Unless robots meet only at places: what each holds, and the lane that it has chosen.
  private final Hold[] holding;
  private final Hold[] entering;
  private int dueCount;
  private long regretDone;
  private long regretLimit;
  private long regretLeft;

  Expansion(Team team, long tick, Workspace workspace, JointState from, Listener listener) {
    this.team = team;
    this.tick = tick;
    this.effort = team.member(0).agent().effort();
    this.workspace = workspace;
    this.listener = listener;
    this.from = from;
    next = new JointState(team);
    due = new int[team.size()];
    chosen = new int[team.size()];
    holding = new Hold[team.isByPlace() ? 0 : team.size()];
    entering = holding.clone();
    choices = Stream.generate(IntArrayList::new).limit(team.size()).toArray(IntArrayList[]::new);
    regrets = Stream.generate(LongArrayList::new).limit(team.size()).toArray(LongArrayList[]::new);
  }

  /**
   * Makes the successors whose regret is above {@code done} and at most {@code limit}.
   *
   * @param coupled the robots that try everything; the others follow their individual policies
   * @return no successor that is left has less regret than this; FOREVER if none is left
   */
  long run(CollisionSet coupled, long done, long limit) {
    regretDone = done;
    regretLimit = limit;
    regretLeft = Micros.FOREVER;
    dueCount = 0;
    for (int robot = 0; robot < holding.length; robot++) {
      holding[robot] = team.hold(robot, from);
    }
    long earliestEvent = earliestEvent();
    for (int robot = 0; robot < team.size(); robot++) {
      if (from.isDue(robot)) {
        listChoices(robot, coupled.contains(robot), earliestEvent);
        due[dueCount++] = robot;
      }
    }
    choose(0, 0);
    return regretLeft;
  }

  /** No wait that begins now ends sooner than this, whatever the others choose. */
  private long earliestEvent() {
    long earliest = tick > 0 ? from.now + tick : Micros.FOREVER;
    for (int robot = 0; robot < team.size(); robot++) {
      if (from.isDue(robot)) {
        earliest = Math.min(earliest, team.nextOpening(robot, from));
        long stay = stay(robot);
        earliest = stay == Objective.NO_STAY ? earliest : Math.min(earliest, from.now + stay);
        MotionGraph graph = team.graph(robot);
        for (int move = graph.firstMove(from.state[robot]);
            move < graph.firstMove(from.state[robot] + 1);
            move++) {
          earliest = Math.min(earliest, from.now + graph.duration(move));
        }
      } else if (!from.isFinished(robot)) {
        earliest = Math.min(earliest, from.arrival[robot]);
      }
    }
    return earliest;
  }

  private long stay(int robot) {
    return team.objective(robot).stay(from.stage[robot], from.state[robot]);
  }

  private void listChoices(int robot, boolean coupled, long earliestEvent) {
    choices[robot].elementsCount = 0;
    regrets[robot].elementsCount = 0;
    int state = from.state[robot];
    int stage = from.stage[robot];
    long deadline = from.deadline[robot];
    long estimate = team.estimate(robot, stage, state, from.now, deadline);
    long finish = deadline == Micros.FOREVER ? costOfFinishing(robot) : Micros.FOREVER;
    boolean finishes = finish <= estimate;
    if (finishes || (coupled && finish < Micros.FOREVER)) {
      offer(robot, FINISH, Math.max(0, finish - estimate));
    }
    long stay = stay(robot);
    boolean stays = stay != Objective.NO_STAY && from.now + stay <= deadline;
    if (stays) {
      long after =
          costOfStaying(robot) + team.estimate(robot, stage + 1, state, from.now + stay, deadline);
      offer(robot, STAY, Math.max(0, after - estimate));
    }
    MotionGraph graph = team.graph(robot);
    if (coupled) {
      offer(robot, WAIT, team.estimate(robot, stage, state, earliestEvent, deadline) - estimate);
      for (int move = graph.firstMove(state); move < graph.firstMove(state + 1); move++) {
        offerMove(robot, move, estimate);
      }
    } else if (!finishes && !stays) {
      int move = policy(robot);
      if (move < 0 || !offerMove(robot, move, estimate)) {
        listener.collision(robot, robot);
      }
    }
  }

  /** With the time that has run on the robot's clock; FOREVER if it may not end here. */
  private long costOfFinishing(int robot) {
    Objective objective = team.objective(robot);
    long ending = objective.ending(from.stage[robot], from.state[robot], from.now);
    return ending >= Micros.FOREVER
        ? Micros.FOREVER
        : team.rate(robot, from.stage[robot]) * from.now + objective.weight() * ending;
  }

  /** The time on the robot's clock, if that stops with this stay. */
  private long costOfStaying(int robot) {
    int stage = from.stage[robot];
    return (team.rate(robot, stage) - team.rate(robot, stage + 1)) * (from.now + stay(robot));
  }

  private long toll(int robot, int move) {
    MotionGraph graph = team.graph(robot);
    return team.objective(robot)
        .toll(
            from.stage[robot],
            team.place(robot, from),
            graph.place(graph.target(move)),
            graph.duration(move));
  }

  /** Of the moves on a quickest route, the one that meets least traffic; -1 at the goal. */
  private int policy(int robot) {
    MotionGraph graph = team.graph(robot);
    int state = from.state[robot];
    int stage = from.stage[robot];
    Objective objective = team.objective(robot);
    int best = -1;
    int leastMet = Integer.MAX_VALUE;
    for (int move = graph.firstMove(state);
        move < graph.firstMove(state + 1) && leastMet > 0;
        move++) {
      if (graph.duration(move) + toll(robot, move) + objective.left(stage, graph.target(move))
          == objective.left(stage, state)) {
        int place = graph.place(graph.target(move));
        int met =
            (holderOnWayTo(place, robot) < 0 ? 0 : 1000)
                + traffic(robot, place, from.now + graph.duration(move));
        if (met < leastMet) {
          best = move;
          leastMet = met;
        }
      }
    }
    return best;
  }

  /** Returns whether the robot's timetable allows the move. */
  private boolean offerMove(int robot, int move, long estimate) {
    MotionGraph graph = team.graph(robot);
    long arrival = from.now + graph.duration(move);
    long deadline = team.deadlineAfter(robot, move, from);
    long after = team.estimate(robot, from.stage[robot], graph.target(move), arrival, deadline);
    if (arrival > Math.min(deadline, from.deadline[robot]) || after >= Micros.FOREVER) {
      return false;
    }
    offer(
        robot,
        move,
        Math.max(0, after + team.objective(robot).weight() * toll(robot, move) - estimate));
    return true;
  }

  private void offer(int robot, int choice, long regret) {
    choices[robot].add(choice);
    regrets[robot].add(regret);
  }

  private void choose(int depth, long regret) {
    workspace.budget().spend(effort);
    if (depth == dueCount) {
      if (regret > regretDone) {
        emit();
      }
      return;
    }
    int robot = due[depth];
    for (int i = 0; i < choices[robot].size(); i++) {
      long total = regret + regrets[robot].get(i);
      if (total > regretLimit) {
        regretLeft = Math.min(regretLeft, total);
        continue;
      }
      chosen[robot] = choices[robot].get(i);
      int blocker = chosen[robot] < 0 ? -1 : blockerOf(depth);
      if (blocker >= 0) {
        listener.collision(robot, blocker);
      } else {
        choose(depth + 1, total);
      }
    }
  }

  /** A robot that holds, or has just chosen, floor that the latest choice needs; or -1. */
  private int blockerOf(int depth) {
    int robot = due[depth];
    int place = placeChosenBy(robot);
    if (!team.isByPlace()) {
      entering[robot] = team.graph(robot).hold(team.place(robot, from), place);
    }
    for (int earlier = 0; earlier < depth; earlier++) {
      int other = due[earlier];
      if (chosen[other] >= 0
          && (team.isByPlace()
              ? placeChosenBy(other) == place
              : entering[other].overlaps(entering[robot]))) {
        return other;
      }
    }
    return team.isByPlace() ? holderOf(place, robot) : holderOf(entering[robot], robot);
  }

  private int holderOnWayTo(int place, int robot) {
    return team.isByPlace()
        ? holderOf(place, robot)
        : holderOf(team.graph(robot).hold(team.place(robot, from), place), robot);
  }

  private int holderOf(Hold hold, int besides) {
    for (int robot = 0; robot < holding.length; robot++) {
      if (robot != besides && holding[robot].overlaps(hold)) {
        return robot;
      }
    }
    return -1;
  }

  private int placeChosenBy(int robot) {
    return team.graph(robot).place(team.graph(robot).target(chosen[robot]));
  }

  private int holderOf(int place, int besides) {
    for (int robot = 0; robot < team.size(); robot++) {
      if (robot != besides && (from.source[robot] == place || team.place(robot, from) == place)) {
        return robot;
      }
    }
    return -1;
  }

  private void emit() {
    next.copy(from);
    boolean onlyWaited = true;
    long event = tick > 0 ? from.now + tick : Micros.FOREVER;
    int met = 0;
    for (int i = 0; i < dueCount; i++) {
      int robot = due[i];
      if (chosen[robot] == WAIT) {
        event = Math.min(event, team.nextOpening(robot, from));
      } else {
        met += apply(robot);
        onlyWaited = false;
      }
    }
    for (int robot = 0; robot < team.size(); robot++) {
      if (!next.isFinished(robot) && next.arrival[robot] > from.now) {
        event = Math.min(event, next.arrival[robot]);
      }
    }
    if (next.unfinishedCount() > 0) {
      for (int i = 0; i < dueCount; i++) {
        int robot = due[i];
        if (chosen[robot] == WAIT) {
          // This also drops a wait that nothing would end.
          if (event >= from.deadline[robot]) {
            return;
          }
          met += traffic(robot, team.place(robot, from), event);
        }
      }
      next.advanceTo(event);
    }
    listener.successor(next, onlyWaited, met);
  }

  /** Starts the robot's choice in the next state, and returns how much traffic that meets. */
  private int apply(int robot) {
    int here = team.place(robot, from);
    if (chosen[robot] == FINISH) {
      next.source[robot] = JointState.FINISHED;
      next.paid += costOfFinishing(robot);
      return traffic(robot, here, Micros.FOREVER);
    }
    if (chosen[robot] == STAY) {
      next.paid += costOfStaying(robot);
      next.stage[robot]++;
      next.arrival[robot] = from.now + stay(robot);
      return traffic(robot, here, next.arrival[robot]);
    }
    next.paid += team.objective(robot).weight() * toll(robot, chosen[robot]);
    int there = placeChosenBy(robot);
    long arrival = from.now + team.graph(robot).duration(chosen[robot]);
    next.state[robot] = team.graph(robot).target(chosen[robot]);
    next.source[robot] = there == here ? JointState.NO_SOURCE : here;
    next.arrival[robot] = arrival;
    next.deadline[robot] = team.deadlineAfter(robot, chosen[robot], from);
    return traffic(robot, here, arrival) + traffic(robot, there, arrival);
  }

  private int traffic(int robot, int place, long until) {
    return workspace.traffic().count(team.member(robot).agent(), place, from.now, until);
  }
}
