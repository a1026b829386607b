package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.execution.Goal;
import rubato.execution.Planning;
import rubato.execution.Site;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.search.PlannerKind;
import rubato.search.Planners;

/** Lanes of 8 m, on which a robot can be far from any place. */
class RouteGraphTest {
  private static final List<Point> PLACES =
      List.of(
          new Point(0, 0),
          new Point(8, 0),
          new Point(-2, 0),
          new Point(10, 0),
          new Point(0, 2),
          new Point(8, 2));

  private static Simulation simulation(boolean twoWay, Pose... poses) {
    List<Lane> lanes = new ArrayList<>(List.of(new Lane(0, 1, 8, 0.4, 1, 1)));
    for (int[] ends :
        new int[][] {
          {0, 2},
          {2, 0},
          {1, 3},
          {3, 1},
          {0, 4},
          {4, 0},
          {1, 5},
          {5, 1},
          twoWay ? new int[] {1, 0} : new int[] {5, 4}
        }) {
      lanes.add(new Lane(ends[0], ends[1], PLACES.get(ends[0]).distanceTo(PLACES.get(ends[1]))));
    }
    List<Robot> robots =
        IntStream.range(0, poses.length).mapToObj(i -> new Robot("r" + i, 0.2, 1, 2)).toList();
    return Simulations.of(
        Site.of(Roadmap.of(PLACES, lanes), 0.15, robots),
        List.of(poses),
        executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
        Faults.NONE,
        1);
  }

  @Test
  void aRobotHalfwayAlongAOneWayLaneJoinsForwardsAndWithinItsLimit() {
    Simulation simulation = simulation(false, new Pose(1.2, 0.2, 0));
    Body body = simulation.bodies().get(0);
    Simulations.coordinator(simulation).goal(0, new Goal(1, Spot.at(8, 0)));

    assertThat(
            simulation.runUntil(
                () -> body.velocity().linear() > 0.401 || body.pose().position().x() < 1.19, 40))
        .isFalse();

    assertThat(body.pose().position().distanceTo(PLACES.get(1))).isLessThan(0.08);
  }

  @Test
  void aRobotThatIsParkedOnAStraysOnlyWayInMakesRoomAndReturns() {
    Simulation simulation =
        simulation(true, new Pose(3, 0.1, 0), new Pose(0, 0, 0), new Pose(8, 0, 0));
    Simulations.coordinator(simulation).goal(0, new Goal(1, Spot.at(10, 0)));

    assertThat(simulation.runToRest(200))
        .as(() -> Simulations.coordinator(simulation).reports().toString())
        .isTrue();

    assertThat(simulation.tally().reached()).hasSize(1);
    assertThat(simulation.contacts().found()).isEmpty();
    assertThat(simulation.bodies().get(1).pose().position().distanceTo(PLACES.get(0)))
        .isLessThan(0.08);
  }

  @Test
  void twoRobotsThatStandAbreastOnAndBesideAOneWayLaneBothGetAway() {
    var builder = new RoadmapBuilder();
    builder.place(new Point(0, 0), Set.of());
    builder.place(new Point(8, 0), Set.of());
    builder.place(new Point(8, 2), Set.of());
    builder.place(new Point(8, -2), Set.of());
    builder.lane(new Lane(0, 1, 8), Set.of());
    builder.lane(new Lane(1, 2, 2), Set.of());
    builder.lane(new Lane(1, 3, 2), Set.of());
    List<Robot> robots = List.of(new Robot("on", 0.15, 1, 2), new Robot("beside", 0.15, 1, 2));
    Roadmap oneWay = builder.dividedGraph(0.8, null, robots);
    List<Point> wedged = new ArrayList<>();

    for (double ahead : new double[] {-0.3, 0, 0.3, 0.55}) {
      for (double aside : new double[] {0.34, 0.55}) {

        var simulation =
            Simulations.of(
                Site.of(oneWay, 0.15, robots),
                List.of(new Pose(2.4, 0, 0), new Pose(2.4 + ahead, aside, 0)),
                executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
                Faults.NONE,
                1);
        Simulations.coordinator(simulation).goal(0, new Goal(1, Spot.at(8, 2)));
        Simulations.coordinator(simulation).goal(1, new Goal(2, Spot.at(8, -2)));
        if (!simulation.runUntil(() -> simulation.tally().reached().size() == 2, 60)) {
          wedged.add(new Point(ahead, aside));
        }
        assertThat(simulation.contacts().found()).isEmpty();
      }
    }
    assertThat(wedged).isEmpty();
  }

  @Test
  void aRobotThatIsPushedBesideOneInADeadEndLetsItOut() {
    var builder = new RoadmapBuilder();
    List.of(new Point(0, 0), new Point(4, 0), new Point(4, 2), new Point(4, -2))
        .forEach(at -> builder.place(at, Set.of()));
    for (int end : new int[] {0, 2, 3}) {
      builder.lane(new Lane(1, end, end == 0 ? 4 : 2), Set.of());
      builder.lane(new Lane(end, 1, end == 0 ? 4 : 2), Set.of());
    }
    List<Robot> robots = List.of(new Robot("in", 0.15, 1, 2), new Robot("beside", 0.15, 1, 2));
    var simulation =
        Simulations.of(
            Site.of(builder.dividedGraph(0.8, null, robots), 0.2, robots),
            List.of(new Pose(0, 0, 0), new Pose(0.38, 0.65, 0)),
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            Faults.NONE,
            1);
    Simulations.coordinator(simulation).goal(0, new Goal(1, Spot.at(4, 2)));
    Simulations.coordinator(simulation).goal(1, new Goal(2, Spot.at(4, -2)));

    assertThat(simulation.runUntil(() -> simulation.tally().reached().size() == 2, 60)).isTrue();
    assertThat(simulation.contacts().found()).isEmpty();
  }
}
