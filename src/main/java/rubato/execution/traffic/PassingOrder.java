package rubato.execution.traffic;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/** Who passes each piece of floor in which order, and how far each robot may drive. */
public final class PassingOrder {
  public static final int NOBODY = -1;

  // A route begins with the place that its robot last reached. It is empty off the roadmap.
  private final List<List<Visit>> routes = new ArrayList<>();
  private final IntArrayList released = new IntArrayList();
  private final LongArrayList passed = new LongArrayList();
  // Counting all lanes that a robot ever drove, none beyond so many is released.
  private final LongArrayList fences = new LongArrayList();
  // Every visit of every route, with its rank for a time.
  private HoldIndex<Visit> floor = new HoldIndex<>();
  private final BitSet shortened = new BitSet();
  private long version;

  /** Makes room for the robot with the next id, if this is it. */
  public void admit(int robot) {
    if (robot == routes.size()) {
      routes.add(new ArrayList<>());
      released.add(0);
      passed.add(0);
      fences.add(Long.MAX_VALUE);
    }
  }

  /** Changes whenever routes do, other than by being driven. */
  public long version() {
    return version;
  }

  boolean has(int robot) {
    return !routes.get(robot).isEmpty();
  }

  public List<Visit> route(int robot) {
    return Collections.unmodifiableList(routes.get(robot));
  }

  public Visit visit(int robot, int index) {
    return routes.get(robot).get(index);
  }

  public int lanesLeft(int robot) {
    return routes.get(robot).size() - 1;
  }

  public Visit lastVisit(int robot) {
    return visit(robot, lanesLeft(robot));
  }

  /** Whether a robot has a route, and that ends at a berth. */
  public boolean endsAt(int robot, @Nullable Berth berth) {
    return berth != null && has(robot) && lastVisit(robot).isAt(berth);
  }

  /** The index of the visit at which a robot makes a call; -1 if its route has none. */
  public int indexOf(int robot, Call call) {
    List<Visit> route = routes.get(robot);
    for (int index = 0; index < route.size(); index++) {
      if (route.get(index).calls.contains(call)) {
        return index;
      }
    }
    return -1;
  }

  /** Where what is released to a robot ends. */
  public Visit lastReleased(int robot) {
    return visit(robot, released(robot));
  }

  /** Has a robot make a call at the end of what is released, before any other there. */
  public void stopFor(int robot, Call call) {
    Visit last = lastReleased(robot);
    if (!last.calls.contains(call)) {
      replace(
          robot,
          released(robot),
          last.with(Stream.concat(Stream.of(call), last.calls.stream()).toList()));
    }
  }

  /**
   * How many lanes a robot could soon have: those released, and up to so many metres more that wait
   * only for released ones. If all robots stop there, nobody is in the way of another's.
   */
  public int dueSoon(int robot, double metres) {
    int lanes = released(robot);
    for (double left = metres;
        left > 0 && lanes < lanesLeft(robot) && visit(robot, lanes).openCall() == null;
        lanes++) {
      Visit next = visit(robot, lanes + 1);
      if (floor.overlapping(next.hold, Long.MIN_VALUE, next.rank + 1).stream()
          .map(HoldIndex.Entry::owner)
          .anyMatch(other -> other.robot != robot && other.rank != Visit.HELD)) {
        break;
      }
      left -= next.hold.from().distanceTo(next.at());
    }
    return lanes;
  }

  /** How many lanes are released. */
  public int released(int robot) {
    return released.get(robot);
  }

  /** How many lanes the robot has ever driven. */
  public long passed(int robot) {
    return passed.get(robot);
  }

  /** The visits that overlap some floor, of robots that stand there or are free to drive there. */
  List<Visit> holding(Hold hold) {
    return upTo(floor, hold, Visit.HELD).toList();
  }

  /** Those robots. */
  public IntStream holders(Hold hold) {
    return upTo(floor, hold, Visit.HELD).mapToInt(visit -> visit.robot);
  }

  /** The visits that overlap some floor, released or not. */
  List<Visit> crossing(Hold hold) {
    return floor.overlapping(hold).stream().map(HoldIndex.Entry::owner).toList();
  }

  private static Stream<Visit> upTo(HoldIndex<Visit> index, Hold hold, long rank) {
    return index.overlapping(hold, Long.MIN_VALUE, rank + 1).stream().map(HoldIndex.Entry::owner);
  }

  /** Who must pass before the robot's next lane can be released. */
  public int blocker(int robot) {
    return released(robot) < lanesLeft(robot) ? blocker(visit(robot, released(robot) + 1)) : NOBODY;
  }

  /** Who must pass before a visit can be released. */
  int blocker(Visit next) {
    if (next.awaitedIn != version || (next.awaited != null && next.awaited.isGone)) {
      next.awaitedIn = version;
      next.awaited = null;
      for (HoldIndex.Entry<Visit> entry :
          floor.overlapping(next.hold, Long.MIN_VALUE, next.rank + 1)) {
        Visit other = entry.owner();
        next.awaited =
            other.robot != next.robot && (next.awaited == null || other.rank < next.awaited.rank)
                ? other
                : next.awaited;
      }
    }
    return next.awaited == null ? NOBODY : next.awaited.robot;
  }

  /** Until further notice, releases no more than so many lanes of a robot's present route. */
  public void fence(int robot, int lanes) {
    fences.set(robot, passed(robot) + lanes);
  }

  public void unfence(int robot) {
    fences.set(robot, Long.MAX_VALUE);
  }

