package rubato.execution.replanning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rubato.execution.traffic.Visit;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Robot;
import rubato.search.Limits;
import rubato.search.Repairer;

/** Each robot of a plan in turn is far slower than planned, and each other asks to go first. */
class NewOrdersTest {
  /** Each robot has been released all that waits for nobody, the late one so many lanes at most. */
  private static List<Progress> withSlow(List<Progress> planned, Robot robot, int late, int most) {
    List<List<Visit>> routes = planned.stream().map(Progress::visits).toList();
    List<Progress> fleet = new ArrayList<>();
    for (Progress one : planned) {
      boolean isLate = one.robot() == late;
      int released = 0;
      while (released < Math.min(isLate ? most : 99, one.lanes())
          && isFirst(one.visits().get(released + 1), routes)) {
        released++;
      }
      var slow = MotionGraph.driven(one.graph().roadmap(), robot);
      fleet.add(
          new Progress(isLate ? Visit.movedTo(slow, one.visits()) : one.visits(), released, 0, 0));
    }
    return fleet;
  }

  private static boolean isFirst(Visit visit, List<List<Visit>> routes) {
    return routes.stream()
        .flatMap(List::stream)
        .noneMatch(
            other ->
                other.robot != visit.robot
                    && other.rank < visit.rank
                    && other.hold.overlaps(visit.hold));
  }

  /** It throws if the validator refuses the new order. */
  private static SearchResult overtaking(List<Progress> fleet, int waiting, int late) {
    return new Overtaking(
            fleet.stream()
                .map(one -> new Participant(one, 0, null, false, Participant.Role.OTHER, 0))
                .toList(),
            Map.of(waiting, late))
        .run(null, new Repairer(), Limits.none());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 20})
  void aNewOrderIsValidSavesMoreThanAStopAndTakesBackNoRelease(double secondsToStop) {
    var slow = new Robot("slow", 0.2, 0.05, 2, 0.05 / secondsToStop);
    int found = 0;
    for (int seed = 1; seed <= 100; seed++) {
      List<Progress> planned = Fleets.planned(Collections.nCopies(9, "........."), seed);
      for (int late = 0; late < planned.size(); late++) {
        List<Progress> fleet = withSlow(planned, slow, late, seed % 2 * 4);
        for (int waiting = 0; waiting < fleet.size(); waiting++) {
          Map<Integer, List<Visit>> routes =
              waiting == late ? Map.of() : overtaking(fleet, waiting, late).routes();
          if (!routes.isEmpty()) {
            found++;
            assertThat(routes.get(late).subList(1, fleet.get(late).released() + 1))
                .allMatch(visit -> isFirst(visit, List.copyOf(routes.values())));
            List<Progress> after =
                fleet.stream().map(one -> one.withVisits(routes.get(one.robot()))).toList();
            assertThat(SearchTimes.of(after).totalTimeToGo())
                .isLessThan(SearchTimes.of(fleet).totalTimeToGo() - Micros.of(secondsToStop));
          }
        }
      }
    }

    assertThat(found).isGreaterThan(10);
  }
}
