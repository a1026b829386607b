package rubato.ros.msg;

import java.util.List;
import rubato.ros.client.port.Service;
import rubato.ros.client.port.Topic;

/** The interfaces of rubato_fleet for jobs, and for changes while it runs. */
public final class SiteTypes {
  public static final Topic<JobState> JOB =
      new Topic<>("rubato_fleet/msg/JobState", JobState.class);
  public static final Topic<JobList> JOBS = new Topic<>("rubato_fleet/msg/JobList", JobList.class);
  public static final Topic<SiteState> SITE =
      new Topic<>("rubato_fleet/msg/SiteState", SiteState.class);
  public static final Topic<CourseList> COURSES =
      new Topic<>("rubato_fleet/msg/CourseList", CourseList.class);
  public static final Service<NewJob, Submitted> SUBMIT_JOB =
      new Service<>("rubato_fleet/srv/SubmitJob", NewJob.class, Submitted.class);
  public static final Service<Name, Answer> BY_NAME =
      new Service<>("rubato_fleet/srv/ByName", Name.class, Answer.class);
  public static final Service<NewRobot, Answer> ADD_ROBOT =
      new Service<>("rubato_fleet/srv/AddRobot", NewRobot.class, Answer.class);
  public static final Service<Removal, Answer> REMOVE_ROBOT =
      new Service<>("rubato_fleet/srv/RemoveRobot", Removal.class, Answer.class);
  public static final Service<InService, Answer> SET_IN_SERVICE =
      new Service<>("rubato_fleet/srv/SetInService", InService.class, Answer.class);
  public static final Service<Outline, Answer> CLOSE_AREA =
      new Service<>("rubato_fleet/srv/CloseArea", Outline.class, Answer.class);

  public static final Topic<ActionState> ACTION =
      new Topic<>("rubato_fleet/msg/ActionState", ActionState.class);
  public static final Service<ActionAnswer, Answer> ANSWER_ACTION =
      new Service<>("rubato_fleet/srv/AnswerAction", ActionAnswer.class, Answer.class);
  public static final Service<Priority, Answer> SET_PRIORITY =
      new Service<>("rubato_fleet/srv/SetPriority", Priority.class, Answer.class);
  public static final Service<Loading, Answer> SET_LOAD =
      new Service<>("rubato_fleet/srv/SetLoad", Loading.class, Answer.class);

  public static final List<String> ALL =
      List.of(
          ACTION.type(),
          ANSWER_ACTION.type(),
          SET_PRIORITY.type(),
          SET_LOAD.type(),
          JOB.type(),
          JOBS.type(),
          SITE.type(),
          COURSES.type(),
          SUBMIT_JOB.type(),
          BY_NAME.type(),
          ADD_ROBOT.type(),
          REMOVE_ROBOT.type(),
          SET_IN_SERVICE.type(),
          CLOSE_AREA.type());

  private SiteTypes() {}

  /** Stop.msg. */
  public record NewStop(
      String station, Geometry.PoseStamped pose, double stay, boolean untilTold, String action) {}

  /** The request of SubmitJob.srv. */
  public record NewJob(
      String id,
      String robot,
      List<NewStop> stops,
      List<String> kind,
      int priority,
      String notBefore,
      String due,
      String load) {}

  /** Its response. */
  public record Submitted(boolean success, String message, String id, String code) {}

  /** JobState.msg. */
  public record JobState(
      String id,
      String stage,
      String robot,
      int stop,
      int stopCount,
      String station,
      double stayLeft,
      String detail,
      long event,
      Std.Time stamp,
      double secondsToGo,
      List<String> kind,
      int priority,
      Std.Time notBefore,
      Std.Time due,
      boolean late,
      String action,
      String actionState) {}

  /** ActionState.msg. */
  public record ActionState(
      long id,
      String state,
      String name,
      String robot,
      String job,
      int stop,
      String station,
      String load,
      String message) {}

  /** The request of AnswerAction.srv. */
  public record ActionAnswer(String job, long id, String answer, String message) {}

  /** The request of SetPriority.srv. */
  public record Priority(String job, int priority) {}

  /** The request of SetLoad.srv. */
  public record Loading(String robot, boolean loaded, String load) {}

  /** Charger.msg. */
  public record Charger(String name, Geometry.Placement pose, String robot, boolean faulty) {}

  /** JobList.msg. */
  public record JobList(Std.Header header, List<JobState> jobs, int openCount) {}

  /** Station.msg. */
  public record Station(
      String name, Geometry.Placement pose, List<Geometry.Placement> spots, boolean parking) {}

  /** Area.msg, and the request of CloseArea.srv. */
  public record Outline(String name, List<Geometry.Vector> corners) {}

  /** SiteState.msg. */
  public record SiteState(
      Std.Header header,
      List<Station> stations,
      List<Outline> closedAreas,
      List<String> removedRobots,
      List<Charger> chargers) {}

  /** Course.msg. */
  public record Course(String robot, String planner) {}

  /** CourseList.msg. */
  public record CourseList(Std.Header header, List<Course> courses) {}

  /** The request of ByName.srv. */
  public record Name(String name) {}

  /** The request of AddRobot.srv. */
  public record NewRobot(String robot) {}

  /** The request of RemoveRobot.srv. */
  public record Removal(String name, boolean force) {}

  /** The request of SetInService.srv. */
  public record InService(String name, boolean inService) {}

  /** The response of all these but SubmitJob.srv. */
  public record Answer(boolean success, String message, String code) {}
}
