package rubato.search;

import rubato.model.Route;
import rubato.model.Task;

/**
 * A robot that is following a route, as a {@link Repairer} gets it.
 *
 * @param task from the route's first state to where the robot should end
 * @param released how many of the route's moves the robot may already be driving
 * @param committed how many of them must stay; at least {@code released}
 */
public record Underway(Task task, Route route, int released, int committed) {}
