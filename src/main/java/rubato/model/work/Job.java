package rubato.model.work;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import rubato.model.BadInputException;

/**
 * Stops for one robot to make, in order.
 *
 * @param id its name; one that is empty gets one when it is submitted
 * @param robot who is to do it; empty for any that fits
 */
public record Job(String id, String robot, List<Stop> stops, Terms terms) {
  public static final int MOST_STOPS = 200;

  /** Of the jobs that one fleet has at a time. */
  public static final int MOST_OPEN = 20_000;

  public Job {
    stops = List.copyOf(stops);
    if (!id.isEmpty()) {
      Names.require(id, "a job");
    }
    if (stops.isEmpty() || stops.size() > MOST_STOPS) {
      throw new BadInputException(
          "a job has from 1 to " + MOST_STOPS + " stops, not " + stops.size());
    }
  }

  /** With no terms. */
  public Job(String id, String robot, List<Stop> stops) {
    this(id, robot, stops, Terms.NONE);
  }

  /** For any robot. */
  public static Job of(Stop... stops) {
    return new Job("", "", List.of(stops));
  }

  public Job named(String name) {
    return new Job(name, robot, stops, terms);
  }

  public Job by(String name) {
    return new Job(id, name, stops, terms);
  }

  public Job on(Terms others) {
    return new Job(id, robot, stops, others);
  }

  public boolean mayBeDoneBy(String name, String kind) {
    return (robot.isEmpty() || robot.equals(name)) && terms.admits(kind);
  }

  /**
   * Whether it asks for the same as one that was submitted before. That one's times have been fixed
   * since, and its priority may have been changed.
   */
  public boolean repeats(Job known) {
    return known.equals(
        on(
            terms
                .withPriority(known.terms.priority())
                .between(
                    terms.notBefore().map(when -> orFixed(when, known.terms.notBefore())),
                    terms.due().map(when -> orFixed(when, known.terms.due())))));
  }

  private static When orFixed(When when, Optional<When> fixed) {
    return fixed.filter(unused -> when.isRelative()).orElse(when);
  }

  /** Whether it drops before it picks, and so is for a robot that carries a load already. */
  public boolean unloads() {
    return nextHandling(0).filter(Stop::drops).isPresent();
  }

  private Optional<Stop> nextHandling(int from) {
    return stops.stream().skip(from).filter(stop -> stop.picks() || stop.drops()).findFirst();
  }

  /**
   * What a robot carries once a stop's action is done. A drop empties it if it is the last, or if a
   * pick follows and all picks so far have had their drops.
   */
  public Load loadAfter(int index, Load before) {
    Stop stop = stops.get(index);
    if (!stop.drops()) {
      return stop.picks() ? new Load(true, terms.load()) : before;
    }
    List<Stop> made = stops.subList(0, index + 1);
    boolean even =
        made.stream().filter(Stop::picks).count() <= made.stream().filter(Stop::drops).count();
    return stops.stream().skip(index + 1L).noneMatch(Stop::drops)
            || (even && nextHandling(index + 1).filter(Stop::picks).isPresent())
        ? Load.NONE
        : before;
  }

  /** What a robot carries on its way to each stop from one on, and last what it ends with. */
  public List<Load> loadsFrom(int first, Load now) {
    List<Load> loads = new ArrayList<>(List.of(now));
    for (int stop = first; stop < stops.size(); stop++) {
      loads.add(loadAfter(stop, loads.get(loads.size() - 1)));
    }
    return loads;
  }
}
