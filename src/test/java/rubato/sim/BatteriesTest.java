package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static rubato.sim.Works.HALL;
import static rubato.sim.Works.robot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rubato.cli.GraphRuns;
import rubato.execution.BatteryReport;
import rubato.execution.ChargerReport;
import rubato.execution.JobReport;
import rubato.execution.RobotReport;
import rubato.execution.Wait;
import rubato.model.Pose;
import rubato.model.Spot;
import rubato.model.work.Action;
import rubato.model.work.Battery;
import rubato.site.Request;
import rubato.site.SiteService;

class BatteriesTest {
  @TempDir Path folder;

  /** Takes the chargers, and each robot's battery. */
  private Works site(String chargers, String... batteries) {
    var text =
        new StringBuilder(
            HALL
                + "  near: [0.5, 0.5]\n  far: [10.5, 0.5]\nchargers: ["
                + chargers
                + "]\nrobots:\n");
    for (int i = 0; i < batteries.length; i++) {
      text.append(robot("" + (char) ('a' + i), 2.5 + i, 1.5, "battery: {" + batteries[i] + "}"));
    }
    return new Works(folder, text.toString());
  }

  private static void shuttle(Works works, int jobs) {
    IntStream.range(0, jobs)
        .forEach(job -> works.submit("stops: [{at: A, stay: 3}, {at: B, stay: 3}]"));
  }

  private static BatteryReport battery(Works works, String robot) {
    return works.robot(robot).battery().orElseThrow();
  }

  @Test
  void threeRobotsShareOneChargerAndKeepTheirReserves() {
    String battery = "driving: 300, standing: 3000, charging: 60, reserve: 0.2";
    Works works = site("near", battery, battery, battery);
    shuttle(works, 36);
    works.finish();

    assertThat(works.done()).hasSize(36);
    assertThat(works.simulation.batteries().lowest()).isBetween(0.2, 0.65);
  }

  @Test
  void aJobGoesToAFartherRobotThatHasTheChargeForIt() {
    Works works = site("near", "driving: 200, charging: 2000, charge: 0.25", "driving: 200");
    shuttle(works, 1);
    works.finish();

    assertThat(works.job("job-1").robot()).isEqualTo("b");
  }

  @Test
  void aJobThatNoBatteryLastsForIsNotBegunAndSaysSo() {
    Works works = site("near", "driving: 30, charging: 30");
    shuttle(works, 1);
    works.run(60);

    assertThat(works.job("job-1").awaited().kind()).isEqualTo(Wait.Kind.NO_BATTERY);
    assertThat(works.kinds("job_going")).isEmpty();

    works.submit("id: long, robot: a, stops: [A, B]");
    works.submit("id: short, robot: a, stops: [near]");
    works.run(1);
    assertThat(works.job("short").detail()).isEqualTo("a is to do the job 'long' first");
  }

  @Test
  void ratesAreLearnedAndOutliveARestart() {
    Works works = site("near", "driving: 900, charging: 60");
    works.simulation.batteries().fit(0, Battery.of(400, 200), true);
    shuttle(works, 14);
    works.finish();
    works.restart();

    Battery.Rates rates = battery(works, "a").rates();
    assertThat(1 / rates.driving()).isCloseTo(400, withinPercentage(10));
    assertThat(1 / rates.charging()).isCloseTo(200, withinPercentage(15));
    assertThat(works.simulation.batteries().hasUsedAReserve()).isFalse();
  }

  @Test
  void aChargeThatNothingReportsIsEstimatedThroughARestart() {
    Works works = site("near", "driving: 300, charging: 100");
    works.simulation.batteries().fit(0, Battery.of(300, 100), false);
    shuttle(works, 12);
    works.run(100);
    works.restart();
    assertThat(battery(works, "a").source()).isEqualTo(BatteryReport.Source.ESTIMATED);
    assertThat(battery(works, "a").charge())
        .isCloseTo(works.simulation.batteries().charge(0), withinPercentage(5));

    works.finish();
    assertThat(works.simulation.batteries().hasUsedAReserve()).isFalse();
  }

  @Test
  void anIdleRobotTopsUpAndYieldsToAnEmptierOne() {
    Works works = site("near", "driving: 600, charging: 3000, charge: 0.7", "driving: 600");
    works.until(() -> works.robot("a").status() == RobotReport.Status.CHARGING);

    works.simulation.batteries().fit(1, Battery.of(600, 3000).at(0.4), true);
    works.run(30);
    assertThat(works.isAt("b", 0.5, 0.5)).isTrue();
    assertThat(works.robot("b").status()).isEqualTo(RobotReport.Status.CHARGING);
  }

  @Test
  void aRobotThatIsPushedOffItsChargerGoesBackThoughJobsWait() {
    Works works = site("near", "driving: 600, charging: 300, charge: 0.11");
    shuttle(works, 1);
    works.until(() -> works.simulation.batteries().charge(0) > 0.36);
    works.simulation.mishaps().push(0, new Pose(1.2, 0.9, 0));
    works.until("job-1", JobReport.Stage.GOING);

    assertThat(works.kinds("charging_started")).hasSize(2);
  }

  @Test
  void aRestartTakesNoRobotOffItsChargerWhileOthersWillNeedIt() {
    String battery = "driving: 3000, charging: 1500, charge: ";
    Works works = site("near", battery + 0.11, battery + 0.3, battery + 0.3);
    shuttle(works, 100);
    works.until(() -> works.simulation.batteries().charge(0) > 0.25);
    works.restart();
    works.run(20);

    assertThat(works.robot("a").status()).isEqualTo(RobotReport.Status.CHARGING);
  }

