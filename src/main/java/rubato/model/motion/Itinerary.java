package rubato.model.motion;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import rubato.model.MotionGraph;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.Task;

/**
 * What one robot has yet to drive.
 *
 * @param moves in order; the robot may be anywhere on the first
 * @param released how many of them wait for nobody
 * @param doubtsBrakes whether it will brake early the first time, to measure its brakes
 */
public record Itinerary(
    MotionGraph graph,
    List<Move> moves,
    int released,
    Pose pose,
    double speed,
    OptionalDouble finalYaw,
    Handling handling,
    boolean doubtsBrakes) {
  /**
   * One lane.
   *
   * @param rank of two moves whose holds overlap, the lower goes first
   */
  public record Move(int from, int to, Leg leg, long rank, @Nullable Stay before) {
    public Move(int from, int to, Leg leg, long rank) {
      this(from, to, leg, rank, null);
    }
  }

  /** The robot comes to rest, turns to a yaw if there is one, and stands for so many seconds. */
  public record Stay(double seconds, OptionalDouble yaw) {}

  /** That of a robot at rest at the start of its route. */
  static Itinerary of(Task task, Route route, double yaw, boolean steered) {
    MotionGraph graph = task.graph();
    Roadmap roadmap = graph.roadmap();
    List<Move> moves = new ArrayList<>();
    for (int k = 0; k < route.moveCount(); k++) {
      int from = graph.place(route.state(k));
      int to = graph.place(route.state(k + 1));
      if (from != to) {
        double room = roadmap.room(task.robot(), roadmap.position(from), roadmap.position(to));
        moves.add(new Move(from, to, Leg.of(graph, from, to, room), route.departure(k)));
      }
    }
    Handling stated = Handling.of(task.robot(), Handling.USUAL_REACTION);
    return new Itinerary(
        graph,
        moves,
        0,
        new Pose(roadmap.position(task.startPlace()), yaw),
        0,
        task.goalYaw(),
        steered ? stated : stated.doubtingBrakes(),
        steered);
  }
}
