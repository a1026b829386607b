package rubato.execution.replanning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.Robot;
import rubato.model.geometry.HoldIndex;
import rubato.search.Limits;
import rubato.search.Planner;
import rubato.search.Repairer;
import rubato.search.WorkClock;

/**
 * Lets robots go first where they would wait for a late one. No route changes, and no order is
 * taken that has a cycle.
 */
final class Overtaking implements Search {
  private static final long LEAST_GAIN = Micros.of(1);
  private static final long HARMLESS = Micros.of(0.5);

  /** The work that it counts as to time a lane. */
  private static final int PER_LANE = 4;

  /** A lane of the waiting robot and one of the late one, by their indices, that overlap. */
  private record Meeting(int waiting, int late) {}

  private final List<Participant> fleet;
  private final Map<Integer, Integer> waits;

  /** Takes, by each robot that waits, the late one that it waits for. */
  Overtaking(List<Participant> fleet, Map<Integer, Integer> waits) {
    this.fleet = fleet;
    this.waits = waits;
  }

  @Override
  public SearchResult run(Planner planner, Repairer repairer, Limits limits) {
    List<Progress> best = fleet.stream().map(Participant::progress).toList();
    List<Integer> ids = best.stream().map(Progress::robot).toList();
    long effort = PER_LANE * best.stream().mapToLong(Progress::lanes).sum();
    SearchTimes times = null;
    List<String> changes = new ArrayList<>();
    for (Map.Entry<Integer, Integer> wait : waits.entrySet()) {
      Progress waiting = best.get(ids.indexOf(wait.getKey()));
      Progress late = best.get(ids.indexOf(wait.getValue()));
      List<Progress> other = reordered(best, waiting, late);
      if (!other.isEmpty() && !limits.cancelled().getAsBoolean()) {
        WorkClock.charge(limits, (times == null ? 2 : 1) * effort);
        times = times == null ? SearchTimes.of(best) : times;
        SearchTimes otherTimes = SearchTimes.of(other);
        if (isBetter(otherTimes, times, late)) {
          best = other;
          times = otherTimes;
          changes.add(
              waiting.graph().robot().name()
                  + " goes before "
                  + late.graph().robot().name()
                  + ", which is late");
        }
      }
    }
    return times == null || changes.isEmpty()
        ? SearchResult.none(Map.of(), SearchResult.Failure.NONE, "")
        : SearchResult.of(
            fleet, times.routes(), Set.of(), Map.of(), "", String.join("; ", changes));
  }

  private boolean isBetter(SearchTimes other, SearchTimes present, Progress late) {
    // Search time knows of no braking, and the late robot may now have to stop.
    Robot robot = late.graph().robot();
    long stop = Micros.of(robot.speed() / robot.acceleration());
    return other.totalTimeToGo() + Math.max(LEAST_GAIN, stop) <= present.totalTimeToGo()
        && IntStream.range(0, fleet.size())
            .noneMatch(
                i ->
                    fleet.get(i).role() == Participant.Role.GOES_FIRST
                        && other.timeToGo(i) > present.timeToGo(i) + HARMLESS);
  }

  /** The routes with the waiting robot first at its next lane; none if that cannot be. */
  private static List<Progress> reordered(List<Progress> all, Progress waiting, Progress late) {
    Set<List<Visit>> turned = new HashSet<>();
    long latest = Long.MIN_VALUE;
    for (Meeting meeting : spot(waiting, late)) {
      boolean parksThere =
          meeting.waiting == waiting.lanes()
              && waiting
                  .visits()
                  .get(meeting.waiting)
                  .arrived()
                  .hold
                  .overlaps(late.visits().get(meeting.late).hold);
      if (meeting.late <= late.released() || parksThere) {
        return List.of();
      }
      turned.add(List.of(late.visits().get(meeting.late), waiting.visits().get(meeting.waiting)));
      latest = Math.max(latest, waiting.visits().get(meeting.waiting).rank);
    }
    Map<Visit, Long> ranks = turned.isEmpty() ? Map.of() : ranks(all, turned, latest);
    return ranks.isEmpty()
        ? List.of()
        : all.stream()
            .map(
                one ->
                    one.withVisits(
                        one.visits().stream()
                            .map(visit -> visit.ranked(ranks.getOrDefault(visit, visit.rank)))
                            .toList()))
            .toList();
  }

  /** All the meetings that hang together with the next one, since neither can pass in between. */
  private static Set<Meeting> spot(Progress waiting, Progress late) {
    Predicate<Meeting> waits =
        one ->
            one.waiting > waiting.released()
                && one.waiting <= waiting.lanes()
                && one.late >= 0
                && one.late <= late.lanes()
                && late.visits().get(one.late).rank < waiting.visits().get(one.waiting).rank
                && late.visits()
                    .get(one.late)
                    .hold
                    .overlaps(waiting.visits().get(one.waiting).hold);
    Deque<Meeting> open =
        IntStream.rangeClosed(0, late.lanes())
            .mapToObj(index -> new Meeting(waiting.released() + 1, index))
            .filter(waits)
            .collect(Collectors.toCollection(ArrayDeque::new));
    Set<Meeting> spot = new HashSet<>(open);
    while (!open.isEmpty()) {
      Meeting one = open.remove();
      IntStream.range(0, 9)
          .mapToObj(near -> new Meeting(one.waiting + near / 3 - 1, one.late + near % 3 - 1))
          .filter(waits)
          .filter(spot::add)
          .forEach(open::add);
    }
    return spot;
  }

  /**
   * New ranks for the unreleased visits up to one, with some pairs the other way round; none if
   * that makes a cycle.
   */
  private static Map<Visit, Long> ranks(List<Progress> all, Set<List<Visit>> turned, long latest) {
    Map<Visit, List<Visit>> followers = new LinkedHashMap<>();
    Map<Visit, Integer> awaited = new HashMap<>();
    BiConsumer<Visit, Visit> order =
        (first, second) -> {
          requireNonNull(followers.get(first)).add(second);
          awaited.merge(second, 1, Integer::sum);
        };
    var floor = new HoldIndex<Visit>();
    for (Progress one : all) {
      for (int index = one.released() + 1;
          index <= one.lanes() && one.visits().get(index).rank <= latest;
          index++) {
        Visit visit = one.visits().get(index);
        followers.put(visit, new ArrayList<>());
        if (index > one.released() + 1) {
          order.accept(one.visits().get(index - 1), visit);
        }
        for (HoldIndex.Entry<Visit> entry : floor.overlapping(visit.hold)) {
          Visit earlier = entry.owner().rank < visit.rank ? entry.owner() : visit;
          Visit later = entry.owner().rank < visit.rank ? visit : entry.owner();
          boolean turns = turned.contains(List.of(earlier, later));
          if (earlier.robot != later.robot) {
            order.accept(turns ? later : earlier, turns ? earlier : later);
          }
        }
        floor.add(visit.hold, visit);
      }
    }
    Map<Visit, Long> ranks = new HashMap<>();
    Deque<Visit> free =
        followers.keySet().stream()
            .filter(visit -> !awaited.containsKey(visit))
            .collect(Collectors.toCollection(ArrayDeque::new));
    while (!free.isEmpty()) {
      Visit visit = free.remove();
      ranks.put(visit, latest - followers.size() + ranks.size());
      requireNonNull(followers.get(visit)).stream()
          .filter(next -> awaited.merge(next, -1, Integer::sum) == 0)
          .forEach(free::add);
    }
    return ranks.size() < followers.size() ? Map.of() : ranks;
  }
}
