package rubato.cli;

/** The exit statuses, and a way to leave a command with one. */
final class Exit extends RuntimeException {
  static final int DONE = 0;
  static final int INTERNAL_ERROR = 1;
  static final int BAD_INPUT = 2;
  static final int NO_SOLUTION = 3;
  static final int LIMIT_REACHED = 4;

  private static final long serialVersionUID = 1;

  private final int status;

  Exit(int status, String message) {
    super(message);
    this.status = status;
  }

  int status() {
    return status;
  }
}
