package rubato.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.execution.JobReport;
import rubato.execution.Site;
import rubato.model.Micros;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.work.Job;
import rubato.model.work.Stations;
import rubato.model.work.When;
import rubato.site.Event;
import rubato.site.Moment;

/** How a site has done over a shift, and what has held it back. One thread uses it. */
public final class ShiftFigures {
  /** So many stations and places are listed. */
  private static final int LISTED = 5;

  /** Seconds that a stop takes of its spot beside the stay, for one robot to follow another. */
  private static final double CHANGING_OVER = 6;

  /** The shares of the robots' time from which waiting for chargers, or on the way, is a limit. */
  private static final double MUCH_FOR_CHARGERS = 0.05;

  private static final double MUCH_WAITING = 0.15;

  /** The share of its time from which a station is the cause of that. */
  private static final double BUSY_STATION = 0.6;

  /** The share of the lead time from which jobs are short of robots. */
  private static final double MUCH_QUEUEING = 0.25;

  /** Metres. Waiting is summed over squares of this side. */
  private static final double PATCH = 2;

  private final Stations stations;
  private final Usage usage = new Usage();
  private final Map<String, String> kinds = new HashMap<>();
  private final Map<String, Long> arrivals = new HashMap<>();
  private final Map<String, Long> starts = new HashMap<>();
  private final List<Double> leadTimes = new ArrayList<>();
  // By the kind of the robot that did them, the seconds for which jobs were queued.
  private final Map<String, Double> queued = new TreeMap<>();
  private int due;
  private int late;
  private long lastEnd;
  private ObjectNode use = usage.since(new Usage());

  /** The shift begins at the time 0. */
  public ShiftFigures(Site site) {
    stations = site.stations();
    site.entries().forEach(entry -> kinds.put(entry.robot().name(), entry.role().kind()));
  }

  public void hear(Event event) {
    usage.hear(event);
    if (!(event.what() instanceof Event.JobChanged changed)) {
      return;
    }
    JobReport report = changed.job();
    Job job = report.job();
    arrivals.putIfAbsent(job.id(), job.terms().notBefore().map(When::micros).orElse(event.time()));
    if (report.stage() == JobReport.Stage.GOING && report.stop() == 0) {
      starts.put(job.id(), event.time());
    } else if (!report.stage().isOpen()) {
      long arrival = requireNonNull(arrivals.remove(job.id()));
      long start = Objects.requireNonNullElse(starts.remove(job.id()), arrival);
      lastEnd = event.time();
      if (report.stage() == JobReport.Stage.DONE) {
        leadTimes.add(Micros.toSeconds(event.time() - arrival));
        queued.merge(
            kinds.getOrDefault(report.robot(), ""), Micros.toSeconds(start - arrival), Double::sum);
        due += job.terms().due().isPresent() ? 1 : 0;
        late += report.late() ? 1 : 0;
      }
    }
  }

  /** Takes a moment about every second, for as long as the shift lasts. */
  public void count(Moment moment) {
    usage.count(moment);
  }

  /** Ends the shift. The figures below are of what has been counted by then. */
  public void close(long time) {
    lastEnd = arrivals.isEmpty() ? lastEnd : time;
    use = usage.since(new Usage());
    Collections.sort(leadTimes);
  }

  public int done() {
    return leadTimes.size();
  }

  public int late() {
    return late;
  }

  public double jobsPerHour() {
    return lastEnd == 0 ? 0 : 3600 * done() / Micros.toSeconds(lastEnd);
  }

  /**
   * Seconds from a job's arrival to its end, within which some share were done; NaN if none was.
   */
  public double leadTime(double share) {
    return leadTimes.isEmpty()
        ? Double.NaN
        : leadTimes.get((int) Math.ceil(share * leadTimes.size()) - 1);
  }

  /** The share of the robots' time that has gone to some activities. */
  public double share(Usage.Activity... activities) {
    return share(kind -> true, activities);
  }

  private double share(Predicate<String> kind, Usage.Activity... activities) {
    List<JsonNode> robots =
        rows("robots")
            .filter(row -> kind.test(kinds.getOrDefault(row.path("name").asText(), "")))
            .toList();
    double seconds =
        robots.stream()
            .mapToDouble(
                row ->
                    Stream.of(activities)
                        .mapToDouble(one -> row.path(one.label()).asDouble())
                        .sum())
            .sum();
    return seconds / Math.max(1, robots.size()) / span();
  }

  private Stream<JsonNode> rows(String group) {
    return use.path(group).valueStream();
  }

  private double span() {
    return Math.max(1, use.path("counted_seconds").asDouble());
  }

  /** The share of their time for which the chargers have charged. */
  public double chargerUse() {
    return rows("chargers").mapToDouble(row -> row.path("charging").asDouble()).sum()
        / Math.max(1, stations.allChargers().size())
        / span();
  }

