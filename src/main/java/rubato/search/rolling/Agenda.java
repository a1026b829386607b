package rubato.search.rolling;

import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.model.Task;
import rubato.model.geometry.Hold;
import rubato.search.core.Agent;
import rubato.search.core.Origin;
import rubato.search.core.ToGoal;
import rubato.search.core.Track;
import rubato.search.guide.Guide;

/**
 * What a route costs one robot in one window: the time at which it would be through its stops, with
 * the tolls. From then on its clock has stopped, and it pays only for making way.
 */
final class Agenda implements ToGoal {
  /** The weight of a robot that is on time. */
  static final long USUAL_WEIGHT = 16;

  /** What driving costs a robot that only makes way, for each second, whatever its weight. */
  private static final double MAKING_WAY = 0.2;

  /** How long a robot waits for its way home to be free, beyond the time that this takes. */
  private static final long HOMEWARD = Micros.of(30);

  /** What it costs to end where a robot may not stand. */
  private static final long TRESPASSING = Micros.of(1000);

  /** To stand at a place with more load than this holds up others beyond the horizon ... */
  private static final double BUSY = 0.2;

  /** ... by so many times the time to get clear of it, for each robot of load above that. */
  private static final double HOLDING_UP = 100;

  /** The same to stand in a crush that takes up all the room. */
  private static final double CRUSHING = 80;

  final Traveller traveller;
  final MotionGraph graph;
  final Agent agent;
  final Trail trail;

  /** Where a search takes the robot over. */
  final Origin origin;

  final long horizon;
  private final Guide[] guides;
  private final Traveller.Stop[] stops;
  // By stop, the cost from getting there.
  private final long[] rest;
  private final long weight;
  private final int keptStage;
  private final int owed;
  private final IntToDoubleFunction crush;

  /** The horizon is that of the fleet. A robot that is held up looks further. */
  Agenda(
      int index,
      Traveller traveller,
      Trail trail,
      boolean byPlace,
      long now,
      long horizon,
      IntToDoubleFunction crush) {
    this.traveller = traveller;
    this.trail = trail;
    this.crush = crush;
    graph = traveller.graph();
    Route route = traveller.route();
    Route kept = route.first(traveller.kept());
    origin = new Origin(kept, Math.max(now, kept.finish()), false);
    keptStage = stageAfter(kept);
    guides = trail.guides().toArray(Guide[]::new);
    stops = traveller.stops().subList(0, guides.length).toArray(Traveller.Stop[]::new);
    rest = new long[stops.length];
    for (int k = stops.length - 1; k >= 0; k--) {
      rest[k] =
          (stops[k].isHome() ? 0 : stops[k].stay())
              + (k + 1 < stops.length
                  ? guides[k + 1].fromPlace(stops[k].place()) + rest[k + 1]
                  : 0);
    }
    weight = Math.max(1, Math.round(USUAL_WEIGHT * trail.weight()));
    long lastStay =
        IntStream.range(traveller.kept(), route.moveCount())
            .filter(k -> route.isStay(k))
            .mapToLong(route::departure)
            .max()
            .orElse(0);
    // A long way round must not lose against a short route that only hopes to get through.
    owed = lastStay > horizon ? stageAfter(route) : 0;
    long usual = horizon + trail.foresight();
    // A far horizon would make getting home worth more than another's progress.
    this.horizon =
        isHomeward() ? Math.min(usual, 2 * leastCost() + HOMEWARD) : Math.max(usual, lastStay);
    agent =
        new Agent(
            index,
            new Task(graph, route.state(0), traveller.keptPlace(), OptionalDouble.empty()),
            this,
            byPlace);
  }

  int index() {
    return agent.index();
  }

  /** How many of its stops open lanes lead to. */
  int stopCount() {
    return stops.length;
  }

  /** Whether open lanes lead it to a stop that is not only its home. */
  boolean hasWork() {
    return stops.length > 0 && !isHomeward();
  }

  boolean isHomeward() {
    return stops.length > 0 && stops[0].isHome();
  }

  /** For a stage that is on the clock. */
  Guide guide(int stage) {
    return guides[stage];
  }

  Traveller.Stop stop(int stage) {
    return stops[stage];
  }

  @Override
  public long from(int state) {
    return left(0, state);
  }

  @Override
  public long left(int stage, int state) {
    return stage < stops.length
        ? Math.min(Micros.FOREVER, guides[stage].from(state) + rest[stage])
        : 0;
  }

  @Override
  public boolean isOneTrip() {
    return false;
  }

