package rubato.search;

import static org.assertj.core.api.Assertions.assertThat;
import static rubato.model.Drawn.drawn;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Task;

class PlannersTest {
  static Stream<PlannerKind> optimalPlanners() {
    return Arrays.stream(PlannerKind.values())
        .filter(kind -> kind != PlannerKind.AUTO && kind != PlannerKind.ANYTIME);
  }

  private static PlanResult.Solved solve(PlannerOptions options, Problem problem) {
    PlanResult result = Planners.create(options).plan(problem, Limits.none());
    assertThat(result).isInstanceOf(PlanResult.Solved.class);
    return (PlanResult.Solved) result;
  }

  private static double cost(PlannerKind kind, Problem problem) {
    return Micros.toSeconds(solve(PlannerOptions.of(kind), problem).plan().cost());
  }

  /** Robots with seeded starts, goals and speeds, on an open floor with pillars. */
  private static Problem crowd(int side, int robots, double turnRate) {
    Roadmap roadmap =
        Roadmap.of(
            new Grid(
                IntStream.range(0, side)
                    .mapToObj(row -> (row % 3 == 1 ? ".@." : "...").repeat(side / 3))
                    .toList(),
                1));
    var random = new Random(robots);
    int[] starts = random.ints(0, roadmap.placeCount()).distinct().limit(robots).toArray();
    int[] goals = random.ints(0, roadmap.placeCount()).distinct().limit(robots).toArray();
    return new Problem(
        IntStream.range(0, robots)
            .mapToObj(
                i -> {
                  MotionGraph graph =
                      MotionGraph.of(
                          roadmap,
                          new Robot("r" + i, 0.3, 1.0 / (1 + random.nextInt(9)), turnRate));
                  return new Task(
                      graph, graph.firstState(starts[i]), goals[i], OptionalDouble.empty());
                })
            .toList());
  }

  /** A wait that lasts until the second-smallest timestamp of the old state gives 12. */
  @ParameterizedTest
  @MethodSource("optimalPlanners")
  void firstRepairAWaitEndsAtTheEarliestArrivalInTheNewState(PlannerKind kind) {
    var problem =
        drawn(
                """
                #c.a
                Bb.#
                """)
            .goal('a', 1, 0)
            .goal('c', 1, 1)
            .secondsPerLane(1, 3, 1);

    assertThat(cost(kind, problem)).isEqualTo(11);
  }

  /** Pruning a state because another has earlier timestamps gives 27. */
  @ParameterizedTest
  @MethodSource("optimalPlanners")
  void secondRepairDominanceMindsHeldPlacesAndCost(PlannerKind kind) {
    var problem =
        drawn(
                """
                bC#
                cAa
                """)
            .goal('b', 0, 1)
            .secondsPerLane(1, 1, 5);

    assertThat(cost(kind, problem)).isEqualTo(26);
  }

  @ParameterizedTest
  @MethodSource("optimalPlanners")
  void leavingAGoalAgainMakesTheWaitCount(PlannerKind kind) {
    var problem =
        drawn(
                """
                a..bA
                ###.#
                """)
            .secondsPerLane(2, 1);

    assertThat(cost(kind, problem)).isEqualTo(8 + 9);
  }

  @ParameterizedTest
  @EnumSource(names = {"LS_RMSTAR", "CCBS", "MA_CBS"})
  void aDetourDoesNotKeepSlackThatItsLenderTakesBack(PlannerKind kind) {
    var problem =
        drawn(
                """
                .#acA.
                e....E
                #D...b
                .#d..C
                #.B..f
                """)
            .goal('f', 5, 2)
            .secondsPerLane(8, 5, 2, 3, 2, 6);

    assertThat(cost(kind, problem)).isEqualTo(85);
  }

  @ParameterizedTest
  @EnumSource(PlannerKind.class)
  void turnsTakeTheirTime(PlannerKind kind) {
    var problem =
        drawn(
                """
                A#
                .a
                """)
            .secondsPerQuarterTurn(3)
            .secondsPerLane(1);

    assertThat(cost(kind, problem)).isEqualTo(6 + 1 + 3 + 1);
  }

  @ParameterizedTest
  @EnumSource(PlannerKind.class)
  void aRingOfRobotsCannotRotate(PlannerKind kind) {
    var problem =
        drawn("ab\ndc")
            .goal('a', 1, 0)
            .goal('b', 1, 1)
            .goal('c', 0, 1)
            .goal('d', 0, 0)
            .secondsPerLane(1, 1, 1, 1);

    assertThat(Planners.create(kind).plan(problem, Limits.none()))
        .isInstanceOf(PlanResult.NoSolution.class);
  }

  @Test
  void aGoalBehindAWallNamesItsRobot() {
    assertThat(
            Planners.create(PlannerKind.AUTO)
                .plan(drawn("bB.a#A").secondsPerLane(1, 1), Limits.none()))
        .isEqualTo(new PlanResult.NoSolution("no lanes lead from the start to the goal of a", 0));
  }

