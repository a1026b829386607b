package rubato.search.loose;

import com.carrotsearch.hppc.BitMixer;

/** Where all robots of a search are at one instant. It is mutable, to be reused. */
final class JointState {
  /** The robot holds one place: it stands or turns. */
  static final int NO_SOURCE = -1;

  /** The robot is at its goal and will never leave, so its time costs nothing any more. */
  static final int FINISHED = -2;

  /** The state that each robot is at or is moving to. */
  final int[] state;

  /** The place that each robot is leaving and still holds, or one of the constants. */
  final int[] source;

  /** When each robot arrives at its state; {@code now} if it has. */
  final long[] arrival;

  /** When its timetable wants each robot gone from that state's place. */
  final long[] deadline;

  long now;

  /** The summed finishing times of the robots that have finished. */
  long finishedCost;

  JointState(int robots) {
    state = new int[robots];
    source = new int[robots];
    arrival = new long[robots];
    deadline = new long[robots];
  }

  int size() {
    return state.length;
  }

  boolean isFinished(int robot) {
    return source[robot] == FINISHED;
  }

  /** Whether the robot chooses what to do next at this instant. */
  boolean isDue(int robot) {
    return !isFinished(robot) && arrival[robot] == now;
  }

  int unfinishedCount() {
    int count = 0;
    for (int robot = 0; robot < size(); robot++) {
      count += isFinished(robot) ? 0 : 1;
    }
    return count;
  }

  /** The cost up to this instant. */
  long spent() {
    return finishedCost + unfinishedCount() * now;
  }

  /** Moves on to a later instant, where robots that have arrived let go of the places they left. */
  void advanceTo(long time) {
    now = time;
    for (int robot = 0; robot < size(); robot++) {
      if (!isFinished(robot) && arrival[robot] <= time) {
        arrival[robot] = time;
        source[robot] = NO_SOURCE;
      }
    }
  }

  void copy(JointState other) {
    for (int robot = 0; robot < size(); robot++) {
      state[robot] = other.state[robot];
      source[robot] = other.source[robot];
      arrival[robot] = other.arrival[robot];
      deadline[robot] = other.deadline[robot];
    }
    now = other.now;
    finishedCost = other.finishedCost;
  }

  /** A hash of the robots' states and of who has finished. */
  long jointVertex() {
    long hash = 0;
    for (int robot = 0; robot < size(); robot++) {
      hash = BitMixer.mix64(hash + 2L * state[robot] + (isFinished(robot) ? 1 : 0));
    }
    return hash;
  }
}
