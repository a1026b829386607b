package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rubato.execution.Goal;
import rubato.execution.Planning;
import rubato.execution.Site;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.search.PlannerKind;
import rubato.search.Planners;

/** Robots that were pushed or set down almost against each other. For more, set rubato.huddles. */
class HuddleTest {
  /** Every sixth site has one-way lanes, where it is hardest to part. So most seeds are those. */
  static LongStream seeds() {
    long count = Long.getLong("rubato.huddles", 12);
    return LongStream.concat(
        LongStream.range(0, count), LongStream.range(count, 4 * count).map(seed -> 6 * seed + 1));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("long")
  void thoseThatAreThereFromTheStartPartAndReachTheirGoals(long seed) {
    var random = new SplittableRandom(seed).split();
    var site = new SoakSite(seed, random.nextInt(2, 5));

    assertThatAllGetAway(site, simulation(site, huddle(site, random), seed));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("long")
  void thoseThatAreSetDownOneByOnePartAndReachTheirGoals(long seed) {
    var random = new SplittableRandom(seed).split();
    var site = new SoakSite(seed, random.nextInt(2, 5));
    List<Pose> poses = huddle(site, random);
    Simulation simulation = simulation(site, poses.subList(0, 1), seed);

    for (int robot = 1; robot < poses.size(); robot++) {
      simulation.runFor(2);
      Pose pose = poses.get(robot);
      // One that is all but on a place has moved onto it, and may now be in the way.
      if (simulation.bodies().stream().anyMatch(body -> hasMoved(body, poses))) {
        break;
      }
      Simulations.add(simulation, steered(site.entries.get(robot)), pose);
    }

    assertThatAllGetAway(site, simulation);
  }

  @Test
  void twoThatStandAbreastBesideAOneWayLanePart() {
    var site = new SoakSite(1, 2);
    double between = site.entries.stream().mapToDouble(entry -> entry.robot().radius()).sum();
    Point inner = new Point(12.199, 0.831);
    Point outer = inner.moved(2.83, between + 0.01);

    assertThatAllGetAway(
        site, simulation(site, List.of(new Pose(inner, 0), new Pose(outer, 0)), 1));
  }

  private static boolean hasMoved(Body body, List<Pose> poses) {
    return poses.stream()
        .allMatch(pose -> pose.position().distanceTo(body.pose().position()) > 0.005);
  }

  private static Site.Entry steered(Site.Entry entry) {
    return new Site.Entry(entry.robot(), true, Optional.empty());
  }

  private static Simulation simulation(SoakSite site, List<Pose> poses, long seed) {
    return Simulations.of(
        new Site(
            site.roadmap,
            0.15,
            site.entries.stream().limit(poses.size()).map(HuddleTest::steered).toList()),
        poses,
        executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
        Faults.NONE,
        seed);
  }

  private static void assertThatAllGetAway(SoakSite site, Simulation simulation) {
    simulation.runFor(2);
    for (int robot = 0; robot < simulation.bodies().size(); robot++) {
      Point goal = site.poses.get(robot).position();
      Simulations.coordinator(simulation)
          .goal(robot, new Goal(robot + 1, Spot.at(goal.x(), goal.y())));
    }

    simulation.runUntil(() -> simulation.tally().openGoals() == 0, 300);

    assertThat(simulation.contacts().found()).isEmpty();
    assertThat(simulation.tally().reached()).hasSameSizeAs(simulation.bodies());
  }

  /** Each robot is from 1 to 15 cm from one before it, and the first is near a place. */
  private static List<Pose> huddle(SoakSite site, SplittableRandom random) {
    List<Robot> robots = site.entries.stream().map(Site.Entry::robot).toList();
    List<Point> at = new ArrayList<>();
    for (int tries = 1; at.size() < robots.size(); tries++) {
      if (tries % 100 == 0) {
        at.clear();
      }
      double radius = robots.get(at.size()).radius();
      int beside = at.isEmpty() ? -1 : random.nextInt(at.size());
      Point from = beside < 0 ? site.anyPlace() : at.get(beside);
      double metres =
          beside < 0
              ? random.nextDouble(0.4)
              : radius + robots.get(beside).radius() + random.nextDouble(0.01, 0.15);
      Point next = from.moved(random.nextDouble(2 * Math.PI), metres);
      if (site.roadmap.wallDistance(next, 1) > radius + 0.05
          && site.roadmap.isClearOfWalls(from, next, radius)
          && IntStream.range(0, at.size())
              .allMatch(i -> at.get(i).distanceTo(next) > radius + robots.get(i).radius() + 0.01)) {
        at.add(next);
      }
    }
    return at.stream().map(point -> new Pose(point, random.nextDouble(-3, 3))).toList();
  }
}
