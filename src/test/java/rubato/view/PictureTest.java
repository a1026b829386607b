package rubato.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PictureTest {
  @Test
  void aPatchHasWhatHasChangedOrGoneAndTheEventsSince() {
    var earlier =
        new Picture(0, Map.of("same", "1", "changed", "2", "gone", "3"), List.of("1", "2"), 2);
    var later = new Picture(1_500_000, Map.of("same", "1", "changed", "[]"), List.of("2", "3"), 3);

    assertThat(later.since(earlier))
        .isEqualTo("{\"t\":1.5,\"set\":{\"changed\":[],\"gone\":null},\"events\":[3]}");
    assertThat(later.since(Picture.BLANK)).contains("\"same\":1").endsWith("\"events\":[2,3]}");
  }
}
