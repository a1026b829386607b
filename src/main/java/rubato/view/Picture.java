package rubato.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.List;
import java.util.Map;
import rubato.model.Micros;

/**
 * All that the page shows at one instant. It is immutable.
 *
 * @param time microseconds since 1970
 * @param parts JSON by key: {@code site}, {@code poses}, {@code alerts}, {@code chargers}, and
 *     {@code robot/}, {@code route/} or {@code job/} with a name
 * @param events the latest, as JSON
 * @param eventCount of all that have been shown
 */
public record Picture(long time, Map<String, String> parts, List<String> events, long eventCount) {
  public static final Picture BLANK = new Picture(0, Map.of(), List.of(), 0);

  /** The patch from another. A part that has gone is null in it. */
  public String since(Picture earlier) {
    ObjectNode patch = Json.object().put("t", Json.number(Micros.toSeconds(time)));
    ObjectNode set = patch.putObject("set");
    parts.forEach(
        (key, json) -> {
          if (!json.equals(earlier.parts.get(key))) {
            set.putRawValue(key, new RawValue(json));
          }
        });
    earlier.parts.keySet().stream().filter(key -> !parts.containsKey(key)).forEach(set::putNull);
    ArrayNode news = patch.putArray("events");
    events.stream()
        .skip(Math.max(0, events.size() - (eventCount - earlier.eventCount)))
        .forEach(json -> news.addRawValue(new RawValue(json)));
    return patch.toString();
  }
}
