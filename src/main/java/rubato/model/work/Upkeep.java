package rubato.model.work;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What work has left behind on robots and chargers. Robots are named.
 *
 * @param loads of the robots that carry one
 * @param faultyChargers those that have failed to charge, and have not charged since
 * @param actionsAsked how many actions have been given an id, so that none is used twice
 */
public record Upkeep(
    Map<String, Load> loads,
    Map<String, Battery.State> batteries,
    Set<String> faultyChargers,
    long actionsAsked) {
  public static final Upkeep NONE = new Upkeep(Map.of(), Map.of(), Set.of(), 0);

  public Upkeep {
    loads = Collections.unmodifiableMap(new TreeMap<>(loads));
    batteries = Collections.unmodifiableMap(new TreeMap<>(batteries));
    faultyChargers = Collections.unmodifiableSet(new TreeSet<>(faultyChargers));
  }
}
