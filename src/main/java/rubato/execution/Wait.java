package rubato.execution;

/**
 * What a robot or a job waits for. This is the one place where that is put into words.
 *
 * @param robot the robot that it waits for, or empty
 * @param subject the area, job, stay or cause that its kind speaks of, or empty
 */
public record Wait(Kind kind, String robot, String subject) {
  public static final Wait NONE = Kind.NOTHING.of("");

  /** In each sentence, the first blank is the robot and the second the subject. */
  public enum Kind {
    NOTHING(""),
    START("the fleet starts once %2$s has been seen at rest"),
    PASSING("%1$s passes first"),
    SAVING("its next lanes have yet to be saved"),
    OTHERS_PASSING("it lets others pass first"),
    STAY_ON_GOAL("%1$s stays %2$s"),
    RIVAL("%1$s is bound for the same place"),
    PARKED_ON_GOAL("%1$s is parked on its goal"),
    AREA_ON_GOAL("its goal is in the closed area '%2$s'; reopen that, or cancel"),
    AREA_IN_WAY("the closed area '%2$s' blocks the only way; reopen it"),
    // A robot may wait for a stay to end, though there is a long way round.
    STAY_IN_WAY("%1$s blocks the way; it stays %2$s"),
    SILENT_IN_WAY("%1$s blocks the only way; switch it on, or take it off the floor and remove it"),
    STUCK_IN_WAY("%1$s blocks the only way; it is %2$s, so move it"),
    ROBOT_IN_WAY("%1$s blocks the only way"),
    BLOCKED("its way is blocked at %2$s; clear it"),
    NO_OPEN_LANES("no open lanes lead to a free place"),
    PLAN("%2$s"),
    /** This and the rest are for jobs without a robot at work on them. */
    NOT_YET("it is not to begin yet"),
    ALL_BUSY("every robot that can do it is busy"),
    CHARGE("it waits for %1$s to charge"),
    NO_BATTERY(
        "no robot could do it and then get to a charger, even with a full battery; cancel it"),
    LOADED("%1$s carries a load; give it a job that drops that, or say that it is unloaded"),
    SOONER_ROBOT("it waits for %1$s, which is busy but will be there sooner"),
    KEPT_GOAL("it waits for %1$s, which is left a while at the goal that it has reached"),
    NO_ROBOT("no robot has a way to all of its stops; add one that fits, or cancel it"),
    NO_KIND("the fleet has no robot of its kind now; add one, or cancel it"),
    EARLIER_JOB("%1$s is to do the job '%2$s' first"),
    UNKNOWN_ROBOT("%1$s is not in the fleet; add it, or cancel the job"),
    OUT_OF_SERVICE("%1$s is out of service; return it to service, or cancel the job"),
    OTHER_JOB("%1$s is doing the job '%2$s'"),
    BUSY_ROBOT("it waits for %1$s to be free"),
    STUCK_ROBOT("%1$s cannot drive; see to it, or cancel the job");

    private final String sentence;

    Kind(String sentence) {
      this.sentence = sentence;
    }

    public Wait of(String robot) {
      return new Wait(this, robot, "");
    }

    public Wait of(String robot, String subject) {
      return new Wait(this, robot, subject);
    }

    public Wait about(String subject) {
      return new Wait(this, "", subject);
    }
  }

  /** The closed area that it waits for, or empty. */
  public String area() {
    return kind == Kind.AREA_ON_GOAL || kind == Kind.AREA_IN_WAY ? subject : "";
  }

  public String words() {
    // Reports are made for every robot several times a second, and most wait for nothing.
    return kind == Kind.NOTHING ? "" : kind.sentence.formatted(robot, subject);
  }
}
