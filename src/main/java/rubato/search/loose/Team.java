package rubato.search.loose;

import java.util.List;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.search.core.DistanceTable;
import rubato.search.core.Member;
import rubato.search.core.Origin;
import rubato.search.core.Timetable;

/** The robots of one joint search, numbered from 0, and what the search asks about each. */
final class Team {
  private final Member[] members;
  private final MotionGraph[] graphs;
  private final DistanceTable[] distances;
  private final long[] earliestFinish;
  private final boolean timed;

  Team(List<Member> list) {
    members = list.toArray(Member[]::new);
    graphs = list.stream().map(member -> member.agent().graph()).toArray(MotionGraph[]::new);
    distances = list.stream().map(member -> member.agent().toGoal()).toArray(DistanceTable[]::new);
    earliestFinish = list.stream().mapToLong(Member::earliestFinish).toArray();
    timed = list.stream().anyMatch(member -> !member.timetable().isEmpty());
  }

  int size() {
    return members.length;
  }

  /** Whether any robot has a timetable to keep to. */
  boolean isTimed() {
    return timed;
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

  long toGoal(int robot, int state) {
    return distances[robot].from(state);
  }

  /** The earliest that a robot can finish if it is at a state at a time. */
  long estimate(int robot, int state, long time, long deadline) {
    long alone = Math.min(Micros.FOREVER, time + toGoal(robot, state));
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
    long sum = joint.finishedCost;
    for (int robot = 0; robot < size(); robot++) {
      if (!joint.isFinished(robot)) {
        sum =
            Math.min(
                Micros.FOREVER,
                sum
                    + estimate(
                        robot, joint.state[robot], joint.arrival[robot], joint.deadline[robot]));
      }
    }
    return sum;
  }

  /** The robot's deadline if it starts a move now. */
  long deadlineAfter(int robot, int move, JointState joint) {
    int there = graphs[robot].place(graphs[robot].target(move));
    if (!timed || there == place(robot, joint)) {
      return joint.deadline[robot];
    }
    Timetable timetable = members[robot].timetable();
    return timetable.closes(there, timetable.windowAt(there, joint.now));
  }

  /** When the timetable next opens a place that the robot could drive to. */
  long nextOpening(int robot, JointState joint) {
    long next = Micros.FOREVER;
    MotionGraph graph = graphs[robot];
    Timetable timetable = members[robot].timetable();
    int state = joint.state[robot];
    for (int move = graph.firstMove(state); timed && move < graph.firstMove(state + 1); move++) {
      int there = graph.place(graph.target(move));
      int window = timetable.windowAt(there, joint.now);
      if (there != graph.place(state) && window < timetable.lastWindow(there)) {
        next = Math.min(next, timetable.opens(there, window + 1));
      }
    }
    return next;
  }

  /** The joint state of the members' origins. */
  JointState start() {
    var joint = new JointState(size());
    long now = Micros.FOREVER;
    for (int robot = 0; robot < size(); robot++) {
      Origin origin = members[robot].origin();
      Route driven = origin.driven();
      joint.state[robot] = driven.lastState();
      joint.arrival[robot] = origin.ready();
      int here = place(robot, joint);
      joint.deadline[robot] =
          members[robot].timetable().closes(here, members[robot].originWindow());
      int before = graphs[robot].place(driven.state(Math.max(0, driven.moveCount() - 1)));
      if (origin.finished()) {
        joint.source[robot] = JointState.FINISHED;
        joint.finishedCost += driven.finish();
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
