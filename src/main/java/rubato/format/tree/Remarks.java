package rubato.format.tree;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import rubato.format.text.Where;
import rubato.model.BadInputException;

/** Gathers what is to be said about a file: every problem, and one warning of each kind. */
public final class Remarks {
  private static final int MAX_PROBLEMS = 100;
  private static final int MAX_LINES = 5;

  /** The first case of a warning, and where all of its cases are. */
  private record Cases(String first, List<Where> all) {}

  private final Consumer<String> warnings;
  private final Set<String> problems = new LinkedHashSet<>();
  private final Map<String, Cases> casesByOutcome = new LinkedHashMap<>();

  public Remarks(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** The step's result, or nothing if it has a problem, which is kept for {@link #report}. */
  public <T> Optional<T> attempt(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (BadInputException problem) {
      problems.add(String.valueOf(problem.getMessage()));
      return Optional.empty();
    }
  }

  public void check(Runnable step) {
    attempt(
        () -> {
          step.run();
          return true;
        });
  }

  public void problem(Where where, String message) {
    problems.add(where + ": " + message);
  }

  /**
   * Notes something that is not taken as it is written.
   *
   * @param outcome what Rubato does about it; cases with the same outcome share one warning
   */
  public void warn(Where where, String fact, String outcome) {
    casesByOutcome
        .computeIfAbsent(
            outcome, unused -> new Cases(where + ": " + fact + "; " + outcome, new ArrayList<>()))
        .all()
        .add(where);
  }

  /** Hands on the warnings, and throws the problems, one on each line. */
  public void report() {
    casesByOutcome.values().forEach(cases -> warnings.accept(cases.first() + others(cases.all())));
    casesByOutcome.clear();
    if (!problems.isEmpty()) {
      int unlisted = problems.size() - MAX_PROBLEMS;
      throw new BadInputException(
          problems.stream().limit(MAX_PROBLEMS).collect(Collectors.joining("\n"))
              + (unlisted > 0 ? " (and " + unlisted + " more problems)" : ""));
    }
  }

  private static String others(List<Where> all) {
    if (all.size() == 1) {
      return "";
    }
    List<String> lines =
        all.stream().skip(1).map(Where::line).distinct().sorted().map(String::valueOf).toList();
    return " (and "
        + (all.size() - 1)
        + " more like it, at "
        + (lines.size() == 1 ? "line " : "lines ")
        + String.join(", ", lines.subList(0, Math.min(lines.size(), MAX_LINES)))
        + (lines.size() > MAX_LINES ? ", ...)" : ")");
  }
}
