package rubato.site;

import rubato.model.BadInputException;
import rubato.model.work.Refusal;

/** What has become of a request. */
public sealed interface Answer {
  /** What was done, or why not, for a person. */
  String message();

  /**
   * The request was met.
   *
   * @param id of the job that it made, or empty
   * @param saved false if a restart would undo it for now, which the message then says
   */
  record Done(String message, String id, boolean saved) implements Answer {}

  /** The request was not met. */
  record Refused(Refusal.Code code, String message) implements Answer {
    public static Refused of(BadInputException complaint) {
      return new Refused(Refusal.codeOf(complaint), String.valueOf(complaint.getMessage()));
    }
  }
}
