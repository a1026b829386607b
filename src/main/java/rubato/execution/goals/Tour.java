package rubato.execution.goals;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ways through a job's stops from one on, for robots of one size and load. */
final class Tour {
  private final List<Travel.@Nullable Table> tables;
  private final double[] onward;

  /**
   * Takes two things for each spot of that stop.
   *
   * @param tables null where such a robot cannot stand
   * @param onward the least metres from there through the later stops
   */
  Tour(List<Travel.@Nullable Table> tables, double[] onward) {
    this.tables = tables;
    this.onward = onward;
  }

  double onward(int spot) {
    return onward[spot];
  }

  /** Metres to a spot. Infinite if no open lanes lead there. */
  double approach(int spot, Ways.Start start) {
    Travel.Table table = tables.get(spot);
    return table == null ? Double.POSITIVE_INFINITY : table.from(start.at(), start.exits());
  }

  /** Metres by way of a spot to the end. */
  double through(int spot, Ways.Start start) {
    return approach(spot, start) + onward[spot];
  }

  /** The spot by which that is least. */
  int best(Ways.Start start) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int spot = 0; onward.length > 1 && spot < onward.length; spot++) {
      double metres = through(spot, start);
      best = metres < least ? spot : best;
      least = Math.min(least, metres);
    }
    return best;
  }
}
