package rubato.execution;

import rubato.model.work.Load;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** What the coordinator tells the world, on its own thread. Robots are numbered as in the site. */
public interface Commands {
  /** For steered robots only. */
  void drive(int robot, Twist twist);

  /**
   * The part of its route that a robot may drive now, from its present pose and motion. It may take
   * longer than the times say.
   */
  default void released(int robot, Trajectory trajectory) {}

  /** A robot's whole route from its present pose, with forecast times. */
  default void forecast(int robot, Trajectory trajectory) {}

  /** A goal was accepted, and will end once. A goal that is refused at once only ends. */
  default void goalAccepted(int robot, Goal goal) {}

  default void goalEnded(int robot, Goal goal, Goal.End end, String reason) {}

  /** A job has been queued, has got on to another stage or stop, or has ended. */
  default void jobChanged(JobReport job) {}

  /**
   * Something else has changed of an open job. An action that is asked must not be run before a
   * snapshot that has it is saved, or a restart would ask again.
   */
  default void jobRevised(JobReport job, JobReport.Revision revision) {}

  default void loadChanged(int robot, Load load) {}

  default void chargingChanged(Charging charging) {}

  /** Something that a person may want to know. */
  default void note(Note note) {}
}
