package rubato.execution.replanning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import rubato.execution.traffic.Visit;
import rubato.model.geometry.HoldIndex;

/** Decides how much of each route stays as it is while a new plan is sought. */
final class Commitment {
  private Commitment() {}

  /**
   * The lanes that stay, by robot: all that is released, and what could be released in time to keep
   * robots driving meanwhile. Each robot can finish them without the rest, at a place of its own.
   *
   * @param held robots that keep only what is released
   */
  static Map<Integer, Integer> of(List<Progress> fleet, Set<Integer> held, long lookAhead) {
    SearchTimes forecast = SearchTimes.of(fleet);
    Map<Integer, Integer> lanes = new HashMap<>();
    var taken = new HoldIndex<Integer>();
    Map<Integer, HoldIndex.Entry<Integer>> ends = new HashMap<>();
    List<Visit> soon = new ArrayList<>();
    for (int i = 0; i < fleet.size(); i++) {
      Progress progress = fleet.get(i);
      lanes.put(progress.robot(), progress.released());
      ends.put(
          progress.robot(),
          taken.add(progress.visits().get(progress.released()).arrived().hold, progress.robot()));
      if (!held.contains(progress.robot())) {
        Visit.along(progress.robot(), progress.graph(), forecast.routes().get(i)).stream()
            .skip(progress.released() + 1L)
            .filter(visit -> visit.rank <= forecast.now() + lookAhead)
            .forEach(soon::add);
      }
    }
    soon.sort(Comparator.comparingLong(visit -> visit.rank));
    Set<Integer> stopped = new HashSet<>();
    for (Visit visit : soon) {
      if (stopped.contains(visit.robot)
          || taken.overlapping(visit.hold).stream().anyMatch(end -> end.owner() != visit.robot)) {
        stopped.add(visit.robot);
      } else {
        lanes.merge(visit.robot, 1, Integer::sum);
        taken.remove(
            requireNonNull(ends.put(visit.robot, taken.add(visit.arrived().hold, visit.robot))));
      }
    }
    return lanes;
  }

  /**
   * Makes commitments longer, so that some robots keep their whole routes. Every robot then keeps
   * all that a kept visit waits for, and so again ends at a place of its own.
   */
  static void extend(Map<Integer, Integer> lanes, List<Progress> fleet, Set<Integer> whole) {
    record Step(Visit visit, int index) {}
    List<Step> steps = new ArrayList<>();
    fleet.forEach(
        one ->
            IntStream.rangeClosed(1, one.lanes())
                .forEach(index -> steps.add(new Step(one.visits().get(index), index))));
    steps.sort(
        Comparator.<Step>comparingLong(step -> step.visit.rank)
            .thenComparingInt(Step::index)
            .reversed());
    var kept = new HoldIndex<Visit>();
    for (Step step : steps) {
      Visit visit = step.visit;
      if (whole.contains(visit.robot)
          || step.index <= lanes.getOrDefault(visit.robot, 0)
          || !kept.overlapping(visit.hold).isEmpty()) {
        lanes.merge(visit.robot, step.index, Math::max);
        kept.add(visit.hold, visit);
      }
    }
  }
}
