package rubato.view;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.BatteryReport;
import rubato.execution.ChargerReport;
import rubato.execution.JobReport;
import rubato.execution.Wait;
import rubato.format.fleet.JobSection;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Spot;
import rubato.model.work.Area;
import rubato.model.work.Terms;
import rubato.site.Logged;

/** The forms that values take in JSON. */
public final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  public static ArrayNode array(Stream<? extends JsonNode> items) {
    ArrayNode array = MAPPER.createArrayNode();
    items.forEach(array::add);
    return array;
  }

  /** For JSON that Rubato has written itself. */
  public static ObjectNode read(String json) {
    try {
      return (ObjectNode) MAPPER.readTree(json);
    } catch (JsonProcessingException damage) {
      throw new UncheckedIOException(damage);
    }
  }

  /** ISO 8601, to the millisecond. */
  public static String time(long micros) {
    return Instant.ofEpochMilli(micros / 1000).toString();
  }

  /** To the nearest second, so that it changes only with the forecast. Null if that is unknown. */
  static @Nullable String timeIn(double seconds, long now) {
    return Double.isFinite(seconds)
        ? time(Micros.of(Math.rint(Micros.toSeconds(now) + seconds)))
        : null;
  }

  /** To three decimals. Null if it is unknown or infinite. */
  public static @Nullable Double number(double value) {
    return Double.isFinite(value) ? (Double) (Math.rint(1000 * value) / 1000 + 0.0) : null;
  }

  public static @Nullable String unlessEmpty(String text) {
    return text.isEmpty() ? null : text;
  }

  public static ArrayNode point(Point at) {
    return MAPPER.createArrayNode().add(number(at.x())).add(number(at.y()));
  }

  public static ArrayNode spot(Spot spot) {
    ArrayNode json = point(spot.position());
    spot.yaw().ifPresent(yaw -> json.add(number(yaw)));
    return json;
  }

  static ArrayNode pose(Pose pose) {
    return point(pose.position()).add(number(pose.yaw()));
  }

  static ArrayNode points(List<Point> points) {
    return array(points.stream().map(Json::point));
  }

  public static ObjectNode area(Area area) {
    return object().put("name", area.name()).set("corners", points(area.corners()));
  }

  static @Nullable ObjectNode waiting(Wait wait) {
    return wait.kind() == Wait.Kind.NOTHING
        ? null
        : object()
            .put("kind", wait.kind().name().toLowerCase(Locale.ROOT))
            .put("robot", unlessEmpty(wait.robot()))
            .put("area", unlessEmpty(wait.area()))
            .put("text", wait.words());
  }

  /** The keys of a fleet file's job, and how far it has got. */
  public static ObjectNode job(JobReport report, long now) {
    ObjectNode json = object();
    JobSection.write(report.job(), json);
    boolean stays = report.stage() == JobReport.Stage.STAYING;
    Terms terms = report.job().terms();
    json.withArrayProperty("kind");
    json.set("action", report.action().map(JobSection::json).orElse(null));
    Stream.of("not_before", "due", "load").filter(key -> !json.has(key)).forEach(json::putNull);
    return json.put("priority", terms.priority())
        .put("late", report.late())
        .put("for_robot", unlessEmpty(report.job().robot()))
        .put("robot", unlessEmpty(report.robot()))
        .put("stage", report.stage().label())
        .put("stop", report.stop())
        .put("detail", report.detail())
        .put("stay_ends_at", stays ? timeIn(report.stayLeft(), now) : null)
        .put("forecast", report.stage().isOpen() ? timeIn(report.secondsToGo(), now) : null)
        .set("waits_for", waiting(report.awaited()));
  }

  /** Charges are in whole per cents, so that they seldom change. */
  static ObjectNode battery(BatteryReport battery) {
    return object()
        .put("charge", Math.floor(100 * battery.charge() + 1e-6) / 100)
        .put("reserve", battery.reserve())
        .put("source", battery.source().label())
        .put("state", battery.state().label())
        .put("charger", unlessEmpty(battery.charger()))
        .put("driving", seconds(battery.rates().driving()))
        .put("standing", seconds(battery.rates().standing()))
        .put("charging", seconds(battery.rates().charging()));
  }

  private static @Nullable Double seconds(double rate) {
    return number(Math.rint(1 / rate));
  }

  static ObjectNode charger(ChargerReport charger) {
    return object()
        .put("name", charger.name())
        .put("robot", unlessEmpty(charger.robot()))
        .put("faulty", charger.faulty())
        .set("at", spot(charger.spot()));
  }

  public static ObjectNode event(Logged event) {
    return object()
        .put("id", event.number())
        .put("time", time(event.time()))
        .put("cause", event.cause())
        .put("kind", event.kind())
        .put("robot", unlessEmpty(event.robot()))
        .put("text", event.words())
        .setAll(read(event.facts()));
  }
}
