package rubato.trajectory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;
import rubato.model.motion.Way;
import rubato.sim.Body;

class ControllerTest {
  @Property(seed = "2", tries = 150)
  void staysOnItsLanesAndStopsAtTheEndEvenIfCommandsCease(@ForAll long seed) {
    var random = new Random(seed);
    var robot =
        new Robot(
            "r",
            0.15,
            random.nextDouble(0.05, 1.5),
            random.nextDouble(0.5, 3),
            random.nextDouble(0.4, 2));
    List<Point> path =
        List.of(
            new Point(0, 0),
            new Point(0.6, 0),
            new Point(1.2, 0),
            new Point(1.2, 0.6),
            new Point(1.2, 0),
            new Point(2, -0.5));
    var way = new Way(Handling.of(robot, Body.COMMAND_TIMEOUT + 0.05));
    var controller = new Controller(way);
    IntStream.range(1, path.size())
        .forEach(i -> way.extend(new Leg(path.get(i - 1), path.get(i), robot.speed(), 0.1)));
    var body = new Body(robot, new Pose(0, 0, random.nextDouble(-3, 3)));
    int lastCommand = random.nextBoolean() ? 4000 : random.nextInt(200);

    for (int step = 0; step < 4000; step++) {
      if (step < lastCommand) {
        body.command(controller.command(body.pose(), body.velocity(), 0.05));
      }
      body.step(0.05);
      Point at = body.pose().position();
      assertThat(
              IntStream.range(1, path.size())
                  .mapToDouble(i -> at.distanceToSegment(path.get(i - 1), path.get(i)))
                  .min()
                  .orElseThrow())
          .isLessThan(0.1);
    }

    if (lastCommand == 4000) {
      assertThat(body.pose().position().distanceTo(new Point(2, -0.5))).isLessThan(0.04);
    }
  }
}
