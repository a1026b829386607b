package rubato.http;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.BatteryReport;
import rubato.execution.ChargerReport;
import rubato.execution.JobReport;
import rubato.execution.RobotReport;
import rubato.site.Event;
import rubato.site.Logged;
import rubato.site.Moment;
import rubato.view.Json;

/** The site's figures, for Prometheus. Counters begin at 0 with each start. */
final class Metrics implements Event.Listener {
  private final Watcher watcher;
  private final Streams streams;
  private final Map<String, LongAdder> events = new TreeMap<>();
  private @Nullable PrometheusMeterRegistry registry;

  Metrics(Watcher watcher, Streams streams) {
    this.watcher = watcher;
    this.streams = streams;
    Logged.KINDS.forEach(kind -> events.put(kind, new LongAdder()));
  }

  @Override
  public void happened(Event event) {
    requireNonNull(events.get(Logged.kindOf(event.what()))).increment();
  }

  void addTo(Routes routes) {
    routes.view(
        "/metrics",
        call -> {
          watcher.fresh();
          call.http()
              .contentType("text/plain; version=0.0.4; charset=utf-8")
              .result(registry().scrape());
        });
  }

  /** Most sites are never scraped, and start the sooner without it. */
  private synchronized PrometheusMeterRegistry registry() {
    if (registry == null) {
      registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
      register(registry);
    }
    return registry;
  }

  private void register(PrometheusMeterRegistry meters) {
    new JvmMemoryMetrics().bindTo(meters);
    events.forEach(
        (kind, count) ->
            FunctionCounter.builder("rubato.events", count, LongAdder::sum)
                .tag("kind", kind)
                .description("Events, such as job_done")
                .register(meters));
    for (RobotReport.Status status : RobotReport.Status.values()) {
      gauge(
              "robots",
              "Robots by their status",
              now ->
                  (double)
                      now.members().stream().filter(one -> one.report().status() == status).count())
          .tag("status", status.label())
          .register(meters);
    }
    Stream.of(JobReport.Stage.values())
        .filter(JobReport.Stage::isOpen)
        .forEach(
            stage ->
                gauge("jobs.open", "Open jobs by their stage", now -> count(now, stage))
                    .tag("stage", stage.label())
                    .register(meters));
    gauge(
            "charge.lowest",
            "The share of a full battery that the emptiest robot has",
            now ->
                now.members().stream()
                    .filter(one -> !one.isRemoved())
                    .flatMap(one -> one.report().battery().stream())
                    .mapToDouble(BatteryReport::charge)
                    .min()
                    .orElse(Double.NaN))
        .register(meters);
    gauge(
            "chargers.faulty",
            "Chargers that do not charge",
            now -> (double) now.chargers().stream().filter(ChargerReport::faulty).count())
        .register(meters);
    gauge("paused", "1 while the fleet is paused", now -> now.paused() ? 1 : 0).register(meters);
    gauge(
            "saving.failed",
            "1 while nothing can be saved",
            now -> now.savingTrouble().isEmpty() ? 0 : 1)
        .register(meters);
    gauge("areas.closed", "Closed areas", now -> now.closed().size()).register(meters);
    gauge("streams.open", "Open pages and event streams", now -> streams.open()).register(meters);
    gauge(
            "alerts",
            "What needs a person",
            now ->
                Json.read("{\"all\":" + watcher.sights.get().picture().parts().get("alerts") + "}")
                    .path("all")
                    .size())
        .register(meters);
    FunctionCounter.builder(
            "rubato.groups",
            watcher,
            one -> (double) one.sights.get().moment().conflicts().groups())
        .description("Groups of robots in conflict")
        .register(meters);
    FunctionCounter.builder(
            "rubato.groups.settled",
            watcher,
            one -> (double) one.sights.get().moment().conflicts().settled())
        .description("Those that LS-rM* settled")
        .register(meters);
  }

  /** A moment has only the first of the queued jobs. */
  private static double count(Moment now, JobReport.Stage stage) {
    return (double) now.jobs().stream().filter(job -> job.stage() == stage).count()
        + (stage == JobReport.Stage.QUEUED ? now.jobCount() - now.jobs().size() : 0);
  }

  private Gauge.Builder<Watcher> gauge(
      String name, String description, ToDoubleFunction<Moment> value) {
    return Gauge.builder(
            "rubato." + name, watcher, one -> value.applyAsDouble(one.sights.get().moment()))
        .description(description);
  }
}
