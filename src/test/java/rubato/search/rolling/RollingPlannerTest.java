package rubato.search.rolling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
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
import rubato.search.Conflicts;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;

/** Windows by themselves, for robots that drive each route to its end before the next window. */
class RollingPlannerTest {
  private static final String ONE_AISLE =
      """
      .....############.....
      .....############.....
      ......................
      .....############.....
      .....############.....
      """;

  private final List<Traveller> fleet = new ArrayList<>();
  private final Set<String> makers = new TreeSet<>();
  private RollingPlanner planner = new RollingPlanner(PlannerOptions.of(PlannerKind.AUTO));
  private Roadmap roadmap;
  private int rows;
  private long clock;

  private void floor(String drawing) {
    rows = (int) drawing.lines().count();
    roadmap = Roadmap.of(new Grid(drawing.lines().toList(), 1)).withTolerance(0.3);
  }

  private int place(int column, int row) {
    return roadmap.nearestPlace(new Point(column + 0.5, rows - row - 0.5));
  }

  private Traveller.Stop stop(int column, int row, double seconds) {
    return new Traveller.Stop(new Object(), place(column, row), Micros.of(seconds));
  }

  private void add(double radius, int column, int row, Traveller.Stop... stops) {
    MotionGraph graph = MotionGraph.driven(roadmap, new Robot("r" + fleet.size(), radius, 1, 3));
    fleet.add(
        standing(fleet.size(), graph, graph.firstState(place(column, row)), List.of(stops), true));
  }

  private static Traveller standing(
      int id, MotionGraph graph, int state, List<Traveller.Stop> stops, boolean fresh) {
    return new Traveller(
        id, graph, Route.from(state).build(), 0, 0, fresh, stops, 0, 1, place -> false);
  }

  /** Plans one, validates it, and drives it. */
  private RollingPlanner.Result window() {
    RollingPlanner.Result result =
        planner.plan(
            fleet, new RollingPlanner.Occasion(0, clock, false, 0.15, Set.of()), Limits.none());
    clock += Micros.of(2);
    List<Task> tasks = new ArrayList<>();
    List<Route> routes = new ArrayList<>();
    for (Traveller one : List.copyOf(fleet)) {
      RollingPlanner.Outlook outlook = result.outlooks().get(one.id());
      Route route = outlook.route();
      Optional.ofNullable(outlook.maker()).ifPresent(makers::add);
      routes.add(route.withoutStays());
      tasks.add(
          new Task(
              one.graph(),
              one.keptState(),
              one.graph().place(route.lastState()),
              OptionalDouble.empty()));
      List<String> made = stays(one, route);
      assertThat(made)
          .as("the stays of r%d", one.id())
          .isEqualTo(
              one.stops().stream()
                  .limit(made.size())
                  .map(stop -> stop.place() + " " + stop.stay())
                  .toList());
      fleet.set(
          one.id(),
          standing(
              one.id(),
              one.graph(),
              route.lastState(),
              one.stops().stream().skip(made.size()).toList(),
              false));
    }
    PlanValidator.require(new Problem(tasks), new Plan(routes));
    return result;
  }

  private static List<String> stays(Traveller one, Route route) {
    return IntStream.range(0, route.moveCount())
        .filter(route::isStay)
        .mapToObj(
            k -> one.graph().place(route.state(k)) + " " + (route.arrival(k) - route.departure(k)))
        .toList();
  }

  private void assertAllGetThrough(int windows) {
    for (int left = windows;
        left > 0 && fleet.stream().anyMatch(one -> !one.stops().isEmpty());
        left--) {
      window();
    }
    assertThat(fleet).allMatch(one -> one.stops().isEmpty());
  }

  @Test
  void oneWindowTakesASmallFleetThroughAllItsStops() {
    floor(ONE_AISLE);
    add(0.2, 0, 0, stop(21, 0, 5), stop(0, 4, 5), stop(21, 4, 1));
    add(0.2, 21, 2, stop(0, 4, 5), stop(21, 0, 5));

    RollingPlanner.Result result = window();

    assertThat(result.outlooks()).allMatch(RollingPlanner.Outlook::complete);
    assertThat(fleet).allMatch(one -> one.stops().isEmpty());
    assertThat(result.conflicts().groups()).isPositive().isEqualTo(result.conflicts().settled());
  }

