package rubato.model.work;

import java.util.Locale;

/**
 * One try at the action of a stop.
 *
 * @param id no other try at this site has it, so whoever runs actions can tell a repeat
 * @param message what was said of how it went
 */
public record Action(long id, String name, State state, String message) {
  /** How far it has got. */
  public enum State {
    ASKED,
    /** It was asked before a restart, and may not have been heard. It is not asked again. */
    UNSURE,
    /** Its job is cancelled once it has ended. */
    CANCELLING,
    /** It waits for a person. */
    FAILED,
    DONE,
    SKIPPED;

    /** Whether the robot may be in the middle of it. */
    public boolean mayBeRunning() {
      return this == ASKED || this == UNSURE || this == CANCELLING;
    }

    /** Whether the job may go on. */
    public boolean isOver() {
      return this == DONE || this == SKIPPED;
    }

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What can be said of an action. Whoever runs it says one of the first two. */
  public enum Answer {
    DONE,
    FAILED,
    RETRY,
    SKIP
  }

  public Action in(State other, String said) {
    return new Action(id, name, other, said);
  }
}