  private double useOf(JsonNode station, double perStop) {
    int spots = stations.spots().getOrDefault(station.path("name").asText(), List.of()).size();
    return (station.path("staying").asDouble() + perStop * station.path("stops").asDouble())
        / Math.max(1, spots)
        / span();
  }

  private List<JsonNode> busiestStations() {
    return rows("stations")
        .sorted(Comparator.comparingDouble(row -> -useOf(row, CHANGING_OVER)))
        .limit(LISTED)
        .toList();
  }

  /** The places with the most seconds of waiting, each the worst cell of its square. */
  private List<Map.Entry<Point, Double>> waitingPlaces() {
    Map<List<Long>, List<JsonNode>> patches =
        rows("waiting")
            .collect(
                Collectors.groupingBy(
                    cell ->
                        List.of(
                            Math.round(cell.path("x").asDouble() / PATCH),
                            Math.round(cell.path("y").asDouble() / PATCH)),
                    LinkedHashMap::new,
                    Collectors.toList()));
    ToDoubleFunction<JsonNode> seconds = cell -> cell.path("seconds").asDouble();
    return patches.values().stream()
        .map(
            cells -> {
              JsonNode worst = Collections.max(cells, Comparator.comparingDouble(seconds));
              return Map.entry(
                  new Point(worst.path("x").asDouble(), worst.path("y").asDouble()),
                  cells.stream().mapToDouble(seconds).sum());
            })
        .sorted(Map.Entry.<Point, Double>comparingByValue().reversed())
        .limit(LISTED)
        .toList();
  }

  /** What would have to grow for the site to do more, or to do it sooner. */
  public String bottleneck() {
    double forChargers = share(Usage.Activity.AWAITING_CHARGER);
    double waiting = share(Usage.Activity.WAITING);
    if (forChargers >= Math.max(MUCH_FOR_CHARGERS, waiting)) {
      return "the chargers";
    }
    if (waiting >= MUCH_WAITING) {
      return busiestStations().stream()
          .filter(station -> useOf(station, CHANGING_OVER) >= BUSY_STATION)
          .findFirst()
          .map(station -> "the station '" + station.path("name").asText() + "'")
          .orElseGet(() -> "traffic near " + waitingPlaces().get(0).getKey());
    }
    if (!arrivals.isEmpty() && queued.isEmpty()) {
      return "the robots";
    }
    double allQueued = queued.values().stream().mapToDouble(seconds -> seconds).sum();
    if (arrivals.isEmpty()
        && allQueued <= MUCH_QUEUEING * leadTimes.stream().mapToDouble(seconds -> seconds).sum()) {
      return "none";
    }
    String kind = Collections.max(queued.entrySet(), Map.Entry.comparingByValue()).getKey();
    return kind.isEmpty() || Set.copyOf(kinds.values()).size() == 1
        ? "the robots"
        : "the robots of the kind '" + kind + "'";
  }

  private static String percent(double share) {
    return Math.round(100 * share) + "%";
  }

  /** All of it, for a person. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    if (done() == 0) {
      return lines;
    }
    lines.add(Numbers.rounded(jobsPerHour(), 1) + " jobs an hour");
    lines.add(
        "lead time: "
            + Numbers.rounded(leadTime(0.5), 1)
            + " s in the median, "
            + Numbers.rounded(leadTime(0.95), 1)
            + " s for 95%, "
            + Numbers.rounded(leadTime(1), 1)
            + " s at most");
    if (due > 0) {
      lines.add("late jobs: " + late + " of " + due + " that were due");
    }
    for (String kind : new TreeSet<>(kinds.values())) {
      lines.add(
          (kind.isEmpty() ? "robots: " : "robots of the kind '" + kind + "': ")
              + Stream.of(Usage.Activity.values())
                  .filter(activity -> share(kind::equals, activity) >= 0.005)
                  .map(
                      activity ->
                          percent(share(kind::equals, activity))
                              + " "
                              + activity.label().replace("_", " a "))
                  .collect(Collectors.joining(", ")));
    }
    list(
        "stations in use: ",
        busiestStations().stream()
            .map(row -> row.path("name").asText() + " " + percent(useOf(row, 0))),
        lines);
    list(
        "chargers in use: ",
        rows("chargers")
            .sorted(Comparator.comparing(row -> row.path("name").asText()))
            .map(
                row ->
                    row.path("name").asText()
                        + " "
                        + percent(row.path("charging").asDouble() / span())),
        lines);
    list(
        "robots wait most near: ",
        waitingPlaces().stream()
            .map(place -> place.getKey() + " " + Math.round(place.getValue()) + " s"),
        lines);
    lines.add("bottleneck: " + bottleneck());
    return lines;
  }

  private static void list(String title, Stream<String> items, List<String> lines) {
    String all = items.collect(Collectors.joining(", "));
    if (!all.isEmpty()) {
      lines.add(title + all);
    }
  }
}
