package rubato.execution.traffic;

import com.carrotsearch.hppc.LongDoubleHashMap;
import java.util.Comparator;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Terrain;
import rubato.model.motion.Leg;

/** Makes visits into legs. Measuring a lane's distance from the walls is slow, so it is kept. */
final class Legs {
  private final Roadmap site;
  private double widestHold;
  private final LongDoubleHashMap clearances = new LongDoubleHashMap();

  Legs(Roadmap site) {
    this.site = site;
  }

  Leg of(Visit visit) {
    if (visit.leg == null) {
      visit.leg = Leg.of(visit.graph, visit.from, visit.place, roomAtWalls(visit));
    }
    return visit.leg;
  }

  /**
   * Metres that the robot can stray on its way to a visit before it meets a wall, up to its
   * tolerance.
   */
  double roomAtWalls(Visit visit) {
    Robot robot = visit.graph.robot();
    Terrain terrain = site.terrain().orElse(null);
    if (terrain == null || !site.isLaid(Math.max(visit.from, visit.place))) {
      return site.room(robot, visit.hold.from(), visit.at());
    }
    if (robot.radius() + site.tolerance(robot) > widestHold) {
      widestHold = robot.radius() + site.tolerance(robot);
      clearances.clear();
    }
    long ends = (long) visit.from << 32 | visit.place;
    if (!clearances.containsKey(ends)) {
      clearances.put(ends, terrain.clearance(visit.hold.from(), visit.at(), widestHold));
    }
    return Math.min(site.tolerance(robot), clearances.get(ends) - robot.radius());
  }

  /** A place that the site's roadmap has: that of a graph, or if it is a berth, one next to it. */
  int sitePlace(MotionGraph graph, int place) {
    Point at = graph.roadmap().position(place);
    return site.isLaid(place)
        ? place
        : graph
            .neighbours(place)
            .filter(site::isLaid)
            .boxed()
            .min(Comparator.comparingDouble(other -> at.distanceTo(site.position(other))))
            .orElseGet(() -> site.nearestPlace(at));
  }
}
