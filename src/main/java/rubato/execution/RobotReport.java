package rubato.execution;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.work.Load;

/**
 * What a robot is doing, and why.
 *
 * @param detail the reason for the status, if there is one to give
 * @param destination where it is meant to end up, with or without a goal
 * @param secondsToGo the forecast until it arrives; NaN if it has no plan to its goal
 * @param lateness seconds by which that is later than when it was planned
 * @param released the places that it holds or may drive to, in order
 * @param offLane metres from its lane
 * @param poseAge seconds; infinite if there has been no pose
 * @param planner what made its latest route: a planner's name, {@code sipp}, {@code push} or {@code
 *     given}; empty if it has had none
 */
public record RobotReport(
    String name,
    Status status,
    String detail,
    Optional<Pose> pose,
    Optional<Goal> goal,
    Optional<Point> destination,
    double secondsToGo,
    double lateness,
    Wait awaited,
    List<Point> released,
    double offLane,
    double poseAge,
    String planner,
    Load load,
    Optional<BatteryReport> battery) {

  /** The name of the robot that it waits for, or nothing. */
  public String waitsFor() {
    return awaited.robot();
  }

  /** The last two come before all others; of the rest, it is the first that applies. */
  public enum Status {
    NO_POSE,
    SILENT,
    OFF_ROADMAP,
    PAUSED,
    HALTED,
    STALLED,
    JOINING,
    DRIVING,
    WAITING,
    PLANNING,
    IDLE,
    /** At a stop of its job. */
    STAYING,
    /** At a charger. */
    CHARGING,
    OUT_OF_SERVICE,
    REMOVED;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
