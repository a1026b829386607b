package rubato.model;

import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import rubato.model.fit.FittedRoadmap;
import rubato.model.raster.Cell;
import rubato.model.roadmap.Clearance;

/** An occupancy map for tests, drawn with shapes in metres. All is wall at first. */
public final class Sketch {
  private final int columns;
  private final int rows;
  private final double pixel;
  private final BitSet free = new BitSet();

  public Sketch(double width, double height, double pixel) {
    this.columns = (int) Math.round(width / pixel);
    this.rows = (int) Math.round(height / pixel);
    this.pixel = pixel;
  }

  /** Rooms with uneven doors, a slanted corridor and furniture, all different for each seed. */
  public static Sketch random(long seed, double pixel) {
    var random = new SplittableRandom(seed);
    var sketch =
        new Sketch(16, 10, pixel)
            .room(0.3, 0.3, 5.5, 9.4)
            .room(6, 0.3, 4, 4.6)
            .room(6, 5.1, 4, 4.6)
            .room(13, 2, 2.7, 6);
    sketch.corridor(
        5.3,
        random.nextDouble(1.5, 3.5),
        6.5,
        random.nextDouble(2, 3),
        random.nextDouble(1.3, 1.8));
    sketch.corridor(5.3, 7.5, 6.5, 7.5, random.nextDouble(0.6, 1.4));
    sketch.corridor(8, 4.5, 8, 5.5, random.nextDouble(0.6, 1.4));
    sketch.corridor(
        9, random.nextDouble(1.5, 3.5), 14, random.nextDouble(3, 6), random.nextDouble(1.1, 2.2));
    for (int i = 0; i < 3; i++) {
      double radius = random.nextDouble(0.1, 0.5);
      sketch.paint(
          new Ellipse2D.Double(
              random.nextDouble(1, 3.5), random.nextDouble(1, 8), 2 * radius, radius),
          false);
    }
    return sketch;
  }

  public Sketch room(double x, double y, double width, double height) {
    return paint(new Rectangle2D.Double(x, y, width, height), true);
  }

  public Sketch round(double x, double y, double diameter) {
    return paint(
        new Ellipse2D.Double(x - diameter / 2, y - diameter / 2, diameter, diameter), true);
  }

  public Sketch corridor(double x, double y, double toX, double toY, double width) {
    AffineTransform place = AffineTransform.getTranslateInstance(x, y);
    place.rotate(toX - x, toY - y);
    return paint(
        place.createTransformedShape(
            new Rectangle2D.Double(0, -width / 2, Math.hypot(toX - x, toY - y), width)),
        true);
  }

  private Sketch paint(Shape shape, boolean isFree) {
    for (int index = 0; index < columns * rows; index++) {
      if (shape.contains((index % columns + 0.5) * pixel, (rows - index / columns - 0.5) * pixel)) {
        free.set(index, isFree);
      }
    }
    return this;
  }

  public Grid grid() {
    return new Grid(columns, rows, pixel, new Pose(0, 0, 0), free);
  }

  public Terrain terrain() {
    Grid walls = grid();
    return new Terrain(walls, walls, FittedRoadmap.USUAL_MARGIN, 0.02);
  }

  public Roadmap fittedTo(Robot... robots) {
    return FittedRoadmap.of(terrain(), List.of(robots), Clearance.USUAL_TOLERANCE);
  }

  /** The pixels' centres in the largest part of the floor that keeps so many metres from walls. */
  public List<Point> largestPart(double clearance) {
    Grid grid = grid();
    IntFunction<Point> centre = index -> grid.centre(new Cell(index % columns, index / columns));
    var roomy = new BitSet();
    free.stream()
        .filter(index -> grid.wallDistance(centre.apply(index), clearance) >= clearance)
        .forEach(roomy::set);
    List<Integer> largest = List.of();
    while (!roomy.isEmpty()) {
      List<Integer> part = new ArrayList<>(List.of(roomy.nextSetBit(0)));
      roomy.clear(part.get(0));
      for (int head = 0; head < part.size(); head++) {
        for (int step : new int[] {1, -1, columns, -columns}) {
          if (roomy.get(part.get(head) + step)) {
            roomy.clear(part.get(head) + step);
            part.add(part.get(head) + step);
          }
        }
      }
      largest = part.size() > largest.size() ? part : largest;
    }
    return largest.stream().map(centre::apply).toList();
  }
}
