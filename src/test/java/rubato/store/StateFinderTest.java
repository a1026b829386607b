package rubato.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Area;
import rubato.model.work.FloorState;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.model.work.Work;
import rubato.site.Event;
import rubato.site.SiteState;
import rubato.site.Store;

/**
 * The goal and floor files in the resources were written by the node of the last release that had
 * them.
 */
class StateFinderTest {
  private static final Path RELEASED = Path.of("src/test/resources/rubato/released/state");

  private final Path folder;
  private final Path home;
  private final Path fleet;
  private final List<String> warnings = new ArrayList<>();

  StateFinderTest(@TempDir Path folder) throws IOException {
    this.folder = folder;
    home = folder.resolve("home");
    fleet = Files.copy(RELEASED.resolve("fleet.yaml"), folder.resolve("fleet.yaml"));
  }

  private StateFinder finder(String domain, Path fleetFile) {
    return new StateFinder(
        new Owner("rubato", domain, fleetFile, Set.of("a", "b", "d")), home, 90, warnings::add);
  }

  private SiteState found(String domain, Path fleetFile) {
    try (var store = finder(domain, fleetFile).atHome()) {
      return store.read().state();
    }
  }

  private SiteState beside(Path goalFile) {
    try (var store = finder("0", fleet).named(Optional.empty(), Optional.of(goalFile))) {
      return store.read().state();
    }
  }

  private static void run(StateFolder opened, SiteState state) throws IOException {
    try (opened) {
      opened.save(
          new Store.Batch(state, List.of(new Event(1, 0, "", new Event.Started(0, 0))), 0, 0));
    }
  }

  private Path released(String name, Path to) throws IOException {
    Files.createDirectories(to.getParent());
    return Files.copy(RELEASED.resolve(name), to);
  }

  private Path releasedInHome(Path fleetFile) throws IOException {
    return released(
        "without-goal-file.floor",
        home.resolve("rubato-" + Integer.toHexString(fleetFile.toString().hashCode()) + ".floor"));
  }

  private static void assertTheReleasedFloor(SiteState state) {
    FloorState floor = state.snapshot().floor();
    assertThat(state.paused()).isTrue();
    assertThat(state.added()).containsOnlyKeys("c");
    assertThat(floor.removed()).containsExactly("b");
    assertThat(floor.outOfService()).containsExactly("a");
    assertThat(floor.closed())
        .containsExactly(new Area("spill", List.of(new Point(2.5, 1.3), new Point(3.5, 1.8))));
    assertThat(floor.whereabouts()).containsOnlyKeys("a", "c", "d");
    assertThat(floor.whereabouts().get("d").along())
        .containsExactly(new Point(1.5, 0.3), new Point(2.1, 0.3));
  }

  private static void assertAllThatWasReleased(SiteState state) {
    assertTheReleasedFloor(state);
    assertThat(state.snapshot().work())
        .isEqualTo(
            new Work(
                Map.of("d", Spot.at(2.1, 0.3, 1)),
                List.of(
                    new Work.Open(
                        new Job(
                            "job-1",
                            "c",
                            List.of(Stop.at("dock", Stop.UNTIL_TOLD), Stop.at("shelf", 0.5))),
                        "c",
                        0,
                        OptionalDouble.of(Stop.UNTIL_TOLD),
                        0),
                    new Work.Open(
                        new Job("Küche", "c", List.of(Stop.at(Spot.at(0.9, 0.9), 0))),
                        "c",
                        0,
                        OptionalDouble.empty(),
                        0)),
                1,
                Map.of("d", 5.0),
                Set.of()));
  }

  private Path releasedGoals() throws IOException {
    released("goals.json.floor", folder.resolve("goals.json.floor"));
    return released("goals.json", folder.resolve("goals.json"));
  }

