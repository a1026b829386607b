package rubato.driving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.motion.Leg;

/** What a path controller is sent, when it answers as each test says. */
class ErrandsTest implements PathServer {
  private static final Point START = new Point(0, 0);
  private static final Point STOP = new Point(2, 0);

  private final Driver driver = Driver.pointing(new Robot("r", 0.2, 0.5, 2), 0.25, 0.5, this);
  private final List<List<Pose>> paths = new ArrayList<>();
  private final List<String> shortfalls = new ArrayList<>();
  private State state = State.STOPPED;
  private State answer = State.RUNNING;
  private boolean ready = true;
  private Pose pose = new Pose(START, 0);
  private long now;

  @Override
  public boolean isReady() {
    return ready;
  }

  @Override
  public Habits habits() {
    return new Habits(0.5, 1, 1, 1, 0.3, 0.25, 0.1);
  }

  @Override
  public State state() {
    return state;
  }

  @Override
  public void follow(List<Pose> path) {
    paths.add(path);
    state = answer;
  }

  @Override
  public void limitSpeed(double limit) {}

  @Override
  public void stop() {
    state = State.STOPPED;
  }

  @Override
  public void fellShort(double metres, double radians) {
    shortfalls.add(Numbers.brief(metres) + " m, " + Numbers.brief(radians) + " rad");
  }

  private static Release release(long passed, boolean parks, OptionalDouble facing, Point... line) {
    return new Release(
        passed,
        new Leg(line[0], line[0], 0.5, 0.25),
        IntStream.range(1, line.length)
            .mapToObj(i -> new Leg(line[i - 1], line[i], 0.5, 0.25))
            .toList(),
        facing,
        parks,
        0.08,
        0);
  }

  private void assign(long passed, Point... line) {
    driver.assign(release(passed, true, OptionalDouble.empty(), line), now);
  }

  private void pass(double seconds) {
    for (long until = now + Micros.of(seconds); now < until; now += Micros.of(0.05)) {
      driver.observe(new Sighting(pose, now, Optional.empty()));
      driver.tick(now, Driver.Order.GO, true);
    }
  }

  private Point endOfPath() {
    List<Pose> path = paths.get(paths.size() - 1);
    return path.get(path.size() - 1).position();
  }

  @Test
  void nothingIsSentWithoutAReleaseOrToAServerThatIsNotReady() {
    pass(1);
    assertThat(driver.trajectory(now, at -> 0).waypoints()).hasSize(1);
    ready = false;
    assign(0, START, STOP);
    pass(1);
    assertThat(paths).isEmpty();

    ready = true;
    pass(0.05);
    assertThat(paths).hasSize(1);
  }

  @Test
  void aPathThatIsNotAnsweredYetIsNotSentAgainAndMaySetTheRobotMoving() {
    answer = State.ASKED;
    assign(0, START, STOP);

    pass(6);

    assertThat(paths).hasSize(1);
    assertThat(driver.isQuiet()).isFalse();
  }

