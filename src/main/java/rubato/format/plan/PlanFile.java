package rubato.format.plan;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import rubato.format.text.Where;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.MotionModel;
import rubato.model.Numbers;
import rubato.model.Plan;
import rubato.model.PlanValidator;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.Route;
import rubato.model.Task;
import rubato.model.Waypoint;
import rubato.model.timing.Timing;

/** The plan file: JSON with a list of timed waypoints for each robot. */
public final class PlanFile {
  private static final String FORMAT = "rubato-plan";
  private static final int VERSION = 1;

  /** A file without this field was made when robots held places, and ended at the nearest. */
  private static final String HOLDS = "holds";

  /** A file with this field has driven times, from which only the passing order is taken. */
  private static final String TIMES = "times";

  private static final ObjectMapper JSON = new ObjectMapper();

  /** What a plan file says about how its plan was found. Bounds are in microseconds. */
  public record Provenance(
      String planner, long lowerBound, double provenRatio, double planningSeconds, long expanded) {}

  /**
   * A plan file that is valid under the rule that it was made under.
   *
   * @param cost as it was stored, in microseconds
   * @param plan for the problem. One that was made between the nearest places is carried over to
   *     the exact starts and goals; it is missing if the robots cannot keep its passing order
   *     there.
   */
  public record Stored(long cost, Optional<Plan> plan) {
    /** Why the plan is missing. */
    public static final String OUTDATED =
        "the plan was made between the nearest places, and its robots cannot pass in the same order"
            + " from their exact starts to their exact goals with their present tolerances";
  }

  private PlanFile() {}

  /** Writes a plan with one waypoint on each line. They are in driven time if that is the model. */
  public static void write(
      Problem problem,
      Plan plan,
      List<List<Waypoint>> waypoints,
      MotionModel model,
      Provenance from,
      Consumer<String> out) {
    boolean driven = model == MotionModel.DRIVEN;
    LongSummaryStatistics arrivals =
        waypoints.stream().mapToLong(list -> list.get(list.size() - 1).time()).summaryStatistics();
    ObjectNode head =
        JSON.createObjectNode()
            .put("format", FORMAT)
            .put("version", VERSION)
            .put(HOLDS, "floor")
            .put("status", "solved")
            .put("planner", from.planner)
            .put("cost", Micros.toSeconds(plan.cost()))
            .put("lower_bound", Micros.toSeconds(from.lowerBound))
            .put("proven_ratio", Numbers.roundedUp(from.provenRatio, 6))
            .put("makespan", Micros.toSeconds(driven ? arrivals.getMax() : plan.makespan()))
            .put("planning_seconds", tidy(from.planningSeconds))
            .put("expanded", from.expanded);
    if (driven) {
      head.put(TIMES, "driven").put("driven_cost", Micros.toSeconds(arrivals.getSum()));
    }
    out.accept(head.toString().replaceFirst("}$", ",\n \"robots\":["));
    Optional<Grid> drawn =
        problem
            .roadmap()
            .grid()
            .filter(grid -> problem.roadmap().walls().equals(Optional.of(grid)));
    for (int robot = 0; robot < waypoints.size(); robot++) {
      String name =
          JSON.getNodeFactory().textNode(problem.tasks().get(robot).robot().name()).toString();
      var list =
          new StringJoiner(
              ",\n   ",
              (robot == 0 ? "" : ",") + "\n  {\"name\":" + name + ",\"waypoints\":[\n   ",
              "]}");
      for (Waypoint point : waypoints.get(robot)) {
        Point at = point.pose().position();
        ObjectNode item =
            JSON.createObjectNode()
                .put("t", Micros.toSeconds(point.time()))
                .put("x", tidy(at.x()))
                .put("y", tidy(at.y()))
                .put("yaw", tidy(point.pose().yaw()));
        drawn
            .map(grid -> grid.cellAt(at))
            .ifPresent(cell -> item.putArray("cell").add(cell.column()).add(cell.row()));
        list.add(item.toString());
      }
      out.accept(list.toString());
    }
    out.accept("]}\n");
  }

  private static double tidy(double value) {
    return Math.round(value * 1e6) / 1e6;
  }

