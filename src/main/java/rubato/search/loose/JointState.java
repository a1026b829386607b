package rubato.search.loose;

import com.carrotsearch.hppc.BitMixer;

/** Where all robots of a search are at one instant. It is mutable, to be reused. */
final class JointState {
  /** The robot holds one place: it stands or turns. */
  static final int NO_SOURCE = -1;

  /** The robot will never leave, so its time costs nothing any more. */
  static final int FINISHED = -2;

  /** The state that each robot is at or is moving to. */
  final int[] state;

  /** How many stays each robot has made or begun. */
  final int[] stage;

  /** The place that each robot is leaving and still holds, or one of the constants. */
  final int[] source;

  /** When each robot arrives at its state; {@code now} if it has. */
  final long[] arrival;

  /** When its timetable wants each robot gone from that state's place. */
  final long[] deadline;

  long now;

  /** The cost so far, besides the time of those whose clocks still run. */
  long paid;

  private final Team team;

  JointState(Team team) {
    this.team = team;
    int robots = team.size();
    stage = new int[robots];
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

  /** What each further microsecond costs. */
  long rate() {
    long rate = 0;
    for (int robot = 0; robot < size(); robot++) {
      rate += isFinished(robot) ? 0 : team.rate(robot, stage[robot]);
    }
    return rate;
  }

  /** The cost up to this instant. */
  long spent() {
    return paid + rate() * now;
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
      stage[robot] = other.stage[robot];
      source[robot] = other.source[robot];
      arrival[robot] = other.arrival[robot];
      deadline[robot] = other.deadline[robot];
    }
    now = other.now;
    paid = other.paid;
  }

  /** A hash of the robots' states and of who has finished. */
  long jointVertex() {
    long hash = 0;
    for (int robot = 0; robot < size(); robot++) {
      hash =
          BitMixer.mix64(
              hash + ((long) stage[robot] << 32) + 2L * state[robot] + (isFinished(robot) ? 1 : 0));
    }
    return hash;
  }
}
