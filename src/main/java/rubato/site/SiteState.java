package rubato.site;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import rubato.model.work.FloorState;
import rubato.model.work.Snapshot;

/**
 * All that a site needs to go on after a restart, beside its fleet file.
 *
 * @param added by name and in their order, the entries of the robots that the file does not have
 */
public record SiteState(Snapshot snapshot, Map<String, String> added, boolean paused) {
  public static final SiteState EMPTY = new SiteState(Snapshot.EMPTY, Map.of(), false);

  public SiteState {
    added = Collections.unmodifiableMap(new LinkedHashMap<>(added));
  }

  /** Whether it holds anything that a person has asked for. */
  public boolean hasOrders() {
    FloorState floor = snapshot.floor();
    return paused
        || !(snapshot.work().isEmpty()
            && snapshot.work().upkeep().loads().isEmpty()
            && added.isEmpty()
            && floor.closed().isEmpty()
            && floor.removed().isEmpty()
            && floor.outOfService().isEmpty());
  }
}
