package rubato.ros;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.format.FleetFile;
import rubato.ros.msg.Actions;
import rubato.ros.msg.Own;
import rubato.ros.msg.Std;
import rubato.ros.port.Port;
import rubato.ros.port.PortException;
import rubato.ros.port.Qos;
import rubato.ros.runtime.NodeRuntime;

/** The server of the action ~/move, on the three services and two topics that an action is. */
final class MoveAction {
  static final List<String> TYPES =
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

  private static final class Move {
    final Actions.GoalInfo info;
    final List<String> robots;
    final Map<Integer, Own.GoalResult> results = new TreeMap<>();
    final List<Runnable> cancels = new ArrayList<>();
    final List<Consumer<Own.MoveEnd>> waiting = new ArrayList<>();
    int status = Actions.EXECUTING;
    boolean cancelled;

    Move(Actions.GoalInfo info, List<Own.RobotGoal> goals) {
      this.info = info;
      this.robots = goals.stream().map(goal -> GoalDesk.clip(goal.robot())).toList();
    }

    Own.MoveEnd end() {
      return new Own.MoveEnd(
          status, new Own.MoveResult(status == Actions.SUCCEEDED, List.copyOf(results.values())));
    }
  }

  private final NodeRuntime node;
  private final GoalDesk desk;
  private Consumer<Own.MoveProgress> feedback = progress -> {};
  private final Port.Publisher<Actions.Statuses> statuses;
  // Each robot has one goal, so no more moves than robots can be running.
  private final Map<BigInteger, Move> moves = new LinkedHashMap<>();
  private final Deque<Move> ended = new ArrayDeque<>();

  MoveAction(NodeRuntime node, GoalDesk desk) {
    this.node = node;
    this.desk = desk;
    String name = node.resolve("~/move") + "/_action/";
    try {
      feedback = node.port().advertise(Own.MOVE_FEEDBACK, name + "feedback", Qos.RELIABLE)::publish;
    } catch (PortException missing) {
      node.log()
          .warn(
              "the move action has no feedback, so its clients will not find it; use the goal"
                  + " topics, or binding:=rcl: {}",
              missing.getMessage());
    }
    statuses = node.port().advertise(Actions.STATUS, name + "status", Qos.LATCHED);
    node.port().serve(Own.MOVE, name + "send_goal", this::start);
    node.port().serve(Own.MOVE_RESULT, name + "get_result", this::result);
    node.port().serve(Actions.CANCEL, name + "cancel_goal", this::cancel);
  }

  /** A rejection cannot carry a reason, so a bad goal is accepted, and ends at once with one. */
  private void start(Own.MoveRequest request, Consumer<Actions.Accepted> reply) {
    var move =
        new Move(
            new Actions.GoalInfo(request.goalId(), Std.Time.ofMicros(node.clock().now())),
            request.goal().goals());
    boolean acceptable =
        move.robots.size() <= FleetFile.MAX_ROBOTS
            && moves.putIfAbsent(request.goalId().key(), move) == null;
    reply.accept(new Actions.Accepted(acceptable, move.info.stamp()));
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
    IntStream.range(0, move.robots.size())
        .forEach(
            index ->
                move.cancels.add(
                    desk.submit(
                        move.robots.get(index),
                        request.goal().goals().get(index).pose(),
                        result -> {
                          move.results.put(index, result);
                          finishIfDone(move);
                        })));
    finishIfDone(move);
  }

  private void finishIfDone(Move move) {
    if (move.status != Actions.EXECUTING || move.results.size() < move.robots.size()) {
      return;
    }
    boolean allReached =
        move.results.values().stream().allMatch(result -> result.outcome().equals("reached"));
    move.status =
        allReached ? Actions.SUCCEEDED : move.cancelled ? Actions.CANCELED : Actions.ABORTED;
    move.waiting.forEach(reply -> reply.accept(move.end()));
    move.waiting.clear();
    ended.add(move);
    if (ended.size() > MAX_KEPT_RESULTS) {
      moves.remove(ended.remove().info.goalId().key());
    }
    publishStatuses();
  }

  private void result(Actions.ResultRequest request, Consumer<Own.MoveEnd> reply) {
    Move move = moves.get(request.goalId().key());
    if (move == null) {
      reply.accept(new Own.MoveEnd(Actions.UNKNOWN, new Own.MoveResult(false, List.of())));
    } else if (move.status == Actions.EXECUTING && move.waiting.size() < MAX_WAITING_PER_GOAL) {
      move.waiting.add(reply);
    } else {
      reply.accept(move.end());
    }
  }

  private void cancel(Actions.CancelRequest request, Consumer<Actions.CancelResponse> reply) {
    BigInteger id = request.goalInfo().goalId().key();
    long upTo = request.goalInfo().stamp().micros();
    List<Move> chosen =
        running()
            .filter(
                move ->
                    (id.signum() == 0 && upTo == 0)
                        || move.info.goalId().key().equals(id)
                        || (upTo > 0 && move.info.stamp().micros() <= upTo))
            .toList();
    int code =
        !chosen.isEmpty() || id.signum() == 0
            ? 0
            : moves.containsKey(id) ? GOAL_TERMINATED : UNKNOWN_GOAL;
    reply.accept(new Actions.CancelResponse(code, chosen.stream().map(move -> move.info).toList()));
    for (Move move : chosen) {
      move.cancelled = true;
      move.cancels.forEach(Runnable::run);
    }
  }

  private Stream<Move> running() {
    return moves.values().stream().filter(move -> move.status == Actions.EXECUTING);
  }

  void publishFeedback(List<Own.RobotState> robots) {
    running()
        .forEach(
            move -> {
              Set<String> open =
                  IntStream.range(0, move.robots.size())
                      .filter(index -> !move.results.containsKey(index))
                      .mapToObj(index -> move.robots.get(index))
                      .collect(Collectors.toSet());
              feedback.accept(
                  new Own.MoveProgress(
                      move.info.goalId(),
                      new Own.MoveFeedback(
                          robots.stream().filter(robot -> open.contains(robot.name())).toList())));
            });
  }

  /** Lets no client wait for a node that is going away. The goals themselves stay in the file. */
  void abandon() {
    for (Move move : running().toList()) {
      IntStream.range(0, move.robots.size())
          .forEach(
              index ->
                  move.results.putIfAbsent(
                      index,
                      new Own.GoalResult(
                          move.robots.get(index), "cancelled", "the node is shutting down")));
      finishIfDone(move);
    }
  }

  private void publishStatuses() {
    statuses.publish(
        new Actions.Statuses(
            moves.values().stream()
                .map(move -> new Actions.Status(move.info, move.status))
                .toList()));
  }
}
