package rubato.execution;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rubato.model.MotionGraph;
import rubato.model.Route;

/** Who passes each place in which order, and how far each robot may drive. */
final class PassingOrder {
  static final int NOBODY = -1;

  /** One stay of a robot at a place. Visits are told apart by identity. */
  static final class Visit {
    final int robot;
    final int place;

    /** When the plan has the robot set out for it. Every visit that it waits for ranks lower. */
    final long rank;

    Visit(int robot, int place, long rank) {
      this.robot = robot;
      this.place = place;
      this.rank = rank;
    }
  }

  // A course begins with the place that its robot last reached. It is empty off the roadmap.
  private final List<List<Visit>> courses = new ArrayList<>();
  private final int[] released;
  private final long[] passed;
  private Map<Integer, Deque<Visit>> queues = new HashMap<>();
  private final BitSet shortened = new BitSet();
  private long version;

  PassingOrder(int robots) {
    IntStream.range(0, robots).forEach(robot -> courses.add(new ArrayList<>()));
    released = new int[robots];
    passed = new long[robots];
  }

  /** Changes whenever courses do, other than by being driven. */
  long version() {
    return version;
  }

  boolean has(int robot) {
    return !courses.get(robot).isEmpty();
  }

  List<Visit> course(int robot) {
    return courses.get(robot);
  }

  int place(int robot, int index) {
    return courses.get(robot).get(index).place;
  }

  int lanesLeft(int robot) {
    return courses.get(robot).size() - 1;
  }

  int lastPlace(int robot) {
    return place(robot, lanesLeft(robot));
  }

  /** How many lanes are released. */
  int released(int robot) {
    return released[robot];
  }

  /** How many lanes the robot has ever driven. */
  long passed(int robot) {
    return passed[robot];
  }

  /** The robot that stands at a place or is free to drive there. */
  int holder(int place) {
    Visit first = queue(place).peek();
    return first != null && courses.get(first.robot).indexOf(first) <= released[first.robot]
        ? first.robot
        : NOBODY;
  }

  /** Who must pass before the robot's next lane can be released; it may be the robot itself. */
  int blocker(int robot) {
    if (released[robot] >= lanesLeft(robot)) {
      return NOBODY;
    }
    Visit next = courses.get(robot).get(released[robot] + 1);
    Visit first = queue(next.place).element();
    return first.equals(next) ? NOBODY : first.robot;
  }

  /** Releases one more lane, if there is one and it is the robot's turn. */
  boolean release(int robot) {
    boolean possible = released[robot] < lanesLeft(robot) && blocker(robot) == NOBODY;
    released[robot] += possible ? 1 : 0;
    return possible;
  }

  /** The robot has driven so many released lanes, and lets go of the places behind it. */
  void advance(int robot, int lanes) {
    List<Visit> behind = courses.get(robot).subList(0, lanes);
    behind.forEach(visit -> queue(visit.place).remove());
    behind.clear();
    released[robot] -= lanes;
    passed[robot] += lanes;
  }

  /** Parks a robot that has no course at a place that nobody holds. */
  void enter(int robot, int place) {
    var visit = new Visit(robot, place, 0);
    courses.get(robot).add(visit);
    queue(place).addFirst(visit);
    cutThoseBehind(visit);
    version++;
  }

  void leave(int robot) {
    dropAfter(robot, -1);
    released[robot] = 0;
    version++;
  }

  /** Ends a course after so many lanes, which are at least those released. */
  void cut(int robot, int lanes) {
    if (lanes < lanesLeft(robot)) {
      dropAfter(robot, lanes);
      cutThoseBehind(courses.get(robot).get(lanes));
      version++;
    }
  }

  /** Ends a course at what is released, and leaves nobody waiting for any of that. */
  void freeze(int robot) {
    dropAfter(robot, released[robot]);
    List.copyOf(courses.get(robot)).forEach(this::cutThoseBehind);
    version++;
  }

  /** The robots whose courses have been cut since this was last asked. */
  int[] takeShortened() {
    int[] robots = shortened.stream().toArray();
    shortened.clear();
    return robots;
  }

  private void cutThoseBehind(Visit parked) {
    Deque<Visit> stays = new ArrayDeque<>(List.of(parked));
    while (!stays.isEmpty()) {
      Visit stay = stays.remove();
      Deque<Visit> queue = queue(stay.place);
      while (queue.contains(stay) && !queue.getLast().equals(stay)) {
        Visit stuck = queue.getLast();
        List<Visit> course = courses.get(stuck.robot);
        dropAfter(stuck.robot, course.indexOf(stuck) - 1);
        stays.add(course.get(course.size() - 1));
      }
    }
  }

  private void dropAfter(int robot, int index) {
    List<Visit> dropped = courses.get(robot).subList(index + 1, courses.get(robot).size());
    if (!dropped.isEmpty()) {
      shortened.set(robot);
    }
    dropped.forEach(visit -> queue(visit.place).remove(visit));
    dropped.clear();
  }

  /**
   * Takes over new courses from a valid plan, unless that would take back anything released.
   *
   * @param replacements by robot, each beginning with the place that the robot last reached
   */
  boolean adopt(Map<Integer, List<Visit>> replacements) {
    List<Visit> all = new ArrayList<>();
    IntStream.range(0, courses.size())
        .forEach(robot -> all.addAll(replacements.getOrDefault(robot, courses.get(robot))));
    all.sort(
        Comparator.comparingLong(
            visit -> replacements.containsKey(visit.robot) ? visit.rank : Long.MIN_VALUE));
    Map<Integer, Deque<Visit>> proposed = new HashMap<>();
    for (Visit visit : all) {
      Deque<Visit> queue = proposed.computeIfAbsent(visit.place, unused -> new ArrayDeque<>(4));
      if (!queue.isEmpty() && !replacements.containsKey(queue.element().robot)) {
        return false;
      }
      queue.add(visit);
    }
    for (var entry : replacements.entrySet()) {
      for (int index = 0; index <= released[entry.getKey()]; index++) {
        Deque<Visit> queue = proposed.get(place(entry.getKey(), index));
        if (index >= entry.getValue().size()
            || queue == null
            || !queue.element().equals(entry.getValue().get(index))) {
          return false;
        }
      }
    }
    replacements.forEach((robot, visits) -> courses.set(robot, new ArrayList<>(visits)));
    queues = proposed;
    version++;
    return true;
  }

  /** The visits that a route makes. */
  static List<Visit> visitsOf(int robot, MotionGraph graph, Route route) {
    List<Visit> visits =
        new ArrayList<>(List.of(new Visit(robot, graph.place(route.state(0)), Long.MIN_VALUE)));
    for (int k = 0; k < route.moveCount(); k++) {
      int place = graph.place(route.state(k + 1));
      if (place != graph.place(route.state(k))) {
        visits.add(new Visit(robot, place, route.departure(k)));
      }
    }
    return visits;
  }

  private Deque<Visit> queue(int place) {
    return queues.computeIfAbsent(place, unused -> new ArrayDeque<>(4));
  }
}
