package rubato.model.motion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.Plan;
import rubato.model.Pose;
import rubato.model.Problem;

/**
 * When a fleet will really be where. Each robot speeds up, takes bends and brakes within its
 * limits, and can always stop at the end of what the passing order has let it have so far.
 *
 * <p>Times are seconds from now. They keep the holding rule.
 */
public final class DrivenTimes {
  private final List<Itinerary> fleet;
  private final List<List<Passage>> passages = new ArrayList<>();
  private final double[] finishes;

  /** Forecasts robots that wait for none but each other. */
  public DrivenTimes(List<Itinerary> fleet) {
    this.fleet = fleet;
    fleet.forEach(itinerary -> passages.add(Passage.along(passages.size(), itinerary)));
    List<Passage> ranked =
        passages.stream()
            .flatMap(List::stream)
            .sorted(Comparator.comparingLong(passage -> passage.move.rank()))
            .toList();
    Passage.link(ranked, fleet);
    List<Runner> runners =
        IntStream.range(0, fleet.size())
            .mapToObj(robot -> new Runner(fleet.get(robot), passages.get(robot)))
            .toList();
    run(runners);
    finishes = runners.stream().mapToDouble(Runner::finish).toArray();
    ranked.forEach(this::settle);
  }

  /** The times of a valid plan, for steered robots that stand at its starts with these yaws. */
  public static DrivenTimes of(Problem problem, Plan plan, List<Pose> starts) {
    return of(problem, plan, starts, robot -> true);
  }

  /** The same where some drive by themselves, whose brakes cannot be tested. */
  public static DrivenTimes of(
      Problem problem, Plan plan, List<Pose> starts, IntPredicate steered) {
    return new DrivenTimes(
        IntStream.range(0, starts.size())
            .mapToObj(
                robot ->
                    Itinerary.of(
                        problem.tasks().get(robot),
                        plan.routes().get(robot),
                        starts.get(robot).yaw(),
                        steered.test(robot)))
            .toList());
  }

  private void run(List<Runner> runners) {
    Queue<Integer> due =
        new PriorityQueue<>(Comparator.comparingDouble(robot -> runners.get(robot).time()));
    IntStream.range(0, runners.size())
        .filter(robot -> !runners.get(robot).isDone())
        .forEach(due::add);
    List<List<Integer>> waitingFor =
        Stream.<List<Integer>>generate(ArrayList::new).limit(runners.size()).toList();
    while (!due.isEmpty()) {
      int robot = due.remove();
      Runner runner = runners.get(robot);
      Passage blocker = runner.blocker();
      if (blocker != null) {
        waitingFor.get(blocker.robot).add(robot);
        continue;
      }
      if (runner.step()) {
        due.addAll(waitingFor.get(robot));
        waitingFor.get(robot).clear();
      }
      if (!runner.isDone()) {
        due.add(robot);
      }
    }
    if (!runners.stream().allMatch(Runner::isDone)) {
      throw new IllegalStateException("the passing order has a cycle");
    }
  }

  /**
   * A robot lets go of a lane a few centimetres before its end, so the next may set out a moment
   * before it has arrived. That one has hardly moved by then, and is listed as still standing.
   */
  private void settle(Passage passage) {
    Itinerary itinerary = fleet.get(passage.robot);
    Handling handling = itinerary.handling();
    double lead = handling.stoppingDistance(handling.speed()) / handling.speed();
    if (passage.index > 0) {
      passage.departure = Math.max(passage.departure, arrival(passage.robot, passage.index - 1));
    }
    if (passage.index >= itinerary.released()) {
      for (Passage other : passage.after) {
        other.wanted = Math.min(other.wanted, passage.departure - lead);
        passage.departure = Math.max(passage.departure, other.arrival);
      }
      Leg leg = passage.move.leg();
      passage.arrival = Math.max(passage.arrival, passage.departure + leg.length() / leg.speed());
    }
    finishes[passage.robot] = Math.max(finishes[passage.robot], passage.arrival);
  }

  public int robots() {
    return fleet.size();
  }

  public Itinerary itinerary(int robot) {
    return fleet.get(robot);
  }

  public double departure(int robot, int move) {
    return passages.get(robot).get(move).departure;
  }

  public double arrival(int robot, int move) {
    return passages.get(robot).get(move).arrival;
  }

  /** When a robot has parked, and faces its final yaw. */
  public double finish(int robot) {
    return finishes[robot];
  }

  /**
   * When a robot has made so many moves. Where it stays or ends there, it then stands and faces its
   * yaw.
   */
  public double stands(int robot, int moves) {
    List<Passage> own = passages.get(robot);
    if (moves == own.size()) {
      return finishes[robot];
    }
    return own.get(moves).stays != Passage.UNKNOWN
        ? own.get(moves).stays
        : moves == 0 ? 0 : own.get(moves - 1).arrival;
  }

  /** The sum of all finishes. */
  public double cost() {
    return Arrays.stream(finishes).sum();
  }

  public double makespan() {
    return Arrays.stream(finishes).max().orElse(0);
  }

  /**
   * Until when a robot may take its time over some moves, because the next is not open before then.
   * It is 0 if that would hold up another robot.
   */
  public double slackUntil(int robot, int firstMove, int nextMove) {
    List<Passage> own = passages.get(robot);
    double opens = nextMove < own.size() ? own.get(nextMove).opens() : 0;
    for (int move = firstMove; opens > 0 && move < nextMove; move++) {
      opens = own.get(move).wanted < opens ? 0 : opens;
    }
    return opens;
  }
}
