package rubato.execution.traffic;

import rubato.model.Point;
import rubato.model.Robot;
import rubato.model.geometry.Hold;
import rubato.model.geometry.Segments;
import rubato.model.work.Area;

/** Floor that no hold covers, and that robots must keep off. */
sealed interface Obstacle {
  /** Metres by which a lane may near an obstacle, and still count as leading away. */
  double NEARER = 2e-3;

  /** Covers all of it. */
  Hold bounds();

  /** Whether it keeps a robot from a lane, of which it has driven as far as a point. */
  boolean hinders(Robot robot, Hold lane, Point from);

  /** Why a robot that is heading for it is halted. */
  String why();

  /**
   * A robot's body, or a blocked way. Driving away from it is always allowed.
   *
   * @param spared the robot that it does not bar: whose body it is, or who may try a blocked way
   * @param only the one robot that it bars, or empty for all
   */
  record Thing(Hold bounds, String spared, String only, String why) implements Obstacle {
    Thing(Hold bounds, String spared, String why) {
      this(bounds, spared, "", why);
    }

    @Override
    public boolean hinders(Robot robot, Hold lane, Point from) {
      return !spared.equals(robot.name())
          && (only.isEmpty() || only.equals(robot.name()))
          && bounds.overlaps(lane)
          && Segments.distance(bounds.from(), bounds.to(), from, lane.to())
              < from.distanceToSegment(bounds.from(), bounds.to()) - NEARER;
    }
  }

  /** An area that a person has closed. A robot whose centre is inside may leave by any way. */
  record Closed(Area area) implements Obstacle {
    @Override
    public Hold bounds() {
      return area.bounds();
    }

    @Override
    public boolean hinders(Robot robot, Hold lane, Point from) {
      double before = area.distanceTo(from, from);
      double nearest = area.distanceTo(from, lane.to());
      return before > 0 && (nearest == 0 || nearest < Math.min(lane.radius(), before) - NEARER);
    }

    @Override
    public String why() {
      return "the area '" + area.name() + "' is closed";
    }
  }
}
