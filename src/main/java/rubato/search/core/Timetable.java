package rubato.search.core;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/**
 * When a robot may hold each of its zones. A barrier says that a hold must either end by one time
 * or begin from another. Another robot's hold is such a barrier, and so is a constraint of CCBS.
 *
 * <p>A zone's barriers are sorted by both times, and the windows lie between them: a hold that
 * begins once window {@code k} has opened may last until that window closes. These are SIPP's safe
 * intervals, except that they may overlap.
 *
 * <p>Where robots meet only at places, a reserved hold bars its own place. Elsewhere it would bar
 * dozens of zones for each size of robot, most of which no search looks at. So there it is filed by
 * the floor that it covers, and a zone's barriers are worked out when they are first asked for.
 */
public final class Timetable {
  public static final int NOBODY = -1;

  /** Later than any route ends. */
  private static final long AFTERWARDS = Micros.FOREVER / 2;

  private final HoldLists barriers = new HoldLists();
  private final HoldLists workedOut = new HoldLists();
  private final BitSet isWorkedOut = new BitSet();
  private @Nullable HoldIndex<Claim> floor;
  private @Nullable Timetable base;
  private @Nullable Traffic traffic;
  private Regard regard = Regard.ALL;
  private @Nullable Agent viewer;

  public boolean isEmpty() {
    return barriers.usedZones().isEmpty() && floor == null && base == null;
  }

  public void clear() {
    barriers.clear();
    floor = null;
    base = null;
    traffic = null;
    regard = Regard.ALL;
  }

  /**
   * Becomes a view of another, for one robot to ask while others ask theirs. It is good until that
   * changes.
   */
  public void become(Timetable other) {
    clear();
    base = other;
    forget();
  }

  /** The same, with the present tracks of some traffic on top. It is good until either changes. */
  public void become(Timetable other, Traffic more, Regard how, Budget budget) {
    become(other);
    regard = how;
    floor = more.floor();
    traffic = more;
    if (floor == null) {
      more.forEach(how.avoided(), track -> budget.spend(track.effort()));
    }
  }

  private long until(int robot, long until) {
    return until == Micros.FOREVER && traffic != null && regard.movingOn().test(robot)
        ? traffic.finish(robot) + 1
        : until;
  }

  private static void copy(HoldLists from, int zone, HoldLists to) {
    for (int k = 0; k < from.count(zone); k++) {
      to.replace(zone, k, k, from.from(zone, k), from.until(zone, k), from.robot(zone, k));
    }
  }

  /** Says whose zones are asked about from now on. Its own holds do not bar it. */
  public void viewFrom(Agent agent) {
    if (viewer == null
        || viewer.index() != agent.index()
        || !viewer.graph().equals(agent.graph())) {
      forget();
    }
    viewer = agent;
  }

  private void forget() {
    workedOut.clear();
    isWorkedOut.clear();
  }

  private HoldLists at(int zone) {
    if (floor == null && base == null) {
      return barriers;
    }
    if (!isWorkedOut.get(zone)) {
      isWorkedOut.set(zone);
      copy(base == null ? barriers : viewed(base).at(zone), zone, workedOut);
      if (regard.barred() != null && regard.barred().overlaps(requireNonNull(viewer).hold(zone))) {
        bar(workedOut, zone, 0, Micros.FOREVER, NOBODY);
      }
      if (floor != null) {
        workOut(zone, floor, requireNonNull(viewer));
      } else if (traffic != null) {
        workOut(zone, traffic.holds());
      }
    }
    return workedOut;
  }

  private Timetable viewed(Timetable other) {
    other.viewFrom(requireNonNull(viewer));
    return other;
  }

  private void workOut(int place, HoldLists holds) {
    for (int i = 0; i < holds.count(place); i++) {
      int robot = holds.robot(place, i);
      if (regard.avoided().test(robot)) {
        bar(workedOut, place, holds.from(place, i), until(robot, holds.until(place, i)), robot);
      }
      if (regard.followers().test(robot)) {
        bar(workedOut, place, AFTERWARDS, Micros.FOREVER, robot);
      }
    }
  }

  private void workOut(int zone, HoldIndex<Claim> held, Agent agent) {
    List<HoldIndex.Entry<Claim>> near = held.overlapping(agent.hold(zone));
    for (HoldIndex.Entry<Claim> entry : near) {
      if (regard.followers().test(entry.owner().robot())) {
        bar(workedOut, zone, AFTERWARDS, Micros.FOREVER, entry.owner().robot());
      }
    }
    near.removeIf(entry -> !bars(entry));
    near.sort(Comparator.comparingLong(HoldIndex.Entry::from));
    for (int i = 0; i < near.size(); ) {
      // A robot that passes makes several holds in a row, which are one barrier.
      HoldIndex.Entry<Claim> first = near.get(i);
      long until = first.until();
      for (i++;
          i < near.size()
              && near.get(i).from() <= until
              && near.get(i).owner().robot() == first.owner().robot();
          i++) {
        until = Math.max(until, near.get(i).until());
      }
      bar(
          workedOut,
          zone,
          first.from(),
          until(first.owner().robot(), until),
          first.owner().robot());
    }
  }

