package rubato.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rubato.execution.JobReport;
import rubato.model.Micros;
import rubato.store.Archive;
import rubato.view.Json;

/** Jobs an hour and lead times, for a span and for each of its periods. */
final class JobFigures {
  private static final int MOST_PERIODS = 48;

  /** The lengths that a period may have, in minutes. */
  private static final List<Integer> LENGTHS =
      List.of(1, 2, 5, 10, 15, 30, 60, 180, 360, 720, 1440, 7 * 1440);

  private JobFigures() {}

  /** The endings are in their order. */
  static ObjectNode of(List<Archive.Ending> endings, long from, long to) {
    long length =
        LENGTHS.stream()
            .map(minutes -> Micros.of(60.0 * minutes))
            .filter(one -> one * MOST_PERIODS >= to - from)
            .findFirst()
            .orElse((to - from) / MOST_PERIODS);
    ObjectNode json =
        Json.object()
            .put("from", Json.time(from))
            .put("to", Json.time(to))
            .put("period_seconds", Micros.toSeconds(length));
    json.set("jobs", figures(endings, to - from));
    ArrayNode periods = json.putArray("periods");
    int first = 0;
    for (long begin = from; begin < to; begin += length - Math.floorMod(begin, length)) {
      long end = Math.min(to, begin + length - Math.floorMod(begin, length));
      int next = first;
      while (next < endings.size() && endings.get(next).ended() < end) {
        next++;
      }
      periods
          .addObject()
          .put("from", Json.time(begin))
          .setAll(figures(endings.subList(first, next), end - begin));
      first = next;
    }
    return json;
  }

  private static ObjectNode figures(List<Archive.Ending> endings, long span) {
    List<Archive.Ending> done =
        endings.stream().filter(one -> one.stage() == JobReport.Stage.DONE).toList();
    long failed = endings.stream().filter(one -> one.stage() == JobReport.Stage.FAILED).count();
    long[] leads = done.stream().mapToLong(one -> one.ended() - one.queued()).sorted().toArray();
    long[] waits =
        done.stream()
            .filter(one -> one.started() > 0)
            .mapToLong(one -> one.started() - one.queued())
            .sorted()
            .toArray();
    return Json.object()
        .put("done", done.size())
        .put("cancelled", endings.size() - done.size() - failed)
        .put("failed", failed)
        .put("per_hour", Json.number(3600 * (double) done.size() / Micros.toSeconds(span)))
        .put("lead_median", quantile(leads, 0.5))
        .put("lead_95", quantile(leads, 0.95))
        .put("queued_median", quantile(waits, 0.5));
  }

  /** In seconds, by the nearest rank. */
  private static @Nullable Double quantile(long[] sorted, double share) {
    return sorted.length == 0
        ? null
        : Json.number(Micros.toSeconds(sorted[(int) Math.ceil(share * sorted.length) - 1]));
  }
}
