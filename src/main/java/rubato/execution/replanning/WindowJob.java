package rubato.execution.replanning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.execution.robots.Conditions;
import rubato.execution.traffic.ClosedFloor;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;
import rubato.model.Route;
import rubato.model.Task;
import rubato.model.berth.Berth;
import rubato.search.Limits;
import rubato.search.Planner;
import rubato.search.Repairer;
import rubato.search.crowd.Crowd;
import rubato.search.crowd.Traveller;

/** One window for a crowd: it adds a few seconds to every route. */
final class WindowJob implements Search {
  /** From a robot's coming to its goal until it can be on its way again. */
  private static final long ARRIVING = Micros.of(0.8);

  /** A route is longer than what a window keeps of it by so much, to last until the next. */
  private static final long SPARE = Micros.of(0.6);

  private record Open(MotionGraph whole, ClosedFloor closed, MotionGraph graph) {}

  /** What lasts from window to window, on the thread that searches. */
  static final class Lasting {
    private final Crowd crowd = new Crowd();
    private Map<Integer, Open> graphs = Map.of();
  }

  private final Lasting memory;
  private final List<Participant> fleet;
  private final Map<Integer, Long> stays;
  private final Roadmap site;
  private final ClosedFloor closed;
  private final long clock;
  private final long ahead;
  private final boolean hasty;

  /**
   * Takes the fleet as it is at a time, on a clock that stands still in a pause.
   *
   * @param stays by robot that is bound for a goal, how long it is to stay there
   * @param hasty whether a new goal waits for it
   */
  WindowJob(
      Lasting memory,
      List<Participant> fleet,
      Map<Integer, Long> stays,
      Roadmap roadmap,
      Conditions conditions,
      ClosedFloor closed,
      long clock,
      boolean hasty) {
    this.memory = memory;
    this.fleet = new ArrayList<>(fleet);
    this.stays = stays;
    this.closed = closed;
    this.hasty = hasty;
    site = roadmap;
    ahead = Micros.of(conditions.settings().releaseHorizon()) + SPARE;
    this.clock = clock;
  }

  @Override
  public SearchResult run(Planner planner, Repairer repairer, Limits limits) {
    fleet.replaceAll(one -> one.withTargetOnRoadmap(site));
    SearchTimes kept =
        SearchTimes.of(fleet.stream().map(one -> one.progress().first(one.committed())).toList());
    memory.graphs = fleet.stream().collect(Collectors.toMap(Participant::robot, this::open));
    List<Traveller> travellers =
        IntStream.range(0, fleet.size())
            .mapToObj(i -> traveller(fleet.get(i), kept.routes().get(i)))
            .toList();
    List<Crowd.Outlook> outlooks =
        memory.crowd.planWindow(travellers, kept.now(), clock, ahead, hasty, limits);
    Set<Integer> rerouted = new TreeSet<>();
    Map<Integer, Crowd.Outlook> byRobot = new HashMap<>();
    Map<Integer, SearchResult.CutOff> cutOff = new HashMap<>();
    for (int i = 0; i < fleet.size(); i++) {
      Participant one = fleet.get(i);
      Crowd.Outlook outlook = outlooks.get(i);

      byRobot.put(one.robot(), outlook);
      if (outlook.route().moveCount() > kept.routes().get(i).moveCount()) {
        rerouted.add(one.robot());
      }
      if (one.isWanted() && one.target() != null && outlook.onward() == null) {
        var task =
            new Task(
                one.progress().graph(),
                outlook.route().lastState(),
                travellers.get(i).goal(),
                OptionalDouble.empty());
        cutOff.put(
            one.robot(),
            new SearchResult.CutOff(
                repairer.soloTime(task) >= Micros.FOREVER, Parking.wayOf(task, repairer)));
      }
    }
    return SearchResult.of(
            fleet,
            outlooks.stream().map(Crowd.Outlook::route).toList(),
            rerouted,
            cutOff,
            "crowd",
            "")
        .with(byRobot);
  }

  private Open open(Participant one) {
    MotionGraph whole = one.progress().graph();
    Open known = memory.graphs.get(one.robot());
    return known != null && known.whole.equals(whole) && known.closed.equals(closed)
        ? known
        : new Open(whole, closed, closed.leftOpenIn(whole));
  }

  private Traveller traveller(Participant one, Route kept) {
    MotionGraph graph = requireNonNull(memory.graphs.get(one.robot())).graph;
    Berth target = one.target();
    Long stay = stays.get(one.robot());
    Traveller.Errand errand =
        one.role() == Participant.Role.STAYS
            ? Traveller.Errand.STAY
            : target == null
                ? Traveller.Errand.NONE
                : stay == null ? Traveller.Errand.PARK : Traveller.Errand.CALL;
    return new Traveller(
        one.robot(),
        graph,
        kept,
        one.moves(kept, one.progress().released()),
        errand,
        target == null ? 0 : one.progress().placeOf(target),
        stay == null ? one.stayLeft() : ARRIVING + Math.min(stay, Micros.of(600)));
  }
}