  public int lastWindow(int zone) {
    return at(zone).count(zone);
  }

  public long opens(int zone, int window) {
    return window == 0 ? 0 : at(zone).until(zone, window - 1);
  }

  public long closes(int zone, int window) {
    HoldLists lists = at(zone);
    return window == lists.count(zone) ? Micros.FOREVER : lists.from(zone, window);
  }

  /** The robot whose hold closes a window. */
  public int holderAfter(int zone, int window) {
    return at(zone).robot(zone, window);
  }

  /** The robots that hold some of a robot's place from a time on. Some come more than once. */
  public int[] holders(Agent agent, int place, long from) {
    return floor == null
        ? IntStream.range(windowAt(place, from), lastWindow(place))
            .map(window -> holderAfter(place, window))
            .toArray()
        : floor.overlapping(agent.hold(place), from, Micros.FOREVER).stream()
            .mapToInt(entry -> entry.owner().robot())
            .toArray();
  }

  /** The last window that has opened by this time. */
  public int windowAt(int zone, long time) {
    return windowAt(at(zone), zone, time);
  }

  /**
   * The first time, from one on, at which a hold of some length may begin; or FOREVER. A search
   * asks this of a lane only once or twice, so it looks at that time alone, and works out no
   * windows.
   */
  public long firstFit(int zone, long notBefore, long duration) {
    Hold hold = floor == null ? null : requireNonNull(viewer).hold(zone);
    long time = notBefore;
    for (long before = -1; time > before && time < Micros.FOREVER; ) {
      before = time;
      int window = windowAt(barriers, zone, time);
      if (window < barriers.count(zone) && time + duration > barriers.from(zone, window)) {
        time = barriers.until(zone, window);
      } else if (floor != null && hold != null) {
        for (HoldIndex.Entry<Claim> entry : floor.overlapping(hold, before, before + duration)) {
          time = bars(entry) ? Math.max(time, until(entry.owner().robot(), entry.until())) : time;
        }
      }
      time = base == null || time > before ? time : viewed(base).firstFit(zone, time, duration);
    }
    return time;
  }

  /** The first time, from one on, at which a lane into a window of a place may be begun. */
  public long departure(int move, int place, int window, long notBefore, long duration) {
    long opens = Math.max(notBefore, opens(place, window));
    Agent agent = requireNonNull(viewer);
    return agent.byPlace() ? opens : firstFit(agent.zoneOfLane(move), opens, duration);
  }

  private boolean bars(HoldIndex.Entry<Claim> entry) {
    return entry.owner().robot() != requireNonNull(viewer).index()
        && regard.avoided().test(entry.owner().robot());
  }

  private static int windowAt(HoldLists lists, int zone, long time) {
    int low = 0;
    int high = lists.count(zone);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (lists.until(zone, middle) <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** From now on, a hold of the zone must end by {@code endBy} or begin from {@code beginFrom}. */
  public void bar(int zone, long endBy, long beginFrom, int holder) {
    bar(barriers, zone, endBy, beginFrom, holder);
    forget();
  }

  private static void bar(HoldLists lists, int zone, long endBy, long beginFrom, int holder) {
    int notEarlier = windowAt(lists, zone, beginFrom - 1);
    if (notEarlier < lists.count(zone) && lists.from(zone, notEarlier) <= endBy) {
      return;
    }
    int end = windowAt(lists, zone, beginFrom);
    int first = end;
    while (first > 0 && lists.from(zone, first - 1) >= endBy) {
      first--;
    }
    lists.replace(zone, first, end, endBy, beginFrom, holder);
  }

  public void reserve(Track track) {
    if (track.isByPlace()) {
      for (int hold = 0; hold < track.holdCount(); hold++) {
        bar(barriers, track.place(hold), track.from(hold), track.until(hold), track.robot());
      }
    } else {
      floor = floor == null ? new HoldIndex<>() : floor;
      track.claims().forEach(floor::add);
      forget();
    }
  }

  /** Takes back a track that collided with nothing when it was reserved. */
  public void cancel(Track track) {
    if (floor == null) {
      for (int hold = 0; hold < track.holdCount(); hold++) {
        barriers.remove(track.place(hold), windowAt(track.place(hold), track.from(hold)));
      }
    } else {
      track.claims().forEach(floor::remove);
      forget();
    }
  }

  /** Whether a track collides with none that is reserved. */
  public boolean admits(Track track) {
    HoldIndex<Claim> held = floor;
    if (held != null) {
      return track.claims().stream()
          .allMatch(claim -> held.overlapping(claim.hold(), claim.from(), claim.until()).isEmpty());
    }
    for (int hold = 0; hold < track.holdCount(); hold++) {
      int place = track.place(hold);
      if (closes(place, windowAt(place, track.from(hold))) < track.until(hold)) {
        return false;
      }
    }
    return true;
  }
}