  @Override
  public long weight() {
    return weight;
  }

  @Override
  public boolean isOnClock(int stage) {
    return stage < stops.length;
  }

  @Override
  public long stay(int stage, int state) {
    return stage < stops.length
            && graph.place(state) == stops[stage].place()
            && !stops[stage].isHome()
        ? stops[stage].stay()
        : NO_STAY;
  }

  @Override
  public long toll(int stage, int from, int to, long duration) {
    return stage < stops.length
        ? guides[stage].cost(from, to, duration) - duration
        : 1 + (long) (MAKING_WAY * USUAL_WEIGHT * (double) duration) / weight;
  }

  @Override
  public long ending(int stage, int state, long time) {
    long trespassing = trespasses(state) ? TRESPASSING : 0;
    if (isDone(stage, state)) {
      return trespassing;
    }
    return stage < owed
        ? Micros.FOREVER
        : Math.min(
            Micros.FOREVER,
            Math.max(0, horizon - time)
                + left(stage, state)
                + holdingUp(stage, state)
                + trespassing);
  }

  /**
   * A robot that is cut off from its stop may wait for long, and so leaves a mutex group to others.
   */
  private boolean trespasses(int state) {
    int place = graph.place(state);
    return traveller.mayNotStand().test(place)
        || (stops.length == 0
            && !traveller.stops().isEmpty()
            && graph.hold(place, place).isInGroup());
  }

  private boolean isDone(int stage, int state) {
    return stage >= stops.length
        || (stops[stage].isHome() && graph.place(state) == stops[stage].place());
  }

  /**
   * What it costs others if its route ends at a state. This keeps a queue loose, and out of its
   * door.
   */
  private long holdingUp(int stage, int state) {
    double excess = Math.max(0, guides[stage].load(state) - BUSY);
    double crushing = CRUSHING * crush.applyAsDouble(graph.place(state));
    return (long) ((HOLDING_UP * excess + crushing) * (double) graph.timeToGetClear());
  }

  @Override
  public int stageAfter(Route route) {
    return Traveller.stays(route, route.moveCount());
  }

  @Override
  public long paid(Route route) {
    long paid = 0;
    int stage = keptStage;
    for (int k = traveller.kept(); k < route.moveCount(); k++) {
      if (!route.isStay(k)) {
        paid +=
            toll(
                stage,
                graph.place(route.state(k)),
                graph.place(route.state(k + 1)),
                route.arrival(k) - route.departure(k));
      } else if (++stage == stops.length) {
        paid += route.arrival(k);
      }
    }
    return paid;
  }

  @Override
  public long cost(Route route) {
    int stage = stageAfter(route);
    long end = end(route);
    return paid(route)
        + (isOnClock(stage) ? end : 0)
        + Math.min(100 * TRESPASSING + horizon, ending(stage, route.lastState(), end));
  }

  /** When it could go on from the end of a route. */
  long end(Route route) {
    return Math.max(origin.ready(), route.finish());
  }

  /** Whether all that is left for it is to make way. */
  boolean isThrough() {
    return !isOnClock(keptStage);
  }

  /** Whether it has work of a higher priority than another, which has not yet waited that off. */
  boolean outranks(Agenda other) {
    return !isThrough()
        && traveller.priority() > other.traveller.priority()
        && weight > other.weight;
  }

  /** With no other about. */
  long leastCost() {
    return isThrough() ? 0 : origin.ready() + left(keptStage, traveller.keptState());
  }

  long loss(Route route) {
    return weight * (cost(route) - leastCost());
  }

  /** Whether a route leads through all its stops, and ends where it may. */
  boolean isComplete(Route route) {
    return isDone(stageAfter(route), route.lastState()) && !trespasses(route.lastState());
  }

  /** How many of a route's moves come before the first that enters some floor from a time on. */
  int movesBefore(Route route, Hold floor, long time) {
    int moves = traveller.kept();
    for (int k = moves; k < route.moveCount(); k++) {
      int from = graph.place(route.state(k));
      int to = graph.place(route.state(k + 1));
      if (from != to && route.departure(k) >= time && graph.hold(from, to).overlaps(floor)) {
        return moves;
      }
      moves = from != to || route.isStay(k) ? k + 1 : moves;
    }
    return route.moveCount();
  }

  /** The track of a route that begins with the kept moves. */
  Track track(Route route, long parkedUntil) {
    return new Track(index(), graph, agent.byPlace(), route, traveller.released(), parkedUntil);
  }
}
