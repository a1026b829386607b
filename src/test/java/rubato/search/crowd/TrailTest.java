package rubato.search.crowd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Route;

class TrailTest {
  @ParameterizedTest
  @CsvSource({"false,false,24", "false,true,24", "true,false,40", "true,true,90"})
  void anEscortComesLaterInAQueueAndLatestInOneThatMoves(boolean queues, boolean moves, int due) {
    MotionGraph graph =
        MotionGraph.driven(Roadmap.of(new Grid(List.of("...."), 1)), new Robot("r", 0.2, 1, 3));
    Route standing = Route.from(graph.firstState(1)).build();
    var trail = new Trail(new Traveller(0, graph, standing, 0, Traveller.Errand.CALL, 3, 0), 0);

    for (int second = 0; second <= due; second++) {
      int back = moves ? second % 2 : 0;
      trail.see(1 - back, Micros.of(2 + back), queues, Micros.of(second));

      assertThat(trail.leads()).as("after %d s", second).isEqualTo(second == due);
    }
  }
}
