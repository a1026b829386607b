package rubato.model.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.model.Point;

/** Lays the places and lanes of one size of robot. */
final class LaneLayer {
  /** Evenly spaced points along a straight piece of a middle line, with both of its ends. */
  private record Stretch(List<Point> points) {
    double bearing() {
      return points.get(0).bearingTo(points.get(points.size() - 1));
    }
  }

  /**
   * A part of a stretch where two robots can pass, with a lane so many metres to either side.
   *
   * @param instead whether the side lanes replace the middle one, but for its ends
   */
  private record Passing(List<Point> middle, double bearing, double offset, boolean instead) {
    Point beside(int index, int side) {
      return middle.get(index).moved(bearing + side * Math.PI / 2, offset);
    }
  }

  /**
   * A shorter corridor, in places, keeps its middle lane: swerving would cost more than waiting.
   */
  private static final int SHORTEST_TWO_LANES = 5;

  /**
   * Pitches from the middle of a small room to its sides, even if that leaves little room there.
   */
  private static final double BAY = 0.8;

  private final RoomField field;
  private final Size size;
  private final Web web;

  private LaneLayer(RoomField field, Size size) {
    this.field = field;
    this.size = size;
    this.web = new Web(field, size);
  }

  static Web lay(RoomField field, Size size, double wallDirection) {
    var layer = new LaneLayer(field, size);
    List<Stretch> stretches = layer.stretches(MiddleLines.of(field, size));
    Map<Boolean, List<Point>> lattice =
        layer.lattice(wallDirection).stream()
            .collect(Collectors.partitioningBy(layer::isByOpenFloor));
    lattice.getOrDefault(true, List.of()).forEach(layer.web::placeAt);
    List<Passing> passings =
        stretches.stream()
            .flatMap(stretch -> layer.passings(stretch).stream())
            .sorted(Comparator.comparingInt(passing -> -passing.middle.size()))
            .toList();
    Set<Point> replaced =
        passings.stream()
            .filter(Passing::instead)
            .flatMap(passing -> passing.middle.subList(1, passing.middle.size() - 1).stream())
            .collect(Collectors.toSet());
    stretches.forEach(stretch -> layer.layMiddle(stretch, replaced));
    passings.forEach(layer::laySides);
    lattice.getOrDefault(false, List.of()).stream()
        .filter(at -> !layer.isCrowded(at, 0.75))
        .forEach(layer.web::placeAt);
    layer.web.linkNeighbours();
    stretches.forEach(layer::bridge);
    layer.web.linkIslands();
    return layer.web;
  }

  private List<Stretch> stretches(List<List<Point>> lines) {
    List<Stretch> stretches = new ArrayList<>();
    for (List<Point> line : lines) {
      if (line.size() == 1) {
        stretches.add(new Stretch(line));
      }
      for (int i = 1; i < line.size(); i++) {
        Point from = line.get(i - 1);
        Point to = line.get(i);
        int pieces = Math.max(1, (int) (from.distanceTo(to) / size.pitch()));
        stretches.add(
            new Stretch(
                IntStream.rangeClosed(0, pieces)
                    .mapToObj(k -> from.towards(to, (double) k / pieces))
                    .toList()));
      }
    }
    return stretches;
  }

  /** The points of a square lattice that have room. */
  private List<Point> lattice(double direction) {
    Point corner = field.position(0);
    Point centre = corner.towards(field.position(field.size() - 1), 0.5);
    double cos = Math.cos(direction);
    double sin = Math.sin(direction);
    double along = 0;
    double across = 0;
    for (Point far : List.of(corner, field.position(field.columns - 1))) {
      double dx = far.x() - centre.x();
      double dy = far.y() - centre.y();
      along = Math.max(along, Math.abs(dx * cos + dy * sin) / size.pitch());
      across = Math.max(across, Math.abs(dy * cos - dx * sin) / size.pitch());
    }
    List<Point> points = new ArrayList<>();
    for (int row = -(int) across; row <= across; row++) {
      for (int column = -(int) along; column <= along; column++) {
        var at =
            new Point(
                centre.x() + size.pitch() * (column * cos - row * sin),
                centre.y() + size.pitch() * (column * sin + row * cos));
        if (field.at(at) > 0 && field.clearance(at, at, size.roomy()) >= size.roomy()) {
          points.add(at);
        }
      }
    }
    return points;
  }

  private boolean isOpen(Point at) {
    return field.at(at) >= size.open();
  }

