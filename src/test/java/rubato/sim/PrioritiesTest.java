package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static rubato.execution.JobReport.Stage.GOING;
import static rubato.execution.JobReport.Stage.QUEUED;
import static rubato.execution.JobReport.Stage.STAYING;
import static rubato.sim.Works.HALL;
import static rubato.sim.Works.robot;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.execution.Wait;
import rubato.model.Point;
import rubato.model.work.Area;
import rubato.site.Request;

class PrioritiesTest {
  @TempDir Path folder;

  private Works alone() {
    return new Works(folder, HALL + "robots:\n" + robot("a", 0.5, 0.5, "kind: cart"));
  }

  @Test
  void aJobWaitsForItsKindThoughAnotherRobotIsNearerAndIdle() {
    var works =
        new Works(
            folder,
            HALL
                + "robots:\n"
                + robot("a", 0.5, 3.5, "kind: cart")
                + robot("b", 13.5, 0.5, "kind: tug"));
    works.submit("id: first, kind: tug, stops: [{at: C, stay: 30}]");
    works.submit("id: pallet, kind: tug, stops: [A]");
    works.submit("id: either, kind: [tug, cart], stops: [M]");
    works.finish();

    assertThat(Stream.of("first", "pallet", "either").map(id -> works.job(id).robot()))
        .containsExactly("b", "b", "a");
    assertThatThrownBy(() -> works.submit("kind: crane, stops: [A]"))
        .hasMessageContaining("crane")
        .hasMessageContaining("cart, tug");
    assertThatThrownBy(() -> works.submit("robot: a, kind: tug, stops: [A]"))
        .hasMessageContaining("tug");
  }

  @Test
  void higherGoesFirstAlsoAfterAChangeAndARestart() {
    Works works = alone();
    works.submit("id: begun, stops: [{at: M, stay: 20}]");
    works.until("begun", STAYING);
    works.submit("id: near, stops: [M]");
    works.submit("id: raised, priority: -1, stops: [A]");
    works.submit("id: own, robot: a, priority: 1, stops: [B]");
    works.submit("id: urgent, priority: 2, stops: [C]");
    works.simulation.ask(new Request.SetPriority("raised", 3));
    works.run(1);
    works.restart();
    works.finish();

    assertThat(works.done()).containsExactly("begun", "raised", "urgent", "own", "near");
  }

  @ParameterizedTest
  @CsvSource({"a, 10", "b, 10", "a, 0", "b, 0"})
  void theUrgentRobotGetsAStationThatBothWouldReachAtOnce(String urgent, int stay) {
    var works =
        new Works(
            folder, HALL + "robots:\n" + robot("a", 0.5, 2.5, "") + robot("b", 14.5, 2.5, ""));
    for (String name : List.of("a", "b")) {
      works.submit(
          "id: %s, robot: %s, priority: %d, stops: [{at: M, stay: %d}]"
              .formatted(name, name, name.equals(urgent) ? 1 : 0, stay));
    }
    works.finish();

    assertThat(works.done()).hasSize(2).startsWith(urgent);
  }

  @Test
  void aLowPriorityEndsUnderAnEndlessStreamOfHigherOnes() {
    Works works = alone();
    works.submit("id: low, priority: -5, stops: [C]");
    for (int job = 0; !works.done().contains("low") && job < 100; job++) {
      works.submit(
          "priority: %d, stops: [{at: %s, stay: 5}]".formatted(job % 3, job % 2 == 0 ? "A" : "M"));
      works.until(() -> works.simulation.service().openJobCount() <= 2);
    }

    assertThat(works.done()).contains("low");
    assertThat(works.simulation.seconds()).isBetween(600.0, 720.0);
  }

  @Test
  void noRobotSetsOutBeforeItsTimeWhichARestartDoesNotMove() {
    Works works = alone();
    works.submit("id: later, not_before: 60, stops: [M]");
    works.run(30);
    works.restart();

    assertThat(works.job("later").awaited().kind()).isEqualTo(Wait.Kind.NOT_YET);
    works.until("later", GOING);
    assertThat(works.simulation.seconds()).isCloseTo(61, within(0.5));
  }

  @Test
  void aJobThatIsShortOfTimeGoesBeforeOthersOfItsPriority() {
    Works works = alone();
    IntStream.range(0, 5).forEach(job -> works.submit("stops: [{at: A, stay: 20}]"));
    works.submit("id: due, due: 60, stops: [C]");
    works.finish();

    assertThat(works.done().indexOf("due")).isLessThan(2);
    assertThat(works.kinds("job_late")).isEmpty();
  }

  @Test
  void aJobThatWillBeLateIsFlaggedWhileThereIsTimeToAct() {
    Works works = alone();
    works.submit("id: long, priority: 1, stops: [{at: A, stay: 200}]");
    works.submit("id: due, due: 120, stops: [M]");
    works.run(5);
    assertThat(works.job("due")).matches(job -> job.late() && job.stage() == QUEUED);

    works.simulation.ask(new Request.CancelJob("long"));
    works.finish();
    assertThat(works.kinds("job_late|job_on_time")).containsExactly("job_late", "job_on_time");
    assertThat(works.job("due").late()).isFalse();
  }

  @Test
  void jobsThatNobodyCanDoNowHoldUpNoneFarBehindThem() {
    Works works = alone();
    works.simulation.ask(
        new Request.CloseArea(new Area("spill", List.of(new Point(13, 3), new Point(15, 5)))));
    IntStream.range(0, 700).forEach(job -> works.submit("priority: 1, stops: [B]"));
    works.submit("id: last, stops: [M]");
    works.run(20);

    assertThat(works.done()).containsExactly("last");
  }
}
