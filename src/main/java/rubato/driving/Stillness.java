package rubato.driving;

import java.util.ArrayDeque;
import java.util.Deque;
import rubato.model.Micros;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Velocity;
import rubato.model.geometry.Angles;

/**
 * Says whether a robot's last poses show it standing still: whether a straight line through them
 * moves by no more than their noise explains. The noisier they are, the longer it has to look.
 */
final class Stillness {
  /**
   * Without noise, a robot is still once it keeps within so many metres and radians for so long.
   */
  private static final double METRES = 0.004;

  private static final double RADIANS = 0.02;
  private static final double LEAST_SECONDS = 0.25;
  private static final double MOST_SECONDS = 3;

  /** Standard errors of the line's slope that count as no motion. */
  private static final double DOUBT = 2.5;

  /** Metres per second that noise may hide, for a robot that is much faster. */
  private static final double HIDDEN = 0.08;

  private static final double USUAL_RATE = 20;

  private final double hidden;
  private final Deque<Sighting> window = new ArrayDeque<>();
  private Estimate known = new Estimate(new Pose(0, 0, 0), Velocity.ZERO, 0, 0);
  private boolean full;

  Stillness(Robot robot) {
    hidden = Math.min(HIDDEN, robot.speed() / 2);
  }

  void add(Sighting sighting, Estimate estimate) {
    known = estimate;
    double error = DOUBT * estimate.noise() * Math.sqrt(12 / USUAL_RATE) / hidden;
    double seconds =
        Math.max(
            Math.max(LEAST_SECONDS, METRES / hidden),
            Math.min(MOST_SECONDS, Math.cbrt(error * error)));
    window.add(sighting);
    Sighting oldest = null;
    while (window.element().time() <= sighting.time() - Micros.of(seconds)) {
      oldest = window.remove();
    }
    full = oldest != null;
    if (oldest != null) {
      window.addFirst(oldest);
    }
  }

  boolean isStill() {
    if (!full) {
      return false;
    }
    Sighting first = window.element();
    double mean =
        window.stream().mapToLong(one -> one.time() - first.time()).average().orElseThrow();
    double spread = 0;
    double x = 0;
    double y = 0;
    double yaw = 0;
    for (Sighting one : window) {
      double weight = (double) (one.time() - first.time()) - mean;
      spread += weight * weight;
      x += weight * (one.pose().position().x() - first.pose().position().x());
      y += weight * (one.pose().position().y() - first.pose().position().y());
      yaw += weight * Angles.between(first.pose().yaw(), one.pose().yaw());
    }
    double span = (double) (window.getLast().time() - first.time());
    double scatter = DOUBT * span / Math.sqrt(spread);
    return Math.hypot(x, y) * span / spread <= Math.max(METRES, scatter * known.noise())
        && Math.abs(yaw) * span / spread <= Math.max(RADIANS, scatter * known.yawNoise());
  }
}