  @ParameterizedTest
  @EnumSource(PlannerKind.class)
  void limitsAndCancellingAreToldApart(PlannerKind kind) {
    Problem problem = crowd(12, 60, Robot.INSTANT_TURNS);
    Planner planner = Planners.create(kind);

    assertThat(planner.plan(problem, new Limits(() -> 1, () -> false, 1L << 30)))
        .isInstanceOfSatisfying(
            PlanResult.LimitReached.class,
            stop -> assertThat(stop.limit()).isEqualTo(PlanResult.Limit.TIME));
    assertThat(planner.plan(problem, Limits.none().withMemory(30_000)))
        .isInstanceOfSatisfying(
            PlanResult.LimitReached.class,
            stop -> assertThat(stop.limit()).isEqualTo(PlanResult.Limit.MEMORY));
    var polls = new AtomicLong();
    assertThat(planner.plan(problem, Limits.none().withCancel(() -> polls.incrementAndGet() > 10)))
        .isInstanceOf(PlanResult.Cancelled.class);
  }

  @ParameterizedTest
  @MethodSource("optimalPlanners")
  @Tag("long")
  void aSearchThatOutgrowsItsMemoryStops(PlannerKind kind) {
    assertThat(
            Planners.create(kind)
                .plan(crowd(9, 45, Robot.INSTANT_TURNS), Limits.none().withMemory(5_000_000)))
        .isInstanceOfSatisfying(
            PlanResult.LimitReached.class,
            stop -> assertThat(stop.limit()).isEqualTo(PlanResult.Limit.MEMORY));
  }

  @Test
  void naiveSaysWhenItsUnitIsTooFine() {
    assertThat(
            Planners.create(PlannerKind.NAIVE_ASTAR)
                .plan(drawn("a..A\nb..B").secondsPerLane(3, 3.000001), Limits.none()))
        .isInstanceOfSatisfying(
            PlanResult.LimitReached.class,
            stop -> assertThat(stop.reason()).contains("0.000001 s is too fine"));
  }

  @Test
  void looseExpansionsDoNotGrowWithTheDurationsButNaiveOnesDo() {
    Problem coarse = drawn("a...A\nb...B").secondsPerLane(3, 7);
    Problem fine = drawn("a...A\nb...B").secondsPerLane(301, 703);

    assertThat(solve(PlannerOptions.of(PlannerKind.LS_ASTAR), fine).expanded())
        .isEqualTo(solve(PlannerOptions.of(PlannerKind.LS_ASTAR), coarse).expanded());
    assertThat(solve(PlannerOptions.of(PlannerKind.NAIVE_ASTAR), fine).expanded())
        .isGreaterThanOrEqualTo(4 * 703);
  }

  @Test
  @Tag("long")
  void optimalPlannersAgreeWhereExhaustiveSearchCannotGo() {
    for (int robots = 4; robots <= 8; robots++) {
      Problem problem = crowd(9, robots, Robot.INSTANT_TURNS);
      double optimum = cost(PlannerKind.CCBS, problem);

      assertThat(cost(PlannerKind.LS_RMSTAR, problem)).isEqualTo(optimum);
      assertThat(
              solve(PlannerOptions.of(PlannerKind.MA_CBS).withMergeThreshold(2), problem)
                  .plan()
                  .cost())
          .isEqualTo(Micros.of(optimum));
    }
  }

  @Test
  void autoUsesJointSearchForAFewAndFallsBackForACrowd() {
    PlanResult.Solved few = solve(PlannerOptions.of(PlannerKind.AUTO), crowd(12, 10, 1));
    PlanResult.Solved many = solve(PlannerOptions.of(PlannerKind.AUTO), crowd(9, 40, 1));

    assertThat(few.planner()).isEqualTo(PlannerKind.LS_RMSTAR);
    assertThat(few.provenRatio()).isBetween(1.0, 1.5);
    assertThat(many.planner()).isEqualTo(PlannerKind.ANYTIME);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ANYTIME"})
  void theSameSeedGivesTheSamePlan(PlannerKind kind) {
    Problem problem = crowd(9, 24, Robot.INSTANT_TURNS);
    PlannerOptions options = PlannerOptions.of(kind).withSeed(5);

    assertThat(solve(options, problem).plan()).isEqualTo(solve(options, problem).plan());
  }

  @Test
  void anytimeImprovesOnItsFirstPlanAndHandsInWhatItHasAtTheDeadline() {
    Problem problem = crowd(18, 80, Robot.INSTANT_TURNS);
    long first =
        solve(PlannerOptions.of(PlannerKind.ANYTIME).withInflation(100), problem).plan().cost();
    var polls = new AtomicLong();

    PlanResult result =
        Planners.create(PlannerKind.ANYTIME)
            .plan(
                problem, new Limits(() -> polls.incrementAndGet() / 5000.0, () -> false, 1L << 30));

    assertThat(polls.get()).isBetween(4750L, 5000L);
    assertThat(((PlanResult.Solved) result).plan().cost()).isLessThan(first * 3 / 4);
  }
}
