package rubato.ros.client.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.ros.msg.Std;

class RosArgumentsTest {
  private static RosArguments of(String line) {
    return new RosArguments("rubato", List.of(line.split(" ")));
  }

  @Test
  void namesAreExpandedAndRemappedAsRclDoes() {
    RosArguments arguments =
        of(
            "--ros-args -r __ns:=/hall -r other:__node:=no -r __node:=boss -- --ros-args -r"
                + " odom:=/first -r odom:=/second -r ~/state:=status -r other:/a:=/b");

    assertThat(
            Stream.of("~/goal", "odom", "/hall/odom", "~/state", "/a", "cmd")
                .map(arguments::resolve))
        .containsExactly("/hall/boss/goal", "/first", "/first", "/hall/status", "/a", "/hall/cmd");
  }

  @Test
  void laterParametersWinAndQuotesGo() {
    assertThat(of("--ros-args -p a:=1 --param a:=2 -p other:b:=3 -p rubato:c:='x:=y'").parameters())
        .isEqualTo(Map.of("a", "2", "c", "x:=y"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fleet.yaml",
        "--ros-args --bogus",
        "--ros-args -p",
        "--ros-args -r a=b",
        "--ros-args -r __ns:=hall",
        "--ros-args -r __node:=9"
      })
  void mistakesAreRefused(String line) {
    assertThatThrownBy(() -> of(line)).isInstanceOf(BadInputException.class);
  }

  @Test
  void steadyTimeIgnoresTheFirstClockMessageAndJumpsBack() {
    var clock = new RosClock(true);
    IntStream.of(500, 502, 10, 11)
        .forEach(second -> clock.set(new Std.Clock(new Std.Time(second, 0))));

    assertThat(List.of(clock.now(), clock.steady())).containsExactly(Micros.of(11), Micros.of(3));
  }
}
