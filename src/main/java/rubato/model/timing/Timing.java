package rubato.model.timing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rubato.model.MotionGraph;
import rubato.model.Plan;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/**
 * Gives times to lanes that are driven in a fixed order. Each robot turns at once, and leaves as
 * soon as each earlier move that overlaps its own has ended.
 */
public final class Timing {
  private final long[] freeFrom;
  private final List<MotionGraph> graphs = new ArrayList<>();
  // The moves so far, unless places tell all. That is decided at the first move.
  private @Nullable HoldIndex<Driver> driven;
  private boolean begun;

  public Timing(Roadmap roadmap) {
    freeFrom = new long[roadmap.placeCount()];
  }

  /**
   * The same lanes in the same passing order, each as soon as can be.
   *
   * @param from the problem that the routes are for
   * @param to one with the same places
   */
  public static Plan retimed(Problem from, List<Route> routes, Problem to) {
    record Drive(long departure, Driver driver, int place) {}

    var timing = new Timing(to.roadmap());
    List<Driver> drivers =
        to.tasks().stream().map(task -> timing.add(task.graph(), task.start(), 0)).toList();
    List<Drive> drives = new ArrayList<>();
    for (int robot = 0; robot < drivers.size(); robot++) {
      Route route = routes.get(robot);
      MotionGraph graph = from.tasks().get(robot).graph();
      for (int k = 0; k < route.moveCount(); k++) {
        if (graph.place(route.state(k)) != graph.place(route.state(k + 1))) {
          drives.add(
              new Drive(route.departure(k), drivers.get(robot), graph.place(route.state(k + 1))));
        }
      }
    }
    drives.sort(Comparator.comparingLong(Drive::departure));
    drives.forEach(drive -> drive.driver.driveTo(drive.place));
    IntStream.range(0, drivers.size())
        .forEach(robot -> drivers.get(robot).turnUntil(to.tasks().get(robot)::isGoal));
    return new Plan(drivers.stream().map(Driver::route).toList());
  }

  /** Adds a robot that stands at a state and is ready to move from a time, before any drives. */
  public Driver add(MotionGraph graph, int state, long ready) {
    graphs.add(graph);
    return new Driver(graph, Route.from(state).build(), ready);
  }

  /**
   * Adds robots that have made some moves already, which do not collide. None goes on before a
   * time.
   */
  public List<Driver> resume(List<MotionGraph> robots, List<Route> routes, long now) {
    graphs.addAll(robots);
    begin();
    List<Driver> drivers = new ArrayList<>();
    for (MotionGraph graph : robots) {
      Route route = routes.get(drivers.size());
      var driver = new Driver(graph, route, Math.max(now, route.finish()));
      drivers.add(driver);
      for (int k = 0; k < route.moveCount(); k++) {
        int from = graph.place(route.state(k));
        int to = graph.place(route.state(k + 1));
        if (from == to) {
          continue;
        }
        if (driven == null) {
          freeFrom[from] = Math.max(freeFrom[from], route.arrival(k));
        } else {
          driven.add(
              new HoldIndex.Entry<>(
                  graph.hold(from, to), route.departure(k), route.arrival(k), driver));
        }
      }
    }
    return drivers;
  }

  private void begin() {
    if (!begun) {
      begun = true;
      driven = MotionGraph.meetOnlyAtPlaces(graphs) ? null : new HoldIndex<>();
    }
  }

  /** One robot's route, as far as it has been driven. */
  public final class Driver {
    private final MotionGraph graph;
    private final Route.Builder route;
    private int state;
    private long ready;

    private Driver(MotionGraph graph, Route made, long ready) {
      this.graph = graph;
      this.route = made.extend();
      this.state = made.lastState();
      this.ready = ready;
    }

    public int state() {
      return state;
    }

    /** When it can make its next move. */
    public long ready() {
      return ready;
    }

    public int place() {
      return graph.place(state);
    }

    /** Drives a lane that no standing robot blocks, and returns when it set out. */
    public long driveTo(int there) {
      int here = place();
      int lane = graph.lane(here, there);
      turnUntil(facing -> graph.startsAt(lane, facing));
      begin();
      if (driven == null) {
        make(lane, freeFrom[there]);
        freeFrom[here] = ready;
      } else {
        makeAfter(driven, lane, graph.hold(here, there));
      }
      return ready - graph.duration(lane);
    }

    private void makeAfter(HoldIndex<Driver> earlier, int lane, Hold hold) {
      long free = ready;
      for (HoldIndex.Entry<Driver> move : earlier.overlapping(hold, ready, Long.MAX_VALUE)) {
        free = Math.max(free, move.until());
      }
      make(lane, free);
      earlier.add(new HoldIndex.Entry<>(hold, free, ready, this));
    }

    /** Stands for a time, which its route has as a move from its state to the same. */
    public void stay(long micros) {
      route.move(state, ready, ready + micros);
      ready += micros;
    }

    public void turnUntil(IntPredicate wanted) {
      for (int turn : graph.turns(state, wanted)) {
        make(turn, 0);
      }
    }

    public Route route() {
      return route.build();
    }

    private void make(int move, long notBefore) {
      long departure = Math.max(ready, notBefore);
      ready = departure + graph.duration(move);
      state = graph.target(move);
      route.move(state, departure, ready);
    }
  }
}
