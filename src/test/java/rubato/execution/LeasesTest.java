package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import rubato.model.Point;
import rubato.model.work.Area;
import rubato.model.work.Snapshot;
import rubato.model.work.Whereabouts;

/** What is saved ahead of each release, with a disk that is done when the test says. */
class LeasesTest extends Rig {
  private final List<Snapshot> written = new ArrayList<>();
  private final Deque<Runnable> underWay = new ArrayDeque<>();
  private boolean diskIsSlow;

  LeasesTest() {
    coordinator.keepWith(
        (snapshot, done) -> {
          written.add(snapshot);
          if (diskIsSlow) {
            underWay.add(done);
          } else {
            done.run();
          }
        });
  }

  private Whereabouts saved(String robot) {
    return written.get(written.size() - 1).floor().whereabouts().get(robot);
  }

  @Test
  void aLaneIsNotReleasedWhileASnapshotWithoutItIsBeingSaved() {
    setOff();
    assertThat(saved("a").along()).contains(new Point(4.5, 0.5));
    diskIsSlow = true;
    searchesRun = true;
    coordinator.cancel(0, report(0).goal().orElseThrow(), "");
    pass(1.2);
    assertThat(saved("a").along()).doesNotContain(new Point(4.5, 0.5));

    send(0, 11.5, 0.5);
    move(0, 2.5, 0.5);
    assertThat(releasedUpTo(0)).isEqualTo(3.5);

    diskIsSlow = false;
    underWay.remove().run();
    pass(0.2);
    assertThat(releasedUpTo(0)).isGreaterThan(4);
  }

  @Test
  void aLeaseEndsAFewMetresAheadAndBeforeFloorThatAnotherMustLeaveFirst() {
    coordinator
        .changes()
        .closeArea(new Area("wall", List.of(new Point(0, 1.2), new Point(12, 1.8))));
    put(1, 2.5, 0.5);
    send(0, 10.5, 0.5);
    send(1, 11.5, 0.5);
    searchesRun = true;

    pass(2);

    assertThat(saved("a").along()).endsWith(new Point(1.5, 0.5));
    assertThat(saved("b").along()).endsWith(new Point(7.5, 0.5));
  }

  @Test
  void aRobotInATightSpotIsKnownToBeThereButMayUseAllItsRoomOnceItDrives() {
    put(1, 0.5, 0.95);
    pass(2);
    assertThat(saved("a").doubt()).isZero();

    send(0, 11.5, 0.5);
    searchesRun = true;
    pass(1);

    assertThat(saved("a").doubt()).isCloseTo(0.15, within(1e-6));
  }

  @Test
  void nothingIsWrittenWhileNothingChangesUnlessThatIsAskedFor() {
    pass(2);
    written.clear();
    pass(5);
    assertThat(written).isEmpty();

    coordinator.keepSoon();
    pass(3);
    assertThat(written).hasSize(1);
  }
}
