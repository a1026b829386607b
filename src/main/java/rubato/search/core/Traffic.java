package rubato.search.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/** The tracks that robots have for now, which may collide. Searches break ties away from them. */
public final class Traffic {
  private final @Nullable Track[] tracks;
  private final HoldLists holds = new HoldLists();
  // Used instead, unless robots meet only at places.
  private @Nullable HoldIndex<Claim> floor;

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
    if (!track.isByPlace()) {
      floor = floor == null ? new HoldIndex<>() : floor;
      track.claims().forEach(floor::add);
      return;
    }
    for (int hold = 0; hold < track.holdCount(); hold++) {
      int end = holds.count(track.place(hold));
      holds.replace(
          track.place(hold), end, end, track.from(hold), track.until(hold), track.robot());
    }
  }

  public void remove(int robot) {
    Track track = tracks[robot];
    tracks[robot] = null;
    if (track != null && floor != null) {
      track.claims().forEach(floor::remove);
      return;
    }
    for (int hold = 0; track != null && hold < track.holdCount(); hold++) {
      int index = holds.count(track.place(hold)) - 1;
      while (holds.robot(track.place(hold), index) != robot) {
        index--;
      }
      holds.remove(track.place(hold), index);
    }
  }

  @Nullable HoldIndex<Claim> floor() {
    return floor;
  }

  HoldLists holds() {
    return holds;
  }

  long finish(int robot) {
    return requireNonNull(tracks[robot]).route().finish();
  }

  void forEach(IntPredicate robots, Consumer<Track> action) {
    for (Track track : tracks) {
      if (track != null && robots.test(track.robot())) {
        action.accept(track);
      }
    }
  }

  /**
   * How many holds of others a robot meets if it has been at a place since a time, and then moves.
   */
  public int count(Agent agent, int left, int place, long since, long departure, long arrival) {
    return floor == null
        ? count(agent, left, since, arrival) + count(agent, place, departure, arrival)
        : count(floor, agent, agent.graph().hold(left, place), since, arrival);
  }

  private static int count(HoldIndex<Claim> held, Agent agent, Hold hold, long from, long until) {
    int count = 0;
    for (HoldIndex.Entry<Claim> entry : held.overlapping(hold, from, until)) {
      count += entry.owner().robot() == agent.index() ? 0 : 1;
    }
    return count;
  }

  /** How many holds of others a robot meets if it stands at a place for a span of time. */
  public int count(Agent agent, int place, long from, long until) {
    if (floor != null) {
      return count(floor, agent, agent.hold(place), from, until);
    }
    int robot = agent.index();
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
    if (floor != null) {
      return collisions(floor, track, with);
    }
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
                  begins,
                  track.robot(),
                  place,
                  track.until(hold),
                  other,
                  place,
                  holds.until(place, i)));
        }
      }
    }
    return found;
  }

  private static List<Collision> collisions(HoldIndex<Claim> held, Track track, IntPredicate with) {
    List<Collision> found = new ArrayList<>();
    for (HoldIndex.Entry<Claim> own : track.claims()) {
      for (HoldIndex.Entry<Claim> other : held.overlapping(own.hold(), own.from(), own.until())) {
        int robot = other.owner().robot();
        if (robot != track.robot() && with.test(robot)) {
          found.add(
              new Collision(
                  Math.max(own.from(), other.from()),
                  track.robot(),
                  own.owner().zone(),
                  own.until(),
                  robot,
                  other.owner().zone(),
                  other.until()));
        }
      }
    }
    return found;
  }
}
