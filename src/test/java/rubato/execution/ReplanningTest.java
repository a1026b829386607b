package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Route;
import rubato.model.Spot;
import rubato.model.Task;
import rubato.model.work.Area;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.PlannerKind;

/** Searches are run by hand here, so that things can happen while one is under way. */
class ReplanningTest extends Rig {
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
    assertThat(isToldToStop(0)).isTrue();
  }

  @Test
  void aRobotThatDrivesByItselfIsToldAgainUntilItHasItsGoalsYaw() {
    coordinator.goal(0, new Goal(1, Spot.at(0.5, 0.5, 2)));
    pass(1);
    told.clear();

    pass(2.5);

    assertThat(told.get(0).last().pose().yaw()).isEqualTo(2);
  }

  @Test
  void aPlanInWhichRobotsCollideReachesNoRobot() {
    inLane(0.5, 2.5);
    Planner real = planner;
    planner =
        (problem, limits) ->
            new PlanResult.Solved(
                new Plan(
                    problem.tasks().stream()
                        .map(
                            task ->
                                real.plan(new Problem(List.of(task)), limits)
                                    .found()
                                    .orElseThrow()
                                    .routes()
                                    .get(0))
                        .toList()),
                PlannerKind.CCBS,
                1,
                1,
                1);
    closeLane("spill", 6.4, 6.6);
    send(0, 4.5, 1.5);
    searchesRun = false;
    pass(1);

    finishSearch();

    assertThat(coordinator.plansApplied()).isZero();
    assertThat(notes).anyMatch(note -> note.contains("invalid plan"));
  }

  @Test
  void norDoesOneWithALaneThatIsNotThere() {
    planner =
        (problem, limits) ->
            new PlanResult.Solved(
                new Plan(
                    problem.tasks().stream()
                        .map(
                            task ->
                                Route.from(task.start())
                                    .move(task.graph().stateAt(13, 0), 0, 1)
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
    coordinator
        .changes()
        .closeArea(new Area("wall", List.of(new Point(0, 1.2), new Point(12, 1.8))));
    put(1, 7.5, 0.5);
    send(0, 5.5, 0.5);
    pass(1);
    finishSearch();
    var calls = new AtomicInteger();
    planner =
        (problem, limits) -> {
          calls.incrementAndGet();
          return new PlanResult.LimitReached(
              PlanResult.Limit.TIME, "the time limit was reached", 0);
        };
    // No window gets b past a, so the planner is asked.
    send(1, 0.5, 0.5);
    searchesRun = true;
    obey(15);

    assertThat(calls).hasPositiveValue();
    assertThat(coordinator.lastOutcome(0).map(Goal.Outcome::end)).contains(Goal.End.REACHED);
    assertThat(report(1).detail()).isEqualTo("no plan was found before the time limit was reached");
  }

  @Test
  void whileASearchRunsNoMoreIsReleasedThanItKeeps() {
    setOff();
    send(1, 11.5, 1.5);
    pass(0.1);

    move(0, 3.5, 0.5);
    double fenced = releasedUpTo(0);
    assertThat(fenced).isLessThan(6);
    finishSearch();

    assertThat(coordinator.plansApplied()).isEqualTo(2);
    assertThat(releasedUpTo(0)).isGreaterThan(fenced);
  }

  @Test
  void noMoreOfARouteIsReleasedOnceItsGoalIsCancelled() {
    setOff();
    coordinator.cancel(0, new Goal(99, Spot.at(11.5, 0.5)), "another's");
    assertThat(report(0).goal()).isPresent();
    send(1, 11.5, 1.5);
    pass(0.1);

    coordinator.cancel(0, report(0).goal().orElseThrow(), "");
    move(0, 2.5, 0.5);
    finishSearch();

    assertThat(releasedUpTo(0)).isEqualTo(3.5);
  }

  @Test
  void aRobotThatBeginsAStayDuringASearchIsNotMovedByIt() {
    coordinator
        .changes()
        .closeArea(new Area("wall", List.of(new Point(3.2, 1.2), new Point(3.8, 1.8))));
    put(1, 2.5, 0.5);
    coordinator.jobs().submit(Job.of(Stop.at(Spot.at(3.5, 0.5), 100)).by("b"));
    pass(1);
    finishSearch();
    send(0, 11.5, 0.5);
    pass(0.1);

    move(1, 3.5, 0.5);
    pass(1);
    assertThat(status(1)).isEqualTo("staying");
    searchesRun = true;
    obey(4);

    assertThat(released(1)).containsExactly(new Point(3.5, 0.5));
    assertThat(report(0).detail()).startsWith("b blocks the way; it stays");
  }

  @Test
  void aSearchThatWasCancelledChangesNothing() {
    send(0, 11.5, 0.5);
    pass(1);
    searches.remove().run();

    coordinator.shutDown();
    pass(0.1);

    assertThat(coordinator.plansApplied()).isZero();
  }

  @Test
  void aPlanThroughARobotThatWasNotInTheSearchIsNeverApplied() {
    Planner real = planner;
    planner =
        (problem, limits) ->
            real.plan(
                new Problem(
                    problem.tasks().stream()
                        .map(
                            task ->
                                new Task(
                                    MotionGraph.driven(ROADMAP, task.graph().robot()),
                                    task.start(),
                                    task.goal(),
                                    task.goalYaw()))
                        .toList()),
                limits);
    put(1, 2.5, 0.5);
    pass(1);
    silent.add(1);
    pass(5);

    bound.clear();

    send(0, 5.5, 0.5);
    pass(0.2);
    finishSearch();

    assertThat(coordinator.plansApplied()).isZero();
    assertThat(bound).isEmpty();
    assertThat(released(0)).hasSize(1);
  }

  @Test
  void aPlanIsCutAtAnAreaThatWasClosedWhileItWasMade() {
    send(0, 11.5, 0.5);
    pass(1);
    coordinator.changes().closeArea(new Area("x", List.of(new Point(3.2, 0), new Point(3.8, 2))));
    pass(0.1);

    finishSearch();

    assertThat(bound.get(0)).isEqualTo(new Point(2.5, 0.5));
    assertThat(releasedUpTo(0)).isEqualTo(2.5);
  }

  @Test
  void aFleetAtRestThatThePlannerFailsForGetsAWindow() {
    letThePlannerFail();
    searchesRun = true;
    send(0, 11.5, 0.5);
    obey(14);

    assertThat(at(0)).isEqualTo(new Point(11.5, 0.5));
    assertThat(notes).containsExactly("planned a by ls-rmstar");
  }
}
