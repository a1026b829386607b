package rubato.format.graph;

import java.util.List;
import java.util.Map;
import java.util.Set;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.roadmap.Restrictions;
import rubato.model.work.Stations;

/**
 * The places and one-way lanes of a graph file. One robot at a time may be in a mutex group.
 *
 * @param names how messages call each place
 * @param placeGroups the mutex groups of each place that is in any
 * @param laneGroups the mutex groups of each lane that is in any
 * @param doors the names of those that it has
 * @param outline its geometry alone: one place for each spot, and also the lanes that a key of the
 *     fleet file would bring back
 */
public record DrawnGraph(
    List<Point> places,
    List<String> names,
    List<Lane> lanes,
    Map<Integer, Set<String>> placeGroups,
    Map<Lane, Set<String>> laneGroups,
    Stations stations,
    Restrictions restrictions,
    Set<String> doors,
    Roadmap outline) {}
