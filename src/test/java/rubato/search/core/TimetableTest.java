package rubato.search.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import rubato.model.Micros;

class TimetableTest {
  @Property(seed = "1", tries = 300)
  void windowsAllowExactlyTheHoldsThatNoBarrierForbids(@ForAll long seed) {
    var random = new Random(seed);
    var timetable = new Timetable();
    List<int[]> barriers =
        Stream.generate(() -> new int[] {random.nextInt(12), 1 + random.nextInt(12)})
            .limit(random.nextInt(7))
            .toList();
    barriers.forEach(barrier -> timetable.bar(3, barrier[0], barrier[1], Timetable.NOBODY));

    for (int from = 0; from < 14; from++) {
      int begin = from;
      long latestEnd =
          barriers.stream()
              .filter(barrier -> begin < barrier[1])
              .mapToLong(barrier -> barrier[0])
              .min()
              .orElse(Micros.FOREVER);
      assertThat(timetable.closes(3, timetable.windowAt(3, from))).isEqualTo(latestEnd);
    }
  }
}
