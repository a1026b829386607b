package rubato.search.rolling;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import rubato.model.MotionGraph;
import rubato.model.Route;
import rubato.search.Conflicts;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.PlannerOptions;
import rubato.search.WorkClock;
import rubato.search.core.Budget;
import rubato.search.core.Inflation;
import rubato.search.guide.Guide;

/** Plans a running fleet, window after window. It belongs to one thread at a time. */
public final class RollingPlanner {
  static final String LS_RMSTAR = PlannerKind.LS_RMSTAR.toString();
  static final String SIPP = "sipp";
  static final String PUSH = "push";

  /**
   * A fleet of this size looks ahead by the time that a usual robot needs for so many of its
   * lengths.
   */
  private static final double FLEET = 100;

  private static final double LENGTHS = 16;

  /**
   * Fewer robots than this look much further, to see through their stops. More meet so often that
   * such routes fix an order that new goals outdate, and queues at a passage grow.
   */
  private static final double MANY = 30;

  /** The same where some have further stops. Those are known ahead, and outdate less. */
  private static final double MANY_WITH_JOBS = 50;

  /** Large fleets still look so far. Where holds overlap beyond places, making way takes longer. */
  private static final double LEAST_LENGTHS = 9;

  private static final double LEAST_ON_FLOOR = 14;
  private static final double MOST_LENGTHS = 1000;

  /** The work for improving a window's routes, and the same while a new goal waits. */
  private static final long WORK = 300_000;

  private static final long HASTILY = 10_000;

  /** The work for one group at the nearest horizon, and at most. It grows faster than that. */
  private static final double GROUP_WORK = 2700;

  private static final double MOST_GROUP_WORK = 120_000;

  /** Routes that end short are lengthened so many times on the way to the horizon. */
  private static final int WINDOWS_PER_HORIZON = 50;

  /**
   * When a window is planned.
   *
   * @param now the present on the routes' clock
   * @param clock the same on a clock that runs on from window to window
   * @param hasty whether a new goal waits for it
   * @param gain the share of their loss that new routes must save, to replace complete ones
   * @param sorting by their ids, the robots that keep a way home even where it holds up work
   */
  public record Occasion(long now, long clock, boolean hasty, double gain, Set<Integer> sorting) {}

  /**
   * What a window has for a robot.
   *
   * @param maker the search that has changed its route; null if none has
   * @param open how many of its stops open lanes lead to
   * @param complete whether its route leads through those
   * @param jammed whether those in its way will stay there, and are not just ahead in a queue
   * @param onward if its route is not complete, its way from the end of the route to its next stop
   * @param beyond microseconds from that end until it would be through its stops
   * @param stalledFor microseconds for which it has come no nearer to its next stop
   */
  public record Outlook(
      Route route,
      @Nullable String maker,
      int open,
      boolean complete,
      boolean blocked,
      boolean jammed,
      @Nullable Route onward,
      long beyond,
      long stalledFor) {}

  /**
   * What has come of a window.
   *
   * @param conflicts of all windows so far
   * @param lasts microseconds for which routes that end short will do
   */
  public record Result(List<Outlook> outlooks, Conflicts conflicts, long lasts) {}

  private final Guidance guidance = new Guidance();
  private final SplittableRandom random = new SplittableRandom(0);
  private final Inflation inflation;
  private final boolean onlyJoint;
  private Conflicts conflicts = Conflicts.NONE;
  // How many routes of the last window ended short.
  private int unseen = Integer.MAX_VALUE;

  /**
   * If the options ask for LS-rM*, prioritized planning neither stands in for that nor follows it.
   */
  public RollingPlanner(PlannerOptions options) {
    inflation = new Inflation(options.inflation());
    onlyJoint = options.kind() == PlannerKind.LS_RMSTAR;
  }

