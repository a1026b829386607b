package rubato.search.loose;

import com.carrotsearch.hppc.IntIntHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import rubato.model.Micros;
import rubato.search.core.Collision;
import rubato.search.core.Inflation;
import rubato.search.core.Member;
import rubato.search.core.Origin;
import rubato.search.core.Regard;
import rubato.search.core.Track;
import rubato.search.core.Workspace;

/**
 * The tracks that the robots of one {@link Recursion} follow for now, which may collide. They are
 * in the workspace's traffic.
 */
final class Policies {
  final List<Member> members;
  final Workspace workspace;
  final Inflation inflation;
  private final long costLimit;
  private final IntIntHashMap robotOfAgent = new IntIntHashMap();
  private final Track[] tracks;
  // A set's lower bound is kept at its lowest member.
  private final long[] bounds;
  // Each robot's earliest collision, as it was when its policy or its partner's last changed.
  private final @Nullable Collision[] earliest;
  private final BitSet changed = new BitSet();

  Policies(List<Member> members, Inflation inflation, long costLimit, Workspace workspace) {
    this.members = members;
    this.inflation = inflation;
    this.costLimit = costLimit;
    this.workspace = workspace;
    tracks = new Track[members.size()];
    bounds = new long[members.size()];
    earliest = new Collision[members.size()];
    for (int robot = 0; robot < members.size(); robot++) {
      robotOfAgent.put(members.get(robot).agent().index(), robot);
    }
  }

  Track of(int robot) {
    return tracks[robot];
  }

  List<Track> all() {
    return List.of(tracks);
  }

  void follow(int robot, Track track) {
    tracks[robot] = track;
    changed.set(robot);
    workspace.traffic().put(track);
  }

  int robotOf(int agent) {
    return robotOfAgent.get(agent);
  }

  /** A test of agents, which passes those of the other members that pass a test of robots. */
  IntPredicate others(int robot, IntPredicate test) {
    return agent -> {
      int other = robotOfAgent.getOrDefault(agent, robot);
      return other != robot && test.test(other);
    };
  }

  /** No plan costs less. */
  long bound() {
    return Arrays.stream(bounds).sum();
  }

  long bound(int[] set) {
    return Arrays.stream(set).mapToLong(robot -> bounds[robot]).sum();
  }

  void setBound(int[] set, long bound) {
    for (int robot : set) {
      bounds[robot] = robot == set[0] ? bound : 0;
    }
  }

  /** A set's plan must cost less than this. */
  long limit(int[] set) {
    return costLimit == Micros.FOREVER ? costLimit : costLimit - (bound() - bound(set));
  }

  /** By how much they may get dearer, and stay below the limit. */
  long room() {
    return costLimit - 1 - Track.cost(Arrays.asList(tracks));
  }

  /** The same, and within the inflation too. */
  long slack() {
    return Math.min(room(), inflation.inflate(bound()) - Track.cost(Arrays.asList(tracks)));
  }

  /**
   * A robot as it is among the others' tracks. It is good until a policy changes, or this is asked
   * again.
   */
  Member regarding(int robot, Origin origin, Regard regard) {
    Member member = members.get(robot);
    workspace.scratch().become(member.timetable(), workspace.traffic(), regard, workspace.budget());
    workspace.scratch().viewFrom(member.agent());
    return new Member(member.agent(), origin, workspace.scratch());
  }

  /** A new collision is found from the side of the robot that changed, so the rest need no look. */
  @Nullable Collision firstCollision() {
    Collision first = null;
    for (int robot = 0; robot < tracks.length; robot++) {
      Collision known = earliest[robot];
      if (changed.get(robot) || (known != null && changed.get(robotOf(known.second())))) {
        workspace.budget().spend(tracks[robot].effort());
        known = null;
        for (Collision collision : collisionsOf(tracks[robot])) {
          known = earlier(known, collision);
        }
        earliest[robot] = known;
      }
      first = earlier(first, known);
    }
    changed.clear();
    return first;
  }

  private static @Nullable Collision earlier(@Nullable Collision one, @Nullable Collision other) {
    return one == null || (other != null && other.time() < one.time()) ? other : one;
  }

  List<Collision> collisionsOf(Track track) {
    return workspace.traffic().collisions(track, robotOfAgent::containsKey);
  }
}