  @Test
  void aGoalFileAndItsFloorFileAreTakenOverOnceIntoTheSameFolder() throws IOException {
    Path goals = releasedGoals();

    assertAllThatWasReleased(beside(goals));
    assertThat(goals).as("until the site has started").exists();
    SiteState held = beside(goals);
    run(finder("0", fleet).named(Optional.empty(), Optional.of(goals)), held);
    assertAllThatWasReleased(beside(goals));

    assertThat(folder.resolve("goals.json.state/site.db")).exists();
    assertThat(folder.resolve("goals.json.imported"))
        .hasSameBinaryContentAs(RELEASED.resolve("goals.json"));
    assertThat(goals).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"goals.json.floor", "goals.json goals.json.floor"})
  void aKillBeforeTheyAreRenamedLosesNothing(String left) throws IOException {
    Path goals = releasedGoals();
    beside(goals);
    if (!left.contains(" ")) {
      Files.move(goals, folder.resolve("goals.json.imported"));
    }

    assertAllThatWasReleased(beside(goals));
  }

  @Test
  void aGoalFileThatTurnsUpBesideAStateInUseIsRefused() throws IOException {
    run(
        finder("0", fleet).named(Optional.empty(), Optional.of(folder.resolve("goals.json"))),
        StateFolderTest.FULL);
    Path goals = releasedGoals();

    assertThatThrownBy(() -> beside(goals)).hasMessageContaining("are two states of one site");
  }

  @Test
  void aGoalFileThatIsALinkKeepsTheStateOnItsVolume() throws IOException {
    released("goals.json.floor", folder.resolve("goals.json.floor"));
    Path link =
        Files.createSymbolicLink(
            folder.resolve("goals.json"),
            released("goals.json", folder.resolve("volume/goals.json")));

    assertAllThatWasReleased(beside(link));
    assertAllThatWasReleased(beside(link));
    assertThat(folder.resolve("volume/goals.json.state/site.db")).exists();

    Files.move(folder.resolve("volume"), folder.resolve("unmounted"));
    assertThatThrownBy(() -> beside(link)).hasMessageContaining("cannot use this state");
  }

  @Test
  void aFileThatCannotBeReadStopsTheStartUntilItIsMended() throws IOException {
    Path goals = releasedGoals();
    Path floor = folder.resolve("goals.json.floor");
    Files.writeString(floor, "{\"format\": ");
    assertThatThrownBy(() -> beside(goals)).hasMessageContaining("not valid JSON");

    Files.delete(floor);
    Files.createSymbolicLink(floor, folder.resolve("volume/floor"));
    assertThatThrownBy(() -> beside(goals)).hasMessageContaining("cannot read it");
    released("goals.json.floor", folder.resolve("volume/floor"));

    assertAllThatWasReleased(beside(goals));
  }

  @Test
  void withoutAGoalFileTheFloorFileInTheHomeIsTakenOver() throws IOException {
    releasedInHome(fleet);

    assertTheReleasedFloor(found("0", fleet));
    assertTheReleasedFloor(found("0", fleet));
  }

  @Test
  void aFloorFileOfAFleetFileThatHasMovedIsNotPassedOver() throws IOException {
    Path floor = releasedInHome(folder.resolve("elsewhere.yaml"));

    assertThatThrownBy(() -> found("0", fleet))
        .hasMessageContaining(floor + " is that of a fleet file at another path");
  }

  @Test
  void twoDomainsShareNoState() throws IOException {
    run(finder("1", fleet).atHome(), StateFolderTest.FULL);
    assertThat(found("2", fleet)).isEqualTo(SiteState.EMPTY);
    assertThat(warnings).singleElement().asString().contains("an empty state", "domain 1");
    assertThat(found("1", fleet)).isEqualTo(StateFolderTest.FULL);

    Path goals = folder.resolve("goals.json");
    run(finder("3", fleet).named(Optional.empty(), Optional.of(goals)), StateFolderTest.FULL);
    assertThatThrownBy(() -> beside(goals)).hasMessageContaining("the node rubato of domain 3");
    Files.delete(folder.resolve("goals.json.state/owner.json"));
    assertThat(beside(goals)).isEqualTo(StateFolderTest.FULL);
  }

  @Test
  void theStateFollowsAFleetFileThatIsMoved() throws IOException {
    run(finder("0", fleet).atHome(), StateFolderTest.FULL);

    Path moved = Files.move(fleet, folder.resolve("moved.yaml"));

    assertThat(found("0", moved)).isEqualTo(StateFolderTest.FULL);
    assertThat(warnings).singleElement().asString().startsWith("the fleet file has moved");
  }

  @Test
  void aCopyOfAFleetFileWithOrdersMustChoose() throws IOException {
    run(finder("0", fleet).atHome(), StateFolderTest.FULL);
    Path copy = Files.copy(fleet, folder.resolve("copy.yaml"));

    String message = catchThrowable(() -> found("0", copy)).getMessage();
    assertThat(message).contains("To go on with it, rename it to");
    Files.createDirectory(Path.of(message.replaceFirst(".* make the folder ", "")));

    assertThat(found("0", copy)).isEqualTo(SiteState.EMPTY);
    assertThat(found("0", fleet)).isEqualTo(StateFolderTest.FULL);
  }

  @Test
  void aFleetFileThatIsMovedOntoAnOlderStateMustChoose() throws IOException {
    run(finder("0", fleet).atHome(), SiteState.EMPTY);
    try (Stream<Path> states = Files.list(home)) {
      Files.setLastModifiedTime(
          states.findFirst().orElseThrow().resolve("owner.json"), FileTime.fromMillis(0));
    }
    Path copy = Files.copy(fleet, folder.resolve("copy.yaml"));
    run(finder("0", copy).atHome(), StateFolderTest.FULL);
    Files.move(copy, fleet, StandardCopyOption.REPLACE_EXISTING);

    assertThatThrownBy(() -> found("0", fleet)).hasMessageContaining("is a later state");
  }

  private StateFolder in(String name, Optional<Path> goalFile) {
    return finder("0", fleet).named(Optional.of(folder.resolve(name)), goalFile);
  }

  @Test
  void aFolderThatIsNamedAtTheUpgradeTakesTheFloorFileInTheHome() throws IOException {
    releasedInHome(fleet);

    try (var store = in("state", Optional.empty())) {
      assertTheReleasedFloor(store.read().state());
    }
  }

  @Test
  void aFolderThatIsNamedLaterLeavesNoOrdersBehind() throws IOException {
    Optional<Path> goals = Optional.of(folder.resolve("goals.json"));
    run(finder("0", fleet).named(Optional.empty(), goals), StateFolderTest.FULL);
    assertThatThrownBy(() -> in("state", goals)).hasMessageContaining("goals.json.state has work");

    run(finder("0", fleet).atHome(), StateFolderTest.FULL);
    assertThatThrownBy(() -> in("state", Optional.empty())).hasMessageContaining(home.toString());
  }

  @Test
  void aDatabaseThatHasGoneStopsTheStart() throws IOException {
    run(in("state", Optional.empty()), StateFolderTest.FULL);
    Files.delete(folder.resolve("state/site.db"));

    assertThatThrownBy(() -> in("state", Optional.empty()))
        .hasMessageContaining("site.db is missing");
  }

  @Test
  void simulatedRobotsDoNotTakeTheStateOfRealOnes() throws IOException {
    run(in("state", Optional.empty()), StateFolderTest.FULL);
    var owner = new Owner("rubato" + Owner.SIMULATED, "0", fleet, Set.of("a"));

    assertThatThrownBy(
            () ->
                new StateFinder(owner, home, 90, warnings::add)
                    .named(Optional.of(folder.resolve("state")), Optional.empty()))
        .hasMessageContaining("this is the state of the node rubato of");
  }

  @Test
  void whatIsRefusedWhileTheFolderIsAwayIsNotInItWhenItIsBack() throws IOException {
    try (var store = in("state", Optional.empty())) {
      Files.move(folder.resolve("state"), folder.resolve("away"));
      assertThatThrownBy(() -> store.save(new Store.Batch(StateFolderTest.FULL, List.of(), 0, 0)))
          .isInstanceOf(IOException.class);
    }

    try (var store = in("away", Optional.empty())) {
      assertThat(store.read().state()).isEqualTo(SiteState.EMPTY);
    }
  }

  @Test
  void aHomeThatIsNoFolderStopsTheStart() throws IOException {
    Files.createSymbolicLink(home, folder.resolve("unmounted"));

    assertThatThrownBy(() -> found("0", fleet)).hasMessageContaining("cannot make this folder");
  }
}
