package rubato.sim;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import rubato.model.Point;
import rubato.model.Roadmap;

/** Watches the true poses for robots that touch each other or a wall. It knows nothing of plans. */
public final class Contacts {
  private final Roadmap roadmap;
  private final List<Body> bodies;
  private Integer[] byX = {};
  private final Set<String> touched = new LinkedHashSet<>();
  private double closest = Double.POSITIVE_INFINITY;

  public Contacts(Roadmap roadmap, List<Body> bodies) {
    this.roadmap = roadmap;
    this.bodies = bodies;
  }

  public void check() {
    if (byX.length < bodies.size()) {
      byX = IntStream.range(0, bodies.size()).boxed().toArray(Integer[]::new);
    }
    double widest = bodies.stream().mapToDouble(body -> body.robot().radius()).max().orElse(0);
    Arrays.sort(byX, Comparator.comparingDouble(index -> bodies.get(index).pose().position().x()));
    for (int i = 0; i < byX.length; i++) {
      Body one = bodies.get(byX[i]);
      if (!one.isOnFloor()) {
        continue;
      }
      Point at = one.pose().position();
      if (roadmap.wallDistance(at, one.robot().radius()) < one.robot().radius()) {
        touched.add(one.robot().name() + " and a wall");
      }
      for (int j = i + 1;
          j < byX.length
              && bodies.get(byX[j]).pose().position().x() - at.x() - 2 * widest
                  < Math.max(0, closest);
          j++) {
        Body other = bodies.get(byX[j]);
        double gap =
            other.isOnFloor()
                ? at.distanceTo(other.pose().position())
                    - one.robot().radius()
                    - other.robot().radius()
                : Double.POSITIVE_INFINITY;
        closest = Math.min(closest, gap);
        if (gap < 0) {
          touched.add(
              bodies.get(Math.min(byX[i], byX[j])).robot().name()
                  + " and "
                  + bodies.get(Math.max(byX[i], byX[j])).robot().name());
        }
      }
    }
  }

  /** Who has touched whom. */
  public List<String> found() {
    return List.copyOf(touched);
  }

  /** The least gap there has been between two robots' rims, in metres. */
  public double closestApproach() {
    return closest;
  }
}
