package rubato.execution;

/** An event worth a line in a log. */
public record Note(Kind kind, String text) {
  /** What sort of event it is. */
  public enum Kind {
    PLAN,
    FAULT,
    RECOVERY
  }
}
