package rubato.sim;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import rubato.execution.RobotReport;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;
import rubato.site.Answer;
import rubato.site.Request;

/** Gives each robot a new random goal whenever it has none, until told to stop. */
public final class EndlessGoals implements Simulation.Observer {
  /** Seconds for which a robot with too little charge for a goal gets no other. */
  private static final double TO_CHARGE = 60;

  private final Map<Integer, Double> restUntil = new HashMap<>();
  private final SplittableRandom random;
  private final double untilSeconds;
  private final Map<Integer, int[]> choices = new HashMap<>();

  public EndlessGoals(long seed, double untilSeconds) {
    this.random = new SplittableRandom(seed);
    this.untilSeconds = untilSeconds;
  }

  @Override
  public void stepped(Simulation simulation) {
    Roadmap roadmap = simulation.site().roadmap().withTolerance(simulation.site().tolerance());
    HoldIndex<Integer> taken = null;
    for (int robot = 0;
        robot < simulation.bodies().size() && simulation.seconds() < untilSeconds;
        robot++) {
      if (!simulation.tally().hasGoal(robot)
          && simulation.seconds() >= restUntil.getOrDefault(robot, 0.0)) {
        int index = robot;
        Body body = simulation.bodies().get(robot);
        int[] places = choices.computeIfAbsent(robot, unused -> placesFor(roadmap, body));
        int place = places[random.nextInt(places.length)];
        Hold wanted = roadmap.hold(body.robot(), place, place);
        taken = taken == null ? taken(simulation, roadmap) : taken;
        if (taken.overlapping(wanted).isEmpty() && wanted.radiusAbout(body.pose().position()) < 0) {
          taken.add(wanted, robot);
          simulation
              .service()
              .ask(
                  new Request.SendGoal(
                      body.robot().name(),
                      simulation
                          .service()
                          .newGoal(new Spot(roadmap.position(place), OptionalDouble.empty()))),
                  "simulation",
                  answer -> {
                    if (answer instanceof Answer.Refused
                        && simulation.service().roleOf(index).battery().isPresent()) {
                      restUntil.put(index, simulation.seconds() + TO_CHARGE);
                    }
                  });
        }
      }
    }
  }

  /** The places that a robot can get to from where it is. */
  private static int[] placesFor(Roadmap roadmap, Body body) {
    int nearest = roadmap.nearestPlace(body.pose().position(), body.robot());
    return MotionGraph.of(roadmap, body.robot()).reachableFrom(nearest).stream().toArray();
  }

  /** Floor where a robot means to stay could never be reached. */
  private static HoldIndex<Integer> taken(Simulation simulation, Roadmap roadmap) {
    var taken = new HoldIndex<Integer>();
    List<RobotReport> reports = simulation.service().robots();
    for (int index = 0; index < reports.size(); index++) {
      RobotReport report = reports.get(index);
      Robot robot = simulation.bodies().get(index).robot();
      int owner = index;
      report
          .destination()
          .or(() -> report.goal().map(goal -> goal.spot().position()))
          .flatMap(at -> Berth.find(roadmap, robot, at, Berth.usualReach(roadmap, robot)))
          .ifPresent(berth -> taken.add(berth.hold(), owner));
    }
    return taken;
  }
}
