package rubato.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;

/** Runs contenders over instances. */
public record Benchmark(
    DataFolder data, List<Instance> instances, List<Contender> contenders, double timeLimit) {
  /**
   * Runs everything.
   *
   * @param jobs how many runs go at once
   * @param skipHarder whether a scenario that failed counts as failed for larger fleets too
   * @param progress is told how many runs are done
   */
  public List<Run> run(int jobs, boolean skipHarder, IntConsumer progress) {
    // Bad data fails now, and not an hour from now.
    instances.forEach(data::problem);
    warmUp();
    Map<Instance, List<Instance>> ladders =
        instances.stream()
            .sorted(Comparator.comparingInt(Instance::agents))
            .collect(
                Collectors.groupingBy(
                    one -> new Instance(one.map(), one.scenario(), 0, one.k()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    var done = new AtomicInteger();
    ExecutorService pool = Executors.newFixedThreadPool(jobs);
    try {
      List<CompletableFuture<List<Run>>> results = new ArrayList<>();
      for (List<Instance> ladder : ladders.values()) {
        for (Contender contender : contenders) {
          results.add(
              CompletableFuture.supplyAsync(
                  () ->
                      climb(
                          ladder,
                          contender,
                          skipHarder,
                          () -> progress.accept(done.incrementAndGet())),
                  pool));
        }
      }
      return results.stream().flatMap(result -> result.join().stream()).toList();
    } catch (CompletionException wrapped) {
      throw wrapped.getCause() instanceof RuntimeException failure ? failure : wrapped;
    } finally {
      pool.shutdownNow();
    }
  }

  /** Lets the JIT compiler see each planner before it is timed. */
  private void warmUp() {
    Instance middle = instances.get(instances.size() / 2);
    contenders.stream()
        .filter(OwnPlanner.class::isInstance)
        .forEach(contender -> contender.run(data, middle, Math.min(timeLimit, 1)));
  }

  private List<Run> climb(
      List<Instance> ladder, Contender contender, boolean skipHarder, Runnable step) {
    List<Run> runs = new ArrayList<>();
    boolean failed = false;
    for (Instance instance : ladder) {
      Run run =
          failed && skipHarder
              ? Run.without(instance, contender.name(), Run.Status.SKIPPED, timeLimit)
              : contender.run(data, instance, timeLimit);
      failed |= !run.solved();
      runs.add(run);
      step.run();
    }
    return runs;
  }
}
