package rubato.format.graph;

import java.util.List;
import java.util.stream.IntStream;
import rubato.format.tree.Entry;
import rubato.model.Point;

/** The curve of a LIF trajectory, which is measured but not driven. */
final class Nurbs {
  private static final int MAX_DEGREE = 20;
  private static final int STEPS_PER_SPAN = 32;

  private final int degree;
  private final double[] knots;
  private final List<Point> points;
  private final double[] weights;

  private Nurbs(Entry trajectory, List<Point> points) {
    this.points = points;
    this.degree = trajectory.find("degree").map(Entry::wholeNumber).orElse(1);
    int most = Math.min(MAX_DEGREE, points.size() - 1);
    if (degree < 1 || degree > most) {
      throw trajectory
          .where()
          .error(
              "degree must be from 1 to "
                  + MAX_DEGREE
                  + " and less than the number of control points, not "
                  + degree);
    }
    Entry knotVector = trajectory.get("knotVector");
    double[] values = knotVector.list().stream().mapToDouble(Entry::number).toArray();
    if (values.length != points.size() + degree + 1
        || IntStream.range(1, values.length).anyMatch(i -> values[i] < values[i - 1])
        || values[degree] == values[points.size()]) {
      throw knotVector
          .where()
          .error(
              "knotVector must be "
                  + (points.size() + degree + 1)
                  + " numbers that rise from 0 to 1: the control points plus the degree plus 1");
    }
    this.knots = values;
    this.weights =
        trajectory.items("controlPoints").stream()
            .mapToDouble(point -> point.find("weight").map(w -> w.number(0, 1e9)).orElse(1.0))
            .toArray();
  }

  /** The most metres between a trajectory and a straight lane; 0 if it follows the lane. */
  static double distanceFrom(Entry trajectory, Point from, Point to) {
    List<Point> points =
        trajectory.items("controlPoints").stream()
            .map(point -> new Point(point.get("x").number(), point.get("y").number()))
            .toList();
    // The curve stays within the hull of its control points, whatever its knots are.
    if (points.stream().allMatch(at -> at.distanceToSegment(from, to) <= GraphBuilder.SAME_SPOT)) {
      return 0;
    }
    var curve = new Nurbs(trajectory, points);
    return IntStream.range(curve.degree, points.size())
        .filter(span -> curve.knots[span] < curve.knots[span + 1])
        .boxed()
        .flatMap(span -> IntStream.rangeClosed(0, STEPS_PER_SPAN).mapToObj(i -> curve.at(span, i)))
        .mapToDouble(at -> at.distanceToSegment(from, to))
        // Weights of 0 leave the curve undefined where no other control point pulls on it.
        .filter(metres -> !Double.isNaN(metres))
        .max()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** De Boor's algorithm, on weighted points and their weights. */
  private Point at(int span, int step) {
    double knot = knots[span] + (knots[span + 1] - knots[span]) * step / STEPS_PER_SPAN;
    int first = span - degree;
    double[][] blend = new double[degree + 1][];
    for (int i = 0; i <= degree; i++) {
      Point point = points.get(first + i);
      double weight = weights[first + i];
      blend[i] = new double[] {weight * point.x(), weight * point.y(), weight};
    }
    for (int round = 1; round <= degree; round++) {
      for (int i = degree; i >= round; i--) {
        double low = knots[first + i];
        double share = (knot - low) / (knots[span + i + 1 - round] - low);
        for (int axis = 0; axis < 3; axis++) {
          blend[i][axis] = (1 - share) * blend[i - 1][axis] + share * blend[i][axis];
        }
      }
    }
    double[] last = blend[degree];
    return new Point(last[0] / last[2], last[1] / last[2]);
  }
}
