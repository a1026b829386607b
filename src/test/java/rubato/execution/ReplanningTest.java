package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Route;
import rubato.model.Spot;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** Searches are run by hand here, so that things can happen while one is under way. */
class ReplanningTest implements Commands {
  private final Roadmap roadmap = Roadmap.of(new Grid(List.of("..........", ".........."), 1));
  private final Deque<Runnable> searches = new ArrayDeque<>();
  private final Map<Integer, Point> bound = new HashMap<>();
  private final List<String> notes = new ArrayList<>();
  private final List<Pose> poses =
      new ArrayList<>(List.of(new Pose(0.5, 0.5, 0), new Pose(0.5, 1.5, 0)));
  private Planner planner = Planners.create(PlannerKind.LS_RMSTAR);
  private final Coordinator coordinator =
      new Coordinator(
          new Site(
              roadmap,
              0.2,
              Stream.of("a", "b")
                  .map(name -> new Site.Entry(new Robot(name, 0.2, 1, 2), false, Optional.empty()))
                  .toList()),
          Settings.DEFAULTS,
          new Planning(
              (problem, limits) -> planner.plan(problem, limits), Limits::none, searches::add),
          this);
  private final List<Trajectory> releases = new ArrayList<>();
  private long now;

  @Override
  public void released(int robot, Trajectory trajectory) {
    releases.add(trajectory);
  }

  @Override
  public void drive(int robot, Twist twist) {}

  @Override
  public void forecast(int robot, Trajectory trajectory) {
    bound.put(robot, trajectory.last().pose().position());
  }

  @Override
  public void note(Note note) {
    notes.add(note.text());
  }

  private void pass(double seconds) {
    for (long end = now + Micros.of(seconds); now < end; now += Micros.of(0.05)) {
      IntStream.range(0, 2).forEach(robot -> coordinator.pose(robot, poses.get(robot), now, now));
      coordinator.tick(now);
    }
  }

  private void finishSearch() {
    searches.remove().run();
    pass(0.2);
  }

  @Test
  void aPlanForAGoalThatHasSinceChangedIsNeverApplied() {
    coordinator.goal(0, new Goal(1, Spot.at(9.5, 0.5)));
    pass(1);
    coordinator.goal(0, new Goal(2, Spot.at(3.5, 0.5)));

    finishSearch();
    assertThat(coordinator.plansApplied()).isZero();
    finishSearch();

    assertThat(bound.get(0)).isEqualTo(new Point(3.5, 0.5));
  }

  @Test
  void aPlanMadeBeforeARobotWasMovedIsNeverApplied() {
    coordinator.goal(0, new Goal(1, Spot.at(9.5, 0.5)));
    pass(1);
    poses.set(1, new Pose(2.5, 0.5, 0));
    pass(0.1);

    finishSearch();

    assertThat(coordinator.plansApplied()).isZero();
    assertThat(coordinator.reports().get(0).released()).containsExactly(new Point(0.5, 0.5));
  }

  @Test
  void aRobotOffItsLaneKeepsWhatWasReleasedUntilItIsSeenAtRest() {
    coordinator.goal(0, new Goal(1, Spot.at(9.5, 0.5)));
    pass(1);
    finishSearch();
    List<Point> released = coordinator.reports().get(0).released();

    coordinator.pose(0, new Pose(0.5, 0.25, 0), now, now);
    LongStream.range(1, 100).forEach(tick -> coordinator.tick(now + Micros.of(0.1) * tick));

    assertThat(coordinator.reports().get(0).released()).isEqualTo(released).hasSize(4);
    assertThat(releases.get(releases.size() - 1).waypoints()).hasSize(1);
  }

  @Test
  void aRobotThatDrivesByItselfIsToldAgainUntilItHasItsGoalsYaw() {
    coordinator.goal(0, new Goal(1, Spot.at(0.5, 0.5, 2)));
    pass(1);
    releases.clear();

    pass(2.5);

    assertThat(releases).isNotEmpty().allMatch(trajectory -> trajectory.last().pose().yaw() == 2);
  }

  @Test
  void aPlanThatFailsTheValidatorReachesNoRobot() {
    planner =
        (problem, limits) ->
            new PlanResult.Solved(
                new Plan(
                    problem.tasks().stream()
                        .map(
                            task ->
                                Route.from(task.start())
                                    .move(task.graph().stateAt(11, 0), 0, 1)
                                    .build())
                        .toList()),
                PlannerKind.CCBS,
                1,
                1,
                1);
    coordinator.goal(0, new Goal(1, Spot.at(9.5, 0.5)));
    pass(1);

    searches.remove().run();
    pass(0.05);

    assertThat(coordinator.plansApplied()).isZero();
    assertThat(notes).anyMatch(note -> note.contains("internal error"));
  }

  @Test
  void aFailedSearchLeavesTheRunningPlanAlone() {
    coordinator.goal(0, new Goal(1, Spot.at(9.5, 0.5)));
    pass(1);
    finishSearch();
    coordinator.goal(1, new Goal(2, Spot.at(9.5, 1.5)));
    pass(0.1);
    List<Point> released = coordinator.reports().get(0).released();
    planner =
        (problem, limits) ->
            new PlanResult.LimitReached(PlanResult.Limit.TIME, "the time limit was reached", 0);
    finishSearch();
    pass(2.2);

    finishSearch();

    assertThat(bound.get(0)).isEqualTo(new Point(9.5, 0.5));
    assertThat(coordinator.reports().get(0).released()).isEqualTo(released).hasSizeGreaterThan(1);
  }
}
