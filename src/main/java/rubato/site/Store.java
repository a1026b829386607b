package rubato.site;

import java.io.IOException;
import java.util.List;

/** Where a site's state and its events outlive it. One thread uses it at a time. */
public interface Store {
  /**
   * What a start finds.
   *
   * @param untold the ends of jobs that were saved, and that listeners may not have heard
   */
  record Found(SiteState state, long lastEvent, List<Event> untold) {
    public static final Found NOTHING = new Found(SiteState.EMPTY, 0, List.of());
  }

  /**
   * One save.
   *
   * @param events since the last save that is known to have succeeded
   * @param told the number of the last event that listeners have heard was saved
   * @param time microseconds since 1970
   */
  record Batch(SiteState state, List<Event> events, long told, long time) {}

  /** Throws a {@link rubato.model.BadInputException} unless all of it can be read. */
  Found read();

  /**
   * Saves all of a batch or none, and waits for the disk. It may be tried again after a failure.
   */
  void save(Batch batch) throws IOException;

  /** For messages. */
  String where();
}
