package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.Site;
import rubato.model.MotionModel;
import rubato.model.Numbers;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Sketch;
import rubato.model.Spot;
import rubato.model.Trip;
import rubato.model.Velocity;
import rubato.model.motion.DrivenTimes;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** One plan, driven to its end in the simulator, with all that was seen on the way. */
final class Drive implements Watcher {
  /** A trajectory as it was sent, and how the robot really moved then. */
  record Sent(int robot, Trajectory trajectory, Pose pose, Velocity own) {}

  final Simulation simulation;
  final List<Trip> trips;
  final DrivenTimes planned;
  final List<String> notes = new ArrayList<>();
  final List<Sent> sent = new ArrayList<>();
  final List<List<Point>> paths = new ArrayList<>();
  final List<List<Twist>> velocities = new ArrayList<>();

  Drive(Roadmap roadmap, List<Trip> trips, Faults faults, boolean steered, long seed) {
    this.trips = trips;
    var problem = new Problem(Trip.tasks(roadmap, trips, MotionModel.DRIVEN, Assertions::fail));
    Plan plan =
        Planners.create(PlannerKind.AUTO).plan(problem, Limits.none()).found().orElseThrow();
    List<Pose> starts =
        trips.stream()
            .map(trip -> new Pose(trip.start().position(), trip.start().yaw().orElse(0)))
            .toList();
    planned = DrivenTimes.of(problem, plan, starts, robot -> steered);
    simulation =
        Simulations.of(
            new Site(
                roadmap,
                roadmap.tolerance(),
                trips.stream()
                    .map(trip -> new Site.Entry(trip.robot(), steered, Optional.empty()))
                    .toList()),
            starts,
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            faults,
            seed);
    trips.forEach(trip -> paths.add(new ArrayList<>()));
    trips.forEach(trip -> velocities.add(new ArrayList<>()));
    simulation.observe(this);
    simulation.begin(problem, plan);
  }

  static Drive finished(Roadmap roadmap, List<Trip> trips, Faults faults) {
    return new Drive(roadmap, trips, faults, true, 0).finish();
  }

  /** Random trips on a floor, with 0.15 m to spare at each end. */
  static List<Trip> trips(Sketch floor, List<Robot> robots, long seed) {
    var random = new SplittableRandom(seed);
    double widest = robots.stream().mapToDouble(Robot::radius).max().orElseThrow();
    List<Point> roomy = floor.largestPart(widest + 0.15);
    List<Point> ends = new ArrayList<>();
    while (ends.size() < 2 * robots.size()) {
      Point at = roomy.get(random.nextInt(roomy.size()));
      if (ends.stream().allMatch(other -> other.distanceTo(at) > 2 * widest + 0.6)) {
        ends.add(at);
      }
    }
    return IntStream.range(0, robots.size())
        .mapToObj(
            i ->
                new Trip(
                    robots.get(i),
                    new Spot(ends.get(2 * i), OptionalDouble.of(random.nextDouble(-3, 3))),
                    new Spot(
                        ends.get(2 * i + 1),
                        i % 2 == 0
                            ? OptionalDouble.empty()
                            : OptionalDouble.of(random.nextDouble(-3, 3)))))
        .toList();
  }

  Drive finish() {
    boolean rests = simulation.runToRest(100 + 5 * planned.makespan());
    assertThat(simulation.contacts().found()).as(this::story).isEmpty();
    assertThat(rests).as(this::story).isTrue();
    assertThat(simulation.tally().reached()).as(this::story).hasSameSizeAs(trips);
    return this;
  }

  String story() {
    return String.join("\n", notes.subList(Math.max(0, notes.size() - 20), notes.size()))
        + "\n"
        + Simulations.coordinator(simulation).reports();
  }

  /** When a robot last moved. */
  double arrival(int robot) {
    List<Twist> own = velocities.get(robot);
    return Simulation.STEP
        * IntStream.range(0, own.size()).filter(step -> !own.get(step).isStop()).max().orElse(0);
  }

  double cost() {
    return IntStream.range(0, trips.size()).mapToDouble(this::arrival).sum();
  }

  double worstMiss() {
    return IntStream.range(0, trips.size())
        .mapToDouble(
            robot ->
                simulation
                    .bodies()
                    .get(robot)
                    .pose()
                    .position()
                    .distanceTo(trips.get(robot).goal().position()))
        .max()
        .orElseThrow();
  }

  @Override
  public void stepped(Simulation running) {
    for (int robot = 0; robot < trips.size(); robot++) {
      paths.get(robot).add(running.bodies().get(robot).pose().position());
      velocities.get(robot).add(running.bodies().get(robot).velocity());
    }
  }

  @Override
  public void released(int robot, Trajectory trajectory) {
    Body body = simulation.bodies().get(robot);
    sent.add(new Sent(robot, trajectory, body.pose(), body.ownVelocity()));
  }

  @Override
  public void note(Note note) {
    notes.add(Numbers.brief(simulation.seconds()) + " " + note.text());
  }
}
