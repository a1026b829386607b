package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rubato.execution.Planning;
import rubato.execution.Site;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.search.WorkClock;
import rubato.trajectory.Trajectory;

/** What searches cost in simulated time, and whom that holds up. */
class SearchTimeTest {
  private static final Roadmap ROADMAP =
      Roadmap.of(new Grid(List.of("........", "########", "........"), 1));

  private final Map<Integer, Double> pathAt = new HashMap<>();

  /** Robots a and b share the upper lane, and c has the lower one. */
  private Simulation simulate(Planner planner) {
    var simulation =
        Simulations.of(
            Site.of(
                ROADMAP,
                0.2,
                Stream.of("a", "b", "c").map(name -> new Robot(name, 0.2, 1, 2)).toList()),
            List.of(new Pose(0.5, 2.5, 0), new Pose(3.5, 2.5, 0), new Pose(0.5, 0.5, 0)),
            executor -> Planning.repeatable(planner, executor),
            Faults.NONE,
            1);
    simulation.observe(
        new Simulation.Observer() {
          @Override
          public void forecast(int robot, Trajectory trajectory) {
            pathAt.put(robot, simulation.seconds());
          }
        });
    simulation.runFor(2);
    return simulation;
  }

  private double secondsToPath(Simulation simulation, double x) {
    pathAt.clear();
    double given = simulation.seconds();
    Simulations.coordinator(simulation).goal(2, Spot.at(x, 0.5), outcome -> {});
    assertThat(simulation.runUntil(() -> pathAt.containsKey(2), 5)).isTrue();
    return pathAt.get(2) - given;
  }

  @Test
  void aSearchTakesAsLongAsItsWorkIsWorth() {
    Planner real = Planners.create(PlannerKind.LS_RMSTAR);
    Simulation simulation =
        simulate(
            (problem, limits) -> {
              PlanResult result = real.plan(problem, limits);
              WorkClock.charge(limits, WorkClock.STEPS_PER_SECOND * 3 / 2);
              return result;
            });

    assertThat(secondsToPath(simulation, 5.5)).isBetween(1.5, 1.7);
  }

  @Test
  void oneForAGoalThatIsNeverProvenImpossibleDelaysNoOther() {
    Planner real = Planners.create(PlannerKind.LS_RMSTAR);
    var fullLength = new AtomicInteger();
    Simulation simulation =
        simulate(
            (problem, limits) -> {
              PlanResult result = real.plan(problem, limits);
              while (result.found().isEmpty() && limits.timeUsed().getAsDouble() < 1) {
                Thread.onSpinWait();
              }
              fullLength.addAndGet(WorkClock.charged(limits) > Micros.of(1.9) ? 1 : 0);
              return result.found().isPresent()
                  ? result
                  : new PlanResult.LimitReached(PlanResult.Limit.TIME, "the time was up", 0);
            });
    Simulations.coordinator(simulation).goal(0, Spot.at(7.5, 2.5), outcome -> {});

    for (int trip = 0; trip < 30; trip++) {
      assertThat(secondsToPath(simulation, trip % 2 == 0 ? 1.5 : 0.5)).isLessThan(0.26);
      simulation.runFor(0.7 + 0.3 * (trip % 9));
    }

    assertThat(fullLength).hasValueGreaterThan(2);
    assertThat(Simulations.coordinator(simulation).reports().get(0).detail())
        .isEqualTo("no plan was found before the time was up");
  }
}
