package rubato.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.work.Refusal;
import rubato.site.Logged;
import rubato.store.Archive;
import rubato.store.Recording;
import rubato.view.Json;

/** What has happened: events, the figures of a span, and the recording. */
record HistoryRoutes(Archive archive, Recorder recorder, Watcher watcher) {
  private static final long USUAL_SPAN = Micros.of(8 * 3600);

  /** The tables of the figures, with their columns. */
  private static final Map<String, List<String>> TABLES =
      new TreeMap<>(
          Map.of(
              "periods",
              List.of("from", "done", "cancelled", "failed", "per_hour", "lead_median", "lead_95"),
              "robots",
              List.of(
                  "name",
                  "driving",
                  "staying",
                  "waiting",
                  "idle",
                  "unavailable",
                  "charging",
                  "awaiting_charger"),
              "chargers",
              List.of("name", "stops", "charging"),
              "stations",
              List.of("name", "stops", "staying", "waiting"),
              "waiting",
              List.of("x", "y", "seconds")));

  void addTo(Routes routes) {
    routes.view("/history/events", this::events);
    routes.view("/history/figures", this::figures);
    routes.view("/history/recording", this::recording);
  }

  static Archive.Filter filter(Call call, List<String> kinds, String job) {
    return new Archive.Filter(
        kinds,
        call.query("robot"),
        job,
        call.query("cause"),
        call.time("from", Long.MIN_VALUE),
        call.time("to", Long.MAX_VALUE));
  }

  private void events(Call call) throws IOException {
    Archive.Filter filter = filter(call, call.queryList("kind", Logged.KINDS), call.query("job"));
    new Listing<>(
            "events",
            (before, most) -> archive.events(filter, before, most),
            Logged::number,
            Json::event,
            List.of("id", "time", "cause", "kind", "robot", "job", "station", "text"))
        .answer(call);
  }

  private void figures(Call call) throws IOException {
    long now = watcher.fresh().moment().time();
    long to = call.time("to", now);
    long from = call.time("from", to - USUAL_SPAN);
    if (from >= to) {
      throw new BadInputException("a span must end after it begins");
    }
    // Time before the history begins, or that is yet to come, would make the site look idle.
    long end = Math.max(from, Math.min(to, now));
    long begin = Math.min(end, Math.max(from, archive.extent().firstTime()));
    ObjectNode json =
        JobFigures.of(archive.endings(begin, end), begin, end)
            .setAll(recorder.use(begin, to < now ? end : Long.MAX_VALUE));
    List<String> tables = call.queryList("table", TABLES.keySet());
    if (!Listing.wantsCsv(call)) {
      call.answer(json);
      return;
    }
    String table = tables.isEmpty() ? "periods" : tables.get(0);
    List<String> columns = requireNonNull(TABLES.get(table));
    try (Writer out = Listing.csv(call, table, columns)) {
      Listing.write(json.path(table), columns, out);
    }
  }

  private void recording(Call call) {
    long now = watcher.fresh().moment().time();
    Recording.Clip clip =
        recorder
            .clipAt(call.time("at", now))
            .orElseThrow(() -> Refusal.Code.NOT_FOUND.because("nothing has been recorded yet"));
    call.answer(
        Json.object()
            .put("begins", Json.time(recorder.beginning()))
            .put("from", Json.time(clip.from()))
            .put("to", Json.time(clip.to()))
            .putRawValue("patches", new RawValue(clip.json())));
  }
}
