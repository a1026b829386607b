package rubato.search.crowd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.PlanValidator;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Route;
import rubato.model.Task;
import rubato.search.Limits;

/** Windows by themselves, for robots that drive just as planned. */
class CrowdWindowsTest {
  private final Crowd crowd = new Crowd();
  private final List<Traveller> fleet = new ArrayList<>();
  private final Map<Integer, Integer> arrivals = new HashMap<>();
  private Roadmap roadmap;
  private int rows;

  private void floor(String drawing) {
    rows = (int) drawing.lines().count();
    roadmap = Roadmap.of(new Grid(drawing.lines().toList(), 1)).withTolerance(0.3);
  }

  private int place(int column, int row) {
    return roadmap.nearestPlace(new Point(column + 0.5, rows - row - 0.5));
  }

  private void add(double radius, int from, Traveller.Errand errand, int goal) {
    MotionGraph graph = MotionGraph.driven(roadmap, new Robot("r" + fleet.size(), radius, 1, 3));
    fleet.add(
        new Traveller(
            fleet.size(), graph, Route.from(graph.firstState(from)).build(), 0, errand, goal, 0));
  }

  /** One window, and two seconds of driving. A robot that has arrived only makes way. */
  private void step(int second) {
    List<Crowd.Outlook> outlooks =
        crowd.planWindow(fleet, 0, Micros.of(second), Micros.of(2), false, Limits.none());
    List<Task> tasks = new ArrayList<>();
    for (Traveller one : List.copyOf(fleet)) {
      int end = outlooks.get(one.id()).route().lastState();
      tasks.add(
          new Task(
              one.graph(), one.kept().state(0), one.graph().place(end), OptionalDouble.empty()));
      boolean arrives =
          one.errand() == Traveller.Errand.CALL && one.graph().place(end) == one.goal();
      if (arrives) {
        arrivals.put(one.id(), second);
      }
      fleet.set(
          one.id(),
          new Traveller(
              one.id(),
              one.graph(),
              Route.from(end).build(),
              0,
              arrives ? Traveller.Errand.NONE : one.errand(),
              one.goal(),
              0));
    }
    PlanValidator.require(
        new Problem(tasks), new Plan(outlooks.stream().map(Crowd.Outlook::route).toList()));
  }

  private void run(int seconds) {

    IntStream.range(0, seconds / 2).forEach(window -> step(2 * window));
  }

  private static final String ONE_AISLE =
      """
      .....############.....
      .....############.....
      ......................
      .....############.....
      .....############.....
      """;

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 6})
  void queuesThatMeetHeadOnInAnAisleBothGetThrough(int length) {
    floor(ONE_AISLE);
    for (int i = 0; i < length; i++) {
      add(0.2, place(10 - i, 2), Traveller.Errand.CALL, place(21 - i / 5, i % 5));
      add(0.2, place(11 + i, 2), Traveller.Errand.CALL, place(i / 5, i % 5));
    }

    run(200);

    assertThat(arrivals).hasSize(2 * length);
  }

  @Test
  void soDoRobotsThatHoldMoreThanTheirPlaces() {
    floor(ONE_AISLE);
    for (int i = 0; i < 3; i++) {
      add(0.3, place(9 - 2 * i, 2), Traveller.Errand.CALL, place(21, 2 * i));
      add(0.3, place(11 + 2 * i, 2), Traveller.Errand.CALL, place(0, 2 * i));
    }

    run(200);

    assertThat(arrivals).hasSize(6);
  }

  @Test
  void aRowOfIdleRobotsIsPushedOutOfAnAisle() {
    floor(ONE_AISLE);
    add(0.2, place(4, 2), Traveller.Errand.CALL, place(21, 2));
    IntStream.range(5, 15).forEach(x -> add(0.2, place(x, 2), Traveller.Errand.NONE, 0));

    run(120);

    assertThat(arrivals).containsKey(0);
  }

  @Test
  void aLaneTowardsTheGoalIsProgressAndATurnIsNot() {
    floor(ONE_AISLE);
    MotionGraph graph = MotionGraph.driven(roadmap, new Robot("slow turner", 0.2, 1, 0.5));

    getsOn(graph, graph.stateAt(place(8, 2), Math.PI), 0);

    assertThat(getsOn(graph, graph.stateAt(place(8, 2), 0), 1)).as("a turn").isFalse();
    assertThat(getsOn(graph, graph.stateAt(place(9, 2), 0), 2)).as("a lane").isTrue();
  }

  private boolean getsOn(MotionGraph graph, int state, int second) {
    var robot =
        new Traveller(
            0, graph, Route.from(state).build(), 0, Traveller.Errand.CALL, place(21, 2), 0);
    return crowd
        .planWindow(List.of(robot), 0, Micros.of(second), Micros.of(2), false, Limits.none())
        .get(0)
        .getsOn();
  }

  @Test
  void aRobotThatStaysIsNeverPushed() {
    floor(ONE_AISLE);
    add(0.2, place(4, 2), Traveller.Errand.CALL, place(21, 2));
    add(0.2, place(8, 2), Traveller.Errand.NONE, 0);
    add(0.2, place(9, 2), Traveller.Errand.STAY, 0);

    run(80);

    assertThat(fleet.get(2).keptPlace()).isEqualTo(place(9, 2));
    assertThat(arrivals).isEmpty();
  }
}
