package rubato.ros.nav2;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.driving.PathServer;
import rubato.format.fleet.Drive;
import rubato.model.Robot;
import rubato.ros.msg.Nav;
import rubato.ros.msg.RclInterfaces;

class SetupTest {
  private static final Robot ROBOT = new Robot("r", 0.2, 1, 2);

  /** Each line is a name and a value, which is a number, a flag, a list with commas or a text. */
  private static Setup setup(String lines, Drive.Nav2 named) {
    return new Setup(
        new RemoteParameters.Values(
            lines
                .lines()
                .map(line -> line.split(" "))
                .filter(words -> Setup.needs(words[0]))
                .collect(Collectors.toMap(words -> words[0], words -> value(words[1])))),
        named,
        ROBOT);
  }

  private static RclInterfaces.Value value(String text) {
    if (text.contains(",")) {
      return new RclInterfaces.Value(9, false, 0, 0, "", List.of(text.split(",")));
    }
    return text.matches("[\\d.]+")
        ? RclInterfaces.Value.of(Double.parseDouble(text))
        : text.equals("false") ? RclInterfaces.Value.of(false) : RclInterfaces.Value.of(text);
  }

  @Test
  void behindAShimDwbGetsTheTightestCheckerThatItCanSatisfy() {
    Setup setup =
        setup(
            """
            controller_plugins Other,Shim
            Other.plugin own::Controller
            Shim.plugin nav2_rotation_shim_controller::RotationShimController
            Shim.primary_controller dwb_core::DWBLocalPlanner
            Shim.max_vel_x 0.3
            Shim.max_speed_xy 0.26
            Shim.xy_goal_tolerance 0.2
            goal_checker_plugins precise,position,rough,general
            precise.xy_goal_tolerance 0.1
            precise.yaw_goal_tolerance 0.1
            position.xy_goal_tolerance 0.2
            rough.xy_goal_tolerance 0.5
            rough.yaw_goal_tolerance 0.25
            general.xy_goal_tolerance 0.25
            general.yaw_goal_tolerance 0.25
            """,
            Drive.Nav2.ANY);

    assertThat(setup.summary())
        .startsWith(
            "controller Shim (DWB) at up to 0.26 m/s, and goal checker general, which finishes 0.25"
                + " m early")
        .contains(
            "unless drive.controller names another", "unless drive.goal_checker names another");
    assertThat(setup.finishKeys())
        .isEqualTo("general.xy_goal_tolerance and Shim.xy_goal_tolerance");
  }

  @Test
  void namesFromTheFileAreUsedAndThoseThatAreMissingAreNamed() {
    Setup setup =
        setup(
            """
            controller_plugins A,B
            B.plugin nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController
            B.max_linear_vel 0.7
            B.use_rotate_to_heading false
            progress_checker_plugins slow,quick
            """,
            new Drive.Nav2("", "B", "", "patient"));

    assertThat(setup.habits().speed()).isEqualTo(0.7);
    assertThat(setup.habits().turns()).isFalse();
    assertThat(setup.turnAdvice()).isEqualTo("set B.use_rotate_to_heading to true");
    assertThat(setup.faults())
        .containsExactly(
            "has no progress checker 'patient'; set drive.progress_checker to one of slow, quick");
  }

  @Test
  void aServerThatDoesNotTellGetsEmptyNamesAndNoPathBeyondItsStop() {
    Setup setup = setup("", Drive.Nav2.ANY);

    assertThat(setup.habits().finish()).isZero();
    assertThat(setup.goal(null)).isEqualTo(new Nav.FollowPath(null, "", "", "", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "0, ABORTED, only its log says why",
    "100, FAILED, drive.goal_checker",
    "101, FAILED, drive.controller",
    "102, FAILED, start localisation",
    "103, FAILED, agree on where",
    "104, OBSTRUCTED, clear the way",
    "105, OBSTRUCTED, emergency stop",
    "106, OBSTRUCTED, clear the way",
    "107, FAILED, sensors",
    "999, FAILED, error 999"
  })
  void eachErrorHasItsOwnFixAndOnlySomeCloseALane(int code, PathServer.State state, String fix) {
    Failure failure = Failure.of(new Nav.FollowPathResult(code, null));

    assertThat(failure.text()).contains(fix);
    assertThat(failure.state()).isEqualTo(state);
  }
}
