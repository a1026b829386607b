package rubato.execution.replanning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.traffic.Visit;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;

/** Whatever is kept of the courses, robots must be able to finish it and stay there. */
class CommitmentTest {
  private static final Roadmap ROADMAP =
      Roadmap.of(new Grid(List.of(".......", ".##.##.", ".......", ".#####.", "......."), 1))
          .withTolerance(0.2);
  private static final int ROBOTS = 7;

  private static List<Progress> planned(long seed) {
    var random = new SplittableRandom(seed);
    int[] starts = random.ints(0, ROADMAP.placeCount()).distinct().limit(ROBOTS).toArray();
    int[] goals = random.ints(0, ROADMAP.placeCount()).distinct().limit(ROBOTS).toArray();
    List<Task> tasks = new ArrayList<>();
    for (int robot = 0; robot < ROBOTS; robot++) {
      MotionGraph graph = MotionGraph.driven(ROADMAP, new Robot("r" + robot, 0.2, 1, 2));
      tasks.add(
          new Task(graph, graph.stateAt(starts[robot], 0), goals[robot], OptionalDouble.empty()));
    }
    Plan plan =
        Planners.create(PlannerKind.AUTO)
            .plan(new Problem(tasks), Limits.none())
            .found()
            .orElseThrow();
    return IntStream.range(0, ROBOTS)
        .mapToObj(
            robot ->
                new Progress(
                    Visit.along(robot, tasks.get(robot).graph(), plan.routes().get(robot)),
                    0,
                    0,
                    0))
        .toList();
  }

  private static void assertCanBeDriven(List<Progress> fleet, Map<Integer, Integer> lanes) {
    List<Progress> kept = fleet.stream().map(one -> one.first(lanes.get(one.robot()))).toList();
    SearchTimes.requireValid(kept, SearchTimes.of(kept).routes());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void whatBeginsSoonIsKeptUnlessItWaitsForARobotThatIsHeld(long seed) {
    List<Progress> fleet = planned(seed);
    SearchTimes times = SearchTimes.of(fleet);

    Map<Integer, Integer> free = Commitment.of(fleet, Set.of(), Micros.of(4));
    Map<Integer, Integer> held = Commitment.of(fleet, Set.of(0, 1), Micros.of(4));

    for (Progress one : fleet) {
      assertThat((long) free.get(one.robot()))
          .isEqualTo(
              Visit.along(one.robot(), one.graph(), times.routes().get(one.robot())).stream()
                  .skip(1)
                  .filter(visit -> visit.rank <= times.now() + Micros.of(4))
                  .count());
    }
    assertThat(held).containsEntry(0, 0).containsEntry(1, 0);
    assertCanBeDriven(fleet, held);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void aRobotKeepsItsWholeCourseWithAllThatItWaitsFor(long seed) {
    List<Progress> fleet = planned(seed);
    Map<Integer, Integer> lanes = Commitment.of(fleet, Set.of(), Micros.of(1));

    Commitment.extend(lanes, fleet, Set.of(0));

    assertThat(lanes).containsEntry(0, fleet.get(0).lanes());
    assertThat(fleet).anyMatch(one -> lanes.get(one.robot()) < one.lanes());
    assertCanBeDriven(fleet, lanes);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void nothingIsKeptBeyondALaneThatWaitsForARobotThatIsHeld(long seed) {
    List<Progress> fleet = planned(seed);

    assertCanBeDriven(fleet, Commitment.of(fleet, Set.of(0, 1), Micros.of(60)));
  }
}
