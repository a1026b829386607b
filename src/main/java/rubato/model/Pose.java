package rubato.model;

/** A position and the direction that a robot faces there. */
public record Pose(Point position, double yaw) {
  public Pose(double x, double y, double yaw) {
    this(new Point(x, y), yaw);
  }
}
