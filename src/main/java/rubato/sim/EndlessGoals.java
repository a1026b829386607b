package rubato.sim;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import rubato.execution.Goal;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Spot;

/** Gives each robot a new random goal whenever it has none, until told to stop. */
public final class EndlessGoals implements Simulation.Observer {
  private final SplittableRandom random;
  private final double untilSeconds;
  private long serial;

  public EndlessGoals(long seed, double untilSeconds) {
    this.random = new SplittableRandom(seed);
    this.untilSeconds = untilSeconds;
  }

  @Override
  public void stepped(Simulation simulation) {
    for (int robot = 0;
        robot < simulation.bodies().size() && simulation.seconds() < untilSeconds;
        robot++) {
      if (!simulation.tally().hasGoal(robot)) {
        Roadmap roadmap = simulation.site().roadmap();
        Point place = roadmap.position(random.nextInt(roadmap.placeCount()));
        // A place where another robot means to stay could never be reached.
        if (simulation.coordinator().reports().stream()
            .noneMatch(
                report ->
                    report
                        .destination()
                        .or(() -> report.goal().map(goal -> goal.spot().position()))
                        .equals(Optional.of(place)))) {
          simulation
              .coordinator()
              .goal(robot, new Goal(++serial, new Spot(place, OptionalDouble.empty())));
        }
      }
    }
  }
}
