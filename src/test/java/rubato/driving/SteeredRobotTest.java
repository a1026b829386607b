package rubato.driving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.motion.Leg;
import rubato.sim.Body;
import rubato.sim.Flaws;
import rubato.trajectory.Twist;

/** One steered robot on a straight line, which differs from its file as each test says. */
class SteeredRobotTest {
  private static final Robot HEAVY = new Robot("heavy", 0.4, 1.5, 1, 0.5);
  private static final Robot LIGHT = new Robot("light", 0.15, 0.5, 2, 2);
  private static final double STEP = 0.05;

  private final Deque<Twist> onTheirWay = new ArrayDeque<>();
  private final List<Twist> commands = new ArrayList<>();
  private Driver driver;
  private Body body;
  private Driver.Order order = Driver.Order.GO;
  private boolean stalled;
  private long legs;
  private long now;
  private Point end = new Point(0, 0);
  private double furthest;

  private void build(Robot robot, double yaw, double delay, double deadBand, double braking) {
    body =
        new Body(robot, new Pose(0, 0, yaw), new Flaws(0, 0, deadBand, braking, 20, 0, 0, false));
    driver = Driver.steering(robot, 0.15, 0.5, commands::add);
    onTheirWay.addAll(Collections.nCopies((int) Math.round(delay / STEP), Twist.STOP));
    pass(1);
  }

  private void release(double metres) {
    double speed = body.robot().speed();
    var to = new Point(end.x() + metres, 0);
    driver.assign(
        new Release(
            legs++,
            new Leg(end, end, speed, 0.15),
            List.of(new Leg(end, to, speed, 0.15)),
            OptionalDouble.empty(),
            true,
            0.05,
            0),
        now);
    end = to;
  }

  private void pass(double seconds) {
    for (long until = now + Micros.of(seconds); now < until; now += Micros.of(STEP)) {
      driver.observe(new Sighting(body.pose(), now, Optional.empty()));
      driver.tick(now, order, true);
      onTheirWay.add(last());
      Twist heard = onTheirWay.remove();
      body.command(stalled ? Twist.STOP : heard);
      body.step(STEP);
      furthest = Math.max(furthest, body.pose().position().x() - end.x());
    }
  }

  private Twist last() {
    return commands.get(commands.size() - 1);
  }

