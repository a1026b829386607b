package rubato.site;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.driving.Finding;
import rubato.execution.ChargerReport;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Spot;
import rubato.model.work.Area;
import rubato.model.work.Names;
import rubato.model.work.Refusal;
import rubato.search.Conflicts;
import rubato.trajectory.Trajectory;

/**
 * What a site is doing at one instant. Any thread may read it.
 *
 * @param time microseconds since 1970
 * @param members by their numbers, the removed ones too
 * @param jobs those that have robots, and the queued ones that are to go first
 * @param jobCount of all that are open
 * @param savingTrouble why nothing is being saved; empty if all is well
 */
public record Moment(
    long time,
    List<Member> members,
    List<JobReport> jobs,
    int jobCount,
    List<ChargerReport> chargers,
    List<Area> closed,
    boolean paused,
    String savingTrouble,
    Conflicts conflicts) {
  /**
   * One robot.
   *
   * @param parking the first of its own spots
   * @param forecast its latest route, from where it was then
   * @param complaint what is wrong with its link, and how to mend that; empty if nothing is
   * @param intruding where it is seen, though it was removed
   */
  public record Member(
      Site.Entry entry,
      Optional<Spot> parking,
      RobotReport report,
      Optional<Pose> pose,
      Optional<Trajectory> forecast,
      Optional<Goal.Outcome> lastOutcome,
      List<Finding> findings,
      String complaint,
      Optional<Point> intruding) {
    public String name() {
      return report.name();
    }

    Member at(Pose other) {
      return new Member(
          entry,
          parking,
          report,
          Optional.of(other),
          forecast,
          lastOutcome,
          findings,
          complaint,
          intruding);
    }

    public boolean isRemoved() {
      return report.status() == RobotReport.Status.REMOVED;
    }
  }

  /** Throws if no robot has had this name. */
  public Member member(String name) {
    return members.stream()
        .filter(one -> one.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                Refusal.Code.NOT_FOUND.because(
                    Names.noSuch(
                        "robot", name, "the fleet", members.stream().map(Member::name).toList())));
  }

  /** The same with other poses, by the robots' numbers. */
  public Moment withPoses(IntFunction<Pose> poses) {
    return new Moment(
        time,
        IntStream.range(0, members.size())
            .mapToObj(robot -> members.get(robot).at(poses.apply(robot)))
            .toList(),
        jobs,
        jobCount,
        chargers,
        closed,
        paused,
        savingTrouble,
        conflicts);
  }

  /** Of some spots, the nearest to a robot that no other is at or bound for, or else the first. */
  public Spot freest(List<Spot> spots, String robot) {
    Optional<Point> at = member(robot).pose().map(Pose::position);
    return spots.stream()
        .filter(
            spot ->
                members.stream()
                    .filter(other -> !other.name().equals(robot))
                    .flatMap(other -> other.report().destination().stream())
                    .noneMatch(there -> there.distanceTo(spot.position()) <= Roadmap.SAME_SPOT))
        .min(Comparator.comparingDouble(spot -> at.map(spot.position()::distanceTo).orElse(0.0)))
        .orElse(spots.get(0));
  }

  /** By robot, the job that it is at work on. */
  public Map<String, JobReport> jobsByRobot() {
    return jobs.stream()
        .filter(job -> job.stage() != JobReport.Stage.QUEUED)
        .collect(Collectors.toMap(JobReport::robot, job -> job));
  }
}
