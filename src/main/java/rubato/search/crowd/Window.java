package rubato.search.crowd;

import java.util.Arrays;
import java.util.List;
import rubato.model.Micros;
import rubato.model.Route;
import rubato.search.core.Budget;
import rubato.search.core.Origin;
import rubato.search.core.Timetable;
import rubato.search.core.Track;

/** One window's routes, which never collide, and the ways to change them. */
final class Window {
  /** A robot that is about to be planned again keeps its place for so many of its slowest lanes. */
  private static final double LINGERING = 2;

  final List<Walker> walkers;
  final Timetable timetable = new Timetable();
  private final Budget budget;
  private final WindowSearch search;
  private final Track[] tracks;
  // Each robot's cost above its least, times its weight.
  private final double[] losses;

  Window(List<Walker> walkers, List<Route> routes, Budget budget) {
    this.walkers = walkers;
    this.budget = budget;
    search = new WindowSearch(budget, timetable);
    tracks = new Track[walkers.size()];
    losses = new double[walkers.size()];
    for (Walker walker : walkers) {
      Route route = routes.get(walker.index());
      reserve(walker.track(route, Micros.FOREVER));
      losses[walker.index()] = lossOf(walker, route);
    }
  }

  Route route(int robot) {
    return tracks[robot].route();
  }

  double loss(int robot) {
    return losses[robot];
  }

  private static double lossOf(Walker walker, Route route) {
    return walker.weight() * (double) (walker.cost(route) - walker.leastCost());
  }

  /**
   * Plans some robots again, in order, and keeps the result unless it is dearer. Returns what that
   * gains, which is negative if nothing has changed.
   */
  double replan(int... group) {
    Track[] before = Arrays.stream(group).mapToObj(robot -> tracks[robot]).toArray(Track[]::new);
    double[] after = new double[group.length];
    double slack = 0;
    for (int i = 0; i < group.length; i++) {
      slack += losses[group[i]];
      timetable.cancel(before[i]);
    }
    int held = 1;
    int planned = 0;
    try {
      for (; held < group.length; held++) {
        reserve(lingering(walkers.get(group[held])));
      }
      for (; planned < group.length; planned++) {
        Walker walker = walkers.get(group[planned]);
        if (planned > 0) {
          timetable.cancel(tracks[group[planned]]);
        }
        Route route =
            search.plan(walker, walker.leastCost() + (long) (slack / walker.weight()) + 1);
        if (route == null) {
          return -1;
        }
        reserve(walker.track(route, Micros.FOREVER));
        after[planned] = lossOf(walker, route);
        slack -= after[planned];
      }
      for (int i = 0; i < group.length; i++) {
        losses[group[i]] = after[i];
      }
      return Math.max(0, slack);
    } finally {
      if (planned < group.length) {
        restore(before, planned);
      }
    }
  }

  /** All but one of the robots have a track in the timetable. */
  private void restore(Track[] before, int without) {
    for (int i = 0; i < before.length; i++) {
      if (i != without) {
        timetable.cancel(tracks[before[i].robot()]);
      }
    }
    Arrays.stream(before).forEach(this::reserve);
  }

  private Track lingering(Walker walker) {
    timetable.viewFrom(walker.agent());
    int place = walker.traveller().keptPlace();
    long since = new Origin(walker.kept(), 0, false).heldSince(walker.graph());
    long toGetClear = (long) (LINGERING * (double) walker.graph().timeToGetClear());
    return walker.track(
        walker.kept(),
        Math.min(
            walker.ready() + toGetClear,
            timetable.closes(place, timetable.windowAt(place, since))));
  }

  private void reserve(Track track) {
    tracks[track.robot()] = track;
    timetable.reserve(track);
    budget.count(2L * track.effort());
  }
}
