package rubato.ros.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.Grid;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.msg.Display;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Std;

/**
 * Draws what never changes: the walls, and ground under everything. RViz's Publish Point tool sends
 * nothing for a click where nothing is drawn.
 */
public final class FloorMarkers {
  /** Metres of ground beyond the places. */
  private static final double SURROUNDINGS = 200;

  /** Clicks hit what is clear too, and a map shows through it. */
  private static final Std.Colour GROUND = new Std.Colour(1, 1, 1, 0);

  /** RViz forgets all markers when it is reset, or time jumps back. */
  private static final double REPEAT_SECONDS = 10;

  private static final Std.Colour WALL = new Std.Colour(0.25, 0.29, 0.36, 1);

  private FloorMarkers() {}

  public static void publish(NodeRuntime node, Roadmap roadmap, String frame) {
    var header = new Std.Header(Std.Time.ZERO, frame);
    Point middle = roadmap.position(0);
    double reach =
        SURROUNDINGS
            + IntStream.range(0, roadmap.placeCount())
                .mapToDouble(place -> middle.distanceTo(roadmap.position(place)))
                .max()
                .orElse(0);
    List<Display.Marker> markers = new ArrayList<>();
    // Both lie under the plane on which the lanes are drawn.
    markers.add(
        sheet(
            header,
            "ground",
            GROUND,
            -0.1,
            triangles(
                IntStream.range(0, 4)
                    .mapToObj(corner -> middle.moved(corner * Math.PI / 2, 2 * reach))
                    .toList())));
    roadmap
        .walls()
        .ifPresent(
            grid ->
                markers.add(
                    sheet(
                        header,
                        "walls",
                        WALL,
                        -0.05,
                        grid.wallsAndBorder().stream()
                            .flatMap(block -> triangles(corners(grid, block))))));
    var publisher = node.port().advertise(Display.MARKERS, node.resolve("~/floor"), Qos.LATCHED);
    var floor = new Display.MarkerArray(markers);
    publisher.publish(floor);
    node.every(
        REPEAT_SECONDS,
        () -> {
          if (publisher.subscriberCount() > 0) {
            publisher.publish(floor);
          }
        });
  }

  /** Anticlockwise, so that the face that is lit looks up. */
  private static List<Point> corners(Grid grid, Grid.Block block) {
    int right = block.column() + block.columns();
    int bottom = block.row() + block.rows();
    return List.of(
        grid.toMap(block.column(), bottom),
        grid.toMap(right, bottom),
        grid.toMap(right, block.row()),
        grid.toMap(block.column(), block.row()));
  }

  private static Stream<Point> triangles(List<Point> corners) {
    return IntStream.of(0, 1, 2, 0, 2, 3).mapToObj(corners::get);
  }

  private static Display.Marker sheet(
      Std.Header header, String name, Std.Colour colour, double height, Stream<Point> points) {
    return new Display.Marker(
        header,
        name,
        0,
        Display.Marker.TRIANGLE_LIST,
        Display.Marker.ADD,
        new Geometry.Placement(new Geometry.Vector(0, 0, height), Geometry.Quaternion.ofYaw(0)),
        new Geometry.Vector(1, 1, 1),
        colour,
        points.map(Geometry.Vector::of).toList(),
        "");
  }
}
