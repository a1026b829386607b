package rubato.execution.replanning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.execution.traffic.ClosedFloor;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.Task;
import rubato.model.geometry.Hold;
import rubato.search.Distances;
import rubato.search.Limits;
import rubato.search.PlannerOptions;
import rubato.search.rolling.RollingPlanner;
import rubato.search.rolling.Traveller;

/** Plans windows for copies of the robots, on the thread that searches. */
final class WindowSearcher {
  private record Open(MotionGraph whole, ClosedFloor closed, MotionGraph graph) {}

  /** A robot weighs so many times as much as one of the next lower priority, and of the lowest. */
  private static final double PER_PRIORITY = 20;

  private static final double ALL_PRIORITIES = 100;

  private final Roadmap site;
  private final RollingPlanner planner;
  private final Distances distances;
  private Map<Integer, Open> graphs = Map.of();

  WindowSearcher(Roadmap site, PlannerOptions options, Distances distances) {
    this.site = site;
    this.distances = distances;
    planner = new RollingPlanner(options);
  }

  SearchResult plan(
      List<Participant> copies,
      ClosedFloor closed,
      LongFunction<RollingPlanner.Occasion> occasion,
      Limits limits) {
    List<Participant> fleet = Participant.onRoadmaps(copies, site);
    SearchTimes present = SearchTimes.of(fleet);
    graphs = fleet.stream().collect(Collectors.toMap(Participant::robot, one -> open(one, closed)));
    IntToDoubleFunction weights = weights(fleet);
    List<Traveller> travellers =
        IntStream.range(0, fleet.size())
            .mapToObj(i -> traveller(fleet.get(i), present.routes().get(i), weights, closed))
            .toList();
    RollingPlanner.Result result = planner.plan(travellers, occasion.apply(present.now()), limits);
    List<RollingPlanner.Outlook> outlooks = result.outlooks();
    Map<Integer, RollingPlanner.Outlook> byRobot = new HashMap<>();
    Map<Integer, List<Hold>> cutOff = new HashMap<>();
    for (int i = 0; i < fleet.size(); i++) {
      Participant one = fleet.get(i);
      Traveller traveller = travellers.get(i);
      byRobot.put(one.robot(), outlooks.get(i));
      if (outlooks.get(i).open() == 0 && !one.targets().isEmpty()) {
        cutOff.put(
            one.robot(),
            distances.soloWay(
                new Task(
                    closed.ifAllOpen(one.progress().graph()),
                    traveller.route().state(traveller.kept()),
                    traveller.stops().get(0).place(),
                    OptionalDouble.empty())));
      }
    }
    return new SearchResult.Window(
        SearchTimes.validated(fleet, outlooks.stream().map(RollingPlanner.Outlook::route).toList()),
        byRobot,
        cutOff,
        result.conflicts(),
        result.lasts());
  }

  private Open open(Participant one, ClosedFloor closed) {
    MotionGraph whole = one.progress().graph();
    Open known = graphs.get(one.robot());
    return known != null && known.whole.equals(whole) && known.closed.equals(closed)
        ? known
        : new Open(whole, closed, closed.leftOpenIn(whole));
  }

  /** By priority. Only the order of those that robots have now counts, so any scale will do. */
  private static IntToDoubleFunction weights(List<Participant> fleet) {
    int[] levels =
        fleet.stream()
            .filter(one -> !one.calls().isEmpty())
            .mapToInt(Participant::priority)
            .distinct()
            .sorted()
            .toArray();
    double step =
        Math.min(PER_PRIORITY, Math.pow(ALL_PRIORITIES, 1.0 / Math.max(1, levels.length - 1)));
    return priority -> Math.pow(step, Math.max(0, Arrays.binarySearch(levels, priority)));
  }

  private Traveller traveller(
      Participant one, Route route, IntToDoubleFunction weights, ClosedFloor closed) {
    MotionGraph graph = requireNonNull(graphs.get(one.robot())).graph;
    int[] places = one.places();
    List<Traveller.Stop> stops = new ArrayList<>();
    for (Participant.Target target : one.targets()) {
      stops.add(
          new Traveller.Stop(
              Objects.requireNonNullElse(target.call(), target.berth()),
              places[stops.size()],
              target.stay()));
    }
    return new Traveller(
        one.robot(),
        graph,
        route,
        one.moves(route, one.progress().released()),
        one.moves(route, one.kept()),
        one.outdated(),
        stops,
        one.age(),
        one.calls().isEmpty() ? 1 : weights.applyAsDouble(one.priority()),
        closed.hasAreas()
            ? place -> closed.areaOver(graph.hold(place, place)).isPresent()
            : place -> false);
  }
}
