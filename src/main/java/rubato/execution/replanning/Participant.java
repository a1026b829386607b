package rubato.execution.replanning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.goals.Intent;
import rubato.execution.goals.Intents;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Call;
import rubato.execution.traffic.Routes;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Route;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;

/**
 * A copy of a robot that can be planned for, which any thread may read.
 *
 * @param kept how many lanes of its route stay as they are
 * @param targets its calls in order, or else its home
 * @param age microseconds since it was first wanted at its goal
 * @param leastGap metres that it needs to another's rim
 */
record Participant(
    Progress progress,
    int kept,
    boolean outdated,
    List<Target> targets,
    long age,
    int priority,
    double leastGap) {
  /** Seconds of driving that are kept beyond what is released, so that a search holds nobody up. */
  private static final double MEANWHILE = 0.5;

  /** Seconds from when a robot stands at its goal until it could be on its way again. */
  private static final double SETTLING = 0.7;

  /**
   * Somewhere that a robot is to stand.
   *
   * @param call null for a home
   * @param stay microseconds, with what stopping and starting cost
   * @param visit the index of the one at which its route makes the call; -1 if it does not
   */
  record Target(Berth berth, @Nullable Call call, long stay, int visit) {}

  static Participant of(
      Vehicle vehicle, Routes routes, Intents intents, boolean waits, int priority, long now) {
    Robot robot = vehicle.robot();
    List<Target> targets = new ArrayList<>();
    int last = 0;
    for (Call call : waits ? List.<Call>of() : intents.calls(vehicle)) {
      int visit = last < 0 ? -1 : routes.order.indexOf(vehicle.id(), call);
      last = visit < last ? -1 : visit;
      double stopping = robot.speed() / robot.acceleration();
      targets.add(
          new Target(
              call.berth,
              call,
              1
                  + call.expected(now)
                  + Micros.of(call.hasBegun() ? stopping / 2 : stopping + SETTLING),
              last));
    }
    if (intents.of(vehicle) instanceof Intent.Parked parked && targets.isEmpty()) {
      targets.add(new Target(parked.target(), null, Micros.FOREVER, -1));
    }
    return new Participant(
        Progress.of(routes, vehicle),
        routes.order.dueSoon(
            vehicle.id(), intents.isOutdated(vehicle) ? 0 : MEANWHILE * robot.speed()),
        intents.isOutdated(vehicle),
        targets,
        intents.wish(vehicle).map(wish -> now - wish.since()).orElse(0L),
        priority,
        vehicle.driver().leastGap());
  }

  /**
   * The same robots, each on a roadmap that has its targets. The next of each is as tight as its
   * neighbours need.
   */
  static List<Participant> onRoadmaps(List<Participant> fleet, Roadmap site) {
    var taken = new HoldIndex<Participant>();
    List<Berth> together = new ArrayList<>();
    // Of two that cannot both be stood at, the one whose robot is there counts.
    for (Participant one :
        fleet.stream()
            .filter(one -> !one.targets.isEmpty())
            .sorted(Comparator.comparing(one -> one.age > 0))
            .toList()) {
      Berth next = one.targets.get(0).berth;
      if (taken.overlapping(next.hold()).stream()
          .map(HoldIndex.Entry::owner)
          .allMatch(
              other ->
                  next.fitsBeside(
                      other.targets.get(0).berth, Math.max(one.leastGap, other.leastGap)))) {
        taken.add(next.hold(), one);
        together.add(next);
      }
    }
    Map<String, Berth> tight =
        Berth.together(together).stream()
            .collect(Collectors.toMap(berth -> berth.robot().name(), berth -> berth));
    return fleet.stream()
        .map(one -> one.reaching(tight.get(one.progress.graph().robot().name()), site))
        .toList();
  }

  private Participant reaching(@Nullable Berth next, Roadmap site) {
    List<Berth> berths =
        targets.stream().map(Target::berth).collect(Collectors.toCollection(ArrayList::new));
    if (next != null) {
      berths.set(0, next);
    }
    return new Participant(
        progress.reaching(berths, site), kept, outdated, targets, age, priority, leastGap);
  }

  /** The same with another route, and the visits of that at which it makes its calls. */
  Participant with(Progress other, ToIntFunction<Target> visits) {
    return new Participant(
        other,
        kept,
        outdated,
        targets.stream()
            .map(
                target ->
                    new Target(target.berth, target.call, target.stay, visits.applyAsInt(target)))
            .toList(),
        age,
        priority,
        leastGap);
  }

  /**
   * Those of its targets, on its own roadmap. Where several are at one point, its route keeps its
   * own.
   */
  int[] places() {
    int[] places = new int[targets.size()];
    for (int k = 0; k < places.length; k++) {
      Target target = targets.get(k);
      Visit last = progress.visits().get(progress.lanes());
      places[k] =
          target.visit >= 0
              ? progress.place(target.visit)
              : last.at().equals(target.berth.at()) && last.isAt(target.berth)
                  ? last.place
                  : target.berth.placeFrom(
                      progress.graph(), k == 0 ? progress.place(kept) : places[k - 1]);
    }
    return places;
  }

  /** How many of its calls its route makes. */
  int plannedCalls() {
    return (int) targets.stream().filter(target -> target.visit >= 0).count();
  }

  List<Call> calls() {
    return targets.stream().map(Target::call).filter(Objects::nonNull).toList();
  }

  /**
   * How many of a timed route's moves it takes to drive so many lanes, and to make the first call
   * there.
   */
  int moves(Route route, int lanes) {
    MotionGraph graph = progress.graph();
    int moves = 0;
    for (int driven = 0; driven < lanes; moves++) {
      driven += graph.place(route.state(moves)) == graph.place(route.state(moves + 1)) ? 0 : 1;
    }
    return moves < route.moveCount() && route.isStay(moves) ? moves + 1 : moves;
  }

  /** What it holds at the end of its route. */
  Hold end() {
    return progress.visits().get(progress.lanes()).arrived().hold;
  }

  /** The floor of its route. */
  Stream<Hold> holds() {
    return Stream.concat(progress.visits().stream().map(visit -> visit.hold), Stream.of(end()));
  }

  int robot() {
    return progress.robot();
  }
}
