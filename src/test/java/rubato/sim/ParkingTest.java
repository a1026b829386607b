package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static rubato.execution.JobReport.Stage.STAYING;
import static rubato.sim.Works.HALL;
import static rubato.sim.Works.robot;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParkingTest {
  private static final String SITE =
      HALL
          + "  table: [[5.5, 4.5], [9.5, 4.5]]\n"
          + "  yard: [[3.5, 0.5], [11.5, 0.5]]\n"
          + "parking: yard\n"
          + "robots:\n";

  @TempDir Path folder;

  @Test
  void twoRobotsUseAStationWithTwoSpotsAtOnceAndThenLeaveIt() {
    var works = new Works(folder, SITE + robot("a", 0.5, 2.5, "") + robot("b", 0.5, 1.5, ""));
    works.submit("id: one, stops: [{at: table, stay: 40}]");
    works.submit("id: two, stops: [{at: table, stay: 40}]");
    works.until("one", STAYING);
    works.until("two", STAYING);
    assertThat(works.job("one").stage()).isEqualTo(STAYING);

    works.finish();
    works.run(30);
    assertThat(Stream.of("a", "b").map(name -> Math.floor(works.position(name).x())))
        .containsExactlyInAnyOrder(3.0, 11.0);
    assertThat(Stream.of("a", "b").map(works::position)).allMatch(at -> at.y() < 0.6);
  }

  @Test
  void aRobotTakesItsNextBestSpotThenThePoolAndMovesUpWhenItCan() {
    var works =
        new Works(
            folder,
            SITE
                + robot("a", 0.5, 4.5, "parking: A")
                + robot("b", 7.5, 1.5, "parking: [A, B]")
                + robot("c", 2.5, 1.5, "parking: A"));
    works.run(40);
    assertThat(List.of(works.isAt("b", 14.5, 4.5), works.isAt("c", 3.5, 0.5))).containsOnly(true);

    works.submit("robot: a, stops: [{at: M, stay: 100}]");
    works.run(60);
    assertThat(works.isAt("b", 0.5, 4.5) || works.isAt("c", 0.5, 4.5)).isTrue();
  }
}
