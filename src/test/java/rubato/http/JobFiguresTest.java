package rubato.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import rubato.execution.JobReport;
import rubato.model.Micros;
import rubato.store.Archive;

class JobFiguresTest {
  private static Archive.Ending ending(String stage, double queued, double ended) {
    return new Archive.Ending(
        JobReport.Stage.valueOf(stage.toUpperCase(Locale.ROOT)),
        Micros.of(queued),
        Micros.of(queued + 1),
        Micros.of(ended));
  }

  @Test
  void periodsKeepToTheClockAndOnlyJobsThatWereDoneHaveLeadTimes() {
    JsonNode figures =
        JobFigures.of(
            List.of(
                ending("done", 10, 40),
                ending("failed", 0, 60),
                ending("done", 60, 70),
                ending("done", 0, 119)),
            Micros.of(30),
            Micros.of(150));

    assertThat(figures.get("jobs"))
        .hasToString(
            "{\"done\":3,\"cancelled\":0,\"failed\":1,\"per_hour\":90.0,\"lead_median\":30.0,\"lead_95\":119.0,\"queued_median\":1.0}");
    assertThat(figures.get("periods").findValuesAsText("per_hour"))
        .containsExactly("120.0", "120.0", "0.0");
  }
}
