package rubato.site;

import rubato.execution.Goal;
import rubato.model.work.Action;
import rubato.model.work.Area;
import rubato.model.work.Job;
import rubato.model.work.Load;

/** Something that a site is asked to do. */
public sealed interface Request {
  /**
   * Whether it only holds robots back. Such a request is met even while nothing can be saved, and
   * while the site shuts down.
   */
  default boolean restrains() {
    return this instanceof Pause
        || this instanceof CancelGoal
        || this instanceof CancelJob
        || this instanceof CloseArea
        || (this instanceof SetLoad set && set.load.isCarried())
        || (this instanceof SetInService change && !change.inService);
  }

  /** Gives a robot a goal in place of the one that it has. */
  record SendGoal(String robot, Goal goal) implements Request {}

  /** Cancels a robot's goal, if it still has this one. */
  record CancelGoal(String robot, long goal) implements Request {}

  /** Queues a job. The answer has its id. */
  record SubmitJob(Job job) implements Request {}

  /** Ends a job. Its robot stops at the first place where it may stay. */
  record CancelJob(String id) implements Request {}

  /** Ends the stay that a job's robot is making. */
  record Proceed(String id) implements Request {}

  /** Changes the priority of an open job. */
  record SetPriority(String id, int priority) implements Request {}

  /**
   * Says what has become of a job's action, or what is to.
   *
   * @param action the id of the try, or 0 for the one that the job waits for
   */
  record AnswerAction(String id, long action, Action.Answer answer, String message)
      implements Request {}

  /** Says what a robot carries. */
  record SetLoad(String robot, Load load) implements Request {}

  /** Says how full a robot's battery is, where no link does. */
  record SetCharge(String robot, double share) implements Request {}

  /** Stops every robot where it is. Goals and plans are kept. */
  record Pause() implements Request {}

  /** Lets the robots go on. */
  record Resume() implements Request {}

  /** Takes an entry of a fleet file, or the name of a robot that was removed. */
  record AddRobot(String entry) implements Request {}

  /** Frees a robot's floor. Without force, it must not be seen there any more. */
  record RemoveRobot(String name, boolean force) implements Request {}

  /** Takes a robot out of service, or returns it. */
  record SetInService(String name, boolean inService) implements Request {}

  /** Closes an area, in place of any with the same name. */
  record CloseArea(Area area) implements Request {}

  /** Opens a closed area again. */
  record ReopenArea(String name) implements Request {}
}
