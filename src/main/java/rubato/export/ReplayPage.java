package rubato.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.Commands;
import rubato.execution.Note;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** Records a run, and writes it as one HTML page that needs nothing else. */
public final class ReplayPage implements Commands {
  /** A longer run keeps every other frame, so that a page stays below about 20 MB. */
  private static final int MAX_POSES = 1_000_000;

  private static final int MAX_NOTES = 5000;
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private record Frame(double time, int[] poses) {}

  /** The changes of one thing about one robot. */
  private static final class Changes {
    final ArrayNode list = JSON.arrayNode();
    @Nullable JsonNode last;

    void record(double time, JsonNode value) {
      if (!value.equals(last)) {
        last = value;
        list.addArray().add(time).add(value);
      }
    }
  }

  private final Site site;
  private final List<Frame> frames = new ArrayList<>();
  private final List<Map<String, Changes>> histories;
  private final ArrayNode notes = JSON.arrayNode();
  private double interval = 0.1;
  private double now;
  private @Nullable Frame latest;
  // Records the states of the latest step if that fell between two frames, as the last one may.
  private Runnable unrecorded = () -> {};

  public ReplayPage(Site site) {
    this.site = site;
    this.histories =
        Stream.<Map<String, Changes>>generate(TreeMap::new).limit(site.entries().size()).toList();
  }

  /** Records the true poses and velocities at a time in seconds, and what the coordinator says. */
  public void record(
      double time, List<Pose> poses, List<Twist> velocities, Supplier<List<RobotReport>> reports) {
    now = Math.round(time * 100) / 100.0;
    latest =
        new Frame(
            now,
            poses.stream()
                .flatMapToDouble(
                    pose -> DoubleStream.of(pose.position().x(), pose.position().y(), pose.yaw()))
                .mapToInt(ReplayPage::thousandths)
                .toArray());
    if (!frames.isEmpty() && now < frames.get(frames.size() - 1).time + interval - 1e-6) {
      unrecorded = () -> recordStates(velocities, reports.get());
      return;
    }
    unrecorded = () -> {};
    frames.add(latest);
    recordStates(velocities, reports.get());
    thinOut(poses.size());
  }

  private void recordStates(List<Twist> velocities, List<RobotReport> all) {
    for (int robot = 0; robot < all.size(); robot++) {
      RobotReport report = all.get(robot);
      boolean turning =
          Math.abs(velocities.get(robot).linear()) < 0.1 * site.entries().get(robot).robot().speed()
              && Math.abs(velocities.get(robot).angular()) > 0.1;
      String doing =
          turning && report.status() == RobotReport.Status.DRIVING
              ? "turning"
              : report.status().label();
      change(robot, "doing", JSON.arrayNode().add(doing).add(report.waitsFor()));
      change(robot, "released", line(report.released().stream()));
      change(
          robot,
          "goal",
          line(report.goal().isPresent() ? report.destination().stream() : Stream.empty()));
    }
  }

  private void thinOut(int robots) {
    if (frames.size() * robots > MAX_POSES) {
      List<Frame> kept =
          IntStream.range(0, frames.size())
              .filter(index -> index % 2 == 0)
              .mapToObj(frames::get)
              .toList();
      frames.clear();
      frames.addAll(kept);
      interval *= 2;
    }
  }

  @Override
  public void drive(int robot, Twist twist) {}

  @Override
  public void forecast(int robot, Trajectory trajectory) {
    ArrayNode path =
        line(trajectory.waypoints().stream().skip(1).map(point -> point.pose().position()));
    // Most forecasts are the rest of the path before, and the page drops what has been driven.
    Changes before = histories.get(robot).get("path");
    if (before == null
        || before.last == null
        || !before.last.toString().endsWith(path.toString().substring(1))) {
      change(robot, "path", path);
    }
  }

  @Override
  public void note(Note note) {
    if (notes.size() < MAX_NOTES) {
      notes.addArray().add(now).add(note.kind().name().toLowerCase(Locale.ROOT)).add(note.text());
    }
  }

  private void change(int robot, String what, JsonNode value) {
    histories.get(robot).computeIfAbsent(what, unused -> new Changes()).record(now, value);
  }

  private static ArrayNode line(Stream<Point> points) {
    ArrayNode line = JSON.arrayNode();
    Point last = null;
    for (Point at : points.toList()) {
      if (!at.equals(last)) {
        line.add(thousandths(at.x())).add(thousandths(at.y()));
      }
      last = at;
    }
    return line;
  }

  private static int thousandths(double value) {
    return (int) Math.round(1000 * value);
  }

  public String toHtml(String title, String summary) {
    unrecorded.run();
    Bounds view = FloorDrawing.view(site.roadmap());
    ObjectNode data = JSON.objectNode();
    data.putArray("view").add(view.left()).add(view.top()).add(view.width()).add(view.height());
    data.set("notes", notes);
    ArrayNode robots = data.putArray("robots");
    for (int index = 0; index < histories.size(); index++) {
      Robot robot = site.entries().get(index).robot();
      ObjectNode entry =
          robots
              .addObject()
              .put("name", robot.name())
              .put("radius", robot.radius())
              .put("speed", robot.speed())
              .put("colour", Palette.hex(index));
      histories.get(index).forEach((what, changes) -> entry.set(what, changes.list));
    }
    ArrayNode list = data.putArray("frames");
    Stream.concat(frames.stream(), Stream.ofNullable(latest))
        .distinct()
        .forEach(frame -> Arrays.stream(frame.poses).forEach(list.addArray().add(frame.time)::add));
    return Template.fill(
        "replay.html",
        Map.of(
            "title",
            Xml.escape(title),
            "summary",
            Xml.escape(summary),
            "viewBox",
            FloorDrawing.viewBox(view),
            "map",
            FloorDrawing.background(site.roadmap()),
            "data",
            data.toString().replace("<", "\\u003c"),
            "style",
            Template.fill("replay.css", Map.of()),
            "script",
            Template.fill("replay.js", Map.of())));
  }
}
