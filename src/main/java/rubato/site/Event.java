package rubato.site;

import java.util.Optional;
import rubato.execution.Charging;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Note;
import rubato.model.work.Action;
import rubato.model.work.Area;
import rubato.model.work.Load;

/**
 * Something that has happened at a site.
 *
 * @param number it rises from each event to the next, also across restarts
 * @param time microseconds since 1970
 * @param cause who asked for it, as a door names them, or {@link #SITE}
 */
public record Event(long number, long time, String cause, What what) {
  /** The cause of what the site does by itself. */
  public static final String SITE = "site";

  /** Hears events on the site's thread, in their order. */
  public interface Listener {
    /** At once, so a restart may still take it back. */
    default void happened(Event event) {}

    /**
     * Once a restart would find it. The end of a job may come again after a restart, with the same
     * number.
     */
    default void saved(Event event) {}
  }

  /** What it is that has happened. */
  public sealed interface What {
    /** For a log. */
    String words();

    /** The robot that it is about, or empty. */
    default String robot() {
      return "";
    }
  }

  /** The site has started, and taken up what was saved. */
  public record Started(int goals, int jobs) implements What {
    @Override
    public String words() {
      return goals + jobs == 0
          ? "started with no open work"
          : "restored the saved goals and jobs: " + goals + " and " + jobs;
    }
  }

  /** A robot has got a goal, which will end once. */
  public record GoalGiven(String robot, Goal goal) implements What {
    @Override
    public String words() {
      return robot + " is sent to " + goal.spot().position();
    }
  }

  /** A goal has ended, or was refused at once. */
  public record GoalEnded(String robot, Goal goal, Goal.Outcome outcome) implements What {
    @Override
    public String words() {
      return outcome.end() == Goal.End.REACHED
          ? robot + " has reached its goal"
          : "the goal of "
              + robot
              + " is "
              + outcome.end().label()
              + (outcome.reason().isEmpty() ? "" : ": " + outcome.reason());
    }
  }

  /** A job has been queued, has got on to another stage or stop, or has ended. */
  public record JobChanged(JobReport job) implements What {
    @Override
    public String robot() {
      return job.robot();
    }

    @Override
    public String words() {
      String id = job.job().id();
      String stop = job.job().stops().get(job.stop()).describe();
      return switch (job.stage()) {
        case QUEUED -> id + " is queued";
        case GOING -> job.robot() + " goes to " + stop + " for " + id;
        case STAYING -> job.robot() + " is at " + stop + " for " + id;
        case DONE -> job.robot() + " has done " + id;
        case CANCELLED -> id + " is cancelled";
        case FAILED -> "job " + id + " failed: " + job.detail();
      };
    }
  }

  /** Something else has changed of an open job. Its action is to be run once this is saved. */
  public record JobRevised(JobReport job, JobReport.Revision revision) implements What {
    @Override
    public String robot() {
      return job.robot();
    }

    /** The action, if that is what has changed. */
    public Optional<Action> action() {
      return job.action().filter(unused -> revision == JobReport.Revision.ACTION);
    }

    @Override
    public String words() {
      String id = job.job().id();
      return switch (revision) {
        case PRIORITY -> id + " has the priority " + job.job().terms().priority();
        case LATE -> id + " will be late";
        case ON_TIME -> id + " will be on time after all";
        case ACTION -> words(job.action().orElseThrow(), id);
      };
    }

    private String words(Action action, String id) {
      return "the action '"
          + action.name()
          + "' of "
          + job.robot()
          + " for "
          + id
          + switch (action.state()) {
            case ASKED -> " is asked";
            case UNSURE -> " was asked before the restart, and is not asked again";
            case CANCELLING -> " is to end, since the job is cancelled";
            case FAILED -> " has failed";
            case DONE -> " is done";
            case SKIPPED -> " is skipped";
          }
          + (action.message().isEmpty() ? "" : ": " + action.message());
    }
  }

  /** A robot has been loaded, or unloaded. */
  public record LoadChanged(String robot, Load load) implements What {
    @Override
    public String words() {
      return robot + (load.isCarried() ? " is loaded" : " is unloaded");
    }
  }

  /** Something has happened to a robot at a charger. */
  public record ChargingChanged(Charging charging) implements What {
    @Override
    public String robot() {
      return charging.robot();
    }

    @Override
    public String words() {
      String charge = Math.round(100 * charging.charge()) + "%";
      return robot()
          + switch (charging.change()) {
            case STARTED -> " charges at " + charging.charger() + ", from " + charge;
            case ENDED -> " leaves " + charging.charger() + " with " + charge;
            case FAILED -> " has gained no charge at " + charging.charger();
            case WORKS -> " gains charge at " + charging.charger() + ", which works again";
          };
    }
  }

  /** A person has changed the fleet. */
  public record RobotChanged(String robot, Change change) implements What {
    /** What was done with the robot. */
    public enum Change {
      ADDED,
      REMOVED,
      OUT_OF_SERVICE,
      IN_SERVICE
    }

    @Override
    public String words() {
      return robot
          + switch (change) {
            case ADDED -> " is added, and joins once it is seen at rest";
            case REMOVED -> " is removed, and its floor is free";
            case OUT_OF_SERVICE -> " is out of service";
            case IN_SERVICE -> " is in service";
          };
    }
  }

  /** An area has been closed, or opened again. */
  public record AreaChanged(Area area, boolean closed) implements What {
    @Override
    public String words() {
      return "the area '" + area.name() + (closed ? "' is closed" : "' is open again");
    }
  }

  /** The fleet has been paused, or resumed. */
  public record PauseChanged(boolean paused) implements What {
    @Override
    public String words() {
      return paused ? "paused" : "resumed";
    }
  }

  /** A door has made a token for someone, or revoked it. */
  public record TokenChanged(String name, boolean made) implements What {
    @Override
    public String words() {
      return "the token '" + name + (made ? "' is made" : "' is revoked");
    }
  }

  /** Saving has failed for some cause, or with none, works again. */
  public record SavingChanged(String trouble) implements What {
    @Override
    public String words() {
      return trouble.isEmpty()
          ? "everything is saved again"
          : trouble + "; new work is refused, and robots stop at the end of what is saved";
    }
  }

  /** A plan, a fault or a recovery. */
  public record Noted(Note note) implements What {
    @Override
    public String words() {
      return note.text();
    }
  }
}
