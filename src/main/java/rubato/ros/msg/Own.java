package rubato.ros.msg;

import java.util.List;
import rubato.ros.client.port.Service;
import rubato.ros.client.port.Topic;

/** The interfaces of rubato_fleet. */
public final class Own {
  public static final Topic<FleetState> STATE =
      new Topic<>("rubato_fleet/msg/FleetState", FleetState.class);
  public static final Service<MoveRequest, Actions.Accepted> MOVE =
      new Service<>(
          "rubato_fleet/action/MoveRobots_SendGoal", MoveRequest.class, Actions.Accepted.class);
  public static final Service<Actions.ResultRequest, MoveEnd> MOVE_RESULT =
      new Service<>(
          "rubato_fleet/action/MoveRobots_GetResult", Actions.ResultRequest.class, MoveEnd.class);
  public static final Topic<MoveProgress> MOVE_FEEDBACK =
      new Topic<>("rubato_fleet/action/MoveRobots_FeedbackMessage", MoveProgress.class);
  public static final Service<ExportRequest, ExportResponse> EXPORT =
      new Service<>("rubato_fleet/srv/ExportRobotarium", ExportRequest.class, ExportResponse.class);

  public static final Service<MoveGoal, MoveStarted> START_MOVE =
      new Service<>("rubato_fleet/srv/StartMove", MoveGoal.class, MoveStarted.class);
  public static final Service<MoveId, Success> CANCEL_MOVE =
      new Service<>("rubato_fleet/srv/CancelMove", MoveId.class, Success.class);
  public static final Topic<MoveEnded> MOVE_RESULTS =
      new Topic<>("rubato_fleet/msg/MoveResult", MoveEnded.class);

  private Own() {}

  /** RobotGoal.msg. */
  public record RobotGoal(String robot, Geometry.PoseStamped pose) {}

  /** GoalResult.msg. */
  public record GoalResult(String robot, String outcome, String reason) {}

  /** RobotState.msg. */
  public record RobotState(
      String name,
      String status,
      String detail,
      Geometry.Placement pose,
      boolean hasGoal,
      Geometry.Placement goal,
      Std.Time forecastArrival,
      double lateness,
      String waitsFor,
      double laneDistance,
      double poseAge,
      GoalResult lastResult,
      String kind,
      boolean loaded,
      String battery,
      double charge,
      String charger) {}

  /** FleetState.msg. */
  public record FleetState(Std.Header header, boolean paused, List<RobotState> robots) {}

  /** The goal of MoveRobots.action, and the request of StartMove.srv. */
  public record MoveGoal(List<RobotGoal> goals) {}

  /** Sends that goal. */
  public record MoveRequest(Actions.Uuid goalId, MoveGoal goal) {}

  /** The result of MoveRobots.action. */
  public record MoveResult(boolean success, List<GoalResult> results) {}

  /** Carries that result. */
  public record MoveEnd(int status, MoveResult result) {}

  /** The feedback of MoveRobots.action. */
  public record MoveFeedback(List<RobotState> robots) {}

  /** Carries that feedback. */
  public record MoveProgress(Actions.Uuid goalId, MoveFeedback feedback) {}

  /** The response of StartMove.srv. */
  public record MoveStarted(long id, List<GoalResult> refused) {}

  /** The request of CancelMove.srv. */
  public record MoveId(long id) {}

  /** Its response. */
  public record Success(boolean success) {}

  /** MoveResult.msg. */
  public record MoveEnded(long id, boolean success, List<GoalResult> results) {}

  /** The request of ExportRobotarium.srv. */
  public record ExportRequest(String language, boolean fit) {}

  /** Its response. */
  public record ExportResponse(
      boolean success, String message, String script, int robotCount, int durationSeconds) {}
}
