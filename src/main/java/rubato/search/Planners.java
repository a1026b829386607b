package rubato.search;

import rubato.search.anytime.AnytimeEngine;
import rubato.search.anytime.AutoEngine;
import rubato.search.conflict.ConflictEngine;
import rubato.search.core.DistanceCache;
import rubato.search.core.Engine;
import rubato.search.core.Inflation;
import rubato.search.loose.LooseEngine;

/** Makes planners. Keep one and reuse it: it remembers distance tables between plans. */
public final class Planners {
  private Planners() {}

  public static Planner create(PlannerKind kind) {
    return create(PlannerOptions.of(kind));
  }

  public static Planner create(PlannerOptions options) {
    return new CheckedPlanner(engine(options), options, new DistanceCache());
  }

  private static Engine engine(PlannerOptions options) {
    var inflation = new Inflation(options.inflation());
    return switch (options.kind()) {
      case AUTO -> new AutoEngine(inflation, options.seed());
      case LS_RMSTAR -> LooseEngine.rmStar(inflation);
      case LS_MSTAR -> LooseEngine.mStar(inflation);
      case LS_ASTAR -> LooseEngine.aStar(inflation);
      case NAIVE_ASTAR -> LooseEngine.naive(inflation);
      case CCBS -> new ConflictEngine(inflation, PlannerOptions.NEVER_MERGE);
      case MA_CBS ->
          options.mergeThreshold() == 0
              ? LooseEngine.rmStar(inflation)
              : new ConflictEngine(inflation, options.mergeThreshold());
      case ANYTIME -> new AnytimeEngine(inflation, options.seed());
    };
  }
}
