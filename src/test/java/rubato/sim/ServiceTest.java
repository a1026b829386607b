package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.RobotReport;
import rubato.execution.Settings;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Area;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.model.work.Whereabouts;
import rubato.site.Answer;
import rubato.site.Event;
import rubato.site.Request;
import rubato.site.SiteService;
import rubato.site.Store;
import rubato.store.StateFolder;

/** The site's service, over a real database on disk. */
class ServiceTest {
  private static final String HALL =
      """
      a....A.............B
      ....................
      b..................C
      """;

  private final Scene scene =
      new Scene(
          HALL,
          entry ->
              entry.parkingAt(
                  Optional.of(Spot.at(0.3, entry.robot().name().equals("a") ? 1.5 : 0.3))),
          0.5,
          0.5);
  private final List<Event> saved = new ArrayList<>();
  private final Path folder;
  private final Path away;
  private StateFolder store;

  ServiceTest(@TempDir Path parent) {
    folder = parent.resolve("state");
    away = parent.resolve("away");
    store = new StateFolder(folder, "a test", 90);
    scene.keepIn(store);
    scene.simulation.observe(
        new Simulation.Observer() {
          @Override
          public void saved(Event event) {
            saved.add(event);
          }
        });
    scene.run(2);
  }

  @AfterEach
  void close() {
    store.close();
  }

  private SiteService service() {
    return scene.simulation.service();
  }

  private Answer ask(Request request) {
    List<Answer> answers = new ArrayList<>();
    service().ask(request, "somebody", answers::add);
    if (answers.isEmpty()) {
      scene.runUntil(() -> !answers.isEmpty());
    }
    assertThat(answers).hasSize(1);
    return answers.get(0);
  }

  /** "saved", "unsaved", or a refusal's code. */
  private String outcome(Request request) {
    Answer answer = ask(request);
    return answer instanceof Answer.Done done
        ? (done.saved() ? "saved" : "unsaved")
        : ((Answer.Refused) answer).code().label();
  }

  private static Request job(String id, String robot, String station, double stay) {
    return new Request.SubmitJob(new Job(id, robot, List.of(Stop.at(station, stay))));
  }

  private String submit(String id, String robot, String station, double stay) {
    return ((Answer.Done) ask(job(id, robot, station, stay))).id();
  }

  private Request goal(String robot, int column, int row) {
    return new Request.SendGoal(robot, service().newGoal(scene.spot(column, row)));
  }

  private void kill() {
    scene.simulation.restart(0);
    scene.coordinator = Simulations.coordinator(scene.simulation);
  }

  @Test
  void aRobotThatIsBeingLoadedStaysAfterAKillAndTheFleetIsPaused() {
    String id = submit("", "a", "A", Stop.UNTIL_TOLD);
    scene.runUntil(
        () ->
            saved.stream().anyMatch(event -> event.what().words().matches("a is at .* for job-1")));

    kill();
    assertThat(service().isPaused()).isTrue();
    assertThat(outcome(new Request.Resume())).isEqualTo("saved");
    scene.run(40);

    scene.assertAt('a', 5, 0);
    assertThat(scene.state(id)).startsWith("staying a");
  }

  @Test
  void aRobotThatHasJustReachedAGoalIsLeftThereAfterAKillToo() {
    ask(goal("a", 5, 0));
    scene.runUntil(() -> saved.stream().anyMatch(event -> event.what() instanceof Event.GoalEnded));

    kill();
    scene.run(Settings.DEFAULTS.keepGoal() - 1);
    scene.assertAt('a', 5, 0);
    assertThat(service().isPaused()).isFalse();
    scene.run(20);

    scene.assertAt('a', 0, 0);
  }

  @Test
  void aPauseIsKeptAndAShutdownIsNone() {
    service().shutDown();
    kill();
    assertThat(service().isPaused()).isFalse();

    ask(new Request.Pause());
    kill();

    assertThat(service().isPaused()).isTrue();
  }

  @Test
  void madeUpIdsRepeatNoIdOfAnyJobBefore() {
    for (String id : List.of("", "job-7")) {
      ask(new Request.CancelJob(submit(id, "", "B", 0)));
    }

    kill();

    assertThat(submit("", "", "B", 0)).isEqualTo("job-8");
  }

  @Test
  void eventsAreNumberedAcrossRestartsAndNameWhoAsked() {
    ask(new Request.CloseArea(scene.area("spill", 9, 1, 9, 1)));
    scene.run(2);
    kill();
    ask(new Request.ReopenArea("spill"));

    assertThat(saved).extracting(Event::number).isSorted().doesNotHaveDuplicates();
    assertThat(saved).extracting(Event::time).isSorted();
    assertThat(saved)
        .filteredOn(event -> !event.cause().equals(Event.SITE))
        .extracting(event -> event.cause() + ": " + event.what().words())
        .containsExactly(
            "somebody: the area 'spill' is closed", "somebody: the area 'spill' is open again");
  }

  @Test
  void theEndOfAJobIsToldAgainOnlyIfAKillMayHaveCutItOff() {
    ask(new Request.CancelJob(submit("", "", "B", 0)));
    Event end =
        saved.stream()
            .filter(event -> event.what().words().contains("cancelled"))
            .findFirst()
            .orElseThrow();

    kill();
    scene.run(3);
    kill();

    assertThat(saved).filteredOn(event -> event.number() == end.number()).containsExactly(end, end);
  }

