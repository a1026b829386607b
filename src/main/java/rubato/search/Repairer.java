package rubato.search;

import java.util.List;
import java.util.Map;
import java.util.Set;
import rubato.model.Route;
import rubato.model.Task;
import rubato.search.anytime.Repair;
import rubato.search.core.Budget;
import rubato.search.core.DistanceCache;

/**
 * Finds new routes for a few robots among others that keep theirs. It takes milliseconds and
 * disturbs little, but unlike a {@link Planner} it may miss a plan, and proves nothing.
 */
public final class Repairer {
  private final DistanceCache distances = new DistanceCache();

  /** The robot's time from start to goal with no other about; FOREVER if no lanes lead there. */
  public long soloTime(Task task) {
    return distances.tableFor(task).from(task.start());
  }

  /** Counts against some limits the distance tables that it has made since the last time. */
  public void chargeTables(Limits limits) {
    WorkClock.charge(limits, distances.takeWork());
  }

  /**
   * Tries to bring each wanted robot to its goal. A few that are parked in its way may get new
   * routes too.
   *
   * @param fleet routes that do not collide
   * @param now no new move starts before this time
   * @return the new routes, by index in the fleet; together with the rest they do not collide
   */
  public Map<Integer, Route> repair(
      List<Underway> fleet, List<Integer> wanted, long now, Limits limits) {
    return repair(fleet, wanted, Set.of(), now, limits);
  }

  /** The same, but some robots keep their routes whoever they are in the way of. */
  public Map<Integer, Route> repair(
      List<Underway> fleet, List<Integer> wanted, Set<Integer> fixed, long now, Limits limits) {
    distances.makeRoomFor(fleet.size());
    return new Repair(fleet, fixed, now, distances, new Budget(limits)).run(wanted);
  }
}