  private void driveOn(double metres) {
    release(metres);
    pass(12 + metres / body.robot().speed());
    assertThat(body.pose().position().distanceTo(end)).isLessThan(0.05);
    assertThat(furthest).as("metres past the release").isLessThan(0.05);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.6, 0.7})
  void weakBrakesAreMeasuredAtTheFirstStopWithoutOverrunningIt(double share) {
    build(HEAVY, 0, 0, 0, share);
    assertThat(driver.doubtsBrakes()).isTrue();

    driveOn(12);

    assertThat(driver.doubtsBrakes()).isFalse();
    assertThat(driver.findings()).extracting(Finding::key).containsExactly("acceleration");
    assertThat(driver.findings().get(0).measured()).isCloseTo(0.5 * share, within(0.04));
    assertThat(driver.handling().braking()).isLessThan(0.5 * share);
    driveOn(12);
  }

  @Test
  void goodBrakesProveThemselvesAndALightRobotNeedsNoProof() {
    build(LIGHT, 0, 0, 0, 1);
    assertThat(driver.doubtsBrakes()).isFalse();
    build(HEAVY, 0, 0, 0, 1);

    driveOn(12);

    assertThat(driver.doubtsBrakes()).isFalse();
    assertThat(driver.findings()).isEmpty();
  }

  private void changeBrakes(double share) {
    body = new Body(HEAVY, body.pose(), new Flaws(0, 0, 0, share, 20, 0, 0, false));
  }

  @Test
  void brakesThatWeakenLaterAreNoticedAndTestedAgainAfterTenMinutes() {
    build(HEAVY, 0, 0, 0, 1);
    driveOn(12);

    changeBrakes(0.5);
    release(12);
    pass(25);
    assertThat(driver.findings()).extracting(Finding::key).containsExactly("acceleration");

    end = new Point(body.pose().position().x(), 0);
    furthest = 0;
    driver.clear();
    changeBrakes(1);
    driveOn(12);
    assertThat(driver.findings()).hasSize(1);
    pass(600);
    driveOn(12);
    assertThat(driver.findings()).isEmpty();
  }

  @Test
  void weakBrakesThatWeakenFurtherAreMeasuredAnew() {
    build(HEAVY, 0, 0, 0, 0.7);
    driveOn(12);

    changeBrakes(0.35);
    release(12);
    pass(30);

    assertThat(driver.handling().braking()).isLessThan(0.5 * 0.35);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDelayIsAllowedForAndNamedUnlessTheFileHasIt(boolean stated) {
    build(stated ? LIGHT.withDelay(0.4) : LIGHT, 0, 0.4, 0, 1);

    IntStream.range(0, 4).forEach(any -> driveOn(2));

    assertThat(driver.handling().delay()).isCloseTo(0.4, within(0.06));
    assertThat(driver.findings())
        .extracting(Finding::key)
        .isEqualTo(stated ? List.of() : List.of("delay"));
  }

  @Test
  void aRobotIsNotQuietWhileACommandToMoveIsOnItsWay() {
    build(LIGHT.withDelay(0.4), 0, 0.4, 0, 1);
    release(3);
    pass(0.1);

    order = Driver.Order.STOP;
    pass(0.2);
    assertThat(driver.isStill()).isTrue();
    assertThat(driver.isQuiet()).isFalse();

    pass(1);
    assertThat(driver.isQuiet()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(names = {"BRAKE", "STOP"})
  void aRobotThatWasStoppedSetsOutGentlyAgain(Driver.Order stop) {
    build(HEAVY, 0, 0, 0, 1);
    release(30);
    pass(5);

    order = stop;
    pass(0.05);
    assertThat(last().isStop()).isEqualTo(stop == Driver.Order.STOP);
    pass(4);
    assertThat(body.velocity().isStop()).isTrue();

    order = Driver.Order.GO;
    pass(0.05);
    assertThat(last().linear()).isBetween(0.001, 0.1);
  }

  @Test
  void aRobotThatFailsToTurnIsNotDrivenOffItsLane() {
    build(LIGHT.withDelay(0.8), 1.2, 0.8, 0, 1);
    stalled = true;
    release(3);

    pass(4);

    assertThat(commands)
        .allMatch(command -> command.linear() == 0)
        .anyMatch(command -> command.angular() < 0);
  }

  @Test
  void aDeadBandIsOvercomeAndAStallIsNotTakenForOne() {
    build(LIGHT, 0, 0, 0.15, 1);
    driveOn(0.06);

    stalled = true;
    release(2);
    pass(3);
    stalled = false;
    pass(8);
    release(2);
    pass(0.05);

    assertThat(last().linear()).isBetween(0.001, 0.15);
  }

  @Test
  void commandsKeepComingWithoutPosesAndDoNotFloodWithMany() {
    build(LIGHT, 0, 0, 0, 1);
    commands.clear();

    for (int milli = 0; milli < 1000; milli++) {
      driver.tick(now + 1000L * milli, order, true);
    }
    assertThat(commands).hasSize(100);

    for (int milli = 1000; milli < 2000; milli++) {
      driver.tick(now + 1000L * milli, order, false);
    }
    assertThat(commands).hasSize(116);
  }

  @Test
  void lanesThatWereDrivenUnseenAreNotDrivenAgain() {
    build(LIGHT, 0, 0, 0, 1);
    List<Point> corners =
        List.of(end, new Point(0, 2), new Point(2, 2), new Point(2, 0), new Point(4, 0));
    List<Leg> all =
        IntStream.range(0, 4)
            .mapToObj(i -> new Leg(corners.get(i), corners.get(i + 1), 0.5, 0.15))
            .toList();
    driver.assign(
        new Release(0, new Leg(end, end, 0.5, 0.15), all, OptionalDouble.empty(), true, 0.05, 0),
        now);

    now += Micros.of(20);
    body = new Body(LIGHT, new Pose(2.5, 0, 0));
    driver.assign(
        new Release(
            3,
            new Leg(corners.get(3), corners.get(3), 0.5, 0.15),
            all.subList(3, 4),
            OptionalDouble.empty(),
            true,
            0.05,
            0),
        now);
    pass(5);

    assertThat(body.pose().position().distanceTo(corners.get(4))).isLessThan(0.05);
  }

  @Test
  void aMeasuredDelayIsAllowedForInWhereTheRobotIsTakenToBe() {
    build(LIGHT, 0, 0.3, 0, 1);
    IntStream.range(0, 3).forEach(trip -> driveOn(3));
    release(3);

    pass(0.25);

    assertThat(body.velocity().isStop()).isTrue();
    assertThat(driver.estimate().velocity().speed()).isLessThan(0.02);
  }
}
