package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rubato.execution.Goal;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Site;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Plan;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Task;
import rubato.model.Waypoint;
import rubato.model.motion.Handling;
import rubato.model.motion.Leg;
import rubato.model.motion.Way;
import rubato.model.roadmap.Clearance;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.trajectory.Controller;
import rubato.trajectory.Trajectory;

/** Seeded runs with every kind of fault. Set rubato.soak for more, and rubato.soakFrom to skip. */
@Tag("long")
class SoakTest {
  private static final double SECONDS_OF_GOALS = 40;

  private static final List<List<String>> MAPS =
      List.of(
          """
          ...#########...
          ...............
          ...#####.###...
          #.######.####.#
          #.######.####.#
          ...#####.###...
          ...............
          ...#########...
          """
              .lines()
              .toList(),
          """
          .....#.....#.....
          .....#...........
          ...........#.....
          .....#.....#.....
          ##.#####.#####.##
          .....#.....#.....
          ...........#.....
          .....#...........
          .....#.....#.....
          """
              .lines()
              .toList(),
          IntStream.range(0, 17)
              .mapToObj(
                  row ->
                      row % 2 == 0 && row > 0 && row < 16
                          ? "..." + "####.".repeat(4) + ".."
                          : ".".repeat(25))
              .toList());

  private static final int[] MOST_ROBOTS = {10, 20, 50};

  private record Setup(Site site, List<Pose> poses, Faults faults) {
    static Setup of(long seed) {
      var random = new SplittableRandom(seed);
      int map = (int) (seed % 3);
      Roadmap roadmap = Roadmap.of(new Grid(MAPS.get(map), 0.6));
      int count = random.nextInt(4, MOST_ROBOTS[map] + 1);
      List<Robot> robots =
          IntStream.range(0, count)
              .mapToObj(
                  i ->
                      new Robot(
                          "r" + i,
                          random.nextDouble(0.1, 0.17),
                          random.nextDouble(0.25, 0.9),
                          random.nextInt(5) == 0 ? Robot.INSTANT_TURNS : random.nextDouble(1, 2.5)))
              .toList();
      List<Pose> poses =
          random.ints(0, roadmap.placeCount()).distinct().limit(count).boxed().toList().stream()
              .map(place -> new Pose(roadmap.position(place), random.nextDouble(-3, 3)))
              .toList();
      var faults =
          new Faults(
              random.nextDouble(6),
              random.nextDouble(0.6),
              random.nextDouble(0.4),
              random.nextDouble(1),
              random.nextDouble(0.008),
              Simulation.STEP * random.nextInt(3),
              random.nextDouble(0.2));
      return new Setup(
          Site.of(roadmap, Clearance.toleranceFor(roadmap, robots), robots), poses, faults);
    }
  }

  static LongStream seeds() {
    long first = Long.getLong("rubato.soakFrom", 0);
    return LongStream.range(first, first + Long.getLong("rubato.soak", 18));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noContactNoDeadlockAndEveryGoalIsReached(long seed) {
    Setup setup = Setup.of(seed);
    var simulation =
        Simulations.of(
            setup.site,
            setup.poses,
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            setup.faults,
            seed);
    List<String> log = new ArrayList<>();
    simulation.observe(new EndlessGoals(seed, SECONDS_OF_GOALS));
    simulation.observe(
        new Watcher() {
          @Override
          public void note(Note note) {
            log.add(Numbers.brief(simulation.seconds()) + " " + note.text());
          }
        });

    simulation.runUntil(() -> !simulation.contacts().found().isEmpty(), SECONDS_OF_GOALS);
    Supplier<String> story =
        () ->
            "seed "
                + seed
                + " at "
                + simulation.seconds()
                + " s, "
                + setup.faults
                + "\n"
                + String.join("\n", log.subList(Math.max(0, log.size() - 14), log.size()))
                + "\n"
                + Simulations.coordinator(simulation).reports().stream()
                    .filter(report -> report.status() != RobotReport.Status.IDLE)
                    .limit(8)
                    .map(String::valueOf)
                    .collect(Collectors.joining("\n"));
    assertThat(simulation.contacts().found()).as(story).isEmpty();
    simulation.endMishaps();
    boolean cameToRest = simulation.runToRest(900);

    assertThat(simulation.contacts().found()).as(story).isEmpty();
    assertThat(cameToRest).as(story).isTrue();
    assertThat(simulation.tally().endings())
        .as(story)
        .hasSizeGreaterThanOrEqualTo(setup.poses.size())
        .allMatch(ending -> ending.end() == Goal.End.REACHED);
    assertThat(log).noneMatch(line -> line.contains("internal error"));
  }

  /** The same robots, faults and check, with each lane released when the plan's clock says so. */
  @Test
  void withThePassingOrderOffTheCheckFindsContacts() {
    long runsWithContact =
        LongStream.range(0, 9)
            .filter(seed -> !driveByTheClock(Setup.of(seed), seed).isEmpty())
            .count();

    assertThat(runsWithContact).isGreaterThanOrEqualTo(5);
  }

  private static List<String> driveByTheClock(Setup setup, long seed) {
    Roadmap roadmap = setup.site.roadmap();
    int count = setup.poses.size();
    List<Body> bodies =
        IntStream.range(0, count)
            .mapToObj(i -> new Body(setup.site.entries().get(i).robot(), setup.poses.get(i)))
            .toList();
    var problem =
        new Problem(
            IntStream.range(0, count)
                .mapToObj(
                    i ->
                        Task.of(
                            roadmap,
                            bodies.get(i).robot(),
                            new Spot(
                                setup.poses.get(i).position(),
                                OptionalDouble.of(setup.poses.get(i).yaw())),
                            new Spot(
                                setup.poses.get((i + 1) % count).position(),
                                OptionalDouble.empty())))
                .toList());
    Plan plan =
        Planners.create(PlannerKind.AUTO).plan(problem, Limits.none()).found().orElseThrow();
    List<Deque<Waypoint>> ahead =
        Trajectory.of(problem, plan).stream()
            .<Deque<Waypoint>>map(trajectory -> new ArrayDeque<>(trajectory.waypoints()))
            .toList();
    List<Way> ways = bodies.stream().map(body -> new Way(Handling.of(body.robot(), 0.25))).toList();
    List<Controller> controllers = ways.stream().map(Controller::new).toList();
    var mishaps = new Mishaps(roadmap, bodies, new SplittableRandom(seed), text -> {});
    var contacts = new Contacts(roadmap, bodies);
    for (double time = 0; time < Micros.toSeconds(plan.makespan()); time += Simulation.STEP) {
      mishaps.step(
          time,
          Simulation.STEP,
          new Faults(setup.faults.delays(), setup.faults.stalls(), 0, 0, 0, 0, 0));
      for (int i = 0; i < count; i++) {
        while (ahead.get(i).size() > 1 && ahead.get(i).element().time() <= Micros.of(time)) {
          ways.get(i)
              .extend(
                  new Leg(
                      ahead.get(i).remove().pose().position(),
                      ahead.get(i).element().pose().position(),
                      bodies.get(i).robot().speed(),
                      setup.site.tolerance()));
        }
        bodies
            .get(i)
            .command(
                controllers
                    .get(i)
                    .command(bodies.get(i).pose(), bodies.get(i).velocity(), Simulation.STEP));
        bodies.get(i).step(Simulation.STEP);
      }
      contacts.check();
    }
    return contacts.found().stream().filter(contact -> !contact.endsWith("wall")).toList();
  }
}