  /** Releases one more lane, if there is one and it is the robot's turn. */
  boolean release(int robot) {
    boolean possible =
        released.get(robot) < lanesLeft(robot)
            && lastReleased(robot).openCall() == null
            && passed(robot) + released(robot) < fences.get(robot)
            && blocker(robot) == NOBODY;
    if (possible) {
      int index = released(robot) + 1;
      released.set(robot, index);
      replace(robot, index, visit(robot, index).ranked(Visit.HELD));
    }
    return possible;
  }

  /** The robot has driven so many released lanes, and lets go of the floor behind it. */
  void advance(int robot, int lanes) {
    List<Visit> behind = routes.get(robot).subList(0, lanes);
    behind.forEach(this::takeOut);
    behind.clear();
    replace(robot, 0, visit(robot, 0).arrived());
    released.set(robot, released(robot) - lanes);
    passed.set(robot, passed(robot) + lanes);
  }

  /** Parks a robot that has no route on floor that nobody holds. */
  void enter(Visit standing) {
    routes.get(standing.robot).add(standing);
    floor.add(entryOf(standing));
    cutThoseBehind(standing);
    version++;
  }

  void leave(int robot) {
    dropAfter(robot, -1);
    released.set(robot, 0);
    version++;
  }

  /** Ends a route after so many lanes, which are at least those released. */
  public void cut(int robot, int lanes) {
    if (lanes < lanesLeft(robot)) {
      dropAfter(robot, lanes);
      cutThoseBehind(lastVisit(robot).arrived().ranked(lastVisit(robot).rank));
      version++;
    }
  }

  /** Ends a route just before a visit, if that is still on it and not released. */
  void cutBefore(Visit visit) {
    int index = routes.get(visit.robot).indexOf(visit);
    if (index > released.get(visit.robot)) {
      cut(visit.robot, index - 1);
    }
  }

  /** Ends a route at what is released, and leaves nobody waiting for any of that. */
  void freeze(int robot) {
    dropAfter(robot, released.get(robot));
    List.copyOf(routes.get(robot)).forEach(this::cutThoseBehind);
    version++;
  }

  /** The robots whose routes have been cut since this was last asked. */
  public int[] takeShortened() {
    int[] robots = shortened.stream().toArray();
    shortened.clear();
    return robots;
  }

  /** Cuts each route that would wait for ever for a hold that does not end, and so on. */
  private void cutThoseBehind(Visit parked) {
    Deque<Visit> stays = new ArrayDeque<>(List.of(parked));
    while (!stays.isEmpty()) {
      Visit stay = stays.remove();
      for (Visit stuck : crossing(stay.hold)) {
        int index =
            stuck.robot == stay.robot || stuck.rank <= stay.rank
                ? -1
                : routes.get(stuck.robot).indexOf(stuck);
        if (index > 0) {
          dropAfter(stuck.robot, index - 1);
          Visit last = lastVisit(stuck.robot);
          // An earlier cut of this route no longer says where the robot stays.
          stays.removeIf(other -> other.robot == last.robot);
          stays.add(last.arrived().ranked(last.rank));
        }
      }
    }
  }

  private void dropAfter(int robot, int index) {
    List<Visit> dropped = routes.get(robot).subList(index + 1, routes.get(robot).size());
    if (!dropped.isEmpty()) {
      shortened.set(robot);
    }
    dropped.forEach(this::takeOut);
    dropped.clear();
  }

  private void replace(int robot, int index, Visit visit) {
    takeOut(routes.get(robot).set(index, visit));
    floor.add(entryOf(visit));
  }

  private void takeOut(Visit visit) {
    visit.isGone = true;
    floor.remove(entryOf(visit));
  }

  private static HoldIndex.Entry<Visit> entryOf(Visit visit) {
    return new HoldIndex.Entry<>(visit.hold, visit.rank, Long.MAX_VALUE, visit);
  }

  /**
   * Takes over new routes from a valid plan, unless that would take back anything released, or
   * cross the route of a robot that is not in the plan.
   *
   * @param replacements by robot, each beginning with the place that the robot last reached
   */
  public boolean adopt(Map<Integer, List<Visit>> replacements) {
    var proposed = new HoldIndex<Visit>();
    Map<Integer, List<Visit>> fresh = new TreeMap<>();
    replacements.forEach(
        (robot, visits) -> {
          List<Visit> route = new ArrayList<>(visits);
          route.set(0, route.get(0).arrived().ranked(route.get(0).rank));
          route.forEach(visit -> proposed.add(entryOf(visit)));
          fresh.put(robot, route);
        });
    for (int robot = 0; robot < routes.size(); robot++) {
      List<Visit> route = fresh.get(robot);
      boolean fits =
          route == null
              ? routes.get(robot).stream()
                  .allMatch(visit -> proposed.overlapping(visit.hold).isEmpty())
              : keepsWhatIsReleased(robot, route, proposed);
      if (!fits) {
        return false;
      }
    }
    floor = proposed;
    for (int robot = 0; robot < routes.size(); robot++) {
      List<Visit> route = fresh.get(robot);
      if (route == null) {
        routes.get(robot).forEach(visit -> floor.add(entryOf(visit)));
        continue;
      }
      routes.set(robot, route);
      for (int index = 0; index <= released.get(robot); index++) {
        replace(robot, index, route.get(index).ranked(Visit.HELD));
      }
    }
    version++;
    return true;
  }

  /** Whether a new route begins with the released lanes, and no other robot comes first on them. */
  private boolean keepsWhatIsReleased(int robot, List<Visit> route, HoldIndex<Visit> proposed) {
    return route.size() > released.get(robot)
        && IntStream.rangeClosed(0, released.get(robot))
            .allMatch(
                index -> {
                  Visit visit = route.get(index);

                  return visit.at().equals(visit(robot, index).at())
                      && upTo(proposed, visit.hold, visit.rank)
                          .allMatch(other -> other.robot == robot);
                });
  }
}
