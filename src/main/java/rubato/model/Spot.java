package rubato.model;

import java.util.OptionalDouble;

/** A start or a goal: a position, and a yaw only where it matters. */
public record Spot(Point position, OptionalDouble yaw) {
  public static Spot at(double x, double y) {
    return new Spot(new Point(x, y), OptionalDouble.empty());
  }

  public static Spot at(double x, double y, double yaw) {
    return new Spot(new Point(x, y), OptionalDouble.of(yaw));
  }
}