  /** Reads a plan, and refuses it unless it is valid for the problem. */
  public static Plan read(Path file, Problem problem) {
    return inspect(file, problem)
        .plan()
        .orElseThrow(() -> new BadInputException(file + ": " + Stored.OUTDATED + "; plan again"));
  }

  /** Reads a plan, and refuses it unless it is valid under the rule that it was made under. */
  public static Stored inspect(Path file, Problem problem) {
    Entry root = Documents.readJson(file);
    root.requireFormat(FORMAT, VERSION);
    if (root.find(TIMES).isPresent()) {
      Plan driven = new Plan(routes(root, problem));
      require(file, PlanValidator.findFaultAtAnyPace(problem, driven));
      return new Stored(
          Micros.of(root.get("cost").number(0, 1e12)),
          Optional.of(
              validated(
                  file, problem, Timing.retimed(problem, driven.routes(), problem).routes())));
    }
    try {
      Plan plan = validated(file, problem, routes(root, problem));
      return new Stored(plan.cost(), Optional.of(plan));
    } catch (BadInputException fault) {
      if (root.find(HOLDS).isPresent()) {
        throw fault;
      }
      var earlier = new PlacePlan(problem);
      List<Route> routes = routes(root, earlier.problem());
      Plan plan = validated(file, earlier.facingAsIn(routes), routes);
      return new Stored(plan.cost(), earlier.carryOver(plan));
    }
  }

  private static List<Route> routes(Entry root, Problem problem) {
    Map<String, Entry> robots = new LinkedHashMap<>();
    for (Entry robot : root.get("robots").list()) {
      if (robots.put(robot.get("name").text(), robot) != null) {
        throw robot
            .where()
            .error("the robot " + Where.quote(robot.get("name").text()) + " is in the plan twice");
      }
    }
    List<Route> routes = new ArrayList<>();
    for (Task task : problem.tasks()) {
      Entry robot = robots.remove(task.robot().name());
      if (robot == null) {
        throw root.where().error("the plan has no waypoints for " + task.robot().name());
      }
      routes.add(route(robot.get("waypoints"), task));
    }
    if (!robots.isEmpty()) {
      throw root.where()
          .error(
              "the plan is for other robots too, such as "
                  + Where.quote(robots.keySet().iterator().next()));
    }
    return routes;
  }

  private static Plan validated(Path file, Problem problem, List<Route> routes) {
    var plan = new Plan(routes);
    require(file, PlanValidator.findFault(problem, plan));
    return plan;
  }

  private static void require(Path file, Optional<String> fault) {
    if (fault.isPresent()) {
      throw new BadInputException(file + ": the plan is not valid for this fleet: " + fault.get());
    }
  }

  private static Route route(Entry waypoints, Task task) {
    if (waypoints.list().isEmpty()) {
      throw waypoints.where().error(task.robot().name() + " has no waypoints");
    }
    MotionGraph graph = task.graph();
    int state = stateOf(waypoints.list().get(0), graph, task.startPlace());
    Route.Builder route = Route.from(state);
    long time = 0;
    for (Entry waypoint : waypoints.list()) {
      int next = stateOf(waypoint, graph, graph.place(state));
      long then = Micros.of(waypoint.get("t").number(0, 1e9));
      if (then < time) {
        throw waypoint.where().error(graph.robot().name() + " goes back in time");
      }
      if (next != state) {
        route.move(next, time, then);
      }
      state = next;
      time = then;
    }
    return route.build();
  }

  /** Of several places at one point, it is the one that the robot is at or can drive to. */
  private static int stateOf(Entry waypoint, MotionGraph graph, int from) {
    var at = new Point(waypoint.get("x").number(), waypoint.get("y").number());
    int place =
        IntStream.concat(IntStream.of(from), graph.neighbours(from))
            .filter(near -> graph.roadmap().position(near).distanceTo(at) <= 1e-3)
            .findFirst()
            .orElseGet(() -> graph.roadmap().placeWithin(1e-3, at, graph.robot()));
    if (place < 0) {
      throw waypoint
          .where()
          .error(
              "the waypoint " + at + " of " + graph.robot().name() + " is at no place of this map");
    }
    return graph.stateAt(place, waypoint.get("yaw").number());
  }
}
