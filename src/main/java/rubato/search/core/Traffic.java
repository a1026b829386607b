package rubato.search.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The tracks that robots have for now, which may collide. Searches break ties away from them. */
public final class Traffic {
  private final @Nullable Track[] tracks;
  private final HoldLists holds = new HoldLists();

  public Traffic(int robots) {
    tracks = new Track[robots];
  }

  /** Gives a robot this track instead of the one that it had. */
  public void put(Track track) {
    if (track.equals(tracks[track.robot()])) {
      return;
    }
    remove(track.robot());
    tracks[track.robot()] = track;
    for (int hold = 0; hold < track.holdCount(); hold++) {
      int end = holds.count(track.place(hold));
      holds.replace(
          track.place(hold), end, end, track.from(hold), track.until(hold), track.robot());
    }
  }

  public void remove(int robot) {
    Track track = tracks[robot];
    tracks[robot] = null;
    for (int hold = 0; track != null && hold < track.holdCount(); hold++) {
      int index = holds.count(track.place(hold)) - 1;
      while (holds.robot(track.place(hold), index) != robot) {
        index--;
      }
      holds.remove(track.place(hold), index);
    }
  }

  /** How many holds of a place, by others than this robot, overlap a span of time. */
  public int count(int robot, int place, long from, long until) {
    int count = 0;
    for (int i = holds.count(place) - 1; i >= 0; i--) {
      if (holds.from(place, i) < until
          && from < holds.until(place, i)
          && holds.robot(place, i) != robot) {
        count++;
      }
    }
    return count;
  }

  /** The collisions of a track with those of the chosen other robots, in the order of its holds. */
  public List<Collision> collisions(Track track, IntPredicate with) {
    List<Collision> found = new ArrayList<>();
    for (int hold = 0; hold < track.holdCount(); hold++) {
      int place = track.place(hold);
      for (int i = 0; i < holds.count(place); i++) {
        int other = holds.robot(place, i);
        long begins = Math.max(track.from(hold), holds.from(place, i));
        if (begins < Math.min(track.until(hold), holds.until(place, i))
            && other != track.robot()
            && with.test(other)) {
          found.add(
              new Collision(
                  place, begins, track.robot(), track.until(hold), other, holds.until(place, i)));
        }
      }
    }
    return found;
  }
}