  /** Its work is bounded, so it heeds no deadline. Cancelling it only ends the improving. */
  public Result plan(List<Traveller> fleet, Occasion occasion, Limits limits) {
    var budget = new Budget(Limits.none());
    double lengths = lookAhead(fleet);
    long ahead =
        (long) (lengths * Guidance.median(fleet, one -> (double) one.graph().timeToGetClear()));
    List<Agenda> agendas = agendas(fleet, occasion, ahead, budget);
    // Where most routes end short, none has a forecast that is worth keeping to.
    var window =
        new Window(
            agendas, unseen > fleet.size() / 2 ? 0 : occasion.gain, occasion.sorting, budget);
    double work = Math.min(MOST_GROUP_WORK, GROUP_WORK * Math.pow(lengths / LEAST_LENGTHS, 1.25));
    var groups = new Groups(window, inflation, Math.round(work) * agendas.get(0).agent.effort());

    conflicts =
        conflicts.plus(
            new Extending(
                    window, groups, onlyJoint ? groups::plan : window::planInOrder, occasion.clock)
                .run(agenda -> !occasion.hasty || agenda.traveller.outdated()));
    new Improving(window, random, onlyJoint ? groups::plan : window::planInOrder)
        .run(budget.work() + (occasion.hasty ? HASTILY : WORK), limits.cancelled());
    WorkClock.charge(limits, budget.work());
    var queues = new Queues(window);
    List<Outlook> outlooks =
        agendas.stream().map(agenda -> outlook(agenda, window, queues)).toList();
    unseen = (int) outlooks.stream().filter(outlook -> !outlook.complete).count();

    return new Result(outlooks, conflicts, ahead / WINDOWS_PER_HORIZON);
  }

  /** In lengths. The more robots share a window's work, the less far it plans. */
  private static double lookAhead(List<Traveller> fleet) {
    // Berths do not count, or one goal between places would lengthen every route.
    boolean apart =
        fleet.stream()
            .map(Traveller::graph)
            .anyMatch(graph -> graph.roadmap().keepsToPlaces(graph.robot()));
    double share = FLEET / fleet.size();
    double many = fleet.stream().anyMatch(one -> one.stops().size() > 1) ? MANY_WITH_JOBS : MANY;
    double further = Math.max(1, Math.min(share, Math.pow(many / fleet.size(), 4)));
    return Math.max(
        apart ? LEAST_LENGTHS : LEAST_ON_FLOOR,
        Math.min(MOST_LENGTHS, LENGTHS * Math.sqrt(share) * further));
  }

  private List<Agenda> agendas(
      List<Traveller> fleet, Occasion occasion, long ahead, Budget budget) {
    long horizon = occasion.now + ahead;
    guidance.update(fleet, Math.min(unseen, fleet.size()), horizon, occasion.clock, budget);
    Crush crush = guidance.crush(fleet, budget);
    boolean byPlace = MotionGraph.meetOnlyAtPlaces(fleet.stream().map(Traveller::graph).toList());
    List<Agenda> agendas = new ArrayList<>();
    for (Traveller one : fleet) {
      agendas.add(
          new Agenda(
              agendas.size(),
              one,
              guidance.of(one),
              byPlace,
              occasion.now,
              horizon,
              crush.seenBy(one)));
    }
    return agendas;
  }

  private static Outlook outlook(Agenda agenda, Window window, Queues queues) {
    Route route = window.route(agenda.index());
    int stage = agenda.stageAfter(route);
    boolean complete = agenda.isComplete(route);
    return new Outlook(
        route,
        window.maker(agenda.index()),
        agenda.stopCount(),
        complete,
        !complete && agenda.trail.isBlocked(),
        queues.isJammed(agenda.index()),
        agenda.isOnClock(stage) && !complete
            ? onward(agenda.guide(stage), route.lastState())
            : null,
        agenda.left(stage, route.lastState()),
        agenda.trail.stalledFor());
  }

  private static Route onward(Guide guide, int state) {
    Route.Builder way = Route.from(state);
    long time = 0;
    for (int move : guide.way(state)) {
      way.move(guide.graph().target(move), time, time + guide.graph().duration(move));
      time += guide.graph().duration(move);
    }
    return way.build();
  }
}
