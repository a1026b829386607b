package rubato.execution.replanning;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import rubato.model.Problem;
import rubato.model.Route;
import rubato.model.Task;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.Repairer;
import rubato.search.Underway;
import rubato.search.WorkClock;

/**
 * A search that gets its full time only once it is known that there is a plan. Proving that there
 * is none can take for ever, and would keep all other goals waiting.
 *
 * @param hurried whether a crowd waits for it, so that it never gets its full time
 */
record Cautious(Search search, boolean hurried) implements Search {
  private static final double BRIEF_SECONDS = 0.02;
  private static final double HURRIED_SECONDS = 0.05;
  private static final double REPAIR_SECONDS_PER_ROBOT = 0.002;

  /** So many new goals at once are worth the planner's time, whatever one of them may be. */
  private static final int LARGE = 20;

  /** A search that has used this share of its time might have done better with more. */
  private static final double CUT_SHORT = 0.9;

  @Override
  public SearchResult run(Planner planner, Repairer repairer, Limits limits) {
    var undecided = new AtomicBoolean();
    SearchResult result =
        search.run(
            (problem, whole) -> {
              if (!hurried && mayBeRepaired(problem, repairer, whole)) {
                return planner.plan(problem, whole);
              }
              Limits brief =
                  WorkClock.limits(hurried ? HURRIED_SECONDS : BRIEF_SECONDS)
                      .withCancel(whole.cancelled());
              PlanResult first = planner.plan(problem, brief);
              WorkClock.chargeAsWell(whole, brief);
              if (WorkClock.used(brief) < CUT_SHORT) {
                return first;
              }
              if (first instanceof PlanResult.Solved && !hurried) {
                return planner.plan(problem, whole) instanceof PlanResult.Solved better
                    ? better
                    : first;
              }
              undecided.compareAndSet(false, first instanceof PlanResult.LimitReached);
              return first;
            },
            repairer,
            limits);
    return undecided.get()
        ? SearchResult.none(result.cutOff(), SearchResult.Failure.UNDECIDED, "")
        : result;
  }

  /** Whether robot after robot finds a way, or the fleet is too large to tell. */
  private static boolean mayBeRepaired(Problem problem, Repairer repairer, Limits whole) {
    List<Task> tasks = problem.tasks();
    List<Integer> away =
        IntStream.range(0, tasks.size())
            .filter(i -> tasks.get(i).startPlace() != tasks.get(i).goal())
            .boxed()
            .toList();
    Limits brief =
        WorkClock.limits(BRIEF_SECONDS + REPAIR_SECONDS_PER_ROBOT * away.size())
            .withCancel(whole.cancelled());
    Map<Integer, Route> routes =
        repairer.repair(
            tasks.stream()
                .map(task -> new Underway(task, Route.from(task.start()).build(), 0, 0))
                .toList(),
            away,
            0,
            brief);
    WorkClock.chargeAsWell(whole, brief);
    return routes.keySet().containsAll(away) || (WorkClock.used(brief) >= 1 && away.size() > LARGE);
  }
}