  @Test
  void aNearRobotUsesAStationBeforeAFarOneThatAskedFirst() {
    floor(ONE_AISLE);
    add(0.2, 0, 0, stop(21, 0, 5));
    add(0.2, 20, 1, stop(21, 0, 5));

    List<RollingPlanner.Outlook> outlooks = window().outlooks();

    assertThat(firstStay(outlooks.get(1).route())).isLessThan(5);
    assertThat(firstStay(outlooks.get(0).route())).isLessThan(30);
  }

  @Test
  void aRobotThatCannotGetPastAnIdleOneIsInAJam() {
    floor("......");
    add(0.2, 0, 0, stop(5, 0, 1));
    add(0.2, 1, 0);

    window();

    assertThat(window().outlooks())
        .extracting(RollingPlanner.Outlook::jammed)
        .containsExactly(true, false);
  }

  @Test
  void robotsBehindOneThatHasWorkToDoOnlyQueue() {
    floor("......");
    add(0.2, 3, 0, stop(5, 0, 1));
    add(0.2, 4, 0, stop(5, 0, 1));
    add(0.2, 5, 0, stop(5, 0, 1));

    List<RollingPlanner.Outlook> outlooks = window().outlooks();

    assertThat(outlooks.subList(0, 2)).allMatch(RollingPlanner.Outlook::blocked);
    assertThat(outlooks).noneMatch(RollingPlanner.Outlook::jammed);
  }

  private static double firstStay(Route route) {
    return Micros.toSeconds(
        route.departure(
            IntStream.range(0, route.moveCount()).filter(route::isStay).findFirst().orElseThrow()));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 6})
  void queuesThatMeetHeadOnInAnAisleBothGetThrough(int length) {
    floor(ONE_AISLE);
    for (int i = 0; i < length; i++) {
      add(0.2, 10 - i, 2, stop(21 - i / 5, i % 5, 1));
      add(0.2, 11 + i, 2, stop(i / 5, i % 5, 1));
    }

    assertAllGetThrough(30);
  }

  @Test
  void soDoRobotsThatHoldMoreThanTheirPlaces() {
    floor(ONE_AISLE);
    for (int i = 0; i < 3; i++) {
      add(0.3, 9 - 2 * i, 2, stop(21, 2 * i, 1));
      add(0.3, 11 + 2 * i, 2, stop(0, 2 * i, 1));
    }

    assertAllGetThrough(30);
  }

  @Test
  void aRowOfIdleRobotsThatIsTooLongForAGroupIsPushedOutOfAnAisle() {
    floor(ONE_AISLE);
    add(0.2, 4, 2, stop(21, 2, 1));
    IntStream.range(5, 15).forEach(column -> add(0.2, column, 2));

    Conflicts first = window().conflicts();

    assertAllGetThrough(30);
    assertThat(makers).contains("push");
    assertThat(first).isEqualTo(new Conflicts(1, 0));
  }

  @Test
  void aStayThatHasBegunIsWaitedFor() {
    floor(ONE_AISLE);
    add(0.2, 4, 2, stop(21, 2, 1));
    add(0.2, 9, 2, stop(9, 2, 40));
    Traveller one = fleet.get(1);
    Route staying = one.route().extend().move(one.keptState(), 0, Micros.of(40)).build();
    fleet.set(
        1,
        new Traveller(1, one.graph(), staying, 1, 1, false, one.stops(), 0, 1, one.mayNotStand()));

    List<RollingPlanner.Outlook> outlooks = window().outlooks();

    assertThat(outlooks.get(1).route().first(1)).isEqualTo(staying);
    assertThat(firstStay(outlooks.get(0).route())).isBetween(52.0, 62.0);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "LS_RMSTAR"})
  void randomJobsAreAllDoneOnValidRoutes(PlannerKind kind) {
    floor(".........\n.###.###.\n.........\n.###.###.\n.........");
    for (int seed = 0; seed < 10; seed++) {
      var random = new SplittableRandom(seed);
      planner = new RollingPlanner(PlannerOptions.of(kind));
      fleet.clear();
      for (int robot = 0; robot < 6; robot++) {
        add(
            0.2,
            robot,
            robot % 3 * 2,
            IntStream.range(0, random.nextInt(4))
                .mapToObj(
                    k -> stop(random.nextInt(9), 2 * random.nextInt(3), 1 + random.nextInt(8)))
                .toArray(Traveller.Stop[]::new));
      }
      assertAllGetThrough(20);
    }

    assertThat(makers).contains("ls-rmstar");
    assertThat(makers.contains("sipp")).isEqualTo(kind == PlannerKind.AUTO);
  }
}
