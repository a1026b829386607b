package rubato.execution.goals;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;

class ConnectionsTest {
  /** Places 0 and 1 lead to each other, and so do 2 and 3. One lane leads from 1 to 2. */
  private static final Roadmap ONE_WAY =
      Roadmap.of(
          IntStream.range(0, 4).mapToObj(x -> new Point(x, 0)).toList(),
          List.of(
              new Lane(0, 1, 1),
              new Lane(1, 0, 1),
              new Lane(1, 2, 1),
              new Lane(2, 3, 1),
              new Lane(3, 2, 1)));

  private final Connections connections = new Connections();

  private boolean leadThrough(int... places) {
    return connections.leadThrough(new Ways(ONE_WAY, new Robot("r", 0.2, 1, 2)), places);
  }

  @Test
  void whatIsKnownOfOnePartIsNotTakenForAnother() {
    assertThat(leadThrough(3, 2, 3)).isTrue();
    assertThat(leadThrough(1, 0, 3)).isTrue();
    assertThat(leadThrough(0, 2, 1)).isFalse();
  }
}
