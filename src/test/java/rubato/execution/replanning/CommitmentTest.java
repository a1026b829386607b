package rubato.execution.replanning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;

/** Whatever is kept of the routes, robots must be able to finish it and stay there. */
class CommitmentTest {
  private static void assertCanBeDriven(List<Progress> fleet, Map<Integer, Integer> lanes) {
    List<Progress> kept = fleet.stream().map(one -> one.first(lanes.get(one.robot()))).toList();
    SearchTimes.requireValid(kept, SearchTimes.of(kept).routes());
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void whatBeginsSoonIsKeptUnlessItWaitsForARobotThatIsHeld(long seed) {
    List<Progress> fleet = Fleets.planned(seed);
    SearchTimes times = SearchTimes.of(fleet);

    Map<Integer, Integer> free = Commitment.of(fleet, Set.of(), Micros.of(4));
    Map<Integer, Integer> held = Commitment.of(fleet, Set.of(0, 1), Micros.of(4));

    for (Progress one : fleet) {
      assertThat((long) free.get(one.robot()))
          .isEqualTo(
              Visit.along(one.robot(), one.graph(), times.routes().get(one.robot())).stream()
                  .skip(1)
                  .filter(visit -> visit.rank <= times.now() + Micros.of(4))
                  .count());
    }
    assertThat(held).containsEntry(0, 0).containsEntry(1, 0);
    assertCanBeDriven(fleet, held);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void aRobotKeepsItsWholeRouteWithAllThatItWaitsFor(long seed) {
    List<Progress> fleet = Fleets.planned(seed);
    Map<Integer, Integer> lanes = Commitment.of(fleet, Set.of(), Micros.of(1));

    Commitment.extend(lanes, fleet, Set.of(0));

    assertThat(lanes).containsEntry(0, fleet.get(0).lanes());
    assertThat(fleet).anyMatch(one -> lanes.get(one.robot()) < one.lanes());
    assertCanBeDriven(fleet, lanes);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void nothingIsKeptBeyondALaneThatWaitsForARobotThatIsHeld(long seed) {
    List<Progress> fleet = Fleets.planned(seed);

    assertCanBeDriven(fleet, Commitment.of(fleet, Set.of(0, 1), Micros.of(60)));
  }
}
