package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.driving.Finding;
import rubato.model.Grid;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Sketch;
import rubato.model.Spot;
import rubato.model.Trip;

/** Robots that are worse than their file says. Set rubato.soak for more seeds of the sweep. */
class FlawedRobotsTest {
  private static final Robot SLOW = new Robot("slow", 0.18, 0.31, 1.9, 0.9);
  private static final Robot QUICK = new Robot("quick", 0.33, 1, 1.5, 1);
  private static final Robot NIMBLE = new Robot("nimble", 0.33, 1.5, 2.5, 2);
  private static final Robot HEAVY = new Robot("heavy", 0.45, 2, 1.2, 0.5);

  private static final Roadmap AISLES =
      Roadmap.of(
              new Grid(
                  List.of(
                      ".................",
                      ".................",
                      "..@@@@@@.@@@@@@..",
                      ".................",
                      "..@@@@@@.@@@@@@..",
                      "................."),
                  1.2))
          .withTolerance(0.15);

  private static final List<Trip> HEAVY_TRIPS =
      List.of(
          new Trip(like(HEAVY, 0), Spot.at(0.6, 6.6, 0), Spot.at(19.8, 0.6)),
          new Trip(like(HEAVY, 1), Spot.at(19.8, 6.6, 3.14), Spot.at(0.6, 0.6)),
          new Trip(like(HEAVY, 2), Spot.at(0.6, 3, 0), Spot.at(19.8, 3)),
          new Trip(like(HEAVY, 3), Spot.at(19.8, 3, 3.14), Spot.at(0.6, 3)));

  private static Robot like(Robot kind, int number) {
    return new Robot(
        kind.name() + number, kind.radius(), kind.speed(), kind.turnRate(), kind.acceleration());
  }

  private static Faults with(double noise, Flaws flaws) {
    return new Faults(0, 0, 0, 0, noise, 0, 0, flaws);
  }

  static Stream<Arguments> flaws() {
    return Stream.of(
        Arguments.of(with(0, new Flaws(0.3, 0, 0, 1, 20, 0, 0, false)), "delay", 0.3),
        Arguments.of(with(0, new Flaws(0, 0.3, 0, 1, 10, 0, 0, false)), "delay", 0.3),
        Arguments.of(with(0, new Flaws(0, 0, 0.1, 1, 20, 0, 0, false)), "", 0),
        Arguments.of(with(0.03, Flaws.NONE), "tolerance", 0.03),
        Arguments.of(with(0.03, new Flaws(0, 0, 0, 1, 20, 0, 0, true)), "tolerance", 0.03),
        Arguments.of(with(0, new Flaws(0, 0, 0, 0.7, 20, 0, 0, false)), "acceleration", 0.35));
  }

  @ParameterizedTest
  @MethodSource("flaws")
  @Tag("long")
  void heavyRobotsWithOneFlawArriveInGoodTimeAndTheFlawIsNamed(
      Faults faults, String key, double value) {
    Drive flawed = Drive.finished(AISLES, HEAVY_TRIPS, faults);

    assertThat(flawed.cost())
        .isLessThan(1.5 * Drive.finished(AISLES, HEAVY_TRIPS, Faults.NONE).cost());
    assertThat(flawed.worstMiss()).isLessThan(0.05);
    for (int robot = 0; robot < HEAVY_TRIPS.size(); robot++) {
      List<Finding> findings = Simulations.coordinator(flawed.simulation).findings(robot);
      assertThat(findings)
          .extracting(Finding::key)
          .isEqualTo(key.isEmpty() ? List.of() : List.of(key));
      findings.forEach(
          finding -> assertThat(finding.measured()).isCloseTo(value, within(0.3 * value)));
    }
    assertThat(flawed.notes)
        .filteredOn(note -> note.contains("set its '" + key + "'"))
        .hasSize(key.isEmpty() ? 0 : HEAVY_TRIPS.size());
  }

  @ParameterizedTest
  @MethodSource("flaws")
  @Tag("long")
  void aMixedFleetWithOneFlawArrivesInGoodTime(Faults faults, String key, double value) {
    Sketch floor = Sketch.random(4, 0.05);
    List<Robot> robots = List.of(like(SLOW, 0), like(QUICK, 1), like(SLOW, 2), like(QUICK, 3));
    Roadmap roadmap = floor.fittedTo(SLOW, QUICK);
    List<Trip> trips = Drive.trips(floor, robots, 4);

    Drive flawed = Drive.finished(roadmap, trips, faults);

    assertThat(flawed.cost()).isLessThan(1.5 * Drive.finished(roadmap, trips, Faults.NONE).cost());
    assertThat(flawed.worstMiss()).isLessThan(0.05);
    assertThat(flawed.notes).noneMatch(note -> note.contains("off its lane"));
  }

