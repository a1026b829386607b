package rubato.execution.goals;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.RoadmapBuilder;
import rubato.model.Robot;

class WaysTest {
  private static final Robot ROBOT = new Robot("r", 0.2, 1, 2);

  @Test
  void aSpotBelongsToAPlaceOnItsOwnSideOfAWall() {
    // A thin wall at x = 2 has a lane close behind it, and one further off before it.
    var walls = new Grid(Collections.nCopies(40, ".".repeat(20) + "#" + ".".repeat(19)), 0.1);
    var builder = new RoadmapBuilder();
    for (double x : new double[] {0.8, 2.4}) {
      builder.lane(
          new Lane(builder.place(new Point(x, 2), 0, 1), builder.place(new Point(x, 3), 0, 1), 1),
          Set.of());
    }
    Roadmap roadmap = builder.fitted(Roadmap.of(walls).terrain().orElseThrow());

    int place = new Ways(roadmap, ROBOT).placeAt(new Point(1.7, 2));

    assertThat(roadmap.position(place)).isEqualTo(new Point(0.8, 2));
  }

  @Test
  void aWayKeepsToOneWayLanesAndOffClosedOnes() {
    List<Lane> lanes =
        IntStream.range(0, 3).mapToObj(from -> new Lane(from, (from + 1) % 3, 3 + from)).toList();
    var ways =
        new Ways(
            Roadmap.of(List.of(new Point(0, 0), new Point(3, 0), new Point(3, 4)), lanes), ROBOT);
    assertThat(List.of(ways.metres(0, 1), ways.metres(1, 0))).containsExactly(3.0, 9.0);

    ways.without(List.of(lanes.get(2)));

    assertThat(ways.metres(1, 0)).isInfinite();
  }
}
