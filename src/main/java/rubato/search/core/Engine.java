package rubato.search.core;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A planning algorithm, without the checks that surround it. */
public interface Engine {
  /**
   * Plans for agents that can each reach their goal alone.
   *
   * @return null if it is proven that there is no plan
   * @throws SearchStopped when the budget runs out
   */
  @Nullable Solution solve(List<Agent> agents, Budget budget);
}
