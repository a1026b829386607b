package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static rubato.execution.JobReport.Stage.CANCELLED;
import static rubato.execution.JobReport.Stage.STAYING;
import static rubato.model.work.Action.Answer.DONE;
import static rubato.model.work.Action.Answer.FAILED;
import static rubato.model.work.Action.Answer.RETRY;
import static rubato.model.work.Action.Answer.SKIP;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.execution.Wait;
import rubato.model.work.Action;
import rubato.model.work.Load;
import rubato.site.Request;

class ActionsTest {
  private final Works works;
  private final List<String> run = new ArrayList<>();

  ActionsTest(@TempDir Path folder) {
    works = new Works(folder, Works.HALL + "robots:\n" + Works.robot("a", 0.5, 0.5, ""));
    works
        .simulation
        .performer()
        .setOutcome(
            job -> {
              Action action = job.action().orElseThrow();
              run.add(action.name() + " " + action.id());
              return Optional.empty();
            });
    works.submit(
        "id: j, load: crate, stops: [{at: A, action: pick, stay: 2}, {at: M, action: drop}]");
    works.until(() -> !run.isEmpty());
  }

  private void untilAsked(int times) {
    works.until(() -> run.size() == times);
  }

  private Load load() {
    return works.robot("a").load();
  }

  @Test
  void aRobotStaysUntilItsActionIsAnsweredAndIsLoadedFromPickToDrop() {
    works.run(60);
    assertThat(works.isAt("a", 0.5, 4.5)).isTrue();
    assertThat(load()).isEqualTo(Load.NONE);
    assertThatThrownBy(() -> works.simulation.ask(new Request.Proceed("j")))
        .hasMessageContaining("waits for its action");

    works.answer("j", DONE);
    untilAsked(2);
    assertThat(load()).isEqualTo(new Load(true, "crate"));
    assertThatThrownBy(() -> works.simulation.ask(new Request.AnswerAction("j", 1, DONE, "")))
        .hasMessage("the job 'j' waits for no action with the id 1");

    works.answer("j", DONE);
    works.finish();
    assertThat(run).containsExactly("pick 1", "drop 2");
    assertThat(load()).isEqualTo(Load.NONE);
  }

  @Test
  void aFailureWaitsForAPersonAlsoThroughARestart() {
    assertThatThrownBy(() -> works.answer("j", RETRY)).hasMessageContaining("may still be running");
    works.answer("j", FAILED);
    works.run(30);
    works.restart();
    works.run(30);
    assertThat(works.job("j").stage()).isEqualTo(STAYING);
    assertThat(run).containsExactly("pick 1");

    assertThatThrownBy(() -> works.answer("j", DONE)).hasMessageContaining("has failed");
    works.answer("j", RETRY);
    untilAsked(2);
    assertThat(run).containsExactly("pick 1", "pick 2");
  }

  @Test
  void noRestartRunsAnActionTwice() {
    works.restart();
    works.restart();
    assertThat(works.job("j").action()).map(Action::state).contains(Action.State.UNSURE);

    works.simulation.ask(new Request.AnswerAction("j", 1, DONE, ""));
    works.run(0.5);
    works.restart();
    untilAsked(2);
    assertThat(run).containsExactly("pick 1", "drop 2");
    assertThat(load().isCarried()).isTrue();
  }

  @Test
  void aRobotWithACancelledLoadTakesOnlyAJobThatDropsIt() {
    works.answer("j", DONE);
    works.run(4);
    works.simulation.ask(new Request.CancelJob("j"));
    works.submit("id: next, stops: [C]");
    works.submit("id: own, robot: a, stops: [{at: B, action: pick}, {at: C, action: drop}]");
    works.run(1);
    works.restart();
    works.run(60);
    assertThat(Stream.of("next", "own").map(id -> works.job(id).awaited().kind()))
        .containsOnly(Wait.Kind.LOADED);

    works.simulation.performer().setOutcome(job -> Optional.of(DONE));
    works.submit("id: back, robot: a, stops: [{at: A, action: drop}]");
    works.finish();
    assertThat(works.done()).hasSize(3).startsWith("back");
  }

  @ParameterizedTest
  @CsvSource({"DONE, true", "FAILED, false", "SKIP, true"})
  void aCancelWaitsForTheActionAndItsAnswerDecidesTheLoad(Action.Answer answer, boolean loaded) {
    works.simulation.ask(new Request.CancelJob("j"));
    works.run(30);
    assertThat(works.job("j").stage()).isEqualTo(STAYING);

    works.answer("j", answer);
    works.until("j", CANCELLED);
    assertThat(load().isCarried()).isEqualTo(loaded);
  }

  @Test
  void aSecondCancelLeavesTheRobotLoadedUntilAPersonSaysOtherwise() {
    works.simulation.ask(new Request.CancelJob("j"));
    works.simulation.ask(new Request.CancelJob("j"));
    works.submit("id: next, stops: [C]");
    works.run(60);
    assertThat(works.done()).isEmpty();

    works.simulation.ask(new Request.SetLoad("a", Load.NONE));
    works.finish();
    assertThat(works.done()).containsExactly("next");
  }

  @Test
  void aSkippedDropLeavesTheRobotLoaded() {
    works.answer("j", DONE);
    untilAsked(2);
    works.answer("j", FAILED);
    works.answer("j", SKIP);
    works.finish();

    assertThat(works.done()).containsExactly("j");
    assertThat(load().isCarried()).isTrue();
  }
}
