package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import rubato.model.Pose;
import rubato.model.Spot;

/** What a robot that drives by itself is told, and when. */
class TellingTest extends Rig {
  @Test
  void itsTrajectoryNamesItsPlacesAndEndsFacingTheNextLaneAndNotItsGoalsYaw() {
    begin(ROADMAP, 0.5, 0.5);
    coordinator.goal(0, Spot.at(11.5, 0.5, 2), outcome -> {});

    pass(1);

    assertThat(
            told.get(0).waypoints().stream()
                .map(point -> ROADMAP.position(point.place()))
                .distinct())
        .containsExactlyElementsOf(released(0));
    assertThat(told.get(0).last().pose().yaw()).isCloseTo(0, within(1e-6));
  }

  @Test
  void itIsNotToldTheSameAgainWhileItWaitsOnItsWay() {
    begin(ROADMAP, 0.5, 0.5);
    send(0, 11.5, 0.5);
    pass(1);
    told.clear();

    pass(5);

    assertThat(told).isEmpty();
  }

  @Test
  void itIsNotRemindedWhileItIsPausedOrStillTurnsToItsGoalsYaw() {
    begin(ROADMAP, 0.5, 0.5);
    coordinator.goal(0, Spot.at(0.5, 0.5, 3), outcome -> {});
    pass(1);
    told.clear();
    for (int step = 0; step < 80; step++) {
      poses.set(0, new Pose(0.5, 0.5, 0.02 * step));
      pass(0.05);
    }
    assertThat(told).isEmpty();

    coordinator.setPaused(true);
    told.clear();
    pass(5);

    assertThat(told).isEmpty();
  }

  @Test
  void aReminderLeavesItTimeToAct() {
    begin(ROADMAP, 0.5, 0.5);
    coordinator.goal(0, Spot.at(0.5, 0.5, 3), outcome -> {});
    pass(1);
    int reminders = 0;

    for (int step = 0; step < 200; step++) {
      told.clear();
      pass(0.05);
      reminders += told.size();
    }

    assertThat(reminders).isEqualTo(5);
  }
}
