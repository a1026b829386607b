package rubato.execution;

import java.util.Locale;
import java.util.Optional;
import rubato.model.work.Action;
import rubato.model.work.Job;

/**
 * How far a job has got.
 *
 * @param robot the one that does it, or that it is for; empty while that is open
 * @param stop the index of the stop that the robot is at or bound for
 * @param detail what it waits for, or why it ended as it did
 * @param stayLeft seconds, while it is staying; infinite until told
 * @param secondsToGo the forecast until it is done; NaN while it has no robot or no way on, or has
 *     a stay until told ahead
 * @param late whether it is forecast to end after it is due, or was done after that
 * @param action the last try at the action of its present stop
 */
public record JobReport(
    Job job,
    Stage stage,
    String robot,
    int stop,
    String detail,
    double stayLeft,
    Wait awaited,
    double secondsToGo,
    boolean late,
    Optional<Action> action) {
  /** Of a job that has ended. */
  public static JobReport ended(Job job, Stage stage, String robot, int stop, String detail) {
    return new JobReport(job, stage, robot, stop, detail, 0, Wait.NONE, 0, false, Optional.empty());
  }

  /** What may change of an open job, beside its stage and its stop. */
  public enum Revision {
    PRIORITY,
    LATE,
    ON_TIME,
    ACTION
  }

  /** A job ends in one of the last three. */
  public enum Stage {
    QUEUED,
    GOING,
    STAYING,
    DONE,
    CANCELLED,
    FAILED;

    public boolean isOpen() {
      return this == QUEUED || this == GOING || this == STAYING;
    }

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
