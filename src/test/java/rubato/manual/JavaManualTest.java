package rubato.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rubato.execution.Commands;
import rubato.execution.Coordinator;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Settings;
import rubato.execution.Site;
import rubato.format.FleetFile;
import rubato.format.FloorFile;
import rubato.format.GoalFile;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.PlanValidator;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Task;
import rubato.model.Terrain;
import rubato.model.Trip;
import rubato.model.Waypoint;
import rubato.model.fit.FittedRoadmap;
import rubato.model.motion.DrivenTimes;
import rubato.model.work.Area;
import rubato.model.work.Job;
import rubato.model.work.Snapshot;
import rubato.model.work.Stop;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;
import rubato.search.Planners;
import rubato.search.WorkClock;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** Each row of the table in docs/java.md, as a program outside Rubato's packages would write it. */
class JavaManualTest implements Commands {
  private static final Robot QUICK = new Robot("quick", 0.2, 1, 2);
  private static final Robot SLOW = new Robot("slow", 0.2, 0.5, 2);
  private static final Grid GRID = new Grid(List.of("....", "...."), 1);
  private static final Roadmap HALL = Roadmap.of(GRID);
  private static final Planner PLANNER = Planners.create(PlannerKind.AUTO);

  private final List<String> stages = new ArrayList<>();
  private Pose pose = new Pose(0.5, 0.5, 0);
  private Pose releasedTo = pose;
  private long now;

  @TempDir Path folder;

  @Override
  public void drive(int robot, Twist twist) {}

  @Override
  public void released(int robot, Trajectory trajectory) {
    releasedTo = trajectory.last().pose();
  }

  @Override
  public void jobChanged(JobReport job) {
    stages.add(job.stage().label());
  }

  private static Plan solve(Problem problem) {
    Plan plan = PLANNER.plan(problem, WorkClock.limits(2)).found().orElseThrow();
    assertThat(PlanValidator.findFault(problem, plan)).isEmpty();
    return plan;
  }

  private static double seconds(MotionGraph graph, int from, int to) {
    return Micros.toSeconds(
        solve(
                new Problem(
                    List.of(new Task(graph, graph.stateAt(from, 0), to, OptionalDouble.empty()))))
            .cost());
  }

  private static Problem swap(Roadmap roadmap, Robot first) {
    return Problem.between(
        roadmap,
        List.of(
            new Trip(first, Spot.at(0.6, 0.5), Spot.at(3.4, 1.4)),
            new Trip(SLOW, Spot.at(3.4, 1.4), Spot.at(0.6, 0.5))));
  }

  @Test
  void aFleetFileGivesAProblem() {
    assertThat(FleetFile.read(Path.of("config/warehouse.yaml")).problem().tasks()).isNotEmpty();
  }

  @Test
  void tripsEndAtExactPointsAndAtTheTimesThatRobotsWillTake() {
    Roadmap fitted =
        FittedRoadmap.of(
            Terrain.of(new Grid(Collections.nCopies(40, ".".repeat(80)), 0.05), 0.08),
            List.of(QUICK, SLOW),
            0.1);
    Problem problem = swap(fitted.withTolerance(0.1), QUICK.withTolerance(0.12));

    DrivenTimes times =
        DrivenTimes.of(
            problem, solve(problem), List.of(new Pose(0.6, 0.5, 0), new Pose(3.4, 1.4, 0)));
    Waypoint last = Trajectory.of(times, 1, problem.tasks().get(1).startPlace()).last();

    assertThat(last.pose().position()).isEqualTo(new Point(0.6, 0.5));
    assertThat(Micros.toSeconds(last.time())).isGreaterThan(2.9 / 0.5);
  }

