package rubato.ros.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.model.work.Names;
import rubato.ros.msg.Own;

/** Goals for several robots that were sent together. It ends when each of them has. */
final class Move {
  private final List<String> robots;
  private final Map<Integer, Own.GoalResult> results = new TreeMap<>();
  private final List<Runnable> cancels = new ArrayList<>();
  private final Consumer<Move> onEnd;
  private boolean cancelled;

  Move(List<Own.RobotGoal> goals, Consumer<Move> onEnd) {
    this.robots = goals.stream().map(goal -> Names.clip(goal.robot())).toList();
    this.onEnd = onEnd;
  }

  /** Gives the goals. It may end at once. */
  void start(GoalInput input, List<Own.RobotGoal> goals) {
    IntStream.range(0, robots.size())
        .forEach(
            index ->
                cancels.add(
                    input.submit(
                        robots.get(index), goals.get(index).pose(), result -> end(index, result))));
    if (robots.isEmpty()) {
      onEnd.accept(this);
    }
  }

  private void end(int index, Own.GoalResult result) {
    if (results.putIfAbsent(index, result) == null && !isOpen()) {
      onEnd.accept(this);
    }
  }

  void cancel() {
    cancelled = true;
    cancels.forEach(Runnable::run);
  }

  /** Lets no client wait for a node that is going away. The goals themselves are kept. */
  void abandon() {
    IntStream.range(0, robots.size())
        .forEach(
            index ->
                end(
                    index,
                    new Own.GoalResult(
                        robots.get(index),
                        "cancelled",
                        "the node is shutting down; if it keeps a state, the goal is in that")));
  }

  boolean isOpen() {
    return results.size() < robots.size();
  }

  boolean wasCancelled() {
    return cancelled;
  }

  boolean succeeded() {
    return !isOpen()
        && results.values().stream().allMatch(result -> result.outcome().equals("reached"));
  }

  /** Of the goals that have ended, in their order. */
  List<Own.GoalResult> results() {
    return List.copyOf(results.values());
  }

  Set<String> robotsUnderWay() {
    return IntStream.range(0, robots.size())
        .filter(index -> !results.containsKey(index))
        .mapToObj(robots::get)
        .collect(Collectors.toSet());
  }
}