  @Test
  void aRouteThatIsTakenAwayStopsTheControllerAtOnceAndForGood() {
    assign(0, START, STOP);
    pass(0.5);

    driver.clear();
    assertThat(state).isEqualTo(State.STOPPED);

    pass(3);
    assertThat(paths).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"4, 0, 2", "2, 2, 1"})
  void aPathGrowsWithTheReleaseButNotRoundACorner(double x, double y, int sent) {
    assign(0, START, STOP);
    pass(0.5);

    assign(0, START, STOP, new Point(x, y));
    pass(0.5);
    assertThat(paths).hasSize(sent);

    pose = new Pose(1.95, 0, 0);
    assign(1, STOP, new Point(x, y));
    pass(0.5);
    assertThat(paths).hasSize(sent);
  }

  @Test
  void aPathGrowsStraightOnFromAStopThatWasJustPassed() {
    assign(0, START, STOP);
    pass(0.5);
    pose = new Pose(1.95, 0, 0);

    assign(1, STOP, new Point(4, 0));
    pass(0.05);

    assertThat(endOfPath().x()).isGreaterThan(4);
  }

  @ParameterizedTest
  @CsvSource({
    "OBSTRUCTED, true",
    "RUNNING, true",
    "FAILED, false",
    "STOPPED, false",
    "FINISHED, false"
  })
  void onlyAControllerThatTriedAndGotNowhereSaysThatTheWayIsBlocked(State end, boolean blocked) {
    answer = end;
    assign(0, START, STOP);

    pass(0.3);
    assertThat(driver.blockedSince()).isEqualTo(Micros.FOREVER);
    pass(8);

    assertThat(driver.blockedSince() < Micros.FOREVER).isEqualTo(blocked);
    assertThat(Set.copyOf(shortfalls))
        .isEqualTo(end == State.FINISHED ? Set.of("2 m, 0 rad") : Set.of());
  }

  @Test
  void aRobotThatCannotTurnIsSentItsPathAnywayAndSaysNothingOfItsWay() {
    pose = new Pose(START, 3);
    answer = State.OBSTRUCTED;
    assign(0, START, STOP);

    pass(2);
    assertThat(paths.stream().limit(3).map(path -> path.size() > 2))
        .containsExactly(false, false, true);

    for (int second = 0; second < 20; second++) {
      pass(1);
      assertThat(driver.blockedSince()).isEqualTo(Micros.FOREVER);
    }
  }

  @ParameterizedTest
  @CsvSource({"true, 0.15, true", "false, 0.15, false", "false, 0.22, true"})
  void aRobotThatStandsTooFarFromItsPlaceIsDrivenBack(boolean parks, double off, boolean driven) {
    pose = new Pose(-off, 0, 0);
    driver.assign(release(0, parks, OptionalDouble.empty(), START), now);

    pass(0.1);

    assertThat(paths).hasSize(driven ? 1 : 0);
    assertThat(driver.trajectory(now, at -> 0).last().pose().position()).isEqualTo(START);
  }

  @ParameterizedTest
  @CsvSource({"1.85, true", "1.7, false"})
  void aControllerThatGetsNoNearerHasArrivedOnlyWithinTheTolerance(double x, boolean arrives) {
    answer = State.FINISHED;
    pose = new Pose(x, 0, 0);
    Release release = release(0, true, OptionalDouble.empty(), START, STOP);
    driver.assign(release, now);

    pass(0.35);
    assertThat(driver.legsDriven(release)).as("a goal gets a second try").isZero();
    pass(3);

    assertThat(driver.legsDriven(release)).isEqualTo(arrives ? 1 : 0);
    assertThat(shortfalls.isEmpty()).isEqualTo(arrives);
  }

  @Test
  void aTurnThatEndsTooEarlyIsNamed() {
    answer = State.FINISHED;
    driver.assign(release(0, true, OptionalDouble.of(1), START), now);

    pass(5);

    assertThat(paths).hasSizeGreaterThan(2);
    assertThat(shortfalls).containsOnly("0 m, 1 rad");
  }

  @Test
  void aStopWhoseWholePathIsRefusedIsNearedInHopsAndIsNoBlockage() {
    pose = new Pose(1.4, 0, 0);
    answer = State.OBSTRUCTED;
    assign(0, START, STOP);
    pass(0.05);
    answer = State.RUNNING;
    pass(0.3);
    assertThat(endOfPath().x()).isBetween(1.7, 1.95);

    pose = new Pose(1.7, 0, 0);
    state = State.FINISHED;
    pass(0.3);

    assertThat(paths).hasSize(3);
    assertThat(endOfPath().x()).isGreaterThan(2);
    assertThat(driver.blockedSince()).isEqualTo(Micros.FOREVER);
  }

  @Test
  void whatBlocksARobotIsTakenToBeJustAheadOfItAndIsForgottenOnceItGetsOn() {
    answer = State.OBSTRUCTED;
    assign(0, START, STOP);
    pass(2);
    assertThat(driver.blockedSince()).isLessThan(now);
    assertThat(driver.whereBlocked().orElseThrow().x()).isCloseTo(0.55, within(0.01));

    answer = State.RUNNING;
    pass(2);
    pose = new Pose(0.3, 0, 0);
    pass(0.2);

    assertThat(driver.blockedSince()).isEqualTo(Micros.FOREVER);
  }
}