  @Test
  void aRobotThatDoesAsItsFileSaysIsNotNamed() {
    List<Trip> trips =
        List.of(
            new Trip(
                HEAVY.withDelay(0.3).withTolerance(0.15),
                Spot.at(0.6, 6.6, 0),
                Spot.at(19.8, 0.6)));

    Drive drive =
        Drive.finished(AISLES, trips, with(0.01, new Flaws(0.3, 0, 0, 1, 20, 0, 0, true)));

    assertThat(Simulations.coordinator(drive.simulation).findings(0)).isEmpty();
  }

  @Test
  void aRobotWhoseCarefulPaceIsWithinItsDeadBandStillGetsThere() {
    var robot = new Robot("small", 0.11, 0.22, 2, 1);
    Roadmap narrow = new Sketch(4, 2, 0.02).room(0.2, 0.2, 3.6, 1.6).fittedTo(robot);

    Drive drive =
        Drive.finished(
            narrow,
            List.of(new Trip(robot, Spot.at(0.34, 0.34, 0), Spot.at(3.66, 1.66, 1))),
            with(0, new Flaws(0, 0, 0.1, 1, 20, 0, 0, false)));

    assertThat(drive.cost()).isLessThan(1.3 * drive.planned.cost());
  }

  @Test
  void theLastOfATurnIsMadeThoughItIsWithinTheDeadBand() {
    Drive drive =
        Drive.finished(
            AISLES,
            List.of(
                new Trip(
                    new Robot("r", 0.25, 2, 0.5, 0.5),
                    Spot.at(6.6, 6.6, -3),
                    Spot.at(13.8, 6.6, -0.4))),
            with(0, new Flaws(0.3, 0.3, 0.1, 1, 10, 0, 0, false)));

    assertThat(drive.cost()).isLessThan(1.6 * drive.planned.cost());
  }

  @ParameterizedTest
  @MethodSource("flaws")
  void heavyRobotsThatDriveByThemselvesCopeWithOneFlaw(Faults faults, String key, double value) {
    Drive drive = new Drive(AISLES, HEAVY_TRIPS, faults, false, 0).finish();

    assertThat(drive.cost()).isLessThan(1.5 * drive.planned.cost());
  }

  @Test
  void laggingMotorsAreNotTakenForWeakBrakes() {
    Drive drive =
        Drive.finished(
            AISLES,
            List.of(
                new Trip(new Robot("r", 0.25, 4, 4, 3), Spot.at(0.6, 6.6, 0), Spot.at(19.8, 0.6))),
            with(0, new Flaws(0, 0.3, 0, 1, 10, 0, 0, false)));

    assertThat(Simulations.coordinator(drive.simulation).findings(0))
        .extracting(Finding::key)
        .doesNotContain("acceleration");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.9, 1.3, 2, 6})
  void aStallAtTheFirstCommandIsNotTakenForADelay(double seconds) {
    var drive =
        new Drive(
            AISLES,
            List.of(
                new Trip(QUICK.withTolerance(0.15), Spot.at(0.6, 0.6, -2.4), Spot.at(0.6, 6.6))),
            new Faults(0, 0, 0, 0, 0.005, 0.1, 0),
            true,
            0);
    drive.simulation.mishaps().slow(0, 0, seconds);

    drive.finish();

    assertThat(drive.notes)
        .noneMatch(note -> note.contains("answers commands") || note.contains("off its lane"));
  }

  static LongStream seeds() {
    long first = Long.getLong("rubato.soakFrom", 0);
    return LongStream.range(first, first + Long.getLong("rubato.soak", 12));
  }

  /** Each flaw is absent, at its worst or in between. Every third fleet is heavy. */
  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("long")
  void noMixOfFlawsLeadsToContact(long seed) {
    var random = new SplittableRandom(seed);
    DoubleSupplier share = () -> Math.max(0, Math.min(1, random.nextDouble(-0.5, 1.5)));
    var faults =
        with(
            0.03 * share.getAsDouble(),
            new Flaws(
                0.3 * share.getAsDouble(),
                0.3 * share.getAsDouble(),
                0.1 * share.getAsDouble(),
                1 - 0.3 * share.getAsDouble(),
                random.nextBoolean() ? 10 : 20,
                0.01 * share.getAsDouble(),
                0.01 * share.getAsDouble(),
                random.nextBoolean()));
    Sketch floor = Sketch.random(seed, 0.05);
    List<Robot> robots =
        IntStream.range(0, 5)
            .mapToObj(i -> like(List.of(SLOW, QUICK, NIMBLE).get(i % 3), i))
            .toList();
    Drive drive =
        seed % 3 == 0
            ? new Drive(AISLES, HEAVY_TRIPS, faults, true, seed)
            : new Drive(
                floor.fittedTo(SLOW, QUICK), Drive.trips(floor, robots, seed), faults, true, seed);
    drive.notes.add(faults.toString());

    drive.finish();

    assertThat(drive.worstMiss()).as(drive::story).isLessThan(0.1);
  }
}
