package rubato.search.guide;

import com.carrotsearch.hppc.LongLongHashMap;
import java.util.BitSet;
import java.util.Map;
import rubato.model.MotionGraph;
import rubato.model.geometry.Hold;

/** The time that standing robots will cost one that drives certain lanes. */
public final class Holdups {
  public static final Holdups NONE = new Holdups();

  private final BitSet starts = new BitSet();
  private final LongLongHashMap micros = new LongLongHashMap();

  /** A way past a robot overlaps it on two lanes or more, and each gets half of the time. */
  public static Holdups of(MotionGraph graph, Map<Hold, Long> standing) {
    var holdups = new Holdups();
    standing.forEach(
        (hold, time) ->
            graph
                .roadmap()
                .lanesThatMayOverlap(hold, graph.robot())
                .filter(lane -> hold.overlaps(graph.hold(lane.from(), lane.to())))
                .forEach(
                    lane -> {
                      holdups.starts.set(lane.from());
                      holdups.micros.addTo(key(lane.from(), lane.to()), time / 2);
                    }));
    return holdups;
  }

  private Holdups() {}

  long on(int from, int to) {
    return starts.get(from) ? micros.get(key(from, to)) : 0;
  }

  private static long key(int from, int to) {
    return (long) from << 32 | to;
  }
}
