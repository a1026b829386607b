package rubato.cli;

import java.util.SplittableRandom;
import rubato.format.Fleet;
import rubato.model.Micros;
import rubato.model.work.Job;
import rubato.site.Request;
import rubato.site.SiteService;

/** Keeps a demo site at work, with jobs between its stations. */
final class DemoJobs {
  /** A job comes about so often. */
  private static final double SECONDS_APART = 9;

  /** None comes while so many for each robot are open. */
  private static final int MOST_PER_ROBOT = 2;

  private final SiteService service;
  private final Fleet fleet;
  private final SplittableRandom random = new SplittableRandom();
  private long nextAt;

  /** Each new job has the stops of one of the fleet file's. */
  DemoJobs(SiteService service, Fleet fleet) {
    this.service = service;
    this.fleet = fleet;
  }

  void turn() {
    if (service.time() < nextAt) {
      return;
    }
    nextAt = service.time() + Micros.of(random.nextDouble(2 * SECONDS_APART));
    if (!service.isPaused() && service.openJobCount() < MOST_PER_ROBOT * fleet.entries().size()) {
      Job job = fleet.jobs().get(random.nextInt(fleet.jobs().size()));
      service.ask(new Request.SubmitJob(job.named("")), "demo", answer -> {});
    }
  }
}
