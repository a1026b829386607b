package rubato.model.moves;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rubato.model.Roadmap;
import rubato.model.Robot;

/** The layouts of one roadmap. Robots that fit the same lanes share one, which saves memory. */
public final class MotionLayouts {
  private final Map<MotionLayout.Key, MotionLayout> layouts = new HashMap<>();
  private double @Nullable [] sizes;

  public synchronized MotionLayout of(Roadmap roadmap, Robot robot, boolean turns) {
    if (sizes == null) {
      sizes = roadmap.network().sizes();
    }
    double widestAlike =
        Arrays.stream(sizes)
            .filter(size -> size >= robot.radius())
            .findFirst()
            .orElse(Double.POSITIVE_INFINITY);
    return layouts.computeIfAbsent(
        new MotionLayout.Key(turns, widestAlike), key -> new MotionLayout(roadmap, key, false));
  }
}
