package rubato.http;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import rubato.model.work.Refusal;
import rubato.site.Logged;
import rubato.store.Archive;
import rubato.view.Json;
import rubato.view.Picture;

/** Server-sent events. Each stream reads at its client's pace, so none has a queue. */
final class Streams {
  private static final int MOST_OPEN = 100;
  private static final int EVENTS_AT_ONCE = 500;

  /** So often a quiet stream shows that it lives, and finds out whether its client does. */
  private static final long PULSE_MILLIS = 2000;

  /** Gives the next text of a stream, within a pulse. */
  private interface Source {
    String next();
  }

  private final Watcher watcher;
  private final Archive archive;
  private final Tokens tokens;
  private final Semaphore room = new Semaphore(MOST_OPEN);
  private volatile boolean closed;

  Streams(Watcher watcher, Archive archive, Tokens tokens) {
    this.watcher = watcher;
    this.archive = archive;
    this.tokens = tokens;
  }

  void addTo(Routes routes) {
    routes.view("/events", call -> serve(call, new Events(call)));
    routes.view("/live", call -> serve(call, new Patches()));
  }

  int open() {
    return MOST_OPEN - room.availablePermits();
  }

  void close() {
    closed = true;
  }

  private void serve(Call call, Source source) {
    if (!room.tryAcquire()) {
      throw Problem.of(Refusal.Code.LIMIT, MOST_OPEN + " streams are open, which is the limit");
    }
    try {
      call.http()
          .contentType("text/event-stream; charset=utf-8")
          .header("X-Accel-Buffering", "no")
          .header("Connection", "close");
      OutputStream out = call.http().res().getOutputStream();
      for (String text = "retry: 1000\n\n";
          !closed && tokens.stillHolds(call.token());
          text = source.next()) {
        out.write((text.isEmpty() ? ":\n\n" : text).getBytes(StandardCharsets.UTF_8));
        out.flush();
      }
    } catch (IOException | Refusal ended) {
      // The client has gone, or will come back for what it has missed.
    } finally {
      room.release();
    }
  }

  /** The events that have been saved, from the history, so that none is missed. */
  private final class Events implements Source {
    private long last;
    private String opening;

    Events(Call call) {
      Archive.Extent kept = archive.extent();
      String resumed =
          Objects.requireNonNullElse(call.http().header("Last-Event-ID"), call.query("after"));
      last = Call.whole("the last event's id", resumed.strip(), kept.last());
      // An id alone tells a client where to go on from, should it be cut off before any event.
      opening = "id: " + last + "\n\n";
      if (last > kept.last() || (last > 0 && last < kept.first() - 1)) {
        opening =
            "data: "
                + Json.object()
                    .put("kind", "gap")
                    .put(
                        "text",
                        "the history does not go on from event "
                            + last
                            + "; what follows is all that it has")
                + "\n\n";
        last = 0;
      }
    }

    @Override
    public String next() {
      var text = new StringBuilder(opening);
      opening = "";
      long heard = watcher.saved.get();
      for (Logged event : archive.eventsAfter(last, EVENTS_AT_ONCE)) {
        last = event.number();
        text.append("id: ")
            .append(last)
            .append("\ndata: ")
            .append(Json.event(event))
            .append("\n\n");
      }
      return text.isEmpty() && watcher.saved.await(number -> number != heard, PULSE_MILLIS) != heard
          ? next()
          : text.toString();
    }
  }

  /** The whole picture, and then what has changed in it. */
  private final class Patches implements Source {
    private Picture sent = Picture.BLANK;
    private long sentAt;

    @Override
    public String next() {
      Watcher.Sight sight =
          watcher.sights.await(one -> one.answered() >= 0 && one.nanos() != sentAt, PULSE_MILLIS);
      if (sight.answered() < 0 || sight.nanos() == sentAt) {
        return "";
      }
      String patch = sight.picture().since(sent);
      sent = sight.picture();
      sentAt = sight.nanos();
      return "data: " + patch + "\n\n";
    }
  }
}
