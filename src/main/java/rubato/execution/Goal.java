package rubato.execution;

import java.util.Locale;
import rubato.model.Spot;

/**
 * A place to send a robot to.
 *
 * @param id the sender's own mark, to know the goal again when it ends
 */
public record Goal(long id, Spot spot) {
  /** How a goal ended. */
  public enum End {
    REACHED,
    REPLACED,
    CANCELLED,
    REFUSED;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** How a goal ended, and why if it was not reached. */
  public record Outcome(End end, String reason) {}
}
