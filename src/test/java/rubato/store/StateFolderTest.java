package rubato.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.JobReport;
import rubato.format.GoalFile;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Action;
import rubato.model.work.Area;
import rubato.model.work.Battery;
import rubato.model.work.FloorState;
import rubato.model.work.Job;
import rubato.model.work.Load;
import rubato.model.work.Snapshot;
import rubato.model.work.Stop;
import rubato.model.work.Terms;
import rubato.model.work.Upkeep;
import rubato.model.work.When;
import rubato.model.work.Whereabouts;
import rubato.model.work.Work;
import rubato.site.Event;
import rubato.site.SiteState;
import rubato.site.Store;

class StateFolderTest {
  private static final long DAY = Micros.of(86_400);
  private static final Job JOB =
      Job.of(Stop.at("Küche ' \" ;--", Stop.UNTIL_TOLD), Stop.at(Spot.at(0.1, -1e-9, 3), 2.5))
          .named(" 7\u00a0\ud83d\ude9a")
          .by("b");

  /** It has some of all that version 1 could hold. Its database in the resources holds it too. */
  static final SiteState FULL =
      new SiteState(
          new Snapshot(
              new Work(
                  Map.of("a", Spot.at(1.5, -2, 0), "gone", Spot.at(0, 1)),
                  List.of(
                      new Work.Open(JOB, "b", 0, OptionalDouble.of(Stop.UNTIL_TOLD), 0),
                      open("007")),
                  41,
                  Map.of("a", 15.0),
                  Set.of("e")),
              new FloorState(
                  Map.of(
                      "a",
                      new Whereabouts(List.of(new Point(0.1, 0.2), new Point(1, 1.0 / 3)), 0.11)),
                  Set.of("c"),
                  Set.of("d"),
                  List.of(area("z"), area("null")))),
          Map.of("r9", "{name: r9, radius: 0.2, speed: 0.5}"),
          true);

  /** The same from version 3 on. */
  private static final SiteState LOADED =
      new SiteState(
          new Snapshot(
              new Work(
                  FULL.snapshot().work().goals(),
                  List.of(
                      new Work.Open(
                          Job.of(Stop.at("A", 2).doing("pick"))
                              .named("j")
                              .on(
                                  new Terms(
                                      List.of("tug", "7"),
                                      -2,
                                      Optional.of(When.at(5000)),
                                      Optional.of(When.at(DAY)),
                                      "drum")),
                          "b",
                          0,
                          OptionalDouble.of(1),
                          0,
                          Optional.of(
                              new Action(8, "pick", Action.State.FAILED, "it \"slipped\"")))),
                  41,
                  Map.of("a", 15.0),
                  Set.of("e"),
                  new Upkeep(
                      Map.of("a", Load.UNNAMED, "c", new Load(true, "crate")),
                      Map.of(
                          "a", new Battery.State(0.5, Optional.empty()),
                          "b",
                              new Battery.State(
                                  0.25, Optional.of(new Battery.Rates(1e-4, 0, 1.0 / 3000)))),
                      Set.of("plug 2"),
                      9)),
              FULL.snapshot().floor()),
          FULL.added(),
          true);

  private final Path parent;
  private final Path folder;

  StateFolderTest(@TempDir Path parent) {
    this.parent = parent;
    folder = parent.resolve("a state ?#%41 ü");
  }

  private static Work.Open open(String id) {
    return new Work.Open(Job.of(Stop.at("1e3", 0)).named(id), "", 0, OptionalDouble.empty(), 5);
  }

  private static Area area(String name) {
    return new Area(name, List.of(new Point(0, 0), new Point(1, 2)));
  }

  private StateFolder open() {
    return new StateFolder(folder, "the first", 90);
  }

  private static void save(Store store, SiteState state, long time, Event... events)
      throws IOException {
    store.save(new Store.Batch(state, List.of(events), 0, time));
  }

  private static Event ended(long number, long time) {
    return new Event(
        number,
        time,
        "ros",
        new Event.JobChanged(JobReport.ended(JOB, JobReport.Stage.FAILED, "b", 1, "why")));
  }

