package rubato.execution;

import java.util.List;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.PassingOrder;
import rubato.execution.traffic.Visit;
import rubato.model.geometry.HoldIndex;

/** Checks the invariants of a coordinator's passing order, with geometry alone. */
public final class LiveOrder {
  private Coordinator checked;
  private long version;

  /** Has a robot told again what is released to it. */
  public static void repeatRelease(Coordinator coordinator, int robot) {
    coordinator.parts().pilot.announce(coordinator.parts().roster.get(robot));
  }

  public void check(Coordinator coordinator) {
    Parts parts = coordinator.parts();
    PassingOrder order = parts.routes.order;
    boolean changed = coordinator != checked || order.version() != version;
    checked = coordinator;
    version = order.version();
    var index = new HoldIndex<Visit>();
    for (Vehicle vehicle : parts.roster.all()) {
      List<Visit> route = order.route(vehicle.id());
      require(
          route.isEmpty() != vehicle.isOnRoadmap(), "has a route off the roadmap", vehicle.id());
      int end = changed ? route.size() : Math.min(route.size(), order.released(vehicle.id()) + 1);
      for (int i = 0; i < end; i++) {
        Visit visit = route.get(i);
        require(i == 0 || visit.rank >= route.get(i - 1).rank, "sets out in disorder", visit.robot);
        for (HoldIndex.Entry<Visit> other : index.overlapping(visit.hold)) {
          if (other.owner().robot != visit.robot) {
            require(
                other.owner().rank != visit.rank, "holds floor together with another", visit.robot);
            requireWayClears(
                order,
                other.owner().rank < visit.rank ? other.owner() : visit,
                other.owner().rank < visit.rank ? visit : other.owner());
          }
        }
        index.add(visit.hold, visit);
      }
    }
  }

  private static void requireWayClears(PassingOrder order, Visit first, Visit second) {
    Visit last = order.lastVisit(first.robot);
    require(
        last.rank > second.rank || !last.arrived().hold.overlaps(second.hold),
        "waits for floor on which another will park",
        second.robot);
  }

  private static void require(boolean holds, String fault, int robot) {
    if (!holds) {
      throw new AssertionError("robot " + robot + " " + fault);
    }
  }
}
