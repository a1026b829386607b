package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Spot;

/** A robot's own controller keeps the limits of a graph. */
class SpeedLimitTest extends PursuedFleet {
  private static final double ANY = Double.POSITIVE_INFINITY;

  @ParameterizedTest
  @CsvSource({"0.1, 1, false", "Infinity, 0.4, false", "0.1, 1, true"})
  void itIsSlowOnTheLimitedLaneAndOnlyThere(double limit, double share, boolean losesItsLink) {
    var slow = new Lane(1, 2, 2, limit, share, ANY);
    start(
        Roadmap.of(
            DoubleStream.of(0, 4, 6, 8, 12).mapToObj(x -> new Point(x, 0)).toList(),
            List.of(new Lane(0, 1, 4), slow, new Lane(2, 3, 2), new Lane(3, 4, 4))),
        Spot.at(0, 0),
        Spot.at(12, 0));
    double[] fastest = new double[2];
    simulation.observe(
        Simulation.Observer.ofSteps(
            () -> {
              Body body = simulation.bodies().get(0);
              double x = body.pose().position().x();
              servers.get(0).offline = losesItsLink && x > 3.5 && x < 5;
              int lane = x > 4 && x < 5.9 ? 0 : 1;
              fastest[lane] = x > 4 ? Math.max(fastest[lane], body.velocity().linear()) : 0;
            }));

    finish(200);

    assertThat(fastest[0]).isCloseTo(slow.speedOf(kind), within(0.005));
    assertThat(fastest[1]).isCloseTo(kind.speed(), within(0.02));
  }
}
