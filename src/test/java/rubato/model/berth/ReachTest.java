package rubato.model.berth;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.work.Load;

class ReachTest {
  /** Places 0 and 1 lead to each other, and so do 2 and 3. One lane leads from 1 to 2. */
  private static final Roadmap ONE_WAY =
      Roadmap.of(
          IntStream.range(0, 4).mapToObj(x -> new Point(4 * x, 0)).toList(),
          List.of(
              new Lane(0, 1, 4),
              new Lane(1, 0, 4),
              new Lane(1, 2, 4),
              new Lane(2, 3, 4),
              new Lane(3, 2, 4)));

  private final Reach reach = new Reach(ONE_WAY, new Robot("r", 0.2, 1, 2), Load.NONE);

  private int firstGap(double... xs) {
    Reach.Front front = Reach.Front.of(List.of(new Point(xs[0], 0)));
    for (int i = 1; i < xs.length; i++) {
      front = reach.onward(front, List.of(new Point(xs[i], 0)));
      if (front.isEmpty()) {
        return i;
      }
    }
    return -1;
  }

  @Test
  void whatIsKnownOfOnePartIsNotTakenForAnother() {
    assertThat(firstGap(12, 8, 12)).isEqualTo(-1);
    assertThat(firstGap(4, 0, 12)).isEqualTo(-1);
    assertThat(firstGap(0, 8, 4)).isEqualTo(2);
  }

  @Test
  void itAdmitsOnlyPointsThatCanBeGoals() {
    assertThat(DoubleStream.of(0, 5, 13, 14, 1e300, Double.NaN).mapToObj(x -> new Point(x, 0)))
        .map(reach::admits)
        .containsExactly(true, true, true, false, false, false);
  }

  @Test
  void pointsOnAOneWayLaneCountWhereTheyAreAndNotAtTheNearestPlace() {
    assertThat(firstGap(1, 4.5, 5, 7.5, 9)).isEqualTo(-1);
    assertThat(firstGap(5, 4.5)).isEqualTo(1);
    assertThat(firstGap(4.5, 4)).isEqualTo(1);
    assertThat(firstGap(8, 7.5)).isEqualTo(1);
  }
}
