package rubato.search.anytime;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.search.core.Agent;
import rubato.search.core.Member;
import rubato.search.core.Timetable;
import rubato.search.core.Track;

/**
 * Tracks that do not collide, and the timetable of their holds. A robot without a track keeps its
 * start for as long as it needs at least to leave it.
 */
final class Schedule {
  private final List<Agent> agents;
  private final Timetable timetable = new Timetable();
  private final @Nullable Track[] tracks;
  private final long[] leavingTime;
  private final Track[] lingering;

  Schedule(List<Agent> agents) {
    this.agents = agents;
    tracks = new Track[agents.size()];
    lingering = new Track[agents.size()];
    leavingTime = agents.stream().mapToLong(Schedule::leavingTime).toArray();
    agents.forEach(agent -> holdStart(agent.index()));
  }

  private static long leavingTime(Agent agent) {
    MotionGraph graph = agent.graph();
    int start = agent.task().start();

    return IntStream.range(graph.firstMove(start), graph.firstMove(start + 1))
        .mapToLong(graph::duration)
        .min()
        .orElse(Micros.FOREVER);
  }

  Timetable timetable() {
    return timetable;
  }

  Track track(int robot) {
    return requireNonNull(tracks[robot]);
  }

  List<Track> tracks() {
    return IntStream.range(0, tracks.length).mapToObj(this::track).toList();
  }

  void remove(int robot) {
    Track track = tracks[robot];
    if (track != null) {
      timetable.cancel(track);
      tracks[robot] = null;
      holdStart(robot);
    }
  }

  /** Gives a robot without a track this one, if it collides with nothing. */
  boolean tryAdd(Track track) {
    return tryAdd(track.robot(), unused -> timetable.admits(track) ? track : null);
  }

  /**
   * Gives a robot without a track the one that a search finds among the others, if it finds one.
   */
  boolean tryAdd(int robot, Function<Member, @Nullable Track> search) {
    Agent agent = agents.get(robot);
    timetable.cancel(lingering[robot]);
    Track track = null;
    try {
      track = search.apply(Member.atStart(agent, timetable));
    } finally {
      tracks[robot] = track;
      if (track == null) {
        holdStart(robot);
      } else {
        timetable.reserve(track);
      }
    }
    return track != null;
  }

  /** Swaps in tracks for some robots if they all fit, and otherwise changes nothing. */
  boolean tryReplace(List<Track> replacements) {
    List<Track> before =
        replacements.stream().map(track -> tracks[track.robot()]).filter(Objects::nonNull).toList();
    replacements.forEach(track -> remove(track.robot()));
    if (replacements.stream().allMatch(this::tryAdd)) {
      return true;
    }
    replacements.forEach(track -> remove(track.robot()));
    before.forEach(this::tryAdd);
    return false;
  }

  /** Makes this schedule the given plan. */
  void become(List<Track> plan) {
    tryReplace(plan.stream().filter(track -> !track.equals(tracks[track.robot()])).toList());
  }

  private void holdStart(int robot) {
    Agent agent = agents.get(robot);
    timetable.viewFrom(agent);
    long until = Math.min(leavingTime[robot], timetable.closes(agent.task().startPlace(), 0));
    lingering[robot] =
        new Track(
            robot,
            agent.graph(),
            agent.byPlace(),
            Route.from(agent.task().start()).build(),
            0,
            until);
    timetable.reserve(lingering[robot]);
  }
}
