package rubato.model.roadmap;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.locationtech.jts.index.strtree.STRtree;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.work.Load;

/** Which lanes of a graph are only for robots with a load, or without. It is immutable. */
public final class LoadRules {
  public static final LoadRules NONE = new LoadRules(List.of());

  /**
   * Who may drive a lane.
   *
   * @param sets the loads that may be carried there; empty for any
   */
  public record Admission(boolean unloaded, boolean loaded, Set<String> sets) {
    public static final Admission ALL = new Admission(true, true, Set.of());

    boolean admits(Load load) {
      return load.isCarried() ? loaded && (sets.isEmpty() || sets.contains(load.set())) : unloaded;
    }
  }

  /** A whole one-way lane, as it was drawn. */
  public record Rule(Point from, Point to, Admission admission) {}

  private final List<Rule> limiting;
  private final STRtree all = new STRtree();

  /** Takes all lanes, since one that lies on another may admit what that does not. */
  public LoadRules(List<Rule> rules) {
    limiting = rules.stream().filter(rule -> !rule.admission.equals(Admission.ALL)).toList();
    if (!limiting.isEmpty()) {
      rules.forEach(rule -> all.insert(Restrictions.box(rule.from, rule.to, 0), rule));
    }
    all.build();
  }

  public boolean isEmpty() {
    return limiting.isEmpty();
  }

  /** One of a few loads, which is admitted just where this one is. */
  public Load classOf(Load load) {
    if (isEmpty()) {
      return Load.NONE;
    }
    return !load.isCarried()
            || limiting.stream().anyMatch(rule -> rule.admission.sets.contains(load.set()))
        ? load
        : Load.UNNAMED;
  }

  /** For any lane, which may be a piece of one that was drawn. */
  public boolean admits(Point from, Point to, Load load) {
    if (isEmpty() || from.equals(to)) {
      return true;
    }
    Point middle = from.towards(to, 0.5);
    List<Rule> over =
        Restrictions.query(all, Restrictions.box(middle, middle, Restrictions.ON_RAIL), Rule.class)
            .filter(rule -> middle.distanceToSegment(rule.from, rule.to) <= Restrictions.ON_RAIL)
            .filter(rule -> Restrictions.areParallel(rule.from, rule.to, from, to))
            .toList();
    return over.isEmpty() || over.stream().anyMatch(rule -> rule.admission.admits(load));
  }

  public Set<Lane> barred(Roadmap roadmap, Load load) {
    return limiting.stream()
        .filter(rule -> !rule.admission.admits(load))
        .flatMap(rule -> roadmap.lanesNear(rule.from, rule.to, Restrictions.ON_RAIL))
        .filter(lane -> !admits(roadmap.position(lane.from()), roadmap.position(lane.to()), load))
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** A roadmap without those lanes. */
  public Roadmap openTo(Roadmap roadmap, Load load) {
    Set<Lane> closed = barred(roadmap, load);
    closed.addAll(roadmap.closedLanes());
    return roadmap.closing(closed);
  }
}
