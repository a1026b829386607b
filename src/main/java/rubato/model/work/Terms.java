package rubato.model.work;

import java.util.List;
import java.util.Optional;
import rubato.model.BadInputException;

/**
 * What a job asks for, beside its stops.
 *
 * @param kinds of the robots that may do it; empty for any
 * @param priority higher goes first
 * @param notBefore no robot sets out for it sooner
 * @param due when it is to be done
 * @param load the load set of what it picks up, as a layout names those; empty if that is not known
 */
public record Terms(
    List<String> kinds, int priority, Optional<When> notBefore, Optional<When> due, String load) {
  public static final Terms NONE = new Terms(List.of(), 0, Optional.empty(), Optional.empty(), "");

  /** Of a priority, either side of 0. */
  public static final int HIGHEST = 1_000_000;

  private static final int MOST_KINDS = 100;

  public Terms {
    kinds = kinds.stream().distinct().toList();
    kinds.forEach(kind -> Names.require(kind, "a kind of robot"));
    if (kinds.size() > MOST_KINDS) {
      throw new BadInputException("a job names at most " + MOST_KINDS + " kinds of robot");
    }
    if (priority < -HIGHEST || priority > HIGHEST) {
      throw new BadInputException(
          "a priority is from -" + HIGHEST + " to " + HIGHEST + ", not " + priority);
    }
    if (!load.isEmpty()) {
      Names.require(load, "a load");
    }
    if (notBefore.isPresent()
        && due.isPresent()
        && notBefore.get().isRelative() == due.get().isRelative()
        && due.get().micros() < notBefore.get().micros()) {
      throw new BadInputException("the job is due before it may begin; see to due and not_before");
    }
  }

  public Terms forKinds(String... others) {
    return new Terms(List.of(others), priority, notBefore, due, load);
  }

  public Terms withPriority(int other) {
    return new Terms(kinds, other, notBefore, due, load);
  }

  public Terms between(Optional<When> earliest, Optional<When> latest) {
    return new Terms(kinds, priority, earliest, latest, load);
  }

  /** For a job that is submitted at a time. */
  public Terms fixedAt(long now) {
    return between(notBefore.map(when -> when.fixedAt(now)), due.map(when -> when.fixedAt(now)));
  }

  public boolean admits(String kind) {
    return kinds.isEmpty() || kinds.contains(kind);
  }
}
