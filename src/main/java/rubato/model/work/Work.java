package rubato.model.work;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import rubato.model.BadInputException;
import rubato.model.Spot;

/**
 * The goals and jobs that are open, to be taken up after a restart.
 *
 * @param goals by robot
 * @param jobs in the order in which they came
 * @param jobsNamed how many jobs have been given an id, so that none is used twice
 * @param waited by robot, the seconds since it got its goal
 * @param keeping the robots that have only just reached a goal, and are to be left there a while
 */
public record Work(
    Map<String, Spot> goals,
    List<Open> jobs,
    long jobsNamed,
    Map<String, Double> waited,
    Set<String> keeping,
    Upkeep upkeep) {
  public static final Work NONE = new Work(Map.of(), List.of(), 0, Map.of(), Set.of());

  /**
   * A job and its progress.
   *
   * @param robot the one that has begun it, or empty
   * @param stop the index of the stop that the robot is at or bound for
   * @param stayLeft seconds, if the robot has got there
   * @param waited seconds since a robot first set out for that stop
   * @param action the last try at that stop's action, if there has been one
   */
  public record Open(
      Job job,
      String robot,
      int stop,
      OptionalDouble stayLeft,
      double waited,
      Optional<Action> action) {
    /** One whose stop has had no action. */
    public Open(Job job, String robot, int stop, OptionalDouble stayLeft, double waited) {
      this(job, robot, stop, stayLeft, waited, Optional.empty());
    }

    public Open {
      Names.require(job.id(), "a job");
      if (stop < 0 || stop >= job.stops().size()) {
        throw new BadInputException(
            "the job '" + job.id() + "' has no stop with the index " + stop);
      }
    }
  }

  public Work {
    goals = Collections.unmodifiableMap(new LinkedHashMap<>(goals));
    jobs = List.copyOf(jobs);
    waited = Map.copyOf(waited);
    keeping = Set.copyOf(keeping);
  }

  /** For a fleet with no loads or batteries. */
  public Work(
      Map<String, Spot> goals,
      List<Open> jobs,
      long jobsNamed,
      Map<String, Double> waited,
      Set<String> keeping) {
    this(goals, jobs, jobsNamed, waited, keeping, Upkeep.NONE);
  }

  public boolean isEmpty() {
    return goals.isEmpty() && jobs.isEmpty();
  }
}