  private void change(String statement) throws SQLException {
    try (Connection database =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("site.db").toUri());
        Statement sql = database.createStatement()) {
      sql.executeUpdate(statement);
    }
  }

  @Test
  void allThatIsSavedIsFoundAsItWas() throws IOException {
    try (var store = open()) {
      assertThat(store.read()).isEqualTo(Store.Found.NOTHING);
      save(store, FULL, 0, ended(3, 9));
    }
    try (var store = open()) {
      assertThat(store.read()).isEqualTo(new Store.Found(FULL, 3, List.of(ended(3, 9))));
      save(store, LOADED, 0);
      assertThat(store.read().state()).isEqualTo(LOADED);
      save(store, SiteState.EMPTY, 0);
      assertThat(store.read().state()).isEqualTo(SiteState.EMPTY);
    }
  }

  @Test
  void aDatabaseOfEveryVersionOpensWhole() throws IOException {
    for (int version = 1; version <= Schema.VERSION; version++) {
      Path copy = Files.createDirectory(parent.resolve("version" + version));
      Files.copy(
          Path.of("src/test/resources/rubato/released/state/site-" + version + ".db"),
          copy.resolve("site.db"));
      try (var store = new StateFolder(copy, "", 90)) {
        assertThat(store.read())
            .isEqualTo(new Store.Found(version < 3 ? FULL : LOADED, 3, List.of(ended(3, 9))));
      }
    }
  }

  @Test
  void aGoalFileHoldsTheSameWork() {
    Path file = parent.resolve("goals.json");
    Work work = LOADED.snapshot().work();
    GoalFile.write(file, work);

    assertThat(file).content().containsPattern("version\\W+3");
    assertThat(GoalFile.readWork(file))
        .usingRecursiveComparison()
        .ignoringFields("keeping")
        .isEqualTo(work);
  }

  @Test
  void jobsKeepWhateverOrderTheyWereLastSavedIn() throws IOException {
    var random = new Random(5);
    try (var store = open()) {
      for (int save = 0; save < 40; save++) {
        List<Work.Open> jobs =
            new ArrayList<>(
                IntStream.range(0, 8)
                    .filter(id -> random.nextInt(4) > 0)
                    .mapToObj(id -> open("j" + id))
                    .toList());
        Collections.shuffle(jobs, random);
        save(
            store,
            new SiteState(
                new Snapshot(new Work(Map.of(), jobs, 0, Map.of(), Set.of()), FloorState.NONE),
                Map.of(),
                false),
            0);

        assertThat(store.read().state().snapshot().work().jobs()).isEqualTo(jobs);
      }
    }
  }

  @Test
  void eventsArePrunedWithTheJobsThatTheyEndedAndNumbersGoOn() throws IOException {
    try (var store = open()) {
      save(store, FULL, 2 * DAY, ended(1, DAY), ended(2, 2 * DAY));
      save(store, FULL, 91 * DAY + 1);
      assertThat(store.read().untold()).containsExactly(ended(2, 2 * DAY));

      save(store, FULL, 200 * DAY);

      assertThat(store.read()).isEqualTo(new Store.Found(FULL, 2, List.of()));
    }
  }

  @Test
  void aSecondUserIsRefusedWithTheNameOfTheFirstAlsoThroughALink() throws IOException {
    try (var first = open()) {
      Path link = Files.createSymbolicLink(parent.resolve("link"), folder);

      assertThatThrownBy(() -> new StateFolder(link, "the second", 90))
          .hasMessageContaining(
              "it is in use by the first, process " + ProcessHandle.current().pid());
      save(first, FULL, 0);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, it is empty", "5000, malformed", "-1, not a database"})
  void aDamagedDatabaseStopsTheStartAndIsLeftAsItIs(int length, String cause) throws IOException {
    try (var store = open()) {
      save(store, FULL, 0);
    }
    Path file = folder.resolve("site.db");
    byte[] damaged =
        length < 0
            ? "text ".repeat(999).getBytes(StandardCharsets.UTF_8)
            : Arrays.copyOf(Files.readAllBytes(file), length);
    Files.write(file, damaged);

    assertThatThrownBy(this::open)
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(folder + ": cannot use this state")
        .hasMessageContaining(cause);
    assertThat(file).hasBinaryContent(damaged);
  }

  @ParameterizedTest
  @CsvSource({
    "PRAGMA user_version = 99, a later release",
    "DROP TABLE closed_areas, closed_areas",
    "UPDATE open_jobs SET job = '{', not valid JSON"
  })
  void soDoesOneThatThisReleaseCannotReadWhole(String statement, String cause)
      throws IOException, SQLException {
    try (var store = open()) {
      save(store, FULL, 0);
    }
    change(statement);

    assertThatThrownBy(this::open)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLinkToAVolumeIsWrittenThroughOnceThatIsThere(boolean ofTheFile) throws IOException {
    Path target = parent.resolve("volume").resolve("kept");
    Path link = ofTheFile ? Files.createDirectory(folder).resolve("site.db") : folder;
    Files.createSymbolicLink(link, target);
    assertThatThrownBy(this::open).hasMessageContaining("no such file or folder");

    Files.createDirectory(target.getParent());
    try (var store = open()) {
      save(store, FULL, 0);
    }

    assertThat(link).isSymbolicLink();
    assertThat(ofTheFile ? target : target.resolve("site.db")).isNotEmptyFile();
  }
}
