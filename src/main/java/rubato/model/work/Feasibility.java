package rubato.model.work;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.berth.Reach;

/** Whether a job can ever be done. {@code check} and a running site ask in the same way. */
public final class Feasibility {
  /** A robot, and where it sets out from, if that is known. */
  public record Doer(Robot robot, Optional<Point> from) {}

  private Feasibility() {}

  /**
   * Throws unless one of some robots can stand at all stops, and has lanes from each to the next.
   * The complaint is that of the smallest. With no robots there is none, since some may come.
   *
   * @param spots those of the job's stops
   */
  public static void requireDoable(
      Roadmap roadmap,
      Job job,
      List<Spot> spots,
      List<Doer> doers,
      Function<Robot, Reach> reaches) {
    Map<Double, Optional<String>> faultsByRadius = new HashMap<>();
    List<String> faults = new ArrayList<>();
    for (Doer doer :
        doers.stream().sorted(Comparator.comparingDouble(one -> one.robot.radius())).toList()) {
      Reach reach = reaches.apply(doer.robot);
      Optional<String> fault =
          faultsByRadius
              .computeIfAbsent(
                  doer.robot.radius(),
                  unused -> faultOfStops(roadmap, job, spots, doer.robot, reach))
              .or(
                  () ->
                      doer.from
                          .filter(reach::joins)
                          .flatMap(from -> faultOfWay(job, spots, doer.robot, reach, from)));
      if (fault.isEmpty()) {
        return;
      }
      faults.add(fault.get());
    }
    if (!faults.isEmpty()) {
      throw Refusal.Code.UNREACHABLE.because(
          faults.get(0) + (faults.size() > 1 ? "; nor can any other robot do the job" : ""));
    }
  }

  private static Optional<String> faultOfStops(
      Roadmap roadmap, Job job, List<Spot> spots, Robot robot, Reach reach) {
    List<Stop> stops = job.stops();
    try {
      IntStream.range(0, spots.size())
          .filter(i -> spots.get(i).yaw().isPresent() || !reach.admits(spots.get(i).position()))
          .forEach(i -> Berth.require(roadmap, robot, spots.get(i), stops.get(i).subject()));
    } catch (BadInputException misfit) {
      return Optional.ofNullable(misfit.getMessage());
    }
    int gap = reach.firstGap(spots.stream().map(Spot::position).toList());
    return gap < 0
        ? Optional.empty()
        : Optional.of(noWay(robot, stops.get(gap - 1).describe(), stops.get(gap)));
  }

  private static Optional<String> faultOfWay(
      Job job, List<Spot> spots, Robot robot, Reach reach, Point from) {
    int gap =
        reach.firstGap(Stream.concat(Stream.of(from), spots.stream().map(Spot::position)).toList());
    return gap < 0
        ? Optional.empty()
        : Optional.of(noWay(robot, from.toString(), job.stops().get(gap - 1)));
  }

  private static String noWay(Robot robot, String from, Stop to) {
    return "no lanes lead " + robot.name() + " from " + from + " to " + to.describe();
  }
}
