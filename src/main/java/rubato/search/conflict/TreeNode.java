package rubato.search.conflict;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import rubato.search.core.Agent;
import rubato.search.core.Collision;
import rubato.search.core.Track;
import rubato.search.core.Traffic;

/** A node of the constraint tree: groups with their constraints, and each one's cheapest tracks. */
final class TreeNode {
  final List<Group> groups;
  final List<List<Track>> tracks;
  final long cost;

  /** No plan that keeps these constraints costs less. */
  long bound;

  int collisionCount;

  /** The collision to split, once the node has been looked at. */
  @Nullable Collision chosen;

  boolean queued;

  TreeNode(List<Group> groups, List<List<Track>> tracks, long knownBound) {
    this.groups = groups;
    this.tracks = tracks;
    this.cost = tracks.stream().mapToLong(Track::cost).sum();
    this.bound = Math.max(cost, knownBound);
  }

  TreeNode with(int index, Group group, List<Track> groupTracks) {
    List<Group> newGroups = new ArrayList<>(groups);
    List<List<Track>> newTracks = new ArrayList<>(tracks);
    newGroups.set(index, group);
    newTracks.set(index, groupTracks);
    return new TreeNode(newGroups, newTracks, bound);
  }

  /** The index of the group that a robot is in, or -1. */
  int groupOf(int robot) {
    for (int index = 0; index < groups.size(); index++) {
      for (Agent agent : groups.get(index).agents()) {
        if (agent.index() == robot) {
          return index;
        }
      }
    }
    return -1;
  }

  /** Makes the node's tracks the traffic, and returns the collisions among them. */
  List<Collision> show(Traffic traffic) {
    tracks.forEach(group -> group.forEach(traffic::put));
    List<Collision> collisions = new ArrayList<>();
    for (List<Track> group : tracks) {
      for (Track track : group) {
        collisions.addAll(
            traffic.collisions(track, other -> other > track.robot() && groupOf(other) >= 0));
      }
    }
    collisionCount = collisions.size();
    return collisions;
  }

  List<Track> tracksByRobot() {
    return tracks.stream()
        .flatMap(List::stream)
        .sorted(Comparator.comparingInt(Track::robot))
        .toList();
  }

  long bytes() {
    return 250 + 8L * groups.size();
  }
}
