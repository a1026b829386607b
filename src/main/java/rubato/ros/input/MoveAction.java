package rubato.ros.input;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import rubato.format.FleetFile;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Actions;
import rubato.ros.msg.Own;
import rubato.ros.msg.Std;

/** The server of the action ~/move, on the three services and two topics that an action is. */
public final class MoveAction {
  public static final List<String> TYPES =
      List.of(
          Own.MOVE.type(),
          Own.MOVE_RESULT.type(),
          Own.MOVE_FEEDBACK.type(),
          Actions.CANCEL.type(),
          Actions.STATUS.type());

  private static final int MAX_KEPT_RESULTS = 200;
  private static final int MAX_WAITING_PER_GOAL = 8;
  private static final int UNKNOWN_GOAL = 2;
  private static final int GOAL_TERMINATED = 3;

  /** A move, and the clients that wait for its result. */
  private record Goal(Actions.GoalInfo info, Move move, List<Consumer<Own.MoveEnd>> waiting) {
    int status() {
      if (move.isOpen()) {
        return Actions.EXECUTING;
      }
      return move.succeeded()
          ? Actions.SUCCEEDED
          : move.wasCancelled() ? Actions.CANCELED : Actions.ABORTED;
    }

    Own.MoveEnd end() {
      return new Own.MoveEnd(status(), new Own.MoveResult(move.succeeded(), move.results()));
    }
  }

  private final NodeRuntime node;
  private final GoalInput input;
  private Consumer<Own.MoveProgress> feedback = progress -> {};
  private final Port.Publisher<Actions.Statuses> statuses;
  // Each robot has one goal, so no more moves than robots can be running.
  private final Map<BigInteger, Goal> moves = new LinkedHashMap<>();
  private final Deque<BigInteger> ended = new ArrayDeque<>();

  public MoveAction(NodeRuntime node, GoalInput input) {
    this.node = node;
    this.input = input;
    String name = node.resolve("~/move") + "/_action/";
    if (node.has(Own.MOVE_FEEDBACK.type())) {
      feedback = node.port().advertise(Own.MOVE_FEEDBACK, name + "feedback", Qos.RELIABLE)::publish;
    } else {
      node.log()
          .warn(
              "this binding has no action feedback, so clients will not find {}; {} does the same",
              node.resolve("~/move"),
              node.resolve("~/start_move"));
    }
    statuses = node.port().advertise(Actions.STATUS, name + "status", Qos.LATCHED);
    node.port().serve(Own.MOVE, name + "send_goal", this::start);
    node.port().serve(Own.MOVE_RESULT, name + "get_result", this::result);
    node.port().serve(Actions.CANCEL, name + "cancel_goal", this::cancel);
  }

  /** A rejection cannot carry a reason, so a bad goal is accepted, and ends at once with one. */
  private void start(Own.MoveRequest request, Consumer<Actions.Accepted> reply) {
    BigInteger id = request.goalId().key();
    List<Own.RobotGoal> goals = request.goal().goals();
    var goal =
        new Goal(
            new Actions.GoalInfo(request.goalId(), Std.Time.ofMicros(node.clock().now())),
            new Move(goals, move -> finish(id)),
            new ArrayList<>());
    boolean acceptable =
        goals.size() <= FleetFile.MAX_ROBOTS && moves.putIfAbsent(id, goal) == null;
    input.afterAnswers(() -> reply.accept(new Actions.Accepted(acceptable, goal.info.stamp())));
    if (!acceptable) {
      node.log()
          .throttled(
              "move",
              "rejected a move: its id is in use, or it has more than "
                  + FleetFile.MAX_ROBOTS
                  + " goals");
      return;
    }
    publishStatuses();
    goal.move.start(input, goals);
  }

  private void finish(BigInteger id) {
    Goal goal = requireNonNull(moves.get(id));
    goal.waiting.forEach(reply -> reply.accept(goal.end()));
    goal.waiting.clear();
    ended.add(id);
    if (ended.size() > MAX_KEPT_RESULTS) {
      moves.remove(ended.remove());
    }
    publishStatuses();
  }

  private void result(Actions.ResultRequest request, Consumer<Own.MoveEnd> reply) {
    Goal goal = moves.get(request.goalId().key());
    if (goal == null) {
      reply.accept(new Own.MoveEnd(Actions.UNKNOWN, new Own.MoveResult(false, List.of())));
    } else if (goal.move.isOpen() && goal.waiting.size() < MAX_WAITING_PER_GOAL) {
      goal.waiting.add(reply);
    } else {
      reply.accept(goal.end());
    }
  }

  private void cancel(Actions.CancelRequest request, Consumer<Actions.CancelResponse> reply) {
    BigInteger id = request.goalInfo().goalId().key();
    long upTo = request.goalInfo().stamp().micros();
    List<Goal> chosen =
        running()
            .filter(
                goal ->
                    (id.signum() == 0 && upTo == 0)
                        || goal.info.goalId().key().equals(id)
                        || (upTo > 0 && goal.info.stamp().micros() <= upTo))
            .toList();
    int code =
        !chosen.isEmpty() || id.signum() == 0
            ? 0
            : moves.containsKey(id) ? GOAL_TERMINATED : UNKNOWN_GOAL;
    input.afterAnswers(
        () ->
            reply.accept(
                new Actions.CancelResponse(code, chosen.stream().map(Goal::info).toList())));
    chosen.forEach(goal -> goal.move.cancel());
  }

  private Stream<Goal> running() {
    return moves.values().stream().filter(goal -> goal.move.isOpen());
  }

  public void publishFeedback(List<Own.RobotState> robots) {
    running()
        .forEach(
            goal -> {
              Set<String> open = goal.move.robotsUnderWay();
              feedback.accept(
                  new Own.MoveProgress(
                      goal.info.goalId(),
                      new Own.MoveFeedback(
                          robots.stream().filter(robot -> open.contains(robot.name())).toList())));
            });
  }

  public void abandon() {
    running().toList().forEach(goal -> goal.move.abandon());
  }

  private void publishStatuses() {
    statuses.publish(
        new Actions.Statuses(
            moves.values().stream()
                .map(goal -> new Actions.Status(goal.info, goal.status()))
                .toList()));
  }
}
