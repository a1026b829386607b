package rubato.bench;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.PlanValidator;
import rubato.model.Problem;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;
import rubato.search.Planners;

/**
 * One of Rubato's planners. Each run has a new one, so that no run profits from another's cache.
 */
public record OwnPlanner(String name, PlannerOptions options) implements Contender {
  private static final Pattern SPEC =
      Pattern.compile("([a-z-]+)(?::w=(\\d+(?:\\.\\d+)?))?(?::B=(\\d{1,9}|inf))?");

  /** Reads a name such as {@code ccbs}, {@code ls-rmstar:w=1.5} or {@code ma-cbs:B=inf}. */
  public static OwnPlanner parse(String spec, long seed) {
    Matcher parts = SPEC.matcher(spec);
    if (!parts.matches()) {
      throw new BadInputException(
          "cannot read the planner '" + spec + "'; write NAME, NAME:w=1.5 or ma-cbs:B=10");
    }
    PlannerOptions options = PlannerOptions.of(PlannerKind.named(parts.group(1))).withSeed(seed);
    if (parts.group(2) != null) {
      options = options.withInflation(Double.parseDouble(parts.group(2)));
    }
    if (parts.group(3) != null) {
      options = options.withMergeThreshold(PlannerOptions.parseThreshold(parts.group(3)));
    }
    return new OwnPlanner(spec, options);
  }

  @Override
  public Run run(DataFolder data, Instance instance, double timeLimit) {
    Problem problem = data.problem(instance);
    long start = System.nanoTime();
    PlanResult result =
        Planners.create(options).plan(problem, Limits.seconds(timeLimit, System::nanoTime));
    double seconds = (System.nanoTime() - start) / 1e9;
    if (result instanceof PlanResult.Solved solved && seconds <= timeLimit) {
      PlanValidator.require(problem, solved.plan());
      return new Run(
          instance,
          name,
          Run.Status.SOLVED,
          seconds,
          Micros.toSeconds(solved.plan().cost()),
          Micros.toSeconds(solved.lowerBound()),
          solved.expanded());
    }
    return Run.without(
        instance,
        name,
        result instanceof PlanResult.NoSolution ? Run.Status.NO_SOLUTION : Run.Status.LIMIT_REACHED,
        seconds);
  }
}
