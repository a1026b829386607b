package rubato.search.rolling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Route;
import rubato.search.Limits;
import rubato.search.core.Budget;

class CrushTest {
  private static final Roadmap AISLES =
      Roadmap.of(new Grid(List.of(".".repeat(20), "#".repeat(19) + ".", ".".repeat(20)), 1));

  private static int place(Roadmap roadmap, double x, double y) {
    return roadmap.nearestPlace(new Point(x, y));
  }

  private static Traveller at(Roadmap roadmap, int place) {
    MotionGraph graph = MotionGraph.driven(roadmap, new Robot("r" + place, 0.2, 1, 3));
    return new Traveller(
        place,
        graph,
        Route.from(graph.firstState(place)).build(),
        0,
        0,
        false,
        List.of(),
        0,
        1,
        any -> false);
  }

  private static Crush crush(Roadmap roadmap, int... places) {
    return new Crush(
        new Surroundings(roadmap, 1),
        Arrays.stream(places).mapToObj(place -> at(roadmap, place)).toList(),
        new Budget(Limits.none()));
  }

  @Test
  void itTakesTwoOthersOnTheSameSideOfAWall() {
    int middle = place(AISLES, 5.5, 0.5);
    int left = place(AISLES, 4.5, 0.5);
    Crush crush = crush(AISLES, left, place(AISLES, 7.5, 0.5));
    var seen = crush.seenBy(at(AISLES, middle));

    assertThat(seen.applyAsDouble(middle)).isCloseTo(2.0 / 7 - 0.15, within(1e-9));
    assertThat(seen.applyAsDouble(place(AISLES, 8.5, 0.5))).as("near only one").isZero();
    assertThat(seen.applyAsDouble(place(AISLES, 5.5, 2.5))).as("behind the wall").isZero();
    assertThat(crush.seenBy(at(AISLES, left)).applyAsDouble(middle)).as("for one of them").isZero();
  }

  @Test
  void onAOneWayLaneItIsFeltFromBehindAndWherePlacesAreFarApartOneRobotIsNone() {
    Roadmap line =
        Roadmap.of(
            IntStream.range(0, 9).mapToObj(i -> new Point(1.5 * i, 0)).toList(),
            IntStream.range(0, 8).mapToObj(i -> new Lane(i, i + 1, 1.5)).toList());

    assertThat(crush(line, 5, 6).seenBy(at(line, 0)).applyAsDouble(4)).isPositive();
    assertThat(crush(line, 5, 6).seenBy(at(line, 5)).applyAsDouble(5)).isZero();
  }

  @Test
  void roomIsCountedInRobotsHoweverFineTheLanesAre() {
    Roadmap coarse = Roadmap.of(new Grid(Collections.nCopies(10, ".".repeat(10)), 1));
    Roadmap fine = Roadmap.of(new Grid(Collections.nCopies(40, ".".repeat(40)), 0.25));

    assertThat(new Surroundings(coarse, 1).room(place(coarse, 5.5, 5.5))).isEqualTo(37);
    assertThat(new Surroundings(fine, 1).room(place(fine, 5.1, 5.1))).isBetween(30, 40);
  }
}
