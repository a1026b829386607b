package rubato.execution.goals;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Whether any lanes lead from one place to another, for each width of robot. */
final class Connections {
  /** Places that all lead to each other, and all those that they lead to. */
  private record Part(BitSet places, BitSet onward) {}

  private final Map<Double, List<Part>> parts = new HashMap<>();

  /** Whether a robot can drive to these places in this order, when all lanes are open. */
  boolean leadThrough(Ways ways, int[] places) {
    return IntStream.range(1, places.length)
        .allMatch(i -> partOf(ways, places[i - 1]).onward.get(places[i]));
  }

  private Part partOf(Ways ways, int place) {
    List<Part> known =
        parts.computeIfAbsent(ways.graph().robot().radius(), unused -> new ArrayList<>());
    for (Part part : known) {
      if (part.places.get(place)) {
        return part;
      }
    }
    var part = new Part(new BitSet(), ways.graph().reachableFrom(place));
    ways.walk(place, false).forEach(step -> part.places.set(step.place()));
    part.places.and(part.onward);
    known.add(part);
    return part;
  }
}
