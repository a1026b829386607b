package rubato.model.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.model.Grid;
import rubato.model.MotionGraph;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.roadmap.Clearance;

class HoldTest {
  private static Hold random(SplittableRandom random) {
    var from = new Point(random.nextDouble(-9, 9), random.nextDouble(-9, 9));
    double metres = new double[] {0, 1, 2, 40}[random.nextInt(4)];
    return new Hold(
        from,
        from.moved(random.nextDouble(7), metres),
        random.nextDouble(0.05, 1),
        random.nextDouble(0.05, 1),
        random.nextInt(20) == 0 ? Set.of("door") : Set.of());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.56, 0.6, 0.7, 1.1})
  void neighboursOnAGridTouchAndDoNotOverlap(double cell) {
    Roadmap laid = Roadmap.of(new Grid(List.of(".".repeat(300)), cell));
    var robot = new Robot("r", cell / 3, 1, 1);
    Roadmap roadmap = laid.withTolerance(Clearance.defaultTolerance(laid, List.of(robot)));

    assertThat(IntStream.range(2, 300))
        .noneMatch(
            place ->
                roadmap
                    .hold(robot, place - 2, place - 1)
                    .overlaps(roadmap.hold(robot, place, place)));
    assertThat(MotionGraph.meetOnlyAtPlaces(List.of(MotionGraph.of(roadmap, robot)))).isTrue();
    assertThat(
            MotionGraph.meetOnlyAtPlaces(
                List.of(MotionGraph.of(roadmap, robot.withTolerance(cell / 6 + 1e-4)))))
        .isFalse();
  }

  @Property(seed = "4", tries = 30)
  void anIndexFindsEachOverlapOnce(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    var index = new HoldIndex<Integer>();
    List<HoldIndex.Entry<Integer>> entries = new ArrayList<>();
    for (int step = 0; step < 200; step++) {
      long from = random.nextInt(10);
      var entry = new HoldIndex.Entry<>(random(random), from, from + 3, step);

      assertThat(index.overlapping(entry.hold(), from, from + 3))
          .containsExactlyInAnyOrderElementsOf(
              entries.stream()
                  .filter(
                      other ->
                          Math.abs(other.from() - from) < 3 && entry.hold().overlaps(other.hold()))
                  .toList());
      index.add(entry);
      entries.add(entry);
      if (step % 3 == 0) {
        index.remove(entries.remove(random.nextInt(entries.size())));
      }
    }
  }

  @Property(seed = "5", tries = 200)
  void aDriveIsAsFarFromWallsAsItsNearestPoint(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    var grid = new Grid(List.of("......", "..@...", "......", "....@.", "......"), 0.6);
    var from = new Point(random.nextDouble(3.6), random.nextDouble(3));
    var to = new Point(random.nextDouble(3.6), random.nextDouble(3));

    assertThat(grid.wallDistance(from, to, 0.5))
        .isCloseTo(
            IntStream.rangeClosed(0, 2000)
                .mapToDouble(i -> grid.wallDistance(from.towards(to, i / 2000.0), 0.5))
                .min()
                .orElseThrow(),
            within(2e-3));
  }
}
