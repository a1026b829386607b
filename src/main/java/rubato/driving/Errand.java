package rubato.driving;

import java.util.ArrayList;
import java.util.List;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.geometry.Angles;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;

/**
 * What a path controller is given at one time: a turn on the spot, or a stretch that it can follow
 * within its room. Controllers cut corners, and some never start on a path behind them, so a corner
 * is a stop and a turn.
 *
 * <p>They also finish early, so a path goes on beyond its stop by that much.
 */
sealed interface Errand {
  /** What is left to do, in metres or their worth in radians. It falls as the robot gets on. */
  double left(Pose pose);

  /** Metres from its stop, or radians from its yaw. */
  double miss(Pose pose);

  List<Pose> path(Pose pose, Habits habits);

  /** A turn to a yaw. */
  record Turn(double yaw) implements Errand {
    private static final double METRES_PER_RADIAN = 0.5;

    /** Nearer to half a circle, the controller might turn the other way. */
    private static final double WIDEST = 3;

    @Override
    public double left(Pose pose) {
      return METRES_PER_RADIAN * miss(pose);
    }

    @Override
    public double miss(Pose pose) {
      return Math.abs(Angles.between(pose.yaw(), yaw));
    }

    @Override
    public List<Pose> path(Pose pose, Habits habits) {
      double angle = Angles.between(pose.yaw(), yaw);
      double asked = Math.copySign(Math.min(WIDEST, Math.abs(angle) + habits.yawFinish()), angle);
      var end = new Pose(pose.position(), Angles.wrap(pose.yaw() + asked));
      return List.of(end, end);
    }
  }

  /**
   * Legs with no corner between them that the robot would have to stop at.
   *
   * @param until counting all that the robot ever drove, how many legs it has driven at the end
   * @param beyond metres that the path may go on past its stop, which is the robot's tolerance
   * @param shortBy metres before its stop at which the robot is to stand for now
   */
  record Stretch(List<Leg> legs, long until, double beyond, double shortBy, double acceleration)
      implements Errand {
    /** Metres between poses. Controllers expect a dense path. */
    private static final double STEP = 0.05;

    /** Metres ahead at which a robot aims. Nearer to its stop, it is sent straight there. */
    private static final double AIM = 0.5;

    /** Seconds from a controller's finishing until the wheels hear of it. */
    private static final double LAG = 0.08;

    Leg last() {
      return legs.get(legs.size() - 1);
    }

    /** The lowest limit on the legs that are left, once the robot has driven so many in all. */
    double limit(long passed) {
      int driven = (int) Math.max(0, Math.min(legs.size() - 1, legs.size() - (until - passed)));
      return legs.stream().skip(driven).mapToDouble(Leg::limit).min().orElseThrow();
    }

    Point stop() {
      return last().to();
    }

    @Override
    public double left(Pose pose) {
      double astray = Math.abs(Angles.between(pose.yaw(), heading(pose.position())));
      return miss(pose) + Turn.METRES_PER_RADIAN * Math.max(0, astray - Handling.ALIGNED);
    }

    @Override
    public double miss(Pose pose) {
      return pose.position().distanceTo(stop());
    }

    /** What the robot should face to set out. */
    double heading(Point from) {
      return legs.get(0).rail() ? legs.get(0).bearing() : from.bearingTo(ahead(from, AIM, false));
    }

    /** The point so many metres along the line from the robot, past its stop only if allowed. */
    Point ahead(Point from, double metres, boolean pastStop) {
      List<Point> line = line(from);
      double left = metres;
      for (int i = 1; i < line.size(); i++) {
        double length = line.get(i - 1).distanceTo(line.get(i));
        if (left <= length || (pastStop && i == line.size() - 1)) {
          return line.get(i - 1).moved(line.get(i - 1).bearingTo(line.get(i)), left);
        }
        left -= length;
      }
      return stop();
    }

    private List<Point> line(Point from) {
      if (from.distanceTo(stop()) < AIM || legs.get(0).length() == 0) {
        return List.of(from, stop());
      }
      List<Point> line = new ArrayList<>();
      line.add(from.nearestOn(legs.get(0).from(), legs.get(0).to()));
      legs.forEach(leg -> line.add(leg.to()));
      return line;
    }

    @Override
    public List<Pose> path(Pose pose, Habits habits) {
      List<Point> line = new ArrayList<>(line(pose.position()));
      double bearing = line.get(line.size() - 2).bearingTo(stop());
      double speed = Math.min(habits.speed(), habits.finish() / habits.approach());
      double rolls =
          Math.min(speed * (LAG + speed / (2 * acceleration)), (miss(pose) - shortBy) / 2);
      double past = Math.max(0, Math.min(beyond, habits.finish() - rolls)) - shortBy;
      if (past < 0) {
        line = new ArrayList<>(List.of(pose.position(), stop()));
        bearing = pose.position().bearingTo(stop());
      }
      line.set(line.size() - 1, stop().moved(bearing, past));
      List<Pose> path = new ArrayList<>();
      for (int i = 1; i < line.size(); i++) {
        Point from = line.get(i - 1);
        Point to = line.get(i);
        int steps = (int) Math.ceil(from.distanceTo(to) / STEP);
        for (int step = 0; step < steps; step++) {
          path.add(new Pose(from.towards(to, (double) step / steps), from.bearingTo(to)));
        }
      }
      path.add(new Pose(line.get(line.size() - 1), bearing));
      return path;
    }
  }
}
