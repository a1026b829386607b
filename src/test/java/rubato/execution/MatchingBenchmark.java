package rubato.execution;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import rubato.format.Fleet;
import rubato.format.text.OutputFile;
import rubato.model.Micros;
import rubato.model.work.Job;
import rubato.model.work.When;
import rubato.sim.Plant;
import rubato.sim.Simulation;
import rubato.sim.Simulations;
import rubato.site.SiteService;

/** Times what 20,000 open jobs cost the site's thread, for docs/benchmarks.md. */
public final class MatchingBenchmark {
  private MatchingBenchmark() {}

  /** Takes ROBOTS SECONDS SEED. */
  public static void main(String[] args) throws IOException {
    int robots = Integer.parseInt(args[0]);
    var random = new SplittableRandom(Long.parseLong(args[2]));
    Path folder = Files.createTempDirectory("rubato-matching");
    var plant = new Plant(robots);
    Fleet fleet = plant.fleet(folder.resolve("plant.yaml"), 3600);
    OutputFile.deleteFolder(folder);
    var simulation = Simulations.of(fleet);
    Coordinator coordinator = Simulations.coordinator(simulation);
    Map<String, List<Double>> millis = new LinkedHashMap<>();
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    BiConsumer<String, Runnable> time =
        (what, step) -> {
          long begun = threads.getCurrentThreadCpuTime();
          step.run();
          millis
              .computeIfAbsent(what, unused -> new ArrayList<>())
              .add((threads.getCurrentThreadCpuTime() - begun) / 1e6);
        };
    simulation.runFor(2);
    long steps = Math.round(Double.parseDouble(args[1]) / Simulation.STEP);
    for (int step = 0, given = 0; step < steps; step++) {
      while (coordinator.jobs().count() < Job.MOST_OPEN) {
        Job job =
            plant.job(
                "j" + ++given,
                fleet.entries().get(random.nextInt(robots)).role().kind(),
                random.nextInt(50) == 0 ? 5 : 0,
                random);
        Optional<When> due = Optional.of(When.in(random.nextDouble(600, 36_000)));
        time.accept(
            "submitting",
            () -> coordinator.jobs().submit(job.on(job.terms().between(Optional.empty(), due))));
      }
      // Done here, it is no longer due in the tick.
      coordinator.parts().conditions.setNow(Micros.of(simulation.seconds()));
      time.accept("dispatch", coordinator.parts()::dispatch);
      if (step % 4 == 0) {
        time.accept("a snapshot", coordinator::snapshot);
        time.accept(
            "the jobs of a picture",
            () -> simulation.service().foremostJobs(SiteService.QUEUE_SHOWN));
      }
      simulation.runFor(Simulation.STEP);
    }
    System.out.println(
        simulation.service().foremostJobs(0).size()
            + " robots are at work, on "
            + fleet.roadmap().placeCount()
            + " places");
    millis.forEach(
        (what, all) -> {
          Collections.sort(all);
          System.out.printf(
              Locale.ROOT,
              "%s: median %.2f ms, 99%% %.2f ms, worst %.2f ms, %d of %d over 20 ms%n",
              what,
              all.get(all.size() / 2),
              all.get(all.size() * 99 / 100),
              all.get(all.size() - 1),
              all.stream().filter(one -> one > 20).count(),
              all.size());
        });
  }
}
