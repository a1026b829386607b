package rubato.store;

import java.util.OptionalLong;
import rubato.execution.JobReport;
import rubato.site.Event;

/**
 * A job as history has it. Times are microseconds since 1970.
 *
 * @param number it rises from each job to the next
 * @param report with no forecast, and no reason for waiting
 * @param cause who gave it
 * @param started when it first got a robot
 * @param lastCause who last changed it
 */
public record JobRecord(
    long number,
    JobReport report,
    String cause,
    long queued,
    OptionalLong started,
    OptionalLong ended,
    long lastEvent,
    String lastCause) {
  /** Whether the site refused it after all, since it could not be saved in time. */
  public boolean wasTakenBack() {
    return report.stage() == JobReport.Stage.CANCELLED && lastCause.equals(Event.SITE);
  }
}
