package rubato.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import rubato.execution.BatteryReport;
import rubato.execution.Charging;
import rubato.execution.JobReport;
import rubato.execution.RobotReport;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.site.Event;
import rubato.site.Moment;

/**
 * Running totals of where the robots' time has gone. The use in a span is the difference of two
 * such, so that a long span costs no more than a short one. One thread uses it at a time.
 */
public final class Usage {
  /** What a robot's time counts as. */
  public enum Activity {
    DRIVING,
    STAYING,
    WAITING,
    IDLE,
    CHARGING,
    AWAITING_CHARGER,
    UNAVAILABLE;

    static Activity of(RobotReport report) {
      return switch (report.status()) {
        case DRIVING, JOINING -> DRIVING;
        case STAYING -> STAYING;
        case WAITING, PLANNING -> WAITING;
        // One that is full only stands there.
        case CHARGING ->
            report.battery().filter(one -> one.charge() < FULL).isPresent() ? CHARGING : IDLE;
        case IDLE ->
            report.battery().filter(one -> one.state() != BatteryReport.State.FINE).isPresent()
                ? AWAITING_CHARGER
                : IDLE;
        case NO_POSE, SILENT, OFF_ROADMAP, PAUSED, HALTED, STALLED, OUT_OF_SERVICE, REMOVED ->
            UNAVAILABLE;
      };
    }

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The side of a cell of the heat map, in metres. */
  public static final double CELL = 0.5;

  /** Moments that are further apart had a gap between them, which counts as nothing. */
  private static final double LONGEST_STEP = 10;

  private static final double FULL = 0.99;

  private static final String SECONDS = "seconds";

  /**
   * Seconds: all that were counted, and under {@code robots} by name and activity, under {@code
   * stations} and {@code chargers} by name, and under {@code cells} those of waiting, by column and
   * row.
   */
  private final ObjectNode totals;

  private long last;

  public Usage() {
    this("{}");
  }

  /** Goes on from what another wrote. */
  public Usage(String json) {
    totals = Json.read(json);
  }

  public String json() {
    return totals.toString();
  }

  public void hear(Event event) {
    if (event.what() instanceof Event.JobChanged changed
        && changed.job().stage() == JobReport.Stage.STAYING) {
      atStation(changed.job(), "stops", 1);
    } else if (event.what() instanceof Event.ChargingChanged changed
        && changed.charging().change() == Charging.Change.STARTED) {
      atCharger(changed.charging().charger(), "stops", 1);
    }
  }

  /** Counts the time since the last moment. */
  public void count(Moment moment) {
    double seconds = Micros.toSeconds(moment.time() - last);
    last = moment.time();
    if (seconds <= 0 || seconds > LONGEST_STEP) {
      return;
    }
    add(totals, SECONDS, seconds);
    Map<String, JobReport> jobs = moment.jobsByRobot();
    for (Moment.Member member : moment.members()) {
      if (member.isRemoved()) {
        continue;
      }
      Activity activity = Activity.of(member.report());
      add(
          totals.withObjectProperty("robots").withObjectProperty(member.name()),
          activity.label(),
          seconds);
      if (activity == Activity.CHARGING) {
        atCharger(member.report().battery().orElseThrow().charger(), activity.label(), seconds);
      }
      JobReport job = jobs.get(member.name());
      if (job != null && (activity == Activity.STAYING || activity == Activity.WAITING)) {
        atStation(job, activity.label(), seconds);
      }
      member
          .pose()
          .filter(pose -> activity == Activity.WAITING)
          .ifPresent(
              pose -> add(totals.withObjectProperty("cells"), cellOf(pose.position()), seconds));
    }
  }

  private void atStation(JobReport job, String what, double amount) {
    String station = job.job().stops().get(job.stop()).station();
    if (!station.isEmpty()) {
      add(totals.withObjectProperty("stations").withObjectProperty(station), what, amount);
    }
  }

  private void atCharger(String charger, String what, double amount) {
    add(totals.withObjectProperty("chargers").withObjectProperty(charger), what, amount);
  }

  private static String cellOf(Point at) {
    return Math.round(at.x() / CELL) + " " + Math.round(at.y() / CELL);
  }

  private static void add(ObjectNode sums, String key, double amount) {
    sums.put(key, Json.number(sums.path(key).asDouble() + amount));
  }

  /** What has been counted since, as the API gives it. */
  public ObjectNode since(Usage earlier) {
    ObjectNode json =
        Json.object()
            .put("counted_seconds", less(totals, earlier.totals, SECONDS))
            .put("cell", CELL);
    json.set(
        "robots",
        rows("robots", earlier, Stream.of(Activity.values()).map(Activity::label).toList()));
    json.set("stations", rows("stations", earlier, List.of("stops", "staying", "waiting")));
    json.set("chargers", rows("chargers", earlier, List.of("stops", "charging")));
    ArrayNode cells = json.putArray("waiting");
    for (Map.Entry<String, JsonNode> cell : totals.path("cells").properties()) {
      double seconds = less(totals.path("cells"), earlier.totals.path("cells"), cell.getKey());
      int space = cell.getKey().indexOf(' ');
      if (seconds > 0) {
        cells
            .addObject()
            .put("x", CELL * Integer.parseInt(cell.getKey().substring(0, space)))
            .put("y", CELL * Integer.parseInt(cell.getKey().substring(space + 1)))
            .put(SECONDS, seconds);
      }
    }
    return json;
  }

  private ArrayNode rows(String group, Usage earlier, List<String> columns) {
    return Json.array(
        totals.path(group).properties().stream()
            .map(
                one -> {
                  ObjectNode row = Json.object().put("name", one.getKey());
                  JsonNode before = earlier.totals.path(group).path(one.getKey());
                  columns.forEach(column -> row.put(column, less(one.getValue(), before, column)));
                  return row;
                }));
  }

  private static double less(JsonNode now, JsonNode before, String key) {
    return Math.rint(10 * Math.max(0, now.path(key).asDouble() - before.path(key).asDouble())) / 10;
  }
}
