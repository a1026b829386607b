package rubato.search;

import java.util.Arrays;
import rubato.model.BadInputException;

/** The planners, by the names that users give them. */
public enum PlannerKind {
  AUTO("auto"),
  LS_RMSTAR("ls-rmstar"),
  LS_MSTAR("ls-mstar"),
  LS_ASTAR("ls-astar"),
  NAIVE_ASTAR("naive-astar"),
  CCBS("ccbs"),
  MA_CBS("ma-cbs"),
  ANYTIME("anytime");

  private final String label;

  PlannerKind(String label) {
    this.label = label;
  }

  public static PlannerKind named(String label) {
    return Arrays.stream(values())
        .filter(kind -> kind.label.equals(label))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "there is no planner '"
                        + label
                        + "'; choose one of "
                        + Arrays.toString(values())));
  }

  @Override
  public String toString() {
    return label;
  }
}
