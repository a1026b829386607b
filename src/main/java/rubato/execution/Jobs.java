package rubato.execution;

import java.util.List;
import rubato.model.work.Action;
import rubato.model.work.Job;

/**
 * A coordinator's jobs, on its thread. A request that cannot be met throws a {@link
 * rubato.model.BadInputException} that says why, and changes nothing.
 */
public interface Jobs {
  /** Queues a job, and returns its id. */
  String submit(Job job);

  /** Gives a job without an id one that no job has had. No later one gets the id of this job. */
  Job identify(Job job);

  /**
   * Its robot stops at the first place where it may stay. If an action may be running, the job ends
   * once that has, or with a second cancel.
   */
  void cancel(String id);

  /** Ends the stay that a job's robot is making. */
  void proceed(String id);

  void setPriority(String id, int priority);

  /**
   * Says what has become of a job's action, or what is to.
   *
   * @param action the id of the try, or 0 for the one that the job waits for
   */
  void answer(String id, long action, Action.Answer answer, String message);

  boolean isOpen(String id);

  /** Of those that are open. */
  int count();

  /** Those that are open, in the order in which they came. */
  List<JobReport> open();

  /** The same, but of the queued ones only the so many that are to go first. */
  List<JobReport> foremost(int queued);
}
