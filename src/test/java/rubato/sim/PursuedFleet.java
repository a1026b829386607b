package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import rubato.driving.Driver;
import rubato.execution.Goal;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.Site;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Sketch;
import rubato.model.Spot;
import rubato.model.work.Role;
import rubato.search.PlannerKind;
import rubato.search.Planners;

/** A fleet in which each robot is driven by a {@link Pursuer}. */
abstract class PursuedFleet {
  static final Robot KIND = new Robot("r", 0.15, 0.4, 2, 2).withTolerance(0.25);
  static final Sketch ONE_DOOR =
      new Sketch(8, 7, 0.05)
          .room(0.2, 0.2, 3.6, 6.6)
          .room(4.2, 0.2, 3.6, 6.6)
          .room(3.7, 1.1, 0.6, 0.8);
  static final Sketch TWO_DOORS =
      new Sketch(8, 7, 0.05)
          .room(0.2, 0.2, 3.6, 6.6)
          .room(4.2, 0.2, 3.6, 6.6)
          .room(3.7, 1.1, 0.6, 0.8)
          .room(3.7, 5.1, 0.6, 0.8);
  static final Point DOOR = new Point(4, 1.5);

  final List<Pursuer> servers = new ArrayList<>();
  final List<Point> obstacles = new ArrayList<>();
  final List<String> notes = new ArrayList<>();
  final List<Spot> goals = new ArrayList<>();
  Robot kind = KIND;
  double body = KIND.radius();
  Simulation simulation;

  Robot robot(int number) {
    return new Robot("r" + number, KIND.radius(), kind.speed(), 0.5, KIND.acceleration())
        .withTolerance(KIND.tolerance());
  }

  /** Takes a start and a goal for each robot. */
  void start(Sketch floor, Spot... ends) {
    start(floor.fittedTo(KIND), ends);
  }

  void start(Roadmap roadmap, Spot... ends) {
    List<Site.Entry> entries = new ArrayList<>();
    List<Pose> poses = new ArrayList<>();
    for (int i = 0; i < ends.length / 2; i++) {
      servers.add(new Pursuer(kind));
      entries.add(
          new Site.Entry(
              robot(i), new Driver.Pointing(servers.get(i)), Optional.empty(), body, Role.NONE));
      poses.add(new Pose(ends[2 * i].position(), ends[2 * i].yaw().orElse(0)));
      goals.add(ends[2 * i + 1]);
    }
    simulation =
        Simulations.of(
            new Site(roadmap, 0.15, entries),
            poses,
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            Faults.NONE,
            0);
    simulation.observe(
        new Watcher() {
          @Override
          public void stepped(Simulation running) {
            for (int i = 0; i < servers.size(); i++) {
              servers
                  .get(i)
                  .step(
                      running.seconds(),
                      running.bodies().get(i),
                      at -> roadmap.wallDistance(at, 1),
                      obstacles);
            }
          }

          @Override
          public void note(Note note) {
            notes.add(Math.round(simulation.seconds()) + " " + note.text());
          }
        });
    IntStream.range(0, goals.size())
        .forEach(i -> Simulations.coordinator(simulation).goal(i, new Goal(i + 1, goals.get(i))));
  }

  void finish(double seconds) {
    boolean rests = simulation.runToRest(seconds);
    String story = String.join("\n", notes) + "\n" + Simulations.coordinator(simulation).reports();
    assertThat(simulation.contacts().found()).as(story).isEmpty();
    assertThat(rests).as(story).isTrue();
    assertThat(simulation.tally().reached()).as(story).hasSameSizeAs(goals);
  }

  double miss(int robot) {
    return simulation.bodies().get(robot).pose().position().distanceTo(goals.get(robot).position());
  }

  long notesWith(String words) {
    return notes.stream().filter(note -> note.contains(words)).count();
  }

  List<Double> waits() {
    List<Double> times = servers.get(0).sentAt;
    return IntStream.range(1, times.size()).mapToObj(i -> times.get(i) - times.get(i - 1)).toList();
  }
}
