package rubato.search.core;

import rubato.model.Micros;

/**
 * When a robot may hold each place. A barrier says that a hold must either end by one time or begin
 * from another. Another robot's hold is such a barrier, and so is a constraint of CCBS.
 *
 * <p>A place's barriers are sorted by both times, and the windows lie between them: a hold that
 * begins once window {@code k} has opened may last until that window closes. These are SIPP's safe
 * intervals, except that they may overlap.
 */
public final class Timetable {
  public static final int NOBODY = -1;

  private final HoldLists barriers = new HoldLists();

  public boolean isEmpty() {
    return barriers.usedPlaces().isEmpty();
  }

  public void clear() {
    barriers.clear();
  }

  public void copy(Timetable other) {
    clear();
    for (int place : other.barriers.usedPlaces().toArray()) {
      for (int k = 0; k < other.lastWindow(place); k++) {
        barriers.replace(
            place,
            k,
            k,
            other.closes(place, k),
            other.opens(place, k + 1),
            other.holderAfter(place, k));
      }
    }
  }

  public int lastWindow(int place) {
    return barriers.count(place);
  }

  public long opens(int place, int window) {
    return window == 0 ? 0 : barriers.until(place, window - 1);
  }

  public long closes(int place, int window) {
    return window == barriers.count(place) ? Micros.FOREVER : barriers.from(place, window);
  }

  /** The robot whose hold closes a window. */
  public int holderAfter(int place, int window) {
    return barriers.robot(place, window);
  }

  /** The last window that has opened by this time. */
  public int windowAt(int place, long time) {
    int low = 0;
    int high = barriers.count(place);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (barriers.until(place, middle) <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** From now on, a hold of the place must end by {@code endBy} or begin from {@code beginFrom}. */
  public void bar(int place, long endBy, long beginFrom, int holder) {
    int notEarlier = windowAt(place, beginFrom - 1);
    if (notEarlier < barriers.count(place) && barriers.from(place, notEarlier) <= endBy) {
      return;
    }
    int end = windowAt(place, beginFrom);
    int first = end;
    while (first > 0 && barriers.from(place, first - 1) >= endBy) {
      first--;
    }
    barriers.replace(place, first, end, endBy, beginFrom, holder);
  }

  public void reserve(Track track) {
    for (int hold = 0; hold < track.holdCount(); hold++) {
      bar(track.place(hold), track.from(hold), track.until(hold), track.robot());
    }
  }

  /** Takes back a track that collided with nothing when it was reserved. */
  public void cancel(Track track) {
    for (int hold = 0; hold < track.holdCount(); hold++) {
      lift(track.place(hold), track.from(hold));
    }
  }

  /** Takes back the hold that begins at this time. */
  public void lift(int place, long from) {
    barriers.remove(place, windowAt(place, from));
  }

  public boolean admits(Track track) {
    for (int hold = 0; hold < track.holdCount(); hold++) {
      int place = track.place(hold);
      if (closes(place, windowAt(place, track.from(hold))) < track.until(hold)) {
        return false;
      }
    }
    return true;
  }
}
