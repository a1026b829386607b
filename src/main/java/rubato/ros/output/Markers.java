package rubato.ros.output;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.execution.RobotReport;
import rubato.export.Palette;
import rubato.format.Fleet;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.work.Area;
import rubato.ros.client.port.Port;
import rubato.ros.client.port.Qos;
import rubato.ros.client.runtime.NodeRuntime;
import rubato.ros.link.Links;
import rubato.ros.msg.Display;
import rubato.ros.msg.Geometry;
import rubato.ros.msg.Std;

/** Draws the roadmap, the robots, their plans, the released space and who waits for whom. */
public final class Markers {
  /** The roadmap is large, so it goes out only to new subscribers and once in so many times. */
  private static final int ROADMAP_EVERY = 50;

  private static final Std.Colour STATION = new Std.Colour(0.2, 0.4, 0.3, 1);
  private static final Std.Colour CLOSED = new Std.Colour(0.85, 0.1, 0.1, 1);

  private final NodeRuntime node;
  private final Fleet fleet;
  private final Links links;
  private final String frame;
  private final Port.Publisher<Display.MarkerArray> publisher;

  private int subscribers;
  private int sinceRoadmap;

  public Markers(NodeRuntime node, Fleet fleet, Links links, String frame) {
    this.links = links;
    this.node = node;
    this.fleet = fleet;
    this.frame = frame;
    publisher = node.port().advertise(Display.MARKERS, node.resolve("~/markers"), Qos.RELIABLE);
  }

  public void publish(List<RobotReport> reports, String selected, List<Area> closed) {
    int before = subscribers;
    subscribers = publisher.subscriberCount();
    if (subscribers == 0) {
      return;
    }
    List<Display.Marker> markers = new ArrayList<>();
    // A new subscriber may miss the first messages, so it is sent the roadmap a few times.
    sinceRoadmap = subscribers > before ? 0 : (sinceRoadmap + 1) % ROADMAP_EVERY;
    if (sinceRoadmap == 0 || (sinceRoadmap == 5 && before > 0)) {
      Roadmap roadmap = fleet.roadmap();
      markers.add(
          line(
              "roadmap",
              0,
              Display.Marker.LINE_LIST,
              0.01,
              new Std.Colour(0.6, 0.65, 0.7, 1),
              roadmap.lanes().stream()
                  .flatMap(
                      lane -> Stream.of(roadmap.position(lane.from()), roadmap.position(lane.to())))
                  .toList()));
      fleet
          .stations()
          .forEach(
              (name, spot) ->
                  markers.add(
                      text("stations", markers.size(), spot.position(), 0.25, STATION, name)));
    }
    markers.add(
        line(
            "closed",
            0,
            Display.Marker.LINE_LIST,
            0.05,
            CLOSED,
            closed.stream()
                .map(Area::corners)
                .flatMap(
                    corners ->
                        IntStream.range(0, 2 * corners.size())
                            .mapToObj(end -> corners.get((end + 1) / 2 % corners.size())))
                .toList()));
    Map<String, Point> positions = new HashMap<>();
    reports.forEach(
        report -> report.pose().ifPresent(pose -> positions.put(report.name(), pose.position())));
    for (int robot = 0; robot < reports.size(); robot++) {
      boolean chosen = reports.get(robot).name().equals(selected);
      if (reports.get(robot).status() == RobotReport.Status.REMOVED) {
        for (String space : List.of("robots", "names", "plans", "released", "waits")) {
          markers.add(line(space, robot, Display.Marker.LINE_STRIP, 0, CLOSED, List.of()));
        }
      } else if (reports.get(robot).pose().isPresent()) {
        markers.addAll(of(robot, reports.get(robot), positions, chosen));
      }
      if (chosen) {
        markers.add(ring(robot, reports.get(robot)));
      }
    }
    publisher.publish(new Display.MarkerArray(markers));
  }

  /** Marks the robot that gets the next goal from RViz. */
  private Display.Marker ring(int robot, RobotReport report) {
    double radius = links.of(robot).entry().robot().radius();

    return line(
        "selected",
        0,
        Display.Marker.LINE_STRIP,
        radius / 3,
        new Std.Colour(0.1, 0.1, 0.1, 1),
        report.pose().stream()
            .flatMap(
                pose ->
                    IntStream.rangeClosed(0, 24)
                        .mapToObj(step -> pose.position().moved(step * Math.PI / 12, 1.6 * radius)))
            .toList());
  }

  private List<Display.Marker> of(
      int robot, RobotReport report, Map<String, Point> positions, boolean chosen) {
    double radius = links.of(robot).entry().robot().radius();
    Pose pose = report.pose().orElseThrow();
    Std.Header header = node.clock().header(frame);
    List<Point> plan = report.secondsToGo() > 0 ? links.of(robot).route() : List.of();
    List<Point> ahead =
        report.released().isEmpty()
            ? plan
            : plan.subList(plan.indexOf(report.released().get(0)) + 1, plan.size());

    String label = (chosen ? "*" : "") + report.name() + ":" + report.status().label();
    return List.of(
        new Display.Marker(
            header,
            "robots",
            robot,
            Display.Marker.CYLINDER,
            Display.Marker.ADD,
            Geometry.Placement.of(pose),
            new Geometry.Vector(2 * radius, 2 * radius, 0.2),
            colour(robot, 1),
            List.of(),
            ""),
        text(
            "names",
            robot,
            pose.position().moved(Math.PI / 2, 2 * radius),
            Math.max(0.25, 1.2 * radius),
            colour(robot, 1),
            label),
        line(
            "plans",
            robot,
            Display.Marker.LINE_STRIP,
            radius / 5,
            colour(robot, 0.9),
            Stream.concat(Stream.of(pose.position()), ahead.stream()).toList()),
        line(
            "released",
            robot,
            Display.Marker.LINE_STRIP,
            2 * radius,
            colour(robot, 0.3),
            report.released()),
        line(
            "waits",
            robot,
            Display.Marker.ARROW,
            radius / 4,
            new Std.Colour(1, 0.6, 0, 1),
            Stream.concat(
                    Stream.of(pose.position()), Stream.ofNullable(positions.get(report.waitsFor())))
                .toList()));
  }

  private Display.Marker text(
      String space, int id, Point at, double height, Std.Colour colour, String text) {
    return new Display.Marker(
        node.clock().header(frame),
        space,
        id,
        Display.Marker.TEXT,
        Display.Marker.ADD,
        new Geometry.Placement(
            new Geometry.Vector(at.x(), at.y(), 0.3), Geometry.Quaternion.ofYaw(0)),
        new Geometry.Vector(0, 0, height),
        colour,
        List.of(),
        text);
  }

  private Display.Marker line(
      String space, int id, int type, double width, Std.Colour colour, List<Point> points) {
    var scale =
        type == Display.Marker.ARROW
            ? new Geometry.Vector(width, 3 * width, 0)
            : new Geometry.Vector(width, 0, 0);
    return new Display.Marker(
        node.clock().header(frame),
        space,
        id,
        type,
        points.size() < 2 ? Display.Marker.DELETE : Display.Marker.ADD,
        Geometry.Placement.IDENTITY,
        scale,
        colour,
        points.stream().map(Geometry.Vector::of).toList(),
        "");
  }

  private static Std.Colour colour(int robot, double alpha) {
    double[] rgb = Palette.rgb(robot);
    return new Std.Colour(rgb[0], rgb[1], rgb[2], alpha);
  }
}
