package rubato.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rubato.model.PlanValidator;
import rubato.model.Problem;

/** Every planner against the exhaustive search, on the same seeded cases. */
@Tag("long")
class ExactnessTest {
  private record Known(String name, Problem problem, OptionalLong optimum, int ratio) {}

  private static final List<Known> CASES = new ArrayList<>();

  // Those whose optimum is another than under the paper's rule.
  private static int changedByTheFloor;

  @BeforeAll
  static void solveExhaustively() {
    int cases = Integer.getInteger("rubato.cases", 300);
    for (int[] batch : new int[][] {{1, cases}, {30, cases / 10}, {1000, cases / 25}}) {
      for (int seed = 0; seed < batch[1]; seed++) {
        TickCase drawn = TickCase.random(seed, batch[0]);
        Problem problem = drawn.toProblem();
        if (problem != null) {
          CASES.add(
              new Known(
                  "seed " + seed + ", ratio " + batch[0],
                  problem,
                  TickSearch.optimum(drawn),
                  batch[0]));
        }
      }
    }
    for (int seed = 0; seed < cases; seed++) {
      TickCase drawn = TickCase.onFloor(seed);
      Problem problem = drawn.toProblem();
      if (problem != null) {
        OptionalLong optimum = TickSearch.optimum(drawn);
        CASES.add(new Known("seed " + seed + " on a floor", problem, optimum, 1));
        changedByTheFloor +=
            optimum.isPresent() && !optimum.equals(TickSearch.optimum(drawn.roomy())) ? 1 : 0;
      }
    }
  }

  static Stream<PlannerOptions> planners() {
    Stream<PlannerOptions> merging =
        IntStream.of(0, 1, 10).mapToObj(PlannerOptions.of(PlannerKind.MA_CBS)::withMergeThreshold);
    return Stream.concat(
        merging,
        Arrays.stream(PlannerKind.values())
            .flatMap(
                kind ->
                    DoubleStream.of(1, 1.1, 1.5).mapToObj(PlannerOptions.of(kind)::withInflation)));
  }

  @Test
  void theCasesCoverWhatTheyShould() {
    assertThat(CASES).filteredOn(known -> known.optimum.isEmpty()).hasSizeGreaterThan(20);
    assertThat(changedByTheFloor).isGreaterThan(20);
    List<Known> solvable = CASES.stream().filter(known -> known.optimum.isPresent()).toList();
    assertThat(solvable).filteredOn(known -> known.ratio == 1000).hasSizeGreaterThan(3);
    assertThat(solvable)
        .filteredOn(known -> known.problem.tasks().get(0).robot().turnsTakeTime())
        .hasSizeGreaterThan(15);
    assertThat(solvable)
        .filteredOn(
            known ->
                known.problem.tasks().get(0).startPlace() == known.problem.tasks().get(0).goal())
        .hasSizeGreaterThan(30);
  }

  @ParameterizedTest
  @MethodSource("planners")
  void keepsItsGuarantee(PlannerOptions options) {
    boolean bounded = options.kind() != PlannerKind.ANYTIME && options.kind() != PlannerKind.AUTO;
    // A constraint tree grows exponentially on a few tight puzzles. It is cut off by counting
    // polls.
    boolean mayGiveUp = options.kind() == PlannerKind.CCBS;
    int gaveUp = 0;
    // The two inflations share the cases between them.
    List<Known> cases =
        IntStream.range(0, CASES.size())
            .filter(i -> options.inflation() == 1 || (i % 2 == 0) == (options.inflation() < 1.5))
            .mapToObj(CASES::get)
            .toList();
    for (Known known : cases) {
      var polls = new AtomicLong();
      var limits =
          new Limits(() -> mayGiveUp ? polls.incrementAndGet() / 3000.0 : 0, () -> false, 1L << 30);
      PlanResult result = Planners.create(options).plan(known.problem, limits);
      if (mayGiveUp && result instanceof PlanResult.LimitReached) {
        gaveUp++;
      } else if (known.optimum.isEmpty()) {
        assertThat(result).as(known.name).isInstanceOf(PlanResult.NoSolution.class);
      } else {
        assertThat(result).as(known.name).isInstanceOf(PlanResult.Solved.class);
        var solved = (PlanResult.Solved) result;
        long optimum = known.optimum.getAsLong() * TickCase.TICK;
        assertThat(PlanValidator.findFault(known.problem, solved.plan())).as(known.name).isEmpty();
        assertThat(solved.plan().cost())
            .as(known.name)
            .isBetween(
                optimum, bounded ? Math.round(optimum * options.inflation()) : Long.MAX_VALUE);
        assertThat(solved.provenBound()).as(known.name).isBetween(solved.lowerBound(), optimum);
      }
    }
    assertThat(gaveUp).isLessThanOrEqualTo(cases.size() / 50);
  }
}
