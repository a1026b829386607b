package rubato.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.format.fleet.JobCsv;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.model.work.Terms;
import rubato.model.work.When;
import rubato.sim.Workday;

class JobCsvTest {
  private static final Fleet FLEET = FleetFile.read(Path.of("config/shift.yaml"));

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  /** A tilde ends a line. */
  private List<Job> read(String text, Charset charset) throws IOException {
    Path file = Files.writeString(folder.resolve("jobs.csv"), text.replace("~", "\r\n"), charset);
    return Workday.fromStart(JobCsv.read(file, FLEET, 7, warnings::add), 0);
  }

  private List<Job> read(String text) throws IOException {
    return read(text, StandardCharsets.UTF_8);
  }

  @Test
  void aSpreadsheetsExportGivesTheJobsThatAFleetFileWould() throws IOException {
    List<Job> jobs =
        read(
            "sep=;~Orders, week 5~~Order No.;Date;Time;Source;Destination;Vehicle"
                + " type;Prio;Due;Dwell (s);Käufer~007;31.01.2030;06:00;store; press 1"
                + " ;cart;High;06:10;2,5;\"a;~b\"~;;;;;;;;;~007;31.01.2030;06:01;dock;store~",
            StandardCharsets.UTF_16);

    assertThat(jobs.get(0))
        .isEqualTo(
            Job.of(Stop.at("store", 2.5).doing("pick"), Stop.at("press 1", 2.5).doing("drop"))
                .named("007")
                .on(
                    new Terms(
                        List.of("cart"),
                        1,
                        Optional.of(When.in(0)),
                        Optional.of(When.in(600)),
                        "")));
    assertThat(jobs.get(1).id()).isEqualTo("007 (2)");
    assertThat(jobs.get(1).stops().get(0).stay()).isEqualTo(7);
    assertThat(warnings).singleElement().asString().endsWith("ignored: 'Käufer'");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 90, 90",
    "6:00, 6:01:30, 90",
    "23:59, 0:01, 120",
    "6:00, 19:00, 46800",
    "23:50:00, 24:10:00, 1200",
    "20300131060000, 20300131060500, 300",
    "11:59 AM, 12:01 PM, 120",
    "2030-01-31 23:59, 2030-02-01T00:01:00, 120",
    "2030-01-31T06:00:00+01:00, 2030-01-31T05:02:00Z, 120",
    "1/31/2030 23:59, 2/1/2030 0:01, 120",
    "31/1/30 23:59, 1/2/30 0:01, 120",
    "1896048000, 1896048060, 60",
    "1896048000000, 1896048060000, 60"
  })
  void timesCountFromTheEarliest(String first, String second, double seconds) throws IOException {
    assertThat(
            read("time,stops~" + first + ",dock~" + second + ",dock > store").stream()
                .map(Workday::arrival))
        .containsExactly(0.0, seconds);
  }

  @Test
  void anUnsortedNightShiftBeginsInTheEvening() throws IOException {
    assertThat(read("time,stops~1:00,dock~23:00,dock~22:00,dock").stream().map(Workday::arrival))
        .containsExactly(10_800.0, 3600.0, 0.0);
  }

  @ParameterizedTest
  @CsvSource({
    "2030-01-31 00:00:00, 23:00, 2030-02-01, 0:30, 5400",
    "20300131, 230000, 20300131, '', 3600",
    "'', 23:00, '', 0:30, 5400"
  })
  void datesMayHaveColumnsOfTheirOwn(
      String date, String time, String dueDate, String due, double seconds) throws IOException {
    Job job =
        read("Date,Time,Due Date,Due Time,Stops,Stay~"
                + String.join(",", date, time, dueDate, due, "dock,0:01:30"))
            .get(0);

    assertThat(job.terms().due()).contains(When.in(seconds));
    assertThat(job.stops().get(0).stay()).isEqualTo(90);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          dock,store~dock,store                                | 1: the first row must have the headings
          from,source,to~dock,dock,store                       | 1: the columns 'from' and 'source' mean the same
          from,to~dock,store~dock,stor                         | 3: there is no station 'stor'
          from,to~dock,                                        | 2: this job has no station to go to
          from,to,stay~dock,store,2,5                          | 2: this row has more cells
          from,to~"dock,store                                  | 2: a quotation mark is not closed
          stops,time~dock,47514.25~dock,47514.3                | 2: these times look like a spreadsheet's
          stops,time~dock,"1,200"                              | 2: in '1,200' the mark may be for thousands
          stops,time,due~dock,6:00,5:59                        | 2: at '5:59' the job is due before it arrives
          stops,time,due~dock,6:00,300                         | 2: write when a job arrives and when it is due
          stops,time~dock,soon                                 | 2: 'soon' is no time
          stops,time~dock,03/04/2030 6:00~dock,04/04/2030 6:00 | 2: in '03/04/2030 6:00' either the day or the month
          """)
  void aMistakeIsNamedWithItsLine(String text, String complaint) {
    assertThatThrownBy(() -> read(text)).hasMessageContaining("jobs.csv:" + complaint);
  }
}
