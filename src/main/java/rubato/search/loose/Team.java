package rubato.search.loose;

import java.util.List;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.model.geometry.Hold;
import rubato.search.core.Member;
import rubato.search.core.Objective;
import rubato.search.core.Origin;
import rubato.search.core.Timetable;

/** The robots of one joint search, numbered from 0, and what the search asks about each. */
final class Team {
  private final Member[] members;
  private final MotionGraph[] graphs;
  private final Objective[] objectives;
  private final long[] earliestFinish;
  private final boolean timed;
  private final boolean byPlace;

  Team(List<Member> list) {
    members = list.toArray(Member[]::new);
    graphs = list.stream().map(member -> member.agent().graph()).toArray(MotionGraph[]::new);
    objectives = list.stream().map(member -> member.agent().toGoal()).toArray(Objective[]::new);
    list.forEach(member -> member.timetable().viewFrom(member.agent()));
    earliestFinish = list.stream().mapToLong(Member::earliestFinish).toArray();
    byPlace = list.get(0).agent().byPlace();
    timed =
        list.stream()
            .anyMatch(
                member -> !member.timetable().isEmpty() || !member.agent().toGoal().isOneTrip());
  }

  int size() {
    return members.length;
  }

  /** Whether it matters what the time is. */
  boolean isTimed() {
    return timed;
  }

  boolean isByPlace() {
    return byPlace;
  }

  /** What a robot holds at an instant. */
  Hold hold(int robot, JointState joint) {
    int place = place(robot, joint);
    return graphs[robot].hold(joint.source[robot] >= 0 ? joint.source[robot] : place, place);
  }

  Member member(int robot) {
    return members[robot];
  }

  MotionGraph graph(int robot) {
    return graphs[robot];
  }

  int place(int robot, JointState joint) {
    return graphs[robot].place(joint.state[robot]);
  }

  Objective objective(int robot) {
    return objectives[robot];
  }

  /** What a microsecond costs a robot at a stage. */
  long rate(int robot, int stage) {
    return objectives[robot].isOnClock(stage) ? objectives[robot].weight() : 0;
  }

  /**
   * The least that a robot has yet to pay, with its running time, if it is at a state at a time.
   */
  long estimate(int robot, int stage, int state, long time, long deadline) {
    long left = objectives[robot].left(stage, state);
    if (left >= Micros.FOREVER) {
      return Micros.FOREVER;
    }
    long alone = rate(robot, stage) * time + objectives[robot].weight() * left;
    if (alone >= earliestFinish[robot]) {
      return alone;
    }
    boolean canStay =
        deadline == Micros.FOREVER
            && graphs[robot].place(state) == members[robot].agent().task().goal();
    return canStay ? alone : earliestFinish[robot];
  }

  /** No plan through the joint state costs less. */
  long estimate(JointState joint) {
    long sum = joint.paid;
    for (int robot = 0; robot < size(); robot++) {
      if (!joint.isFinished(robot)) {
        sum =
            Math.min(
                Micros.FOREVER,
                sum
                    + estimate(
                        robot,
                        joint.stage[robot],
                        joint.state[robot],
                        joint.arrival[robot],
                        joint.deadline[robot]));
      }
    }
    return sum;
  }

  /** The robot's deadline if it starts a move now. That is now if its lane is barred. */
  long deadlineAfter(int robot, int move, JointState joint) {
    int there = graphs[robot].place(graphs[robot].target(move));
    if (!timed || there == place(robot, joint)) {
      return joint.deadline[robot];
    }
    Timetable timetable = members[robot].timetable();
    if (!byPlace
        && timetable.firstFit(
                members[robot].agent().zoneOfLane(move), joint.now, graphs[robot].duration(move))
            > joint.now) {
      return joint.now;
    }
    return timetable.closes(there, timetable.windowAt(there, joint.now));
  }

  /** When the timetable next opens a place or a lane that the robot could drive. */
  long nextOpening(int robot, JointState joint) {
    long next = Micros.FOREVER;
    MotionGraph graph = graphs[robot];
    Timetable timetable = members[robot].timetable();
    int state = joint.state[robot];
    for (int move = graph.firstMove(state); timed && move < graph.firstMove(state + 1); move++) {
      int there = graph.place(graph.target(move));
      if (there != graph.place(state)) {
        next = Math.min(next, nextOpening(timetable, there, joint.now));
        if (!byPlace) {
          next =
              Math.min(
                  next, nextOpening(timetable, members[robot].agent().zoneOfLane(move), joint.now));
        }
      }
    }
    return next;
  }

  private static long nextOpening(Timetable timetable, int zone, long now) {
    int window = timetable.windowAt(zone, now);
    return window < timetable.lastWindow(zone) ? timetable.opens(zone, window + 1) : Micros.FOREVER;
  }

  /** The joint state of the members' origins. */
  JointState start() {
    var joint = new JointState(this);
    long now = Micros.FOREVER;
    for (int robot = 0; robot < size(); robot++) {
      Origin origin = members[robot].origin();
      Route driven = origin.driven();
      joint.state[robot] = driven.lastState();
      joint.stage[robot] = objectives[robot].stageAfter(driven);
      joint.arrival[robot] = origin.ready();
      joint.paid +=
          objectives[robot].weight()
              * (origin.finished()
                  ? objectives[robot].cost(driven)
                  : objectives[robot].paid(driven));
      int here = place(robot, joint);
      joint.deadline[robot] =
          members[robot].timetable().closes(here, members[robot].originWindow());
      int before = graphs[robot].place(driven.state(Math.max(0, driven.moveCount() - 1)));
      if (origin.finished()) {
        joint.source[robot] = JointState.FINISHED;

      } else {
        joint.source[robot] =
            before != here && driven.finish() == origin.ready() ? before : JointState.NO_SOURCE;
        now = Math.min(now, origin.ready());
      }
    }
    joint.advanceTo(now == Micros.FOREVER ? 0 : now);
    return joint;
  }
}
