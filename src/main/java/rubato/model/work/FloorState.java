package rubato.model.work;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What must be known of the floor after a restart. Robots are named.
 *
 * @param whereabouts of the robots that have ever been seen
 */
public record FloorState(
    Map<String, Whereabouts> whereabouts,
    Set<String> outOfService,
    Set<String> removed,
    List<Area> closed) {
  public static final FloorState NONE = new FloorState(Map.of(), Set.of(), Set.of(), List.of());

  public FloorState {
    whereabouts = Collections.unmodifiableMap(new TreeMap<>(whereabouts));
    outOfService = Collections.unmodifiableSet(new TreeSet<>(outOfService));
    removed = Collections.unmodifiableSet(new TreeSet<>(removed));
    closed = List.copyOf(closed);
  }
}
