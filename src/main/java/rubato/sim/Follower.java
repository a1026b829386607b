package rubato.sim;

import java.util.List;
import rubato.model.Micros;
import rubato.model.Pose;
import rubato.model.Velocity;
import rubato.model.Waypoint;
import rubato.model.geometry.Angles;
import rubato.trajectory.Trajectory;

/**
 * The software of a robot that drives by itself. It does what the trajectory's times and velocities
 * say, and corrects its errors by Kanayama's law. Its clock slows while it is behind. Being the
 * robot's own, it allows for the lag and the dead band of its motors.
 */
final class Follower {
  /** Metres and radians. */
  private static final double FAR_BEHIND = 0.05;

  private static final double TURNED_AWAY = 0.2;

  /** Per second. */
  private static final double GAIN = 2;

  private final Body body;
  private final Flaws flaws;
  private List<Waypoint> waypoints = List.of();
  private double clock;
  private double pace = 1;
  private long newest;

  Follower(Body body, Flaws flaws) {
    this.flaws = flaws;
    this.body = body;
  }

  /** Takes a trajectory, unless it has a newer one. */
  void follow(Trajectory trajectory, long stamp, long now) {
    if (stamp >= newest) {
      newest = stamp;
      waypoints = trajectory.waypoints();
      // A robot that has not been on its way meanwhile begins where it is.
      clock = timeOfNearest(now - stamp);
    }
  }

  /** The time, up to the one that is due, at which the trajectory is nearest to the robot. */
  private double timeOfNearest(long due) {
    Pose pose = body.pose();
    double best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (double time = 0;
        waypoints.size() > 1
            && Micros.of(time) <= Math.min(due, waypoints.get(waypoints.size() - 1).time());
        time += Simulation.STEP) {
      Pose then = at(time).pose();
      double off =
          pose.position().distanceTo(then.position()) / FAR_BEHIND
              + Math.abs(Angles.between(pose.yaw(), then.yaw())) / TURNED_AWAY;
      best = off <= least ? time : best;
      least = Math.min(least, off);
    }
    return best;
  }

  void forget() {
    waypoints = List.of();
  }

  void step(double seconds) {
    if (waypoints.size() < 2) {
      body.commandExactly(Velocity.ZERO);
      return;
    }
    Pose wanted = at(clock).pose();
    Velocity feed = at(clock + pace * (seconds + flaws.lag())).velocity();
    Pose pose = body.pose();
    var off =
        new Velocity(
            wanted.position().x() - pose.position().x(),
            wanted.position().y() - pose.position().y(),
            Angles.between(pose.yaw(), wanted.yaw()));
    double ahead = off.along(pose.yaw());
    double left = off.along(pose.yaw() + Math.PI / 2);
    boolean slides = body.robot().holonomic();
    double behind =
        Math.max(
            Math.abs(off.turn()) / TURNED_AWAY,
            (slides ? off.along(Math.atan2(feed.y(), feed.x())) : ahead) / FAR_BEHIND);
    pace = Math.max(0, Math.min(1, 2 - behind));
    clock += pace * seconds;
    boolean ended = Micros.of(clock) >= waypoints.get(waypoints.size() - 1).time();
    if (ended && Math.hypot(ahead, slides ? left : 0) < 0.01 && Math.abs(off.turn()) < 0.04) {
      waypoints = List.of();
      body.commandExactly(Velocity.ZERO);
      return;
    }
    double gain = GAIN / (1 + 4 * flaws.lag());
    double speed = pace * feed.along(pose.yaw());
    double steering = Math.min(3 * gain * gain * Math.abs(speed), gain * gain / Math.abs(speed));
    body.commandExactly(
        slides
            ? new Velocity(
                speed + gain * ahead,
                pace * feed.along(pose.yaw() + Math.PI / 2) + gain * left,
                pace * feed.turn() + gain * off.turn())
            : new Velocity(
                speed + gain * ahead,
                0,
                pace * feed.turn() + 2 * gain * off.turn() + steering * left));
  }

  private Waypoint at(double seconds) {
    long time = Micros.of(seconds);
    int next = 1;
    while (next < waypoints.size() - 1 && waypoints.get(next).time() < time) {
      next++;
    }
    Waypoint a = waypoints.get(next - 1);
    Waypoint b = waypoints.get(next);
    double share = Math.min(1, (double) (time - a.time()) / (double) (b.time() - a.time()));
    return new Waypoint(
        time,
        a.place(),
        new Pose(
            a.pose().position().towards(b.pose().position(), share),
            a.pose().yaw() + share * Angles.between(a.pose().yaw(), b.pose().yaw())),
        new Velocity(
            between(a.velocity().x(), b.velocity().x(), share),
            between(a.velocity().y(), b.velocity().y(), share),
            between(a.velocity().turn(), b.velocity().turn(), share)));
  }

  private static double between(double from, double to, double share) {
    return from + share * (to - from);
  }
}