  @Test
  void refusalsHaveCodes() {
    submit("mine", "a", "A", Stop.UNTIL_TOLD);
    scene.runUntil("mine", "going");

    assertThat(
            Stream.of(
                    job("mine", "", "A", 0),
                    goal("a", 3, 1),
                    new Request.Proceed("mine"),
                    new Request.RemoveRobot("b", false),
                    new Request.AddRobot("b"),
                    job("", "", "Z", 0),
                    job("", "z", "A", 0),
                    goal("z", 3, 1),
                    new Request.CancelJob("z"),
                    new Request.ReopenArea("z"),
                    new Request.SubmitJob(Job.of(Stop.at(Spot.at(50, 0), 0))),
                    new Request.AddRobot("{name: c}"),
                    new Request.CloseArea(
                        new Area("far", List.of(new Point(3000, 900), new Point(3600, 1500)))))
                .map(this::outcome))
        .containsExactly(
            "conflict",
            "conflict",
            "conflict",
            "conflict",
            "conflict",
            "not_found",
            "not_found",
            "not_found",
            "not_found",
            "not_found",
            "unreachable",
            "invalid",
            "invalid");
  }

  @Test
  void whileNothingCanBeSavedRobotsStopAtTheEndOfWhatIsAndOnlyRestraintsAreMet()
      throws IOException {
    String going = submit("", "a", "B", 0);
    String unwanted = submit("", "b", "C", 0);
    scene.run(4);
    Files.move(folder, away);

    // The first finds the fault, and is taken back.
    assertThat(outcome(job("late", "", "A", 0))).isEqualTo("unavailable");
    scene.run(30);
    assertThat(service().savingTrouble()).startsWith("nothing is being saved in " + folder);
    assertThat(scene.body('a').velocity().isStop()).isTrue();
    assertThat(scene.report('a').detail()).contains("saved");
    assertThat(
            Stream.of(
                    job("", "", "A", 0),
                    goal("b", 3, 1),
                    new Request.AddRobot("{name: c, radius: 0.1, speed: 1}"),
                    new Request.Resume())
                .map(this::outcome))
        .containsOnly("unavailable");
    Area spill = scene.area("spill", 15, 2, 15, 2);
    assertThat(
            Stream.of(
                    new Request.CancelJob(unwanted),
                    new Request.CloseArea(spill),
                    new Request.Pause())
                .map(this::outcome))
        .containsOnly("unsaved");
    assertThat(service().isPaused()).isTrue();

    Files.move(away, folder);
    scene.runUntil(() -> service().savingTrouble().isEmpty());
    kill();

    assertThat(service().closedAreas()).containsExactly(spill);
    assertThat(service().openJobs()).extracting(job -> job.job().id()).containsExactly(going);
    ask(new Request.Resume());
    scene.runUntil(going, "done");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void whicheverFailedSavesGotToTheDiskItCoversAllThatIsReleased(long seed) {
    var random = new SplittableRandom(seed);
    scene.keepIn(
        new Store() {
          @Override
          public Found read() {
            return store.read();
          }

          @Override
          public void save(Batch batch) throws IOException {
            int luck = random.nextInt(12);
            if (luck != 0) {
              store.save(batch);
            }
            if (luck < 2) {
              throw new IOException("the disk is failing");
            }
          }

          @Override
          public String where() {
            return "a bad disk";
          }
        });
    int checked = 0;
    for (int step = 0; step < 1200; step++) {
      if (step % 25 == 0) {
        service()
            .ask(
                goal(random.nextBoolean() ? "a" : "b", random.nextInt(20), random.nextInt(3)),
                "",
                answer -> {});
      }
      scene.run(Simulation.STEP);
      Map<String, Whereabouts> known = store.read().state().snapshot().floor().whereabouts();
      for (RobotReport report : service().robots()) {
        if (report.released().size() > 1) {
          checked++;
          assertThat(known.get(report.name()).along()).containsAll(report.released());
        }
      }
    }
    assertThat(checked).isGreaterThan(500);
  }

  @Test
  void aDiskThatHangsKeepsNobodyWaitingForEver() {
    List<Runnable> stuck = new ArrayList<>();
    scene.simulation.keepIn(store, Optional.of(stuck::add));
    scene.coordinator = Simulations.coordinator(scene.simulation);

    assertThat(ask(job("", "", "A", 0)).message()).endsWith("the disk does not answer");
    scene.runUntil(
        () -> {
          List.copyOf(stuck).forEach(Runnable::run);
          stuck.clear();
          return service().savingTrouble().isEmpty();
        });

    assertThat(store.read().state().snapshot().work().jobs()).isEmpty();
  }

  @Test
  void aDatabaseThatIsDeletedIsWrittenAnewWithAllOfTheState() throws IOException {
    String id = submit("", "a", "A", Stop.UNTIL_TOLD);
    Files.delete(folder.resolve("site.db"));
    scene.runUntil(() -> !service().savingTrouble().isEmpty());
    scene.runUntil(() -> service().savingTrouble().isEmpty());

    store.close();
    store = new StateFolder(folder, "a test", 90);

    assertThat(store.read().state().snapshot().work().jobs())
        .extracting(open -> open.job().id())
        .containsExactly(id);
  }
}
