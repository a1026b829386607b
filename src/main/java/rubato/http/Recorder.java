package rubato.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.work.Refusal;
import rubato.site.Event;
import rubato.site.Moment;
import rubato.store.Recording;
import rubato.view.Picture;
import rubato.view.Usage;

/** Keeps the pictures of the last hours, and the totals of use. Any thread may ask for them. */
final class Recorder implements AutoCloseable {
  private static final long BETWEEN_PICTURES = Micros.of(0.5);
  private static final long CLIP = Micros.of(30);
  private static final long BETWEEN_TOTALS = Micros.of(60);

  private final Recording recording;
  private final Consumer<String> warnings;
  private final List<String> patches = new ArrayList<>();
  private Picture last = Picture.BLANK;
  private long clipFrom;
  // Null while the totals to go on from cannot be read.
  private @Nullable Usage usage;
  private long totalsAt;
  private long now;
  private String trouble = "";

  Recorder(Recording recording, Consumer<String> warnings) {
    this.recording = recording;
    this.warnings = warnings;
  }

  synchronized void record(Moment moment, List<Event> events, Picture picture) {
    now = moment.time();
    try {
      film(picture);
      Usage totals = usage();
      events.forEach(totals::hear);
      totals.count(moment);
      if (now / BETWEEN_TOTALS != totalsAt / BETWEEN_TOTALS) {
        totalsAt = now;
        recording.add(new Recording.Totals(now, totals.json()));
        trouble = "";
      }
    } catch (Refusal failure) {
      if (trouble.isEmpty()) {
        warnings.accept(String.valueOf(failure.getMessage()));
      }
      trouble = String.valueOf(failure.getMessage());
    }
  }

  private Usage usage() {
    if (usage == null) {
      usage = usageAt(Long.MAX_VALUE);
    }
    return usage;
  }

  private Usage usageAt(long time) {
    return recording.totalsAt(time).map(totals -> new Usage(totals.json())).orElseGet(Usage::new);
  }

  /** A clip begins with the whole of the picture that the last one ended with. */
  private void film(Picture picture) {
    // The time of day may be set back.
    if (picture.time() >= last.time() && picture.time() < last.time() + BETWEEN_PICTURES) {
      return;
    }
    boolean goesOn =
        !patches.isEmpty() && picture.time() > last.time() && picture.time() < last.time() + CLIP;
    if (goesOn) {
      patches.add(picture.since(last));
      last = picture;
    }
    if (!goesOn || picture.time() >= clipFrom + CLIP) {
      Optional<Recording.Clip> ended = present();
      patches.clear();
      patches.add(picture.since(Picture.BLANK));
      last = picture;
      clipFrom = picture.time();
      ended.ifPresent(recording::add);
    }
  }

  private Optional<Recording.Clip> present() {
    return patches.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Recording.Clip(clipFrom, last.time(), "[" + String.join(",", patches) + "]"));
  }

  private synchronized Optional<Recording.Clip> presentClip() {
    return present();
  }

  /** The one with a time in it, or else the next, or else the last. */
  Optional<Recording.Clip> clipAt(long time) {
    return recording.clipAt(time).or(this::presentClip);
  }

  /** When the first clip begins. */
  long beginning() {
    long stored = recording.beginning();
    synchronized (this) {
      return stored > 0 ? stored : clipFrom;
    }
  }

  /**
   * Where the robots' time went. Each end of the span moves back to the last totals before it, but
   * for an end of Long.MAX_VALUE, which is the present.
   */
  ObjectNode use(long from, long to) {
    Usage earlier = usageAt(from);
    return (to == Long.MAX_VALUE ? totals() : usageAt(to)).since(earlier);
  }

  /** A copy of the present ones. */
  private synchronized Usage totals() {
    return new Usage(usage().json());
  }

  @Override
  public synchronized void close() {
    try (recording) {
      present().ifPresent(recording::add);
      if (usage != null) {
        recording.add(new Recording.Totals(now, usage.json()));
      }
    } catch (Refusal failure) {
      warnings.accept(String.valueOf(failure.getMessage()));
    }
  }
}
