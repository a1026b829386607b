package rubato.site;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rubato.driving.Finding;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.Point;
import rubato.model.Pose;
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
 * @param savingTrouble why nothing is being saved; empty if all is well
 */
public record Moment(
    long time,
    List<Member> members,
    List<JobReport> jobs,
    List<Area> closed,
    boolean paused,
    String savingTrouble,
    Conflicts conflicts) {
  /**
   * One robot.
   *
   * @param forecast its latest route, from where it was then
   * @param complaint what is wrong with its link, and how to mend that; empty if nothing is
   * @param intruding where it is seen, though it was removed
   */
  public record Member(
      Site.Entry entry,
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
          entry, report, Optional.of(other), forecast, lastOutcome, findings, complaint, intruding);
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
        closed,
        paused,
        savingTrouble,
        conflicts);
  }

  /** By robot, the job that it is at work on. */
  public Map<String, JobReport> jobsByRobot() {
    return jobs.stream()
        .filter(job -> job.stage() != JobReport.Stage.QUEUED)
        .collect(Collectors.toMap(JobReport::robot, job -> job));
  }
}
