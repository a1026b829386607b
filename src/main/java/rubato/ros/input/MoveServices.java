package rubato.ros.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import rubato.format.FleetFile;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Own;

/** All that the action ~/move offers, by two services and a topic, for clients without actions. */
public final class MoveServices {
  public static final List<String> TYPES =
      List.of(Own.START_MOVE.type(), Own.CANCEL_MOVE.type(), Own.MOVE_RESULTS.type());

  private static final int KEPT_RESULTS = 200;

  private final GoalInput input;
  private final Port.Publisher<Own.MoveEnded> results;
  // Each robot has one goal, so no more moves than robots can be open.
  private final Map<Long, Move> open = new LinkedHashMap<>();
  // A client must not take a move of this run for one of the last.
  private long lastId = System.currentTimeMillis() * 1000;

  public MoveServices(NodeRuntime node, GoalInput input) {
    this.input = input;
    results =
        node.port()
            .advertise(
                Own.MOVE_RESULTS,
                node.resolve("~/move_results"),
                new Qos(true, true, KEPT_RESULTS));
    node.port()
        .serve(
            Own.START_MOVE,
            node.resolve("~/start_move"),
            (request, reply) -> start(request.goals(), reply));
    node.port()
        .serve(
            Own.CANCEL_MOVE,
            node.resolve("~/cancel_move"),
            (request, reply) -> {
              var found = new Own.Success(cancel(request.id()));
              input.afterAnswers(() -> reply.accept(found));
            });
  }

  private void start(List<Own.RobotGoal> goals, Consumer<Own.MoveStarted> reply) {
    if (goals.size() > FleetFile.MAX_ROBOTS) {
      reply.accept(
          new Own.MoveStarted(
              0,
              List.of(
                  new Own.GoalResult(
                      "", "refused", "a move has at most " + FleetFile.MAX_ROBOTS + " goals"))));
      return;
    }
    long id = ++lastId;
    var move =
        new Move(
            goals,
            ended -> {
              open.remove(id);
              results.publish(new Own.MoveEnded(id, ended.succeeded(), ended.results()));
            });
    open.put(id, move);
    move.start(input, goals);
    input.afterAnswers(
        () ->
            reply.accept(
                new Own.MoveStarted(
                    id,
                    move.results().stream()
                        .filter(result -> result.outcome().equals("refused"))
                        .toList())));
  }

  private boolean cancel(long id) {
    List<Move> chosen =
        id == 0 ? List.copyOf(open.values()) : Stream.ofNullable(open.get(id)).toList();
    chosen.forEach(Move::cancel);
    return !chosen.isEmpty();
  }

  public void abandon() {
    List.copyOf(open.values()).forEach(Move::abandon);
  }
}
