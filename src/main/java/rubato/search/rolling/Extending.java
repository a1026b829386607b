package rubato.search.rolling;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import rubato.model.Micros;
import rubato.search.Conflicts;

/** Gives routes to the robots of a window that need them, those with most to gain first. */
final class Extending {
  /** A robot is blocked if its route ends before this share of the time to its horizon. */
  private static final double BLOCKED = 0.5;

  /** A robot that has got no further for so long has its group searched again. */
  static final long HELD_UP = Micros.of(6);

  /** Groups may take the work of so many searches, and so many may fail. */
  private static final int SEARCHES = 3;

  private static final int FAILURES = 2;

  /** A new route that loses the time for more of its robot's lengths than this may be a lap. */
  private static final int DEAR = 8;

  private final Window window;
  private final Groups groups;
  private final IntConsumer alone;
  private final long clock;
  private final long groupsUntil;
  private int failures;
  private int conflicts;
  private final BitSet settled = new BitSet();

  /** Takes what plans one robot again where LS-rM* has not. */
  Extending(Window window, Groups groups, IntConsumer alone, long clock) {
    this.window = window;
    this.groups = groups;
    this.alone = alone;
    this.clock = clock;
    groupsUntil = window.budget.work() + SEARCHES * groups.work;
  }

  /** Returns the conflicts that it has come upon. */
  Conflicts run(Predicate<Agenda> chosen) {
    List<Agenda> searched = new ArrayList<>();
    for (Agenda agenda :
        window.agendas.stream()
            .filter(one -> window.loss(one.index()) > 0 && chosen.test(one))
            .sorted(Comparator.comparingLong(one -> -window.loss(one.index())))
            .toList()) {
      if (isDue(agenda)) {
        searched.add(agenda);
        settle(agenda.index());
      } else if (!window.isComplete(agenda.index()) || agenda.isThrough()) {
        alone.accept(agenda.index());
      }
    }
    for (Agenda agenda : searched) {
      if (agenda.traveller.outdated()
          && window.loss(agenda.index()) > DEAR * agenda.weight() * agenda.graph.timeToGetClear()) {
        Pushing.leadAnew(window, agenda.index());
      }
    }
    Pushing.lead(window, searched.stream().filter(this::isBlocked).toList());
    searched.forEach(agenda -> agenda.trail.searched(isBlocked(agenda), clock));
    window.agendas.stream()
        .filter(agenda -> !isBlocked(agenda))
        .forEach(agenda -> agenda.trail.getsOn());
    return new Conflicts(
        conflicts,
        settled.stream()
            .filter(robot -> !RollingPlanner.PUSH.equals(window.maker(robot)))
            .filter(robot -> !isBlocked(window.agendas.get(robot)))
            .count());
  }

  private boolean isBlocked(Agenda agenda) {
    long ready = agenda.origin.ready();
    return !window.isComplete(agenda.index())
        && (double) (agenda.end(window.route(agenda.index())) - ready)
            < BLOCKED * (double) (agenda.horizon - ready);
  }

  /** Whether a robot needs more than to have its route lengthened. */
  private boolean isDue(Agenda agenda) {
    return (agenda.traveller.outdated() && !agenda.isThrough())
        || (agenda.trail.isDue(clock)
            && (isBlocked(agenda) || agenda.trail.stalledFor() >= HELD_UP));
  }

  private void settle(int robot) {
    boolean conflict = groups.isInConflict(robot);
    conflicts += conflict ? 1 : 0;
    boolean tries = window.budget.work() < groupsUntil && failures < FAILURES;
    if (tries && groups.settle(robot, false)) {
      if (isBlocked(window.agendas.get(robot))) {
        groups.settle(robot, true);
      }
      settled.set(robot, conflict);
      return;
    }
    failures += tries ? 1 : 0;
    if (!window.isComplete(robot) || (!tries && window.agendas.get(robot).isThrough())) {
      alone.accept(robot);
    }
  }
}
