package rubato.execution.goals;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import rubato.model.Point;

/**
 * Picks the waiting jobs that take part in a matching, which keeps that short however many wait.
 *
 * <p>Of a long queue it takes the head, and a window further back. The window moves on while a
 * robot that may do such jobs is left without one, so those that nobody can do hold up no others.
 */
final class Shortlist {
  static final int LONGEST = 200;

  /** Of the spots of all listed jobs, counted as often as they are named. */
  private static final int MOST_SPOTS = 2000;

  private final OpenJobs jobs;
  private final Ways ways;
  // By the kinds of a queue: the job after which its window begins, and the last one in that.
  private final Map<List<String>, OpenJob> starts = new HashMap<>();
  private final Map<List<String>, OpenJob> ends = new HashMap<>();
  private int length = LONGEST;

  Shortlist(OpenJobs jobs, Ways ways) {
    this.jobs = jobs;
    this.ways = ways;
  }

  List<OpenJob> pick() {
    while (true) {
      List<OpenJob> listed = pick(Math.max(1, length / 2 / Math.max(1, jobs.shared().size())));
      List<Point> points = listed.stream().flatMap(Ways::measured).toList();
      double fill =
          Math.max(
              (double) points.size() / MOST_SPOTS,
              2.0 * new HashSet<>(points).size() / ways.capacity());
      if (fill <= 1 || length == 1) {
        length = fill < 0.8 ? Math.min(LONGEST, length + 1 + length / 10) : length;
        return listed;
      }
      length /= 2;
    }
  }

  private List<OpenJob> pick(int half) {
    List<OpenJob> listed = new ArrayList<>();
    starts.keySet().retainAll(jobs.shared().keySet());
    ends.clear();
    jobs.shared()
        .forEach(
            (kinds, queue) -> {
              List<OpenJob> head = first(queue, half);
              OpenJob after = head.get(head.size() - 1);
              OpenJob start = starts.get(kinds);
              if (start == null
                  || queue.size() <= 2 * half
                  || OpenJobs.ORDER.compare(start, after) < 0) {
                start = after;
              }
              List<OpenJob> window = first(queue.tailSet(start, false), half);
              listed.addAll(head);
              listed.addAll(window);
              if (window.size() == half) {
                ends.put(kinds, window.get(half - 1));
              }
            });
    return listed;
  }

  private static List<OpenJob> first(Set<OpenJob> queue, int most) {
    List<OpenJob> first = new ArrayList<>();
    for (Iterator<OpenJob> all = queue.iterator(); first.size() < most && all.hasNext(); ) {
      first.add(all.next());
    }
    return first;
  }

  /** Robots of these kinds have found nothing to do on the last list. */
  void lookFurther(Set<String> hungry) {
    jobs.shared()
        .forEach(
            (kinds, queue) -> {
              if (hungry.stream().anyMatch(queue.first().job().terms()::admits)) {
                starts.compute(kinds, (key, old) -> ends.get(kinds));
              }
            });
  }
}
