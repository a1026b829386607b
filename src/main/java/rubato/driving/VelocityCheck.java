package rubato.driving;

import rubato.model.Pose;
import rubato.model.Velocity;
import rubato.model.geometry.Angles;

/**
 * Says whether the velocities that come with a robot's poses can be believed. Many publishers leave
 * them zero, or give them in another frame, so they count only while they add up to the poses.
 */
final class VelocityCheck {
  private static final double WINDOW = 0.5;

  private double x;
  private double y;
  private double yaw;
  private double offX;
  private double offY;
  private double offYaw;
  private double seconds;
  private boolean moves;
  private boolean turns;

  /** Takes the change between two poses, and the velocity between them, in the map frame. */
  void add(Pose from, Pose to, Velocity velocity, double interval, Estimate known) {
    double dx = to.position().x() - from.position().x();
    double dy = to.position().y() - from.position().y();
    double turn = Angles.between(from.yaw(), to.yaw());
    x += dx;
    y += dy;
    yaw += turn;
    offX += dx - velocity.x() * interval;
    offY += dy - velocity.y() * interval;
    offYaw += turn - velocity.turn() * interval;
    seconds += interval;
    if (seconds >= WINDOW + 20 * known.noise()) {
      moves = agrees(moves, Math.hypot(x, y), Math.hypot(offX, offY), 0.005 + 4 * known.noise());
      turns = agrees(turns, Math.abs(yaw), Math.abs(offYaw), 0.02 + 4 * known.yawNoise());
      x = 0;
      y = 0;
      yaw = 0;
      offX = 0;
      offY = 0;
      offYaw = 0;
      seconds = 0;
    }
  }

  private static boolean agrees(boolean before, double change, double off, double scatter) {
    return off <= 0.15 * change + scatter && (before || change > 2 * scatter);
  }

  boolean believesSpeed() {
    return moves;
  }

  boolean believesTurnRate() {
    return turns;
  }
}
