package rubato.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import rubato.model.roadmap.Clearance;

class RoadmapTest {
  private static final List<Point> SQUARE =
      List.of(new Point(0, 0), new Point(2, 0), new Point(2, 2), new Point(0, 2));

  @Test
  void theTopRowHasTheHighestY() {
    Roadmap roadmap = Roadmap.of(new Grid(List.of(".@", ".."), 0.5));

    assertThat(roadmap.position(0)).isEqualTo(new Point(0.25, 0.75));
    assertThat(roadmap.placeCount()).isEqualTo(3);
    assertThat(roadmap.lanes()).hasSize(4);
  }

  @Test
  void spacingIsTheNearestThatTwoRobotsOnDifferentPlacesCanCome() {
    assertThat(Roadmap.of(SQUARE, List.of(new Lane(0, 1, 2))).spacing()).isEqualTo(2);
    assertThat(Roadmap.of(SQUARE, List.of(new Lane(0, 2, 3))).spacing())
        .isCloseTo(Math.sqrt(2), within(1e-9));
    assertThat(Roadmap.of(SQUARE, List.of(new Lane(0, 2, 3), new Lane(1, 3, 3))).spacing())
        .isZero();
  }

  @Test
  void robotsThatCouldTouchAreRefusedByName() {
    Roadmap roadmap = Roadmap.of(new Grid(List.of(".."), 0.5));
    List<Robot> robots = List.of(new Robot("slim", 0.2, 1, 1), new Robot("wide", 0.21, 1, 1));

    assertThatThrownBy(() -> Clearance.require(roadmap, robots, 0.05))
        .hasMessageContaining("radius of wide is too large")
        .hasMessageContaining("at least 0.52 m");
  }

  @Test
  void oneTightSpotDoesNotSetTheToleranceOfAGraph() {
    List<Point> places = Stream.concat(SQUARE.stream(), Stream.of(new Point(2.3, 0))).toList();
    Roadmap roadmap =
        Roadmap.of(
            places,
            List.of(
                new Lane(0, 1, 2),
                new Lane(1, 2, 2),
                new Lane(2, 3, 2),
                new Lane(3, 0, 2),
                new Lane(1, 4, 0.3)));

    assertThat(Clearance.defaultTolerance(roadmap, List.of(new Robot("r", 0.3, 1, 1))))
        .isCloseTo(0.15, within(1e-9));
  }

  @Test
  void aRobotKeepsToLimitsAndLeavesOutLanesThatAreTooNarrow() {
    Roadmap roadmap =
        Roadmap.of(SQUARE, List.of(new Lane(0, 1, 2, 0.5, 1, 1), new Lane(1, 2, 2, 9, 1, 0.2)));
    MotionGraph slim = MotionGraph.of(roadmap, new Robot("slim", 0.2, 1, Robot.INSTANT_TURNS));
    MotionGraph wide = MotionGraph.of(roadmap, new Robot("wide", 0.3, 1, Robot.INSTANT_TURNS));

    assertThat(slim.duration(slim.lane(0, 1))).isEqualTo(Micros.of(4));
    assertThat(slim.duration(slim.lane(1, 2))).isEqualTo(Micros.of(2));
    assertThat(slim.lane(1, 0)).isEqualTo(-1);
    assertThat(wide.lane(1, 2)).isEqualTo(-1);
  }
}
