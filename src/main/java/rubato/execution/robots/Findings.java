package rubato.execution.robots;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import rubato.driving.Finding;
import rubato.execution.Note;
import rubato.model.Micros;

/** Notes once each way in which a robot turns out worse than its file says. */
public final class Findings {
  /** A stall can look like a flaw, but not for this long. */
  private static final long SETTLING = Micros.of(5);

  private record Key(int robot, String key) {}

  private final Roster roster;
  private final Conditions conditions;
  private final Set<Key> noted = new HashSet<>();
  private Map<Key, Long> since = new HashMap<>();

  public Findings(Roster roster, Conditions conditions) {
    this.roster = roster;
    this.conditions = conditions;
  }

  public void update() {
    Map<Key, Long> present = new HashMap<>();
    for (Vehicle vehicle : roster.all()) {
      for (Finding finding : vehicle.driver().findings()) {
        var key = new Key(vehicle.id(), finding.key());
        long first = since.getOrDefault(key, conditions.now());
        present.put(key, first);
        if (conditions.now() - first >= SETTLING && noted.add(key)) {
          conditions.note(Note.Kind.FAULT, vehicle.name() + " " + finding.text());
        }
      }
    }
    since = present;
  }
}