  @Test
  void lanesHaveLimitsGroupsAndTimesOfTheirOwn() {
    Roadmap limited =
        Roadmap.of(
            List.of(new Point(0, 0), new Point(2, 0)),
            List.of(new Lane(0, 1, 2, 0.5, 1, 0.3), new Lane(1, 0, 2)));
    var builder = new RoadmapBuilder();
    builder.lane(
        new Lane(
            builder.place(new Point(0, 0), Set.of()),
            builder.place(new Point(2, 0), Set.of("gate")),
            2),
        Set.of());

    assertThat(seconds(MotionGraph.of(limited, QUICK), 0, 1)).isEqualTo(4);
    assertThat(seconds(MotionGraph.of(limited, QUICK, lane -> Micros.of(7)), 0, 1)).isEqualTo(7);
    assertThat(seconds(MotionGraph.driven(limited, QUICK), 1, 0)).isGreaterThan(2);
    assertThat(builder.graph().groups(0, 1)).containsExactly("gate");
  }

  @Test
  void aSearchIsCancelledOrLimited() {
    Limits limits = Limits.seconds(10, System::nanoTime);
    Planner exact = Planners.create(PlannerOptions.of(PlannerKind.LS_RMSTAR).withInflation(1));

    assertThat(exact.plan(swap(HALL, QUICK), limits.withCancel(() -> true)))
        .isInstanceOf(PlanResult.Cancelled.class);
    assertThat(exact.plan(swap(HALL, QUICK), limits.withMemory(1)))
        .isInstanceOf(PlanResult.LimitReached.class);
  }

  private Coordinator coordinator() {
    var site =
        new Site(
            HALL,
            0.2,
            List.of(new Site.Entry(QUICK, false, Optional.empty())),
            Map.of("dock", Spot.at(3.5, 0.5)));
    return new Coordinator(
        site,
        Settings.DEFAULTS,
        new Planning(PLANNER, () -> WorkClock.limits(2), Runnable::run, Runnable::run),
        this);
  }

  /** The robot slides to the end of what is released to it. */
  private void run(Coordinator coordinator, double seconds) {
    for (long end = now + Micros.of(seconds); now < end; now += Micros.of(0.05)) {
      double left = pose.position().distanceTo(releasedTo.position());
      pose =
          left < 0.04
              ? releasedTo
              : new Pose(
                  pose.position().towards(releasedTo.position(), 0.04 / left), releasedTo.yaw());
      coordinator.pose(0, pose, now, now);
      coordinator.tick(now);
    }
  }

  @Test
  void aCoordinatorTakesGoalsAndChanges() {
    Coordinator coordinator = coordinator();
    List<Goal.End> ends = new ArrayList<>();
    run(coordinator, 2);

    coordinator.cancel(
        0, coordinator.goal(0, Spot.at(1.5, 0.5), outcome -> ends.add(outcome.end())), "not now");
    coordinator.goal(0, Spot.at(2.5, 0.5), outcome -> ends.add(outcome.end()));
    assertThat(coordinator.hasNews()).isTrue();
    run(coordinator, 8);
    coordinator.changes().setInService("quick", false);

    assertThat(ends).containsExactly(Goal.End.CANCELLED, Goal.End.REACHED);
    assertThat(coordinator.reports().get(0).status()).isEqualTo(RobotReport.Status.OUT_OF_SERVICE);
  }

  @Test
  void itsJobsAndAreasOutliveARestartInTwoFiles() {
    Path goals = folder.resolve("goals.json");
    Path floor = folder.resolve("floor.json");
    var spill = new Area("spill", List.of(new Point(1, 1.2), new Point(2, 2)));
    Coordinator first = coordinator();
    first.keepWith(
        (snapshot, done) -> {
          GoalFile.write(goals, snapshot.work());
          new FloorFile(snapshot.floor(), Map.of(), false).write(floor);
          done.run();
        });
    first.changes().closeArea(spill);
    first.jobs().submit(Job.of(Stop.at("dock", 10)));
    run(first, 10);

    Coordinator second = coordinator();
    second.restore(new Snapshot(GoalFile.readWork(goals), FloorFile.read(floor).state()), now);
    run(second, 12);

    assertThat(stages).containsExactly("queued", "going", "staying", "staying", "done");
    assertThat(second.changes().closedAreas()).containsExactly(spill);
  }
}
