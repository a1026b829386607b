package rubato.execution;

import java.util.List;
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

  /** Its robot stops at the first place where it may stay. */
  void cancel(String id);

  /** Ends the stay that a job's robot is making. */
  void proceed(String id);

  /** Those that are open, in the order in which they came. A restart puts those that ran first. */
  List<JobReport> open();
}
