package rubato.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rubato.execution.JobReport;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.site.Event;
import rubato.site.Logged;
import rubato.site.SiteState;
import rubato.site.Store;

class ArchiveTest {
  private static final Archive.Filter ALL =
      new Archive.Filter(List.of(), "", "", "", Long.MIN_VALUE, Long.MAX_VALUE);
  private static final Job JOB = Job.of(Stop.at("dock", 0)).named("j");

  private static Event event(long number, String cause, JobReport.Stage stage) {
    return new Event(
        number, 10 * number, cause, new Event.JobChanged(JobReport.ended(JOB, stage, "a", 0, "")));
  }

  /** An id that is used twice, with a second run that is given back once. */
  private static final List<Event> TWO_RUNS =
      List.of(
          event(1, "ros", JobReport.Stage.QUEUED),
          event(2, "site", JobReport.Stage.GOING),
          event(3, "site", JobReport.Stage.DONE),
          event(4, "wms", JobReport.Stage.QUEUED),
          event(5, "site", JobReport.Stage.GOING),
          event(6, "site", JobReport.Stage.QUEUED),
          event(7, "site", JobReport.Stage.GOING));

  private static void assertTwoRuns(Archive archive) {
    assertThat(archive.jobs(ALL, Long.MAX_VALUE, 9))
        .map(
            job ->
                job.report().stage()
                    + " "
                    + job.cause()
                    + " "
                    + job.queued()
                    + " "
                    + job.started().orElse(0)
                    + " "
                    + job.ended().orElse(0))
        .containsExactly("GOING wms 40 50 0", "DONE ros 10 20 30");
  }

  @Test
  void jobsFollowTheirEventsThoughASaveIsRepeated(@TempDir Path folder) throws IOException {
    try (var store = new StateFolder(folder, "", 90)) {
      store.save(new Store.Batch(SiteState.EMPTY, TWO_RUNS.subList(0, 4), 0, 0));
      store.save(new Store.Batch(SiteState.EMPTY, TWO_RUNS, 0, 0));

      assertTwoRuns(Archive.of(store));
    }
  }

  @Test
  void aDatabaseOfVersionOneGetsItsJobsTimesFromItsEvents(@TempDir Path folder)
      throws IOException, SQLException {
    Path file =
        Files.copy(
            Path.of("src/test/resources/rubato/released/state/site-1.db"),
            folder.resolve("site.db"));
    try (Connection old = DriverManager.getConnection("jdbc:sqlite:" + file)) {
      for (String table : List.of("ended_jobs", "events", "open_jobs")) {
        Sql.run(old, "DELETE FROM " + table, List.of(List.of()));
      }
      for (Logged one : TWO_RUNS.stream().map(Logged::of).toList()) {
        Sql.put(
            old,
            "events",
            List.of(
                List.of(
                    one.number(), one.time(), one.cause(), one.kind(), one.robot(), one.facts())));
      }
      Sql.put(old, "ended_jobs", List.of(List.of(3, "j", Sql.json(JOB), "done", "a", 0, "")));
      Sql.put(
          old,
          "open_jobs",
          List.of(List.of("j", Sql.json(JOB), "a", 0, OptionalDouble.empty(), 0.0, 1)));
    }

    try (var store = new StateFolder(folder, "", 90)) {
      assertTwoRuns(Archive.of(store));
      assertThat(Archive.of(store).eventsAfter(2, 1))
          .map(Logged::words)
          .containsExactly("a job done");
    }
  }

  @Test
  void openJobsWithoutEventsAreInTheHistoryToo(@TempDir Path folder) throws IOException {
    try (var store = new StateFolder(folder, "", 90)) {
      store.save(new Store.Batch(StateFolderTest.FULL, List.of(), 0, 5));

      assertThat(Archive.of(store).job("007")).map(JobRecord::queued).contains(5L);
    }
  }

  @Test
  void aJobThatARestartGivesBackIsNoLongerItsRobots(@TempDir Path folder) throws IOException {
    var going = JobReport.ended(JOB.named("007"), JobReport.Stage.GOING, "a", 0, "");
    List<Event> events =
        List.of(
            new Event(1, 10, "site", new Event.JobChanged(going)),
            new Event(2, 20, "site", new Event.Started(0, 2)));
    try (var store = new StateFolder(folder, "", 90)) {
      store.save(new Store.Batch(StateFolderTest.FULL, events, 0, 20));

      assertThat(Archive.of(store).job("007"))
          .map(job -> job.report().stage() + " '" + job.report().robot() + "'")
          .contains("QUEUED ''");
    }
  }

  @Test
  void aSiteWithoutStateKeepsItsLatestEvents() {
    try (var scratch = new Scratch()) {
      TWO_RUNS.forEach(scratch::saved);
      assertTwoRuns(scratch.archive());

      for (long number = 8; number <= 103_000; number++) {
        scratch.saved(new Event(number, 10 * number, "site", new Event.PauseChanged(true)));
        if (number % 500 == 0) {
          assertThat(scratch.archive().extent().last()).isEqualTo(number);
        }
      }

      assertThat(scratch.archive().extent().first()).isEqualTo(3000);
      assertThat(scratch.archive().jobs(ALL, Long.MAX_VALUE, 9)).as("the open one").hasSize(1);
    }
  }
}
