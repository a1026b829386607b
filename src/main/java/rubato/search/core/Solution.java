package rubato.search.core;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rubato.search.PlannerKind;

/**
 * Tracks that do not collide with each other.
 *
 * @param bound no solution costs less than this
 * @param finder set by an engine that runs several planners
 */
public record Solution(List<Track> tracks, long bound, @Nullable PlannerKind finder) {
  public Solution(List<Track> tracks, long bound) {
    this(tracks, bound, null);
  }

  public long cost() {
    return Track.cost(tracks);
  }
}
