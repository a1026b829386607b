package rubato.cli;

import java.util.List;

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

  static void requireNoContact(List<String> contacts) {
    if (!contacts.isEmpty()) {
      throw new Exit(INTERNAL_ERROR, "there was contact between " + String.join(", ", contacts));
    }
  }

  int status() {
    return status;
  }
}
