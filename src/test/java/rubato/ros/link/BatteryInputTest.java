package rubato.ros.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import rubato.ros.msg.Sensors;

class BatteryInputTest {
  private final BatteryInput input = new BatteryInput();

  private OptionalDouble share(double charge, double capacity, double percentage, boolean present) {
    return input.share(new Sensors.BatteryState(charge, capacity, percentage, present));
  }

  @Test
  void aDriverThatHasSentPerCentsIsNotFullAtOnePerCent() {
    assertThat(share(0, 0, 1, true)).hasValue(1);
    assertThat(share(0, 0, 50, true)).hasValue(0.5);
    assertThat(share(0, 0, 1, true)).hasValue(0.01);
  }

  @Test
  void withoutAPercentageItTakesTheChargeOrNothing() {
    assertThat(share(1, 4, Double.NaN, true)).hasValue(0.25);
    assertThat(share(Double.NaN, Double.NaN, Double.NaN, true)).isEmpty();
    assertThat(share(0, 0, 0, false)).isEmpty();
    assertThat(share(0, 0, 0, true)).hasValue(0);
  }
}
