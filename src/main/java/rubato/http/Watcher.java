package rubato.http;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.work.Refusal;
import rubato.site.Event;
import rubato.site.Moment;
import rubato.site.RealTime;
import rubato.site.SiteService;
import rubato.view.Painter;
import rubato.view.Picture;

/**
 * Takes the site's moments and events, and has them painted and recorded on threads of their own.
 */
final class Watcher implements Event.Listener {
  /**
   * The site at one instant.
   *
   * @param answered how many requests had been answered by then
   * @param nanos when that was, by {@link System#nanoTime}
   */
  record Sight(Moment moment, Picture picture, long answered, long nanos) {}

  private static final long PERIOD_NANOS = 200_000_000;

  /** After an answer, or if the site's time runs fast, a moment is taken as soon as this. */
  private static final long LEAST_NANOS = 50_000_000;

  private static final long PERIOD = Micros.of(0.5);

  private static final long SECONDS_TO_CLOSE = 3;

  /** The number of the last event that has been saved. */
  final Latest<Long> saved = new Latest<>(0L);

  final Latest<Sight> sights;

  private final SiteService service;
  private final SiteThread site;
  private final Recorder recorder;
  private final Painter painter = new Painter();
  private final Consumer<String> warnings;
  private final Executor painters = RealTime.worker("rubato-view");
  private final Executor recorders = RealTime.worker("rubato-recorder");
  // These three belong to the site's thread, and the next two to the one that paints.
  private List<Event> heard = new ArrayList<>();
  private CompletableFuture<Void> painting = CompletableFuture.completedFuture(null);
  private long takenAt = System.nanoTime() - PERIOD_NANOS;
  private List<Event> unrecorded = new ArrayList<>();
  private CompletableFuture<Void> recording = CompletableFuture.completedFuture(null);

  Watcher(SiteService service, SiteThread site, Recorder recorder, Consumer<String> warnings) {
    this.service = service;
    this.site = site;
    this.recorder = recorder;
    this.warnings = warnings;
    Moment first = service.moment();
    // It is from before the site has started, so it answers no request.
    sights = new Latest<>(new Sight(first, painter.paint(first), -1, System.nanoTime()));
  }

  @Override
  public void happened(Event event) {
    heard.add(event);
  }

  @Override
  public void saved(Event event) {
    saved.set(event.number());
  }

  /** On the site's thread. */
  void turn() {
    long now = System.nanoTime();
    long answered = site.answered();
    Sight last = sights.get();
    boolean soon = answered != last.answered || service.time() - last.moment.time() >= PERIOD;
    if (painting.isDone() && now - takenAt >= (soon ? LEAST_NANOS : PERIOD_NANOS)) {
      takenAt = now;
      Moment moment = service.moment();
      List<Event> events = heard;
      heard = new ArrayList<>();
      painting =
          CompletableFuture.runAsync(() -> paint(moment, events, answered, now), painters)
              .exceptionally(this::complain);
    }
  }

  private void paint(Moment moment, List<Event> events, long answered, long nanos) {
    events.forEach(painter::hear);
    Picture picture = painter.paint(moment);
    sights.set(new Sight(moment, picture, answered, nanos));
    unrecorded.addAll(events);
    // The page must go on while the disk hangs, to say that it does.
    if (recording.isDone()) {
      List<Event> all = unrecorded;
      unrecorded = new ArrayList<>();
      recording =
          CompletableFuture.runAsync(() -> recorder.record(moment, all, picture), recorders)
              .exceptionally(this::complain);
    }
  }

  /** Has the recording finished, but does not wait long for a disk that hangs. */
  void close() {
    CompletableFuture.runAsync(recorder::close, recorders)
        .orTimeout(SECONDS_TO_CLOSE, TimeUnit.SECONDS)
        .exceptionally(
            failure -> {
              warnings.accept("the last minute's recording could not be saved: " + failure);
              return null;
            })
        .join();
  }

  private @Nullable Void complain(Throwable defect) {
    warnings.accept("internal error in drawing the site: " + defect);
    return null;
  }

  /** One that shows all that has been answered so far. */
  Sight fresh() {
    long answered = site.answered();
    Sight sight = sights.await(one -> one.answered >= answered, 5000);
    if (sight.answered < answered) {
      throw Refusal.Code.UNAVAILABLE.because("the site is not running just now");
    }
    return sight;
  }
}
