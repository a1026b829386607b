package rubato.model;

import java.util.List;

/** A route for each robot, in the order of the problem's tasks. */
public record Plan(List<Route> routes) {
  public Plan {
    routes = List.copyOf(routes);
  }

  /** The sum of the robots' last arrivals, in microseconds. */
  public long cost() {
    return routes.stream().mapToLong(Route::finish).sum();
  }

  /** The last arrival of any robot, in microseconds. */
  public long makespan() {
    return routes.stream().mapToLong(Route::finish).max().orElse(0);
  }
}