  /** Whether a point is on open floor, or between that and its wall. */
  private boolean isByOpenFloor(Point at) {
    double metres = size.open() - field.at(at) + 0.2 * size.pitch();
    return isOpen(at)
        || IntStream.range(0, 16).anyMatch(way -> isOpen(at.moved(way * Math.PI / 8, metres)));
  }

  private boolean isCrowded(Point at, double pitches) {
    return web.near(at, pitches * size.pitch()).stream()
        .anyMatch(place -> web.isClear(at, web.position(place)));
  }

  private void layMiddle(Stretch stretch, Set<Point> replaced) {
    int before = -1;
    for (Point at : stretch.points) {
      int place = isOpen(at) || replaced.contains(at) ? -1 : web.placeAt(at);
      if (place >= 0 && before >= 0) {
        web.link(before, place);
      }
      before = place;
    }
  }

  private List<Passing> passings(Stretch stretch) {
    List<List<Point>> runs = new ArrayList<>(List.of(new ArrayList<>()));
    for (Point at : stretch.points) {
      if (!isOpen(at) && halfWidth(at) >= size.least() + size.pitch() / 2) {
        runs.get(runs.size() - 1).add(at);
      } else {
        runs.add(new ArrayList<>());
      }
    }
    return runs.stream()
        .filter(run -> !run.isEmpty())
        .map(run -> passing(run, stretch.bearing()))
        .toList();
  }

  private double halfWidth(Point at) {
    return field.clearance(at, at, size.open());
  }

  /**
   * A robot in the middle of a corridor for two blocks both sides. So where the sides are roomy and
   * long, there is no middle lane, and robots pass without first agreeing to swerve.
   */
  private Passing passing(List<Point> run, double bearing) {
    double halfWidth = run.stream().mapToDouble(this::halfWidth).min().orElseThrow();
    double spare = halfWidth - size.roomy();
    double offset = spare >= size.pitch() ? size.pitch() : size.pitch() / 2;
    if (run.size() < SHORTEST_TWO_LANES) {
      // In a small room robots turn out at an angle, which needs the sides further apart.
      double bay = Math.min(BAY * size.pitch(), halfWidth - size.least() - field.step / 2);
      offset = Math.max(offset, Math.min(size.pitch(), Math.max(spare, bay)));
    }
    var beside = new Passing(run, bearing, offset, false);
    boolean instead =
        spare >= offset
            && offset < size.pitch()
            && run.size() >= SHORTEST_TWO_LANES
            && IntStream.of(1, -1)
                .allMatch(
                    side ->
                        web.isClear(beside.beside(0, side), beside.beside(run.size() - 1, side)));
    return new Passing(run, bearing, offset, instead);
  }

  private void laySides(Passing passing) {
    int last = passing.middle.size() - 1;
    for (int side : new int[] {1, -1}) {
      int before = -1;
      for (int i = 0; i <= last; i++) {
        Point at = passing.beside(i, side);
        int place = !passing.instead && isCrowded(at, 0.25) ? -1 : web.placeAt(at);
        if (place >= 0 && before >= 0 && web.isClear(web.position(before), at)) {
          web.link(before, place);
        }
        if (passing.instead && (i == 0 || i == last)) {
          web.link(place, web.placeAt(passing.middle.get(i)));
        }
        if (place >= 0 && last + 1 < SHORTEST_TWO_LANES) {
          web.markAsBay(place);
        }
        before = place;
      }
    }
  }

  /** Lays a middle line over open floor after all, wherever the lattice does not follow it. */
  private void bridge(Stretch stretch) {
    for (int i = 1; i < stretch.points.size(); i++) {
      Point from = stretch.points.get(i - 1);
      Point to = stretch.points.get(i);
      if (isOpen(from) || isOpen(to)) {
        int one = standIn(from);
        int other = standIn(to);
        if (!web.areClose(one, other)) {
          linkThrough(one, from, to, other);
        }
      }
    }
  }

  /** The place that serves for a point of a middle line: the nearest in sight, or a new one. */
  private int standIn(Point at) {
    return web.near(at, size.pitch()).stream()
        .filter(place -> !isOpen(at) || web.isClear(at, web.position(place)))
        .findFirst()
        .orElseGet(() -> web.placeAt(at));
  }

  private void linkThrough(int one, Point from, Point to, int other) {
    if (web.isClear(web.position(one), web.position(other))) {
      web.link(one, other);
    } else {
      web.link(one, web.placeAt(from));
      web.link(web.placeAt(from), web.placeAt(to));
      web.link(web.placeAt(to), other);
    }
  }
}
