package rubato.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.ArrayList;
import java.util.List;
import rubato.execution.Site;
import rubato.model.Micros;
import rubato.site.Event;
import rubato.site.Moment;

/** Records a simulated run, and writes it as one HTML page that needs nothing else. */
public final class ReplayPage {
  /** A run with more characters than this keeps every other picture. */
  private static final int LARGEST = 20_000_000;

  private static final int MOST_EVENTS = 5000;

  private final Painter painter = new Painter();
  private final List<String> events = new ArrayList<>();
  private List<String> patches = new ArrayList<>();
  private Picture last = Picture.BLANK;
  private long interval = Micros.of(0.2);
  private long size;

  public void hear(Event event) {
    String json = painter.hear(event);
    if (events.size() < MOST_EVENTS) {
      events.add(json);
    }
  }

  /** Whether it wants a picture at a time. */
  public boolean isDue(long time) {
    return patches.isEmpty() || time >= last.time() + interval;
  }

  public void record(Moment moment) {
    Picture whole = painter.paint(moment);
    var picture = new Picture(whole.time(), whole.parts(), List.of(), 0);
    patches.add(picture.since(last));
    size += patches.get(patches.size() - 1).length();
    last = picture;
    if (size > LARGEST) {
      thinOut();
    }
  }

  /** The first patch stays, and the others are merged in pairs. */
  private void thinOut() {
    List<String> fewer = new ArrayList<>(patches.subList(0, 1));
    for (int i = 1; i < patches.size(); i += 2) {
      ObjectNode earlier = Json.read(patches.get(i));
      ObjectNode later = Json.read(patches.get(Math.min(i + 1, patches.size() - 1)));
      earlier.withObjectProperty("set").setAll(later.withObjectProperty("set"));
      fewer.add(earlier.set("t", later.get("t")).toString());
    }
    patches = fewer;
    size = patches.stream().mapToLong(String::length).sum();
    interval *= 2;
  }

  public String toHtml(String title, String summary, Site site) {
    ObjectNode data = Json.object().put("summary", summary);
    data.set("map", MapJson.of(title, site.roadmap(), site.stations()));
    return PageFiles.standalone(
        data.putRawValue("events", new RawValue("[" + String.join(",", events) + "]"))
            .putRawValue("patches", new RawValue("[" + String.join(",", patches) + "]"))
            .toString());
  }
}
