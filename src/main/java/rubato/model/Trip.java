package rubato.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;
import rubato.model.work.Load;

/** A robot, and the exact points where it starts and is to end. */
public record Trip(Robot robot, Spot start, Spot goal) {
  /**
   * The tasks of the trips that can be made, on one roadmap with a berth at each of their ends, and
   * a complaint for all that is wrong with the others.
   */
  public static List<Task> tasks(
      Roadmap roadmap, List<Trip> trips, MotionModel model, Consumer<String> complaints) {
    Set<String> said = new HashSet<>();
    Consumer<String> complain =
        text -> {
          if (said.add(text)) {
            complaints.accept(text);
          }
        };
    List<Trip> good = new ArrayList<>();
    List<Berth> starts = new ArrayList<>();
    List<Berth> goals = new ArrayList<>();
    var startBodies = new HoldIndex<Berth>();
    var goalBodies = new HoldIndex<Berth>();
    for (Trip trip : trips) {
      Optional<Berth> start = trip.berth(roadmap, trip.start, "start", startBodies, complain);
      boolean stays = trip.goal.position().equals(trip.start.position());
      Optional<Berth> goal =
          start.isEmpty() && stays
              ? start
              : trip.berth(roadmap, trip.goal, "goal", goalBodies, complain);
      if (start.isPresent() && goal.isPresent()) {
        good.add(trip);
        starts.add(start.get());
        goals.add(goal.get());
      }
    }
    Roadmap reaching =
        roadmap.reaching(
            Stream.concat(
                    amongEachOther(roadmap, Berth.together(starts)), Berth.together(goals).stream())
                .toList());
    Roadmap unloaded = roadmap.ground().restrictions.loads.openTo(reaching, Load.NONE);
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < good.size(); i++) {
      Trip trip = good.get(i);
      MotionGraph graph = model.graph(unloaded, trip.robot);
      int start = starts.get(i).placeOn(reaching);
      tasks.add(
          new Task(
              graph,
              graph.stateAt(start, trip.start.yaw().orElse(0)),
              goals.get(i).placeFrom(graph, start),
              trip.goal.yaw()));
    }
    Problem.findClashes(tasks).forEach(complain);
    return tasks;
  }

  /** Starts that are no places, and may be in each other's way onto the lanes, get ways out. */
  private static Stream<Berth> amongEachOther(Roadmap roadmap, List<Berth> starts) {
    var index = new HoldIndex<Berth>();
    starts.forEach(start -> index.add(start.hold(), start));
    return starts.stream()
        .map(
            start -> {
              // One that stands across the lane is in the way at the far end of the spur.
              double near =
                  start.reach() + 2 * (start.robot().radius() + roadmap.tolerance(start.robot()));
              List<Hold> others =
                  index.overlapping(Hold.disc(start.at(), near)).stream()
                      .filter(entry -> !entry.owner().equals(start))
                      .map(HoldIndex.Entry::hold)
                      .toList();
              return others.isEmpty() || roadmap.placeOf(start.at(), start.robot()) >= 0
                  ? start
                  : start.among(others);
            });
  }

  private Optional<Berth> berth(
      Roadmap roadmap, Spot spot, String what, HoldIndex<Berth> bodies, Consumer<String> complain) {
    Berth berth;
    try {
      String name = "the " + what + " of " + robot.name();
      berth =
          what.equals("start")
              ? Berth.requireStart(roadmap, robot, spot, name)
              : Berth.require(roadmap, robot, spot, name);
    } catch (BadInputException problem) {
      complain.accept(String.valueOf(problem.getMessage()));
      return Optional.empty();
    }
    Hold body = Hold.disc(berth.at(), robot.radius());
    Optional<Berth> other =
        bodies.overlapping(body).stream().map(HoldIndex.Entry::owner).findFirst();
    if (other.isPresent()) {
      complain.accept(overlap(other.get(), berth, what));
      return Optional.empty();
    }
    bodies.add(body, berth);
    return Optional.of(berth);
  }

  private static String overlap(Berth one, Berth other, String what) {
    String both = one.robot().name() + " and " + other.robot().name();
    return one.at().equals(other.at())
        ? both + " share the " + what + " " + one.at() + "; give each a place of its own"
        : both
            + " would overlap by "
            + Numbers.brief(-one.gapTo(other))
            + " m at their "
            + what
            + "s "
            + one.at()
            + " and "
            + other.at()
            + "; move them further apart";
  }
}