  @Test
  void aGoalThatWouldUseTheReserveIsRefusedButNotOneAtACharger() {
    Works works = site("near", "driving: 300, charging: 3000, charge: 0.2");
    SiteService service = works.simulation.service();

    assertThatThrownBy(
            () ->
                works.simulation.ask(
                    new Request.SendGoal("a", service.newGoal(Spot.at(14.5, 4.5)))))
        .hasMessageStartingWith("a is too low to go there");
    works.simulation.ask(new Request.SendGoal("a", service.newGoal(Spot.at(0.5, 0.5))));
    works.run(20);
    assertThat(works.kinds("goal_reached")).hasSize(1);
  }

  @Test
  void aRobotThatIsOutOfServiceOnAChargerIsNamedThere() {
    Works works = site("near", "driving: 300, charging: 3000, charge: 0.12", "driving: 300");
    works.until(() -> works.robot("a").status() == RobotReport.Status.CHARGING);
    works.simulation.ask(new Request.SetInService("a", false));
    works.simulation.batteries().fit(1, Battery.of(300, 3000).at(0.12), true);
    works.run(10);

    assertThat(works.simulation.service().chargers())
        .extracting(ChargerReport::robot)
        .containsExactly("a");
    assertThat(battery(works, "b").state()).isEqualTo(BatteryReport.State.NO_CHARGER);
  }

  @Test
  void aLoadThatBarsTheWayToTheChargerIsDroppedFirst() throws IOException {
    Files.writeString(
        folder.resolve("a.lif"),
        GraphRuns.lif(
            "P 0 0",
            "A 3 0",
            "B 9 0",
            "PA",
            "AB",
            "BA",
            "AP 'loadRestriction': {'loaded': false, 'unloaded': true}"));
    var works =
        new Works(
            folder,
            "map: {file: a.lif}\nstations: {plug: [0, 0]}\nchargers: plug\nrobots:\n"
                + robot("a", 3, 0, "battery: {driving: 1000, standing: 1000, charging: 100}"));
    works
        .simulation
        .performer()
        .setOutcome(job -> Optional.of(Action.Answer.DONE).filter(done -> job.stop() > 0));
    works.submit("id: j, stops: [{at: [3, 0], action: pick}, {at: [9, 0], action: drop}]");
    works.until(() -> works.simulation.batteries().charge(0) < 0.12);
    works.answer("j", Action.Answer.DONE);
    works.run(2);
    works.restart();
    works.until(() -> works.simulation.batteries().charge(0) > 0.3);

    assertThat(works.done()).containsExactly("j");
  }

  @Test
  void onAOneWayLoopRobotsWaitForOneThatChargesAndPushItNoLap() throws IOException {
    Files.writeString(
        folder.resolve("a.lif"),
        GraphRuns.lif("A 0 0", "B 12 0", "C 12 8", "D 0 8", "AB", "BC", "CD", "DA"));
    String battery = "battery: {driving: 1200, charging: 300, charge: 0.3}";
    var works =
        new Works(
            folder,
            "map: {file: a.lif}\n"
                + "stations: {A: [4, 0], B: [12, 4], plugs: [[4, 8], [0, 8]]}\n"
                + "chargers: plugs\n"
                + "robots:\n"
                + robot("a", 0, 0, battery)
                + robot("b", 8, 0, battery)
                + robot("c", 12, 0, battery));
    shuttle(works, 20);
    works.until(
        () ->
            works.simulation.service().robots().stream()
                .anyMatch(robot -> robot.detail().endsWith("until it has charged")));
    works.finish();

    assertThat(works.simulation.batteries().hasUsedAReserve()).isFalse();
  }

  @Test
  void aDeadChargerIsNoticedAvoidedThroughARestartAndTriedAgain() {
    Works works = site("near, far", "driving: 300, charging: 100, charge: 0.4");
    works.simulation.batteries().setWorking("near", false);
    works.until(() -> works.simulation.batteries().charge(0) > 0.9);
    works.restart();
    assertThat(works.kinds("charging_.*")).startsWith("charging_started", "charging_failed");
    assertThat(works.simulation.service().chargers())
        .extracting(ChargerReport::faulty)
        .containsExactly(true, false);

    works.simulation.batteries().setWorking("near", true);
    works.simulation.batteries().setWorking("far", false);
    works.run(600);
    shuttle(works, 10);
    works.finish();
    assertThat(works.kinds("charging_works")).hasSize(1);
    assertThat(works.simulation.batteries().hasUsedAReserve()).isFalse();
  }

  @Test
  void aRobotBreaksOffAJobThatTakesTooLongAndGoesOnWithItsLoad() {
    Works works = site("near", "driving: 300, standing: 600, charging: 100, charge: 0.9");
    works
        .simulation
        .performer()
        .setOutcome(job -> Optional.of(Action.Answer.DONE).filter(done -> job.stop() > 0));
    works.submit("id: j, stops: [{at: A, action: pick}, C, {at: B, action: drop}]");
    works.until(() -> works.simulation.batteries().charge(0) < 0.2);
    works.answer("j", Action.Answer.DONE);
    works.finish();

    assertThat(works.kinds("action_done|charging_started"))
        .startsWith("action_done", "charging_started", "action_done");
    assertThat(works.simulation.batteries().hasUsedAReserve()).isFalse();
  }

  @Test
  @Tag("long")
  void aShiftWithFaultsAndKillsLosesNoJobAndUsesNoReserve() {
    var shift = new PlantShift(folder, 9, PlantShift.Rule.RUBATO, true, 240, 3);

    assertThat(shift.run(1800)).isEmpty();
    assertThat(shift.kills).isPositive();
    assertThat(shift.done.values()).hasSize(3).allMatch(jobs -> jobs > 20);
    assertThat(shift.simulation.batteries().lowest()).isBetween(0.1, 0.5);
  }
}
