package rubato.format.fleet;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import rubato.format.FleetFile;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.model.BadInputException;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.work.Job;
import rubato.model.work.Names;
import rubato.model.work.Stop;

/** Stations and jobs, as fleet files and goal files write them. */
public final class JobSection {
  static final String UNTIL_TOLD = "until_told";

  private final List<String> problems;

  /** What is wrong with one item is added to the problems, and the others are still read. */
  public JobSection(List<String> problems) {
    this.problems = problems;
  }

  private void check(Runnable step) {
    try {
      step.run();
    } catch (BadInputException problem) {
      problems.add(String.valueOf(problem.getMessage()));
    }
  }

  /** Those of the map, and of the section, which come first where both have a name. */
  public Map<String, Spot> stations(
      Entry root, Map<String, Spot> ofMap, Roadmap roadmap, List<Robot> robots) {
    Map<String, Spot> stations = new LinkedHashMap<>(ofMap);
    check(
        () ->
            root.find("stations")
                .map(Entry::map)
                .orElse(Map.of())
                .forEach(
                    (name, entry) ->
                        check(
                            () -> {
                              Spot spot = FleetFile.spot(entry);
                              stations.put(
                                  entry.where().blame(() -> Names.require(name, "a station")),
                                  spot);
                              entry
                                  .where()
                                  .blame(
                                      () ->
                                          Berth.require(
                                              roadmap,
                                              smallest(robots),
                                              spot.position(),
                                              "the station " + Where.quote(name)));
                            })));
    return stations;
  }

  private static Robot smallest(List<Robot> robots) {
    return Collections.min(robots, Comparator.comparingDouble(Robot::radius));
  }

  public List<Job> jobs(
      Entry root, Map<String, Spot> stations, Roadmap roadmap, List<Robot> robots) {
    List<Job> jobs = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    check(
        () ->
            root.items("jobs")
                .forEach(
                    entry ->
                        check(
                            () -> {
                              problems.addAll(entry.unknownKeys("id", "robot", "stops"));
                              Job job = job(entry);
                              if (!job.id().isEmpty() && !ids.add(job.id())) {
                                throw entry
                                    .where()
                                    .error("two jobs have the id " + Where.quote(job.id()));
                              }
                              requireDoable(entry, job, stations, roadmap, robots);
                              jobs.add(job);
                            })));
    if (jobs.size() > Job.MOST_OPEN) {
      problems.add(root.get("jobs").where() + ": there are more than " + Job.MOST_OPEN + " jobs");
    }
    return jobs;
  }

  private static void requireDoable(
      Entry entry, Job job, Map<String, Spot> stations, Roadmap roadmap, List<Robot> robots) {
    List<Robot> able =
        robots.stream()
            .filter(one -> job.robot().isEmpty() || one.name().equals(job.robot()))
            .toList();
    if (able.isEmpty()) {
      throw entry
          .get("robot")
          .where()
          .error(
              Names.noSuch(
                  "robot", job.robot(), "the fleet", robots.stream().map(Robot::name).toList()));
    }
    for (int i = 0; i < job.stops().size(); i++) {
      Stop stop = job.stops().get(i);
      Where where = entry.get("stops").list().get(i).where();
      if (stop.station().matches("-?\\d*\\.\\d+") && !stations.containsKey(stop.station())) {
        throw where.error("a stop at a pose needs brackets of its own, as in stops: [[x, y]]");
      }
      where.blame(
          () ->
              Berth.require(roadmap, smallest(able), stop.among(stations).position(), "the stop"));
    }
  }

  public Job job(Entry entry) {
    List<Stop> stops = entry.get("stops").list().stream().map(this::stop).toList();
    String id = entry.label("id").orElse("");
    String robot = entry.label("robot").orElse("");
    return entry.where().blame(() -> new Job(id, robot, stops));
  }

  private Stop stop(Entry entry) {
    if (!entry.isMap()) {
      return place(entry, 0);
    }
    problems.addAll(entry.unknownKeys("at", "stay"));
    double stay = entry.find("stay").map(JobSection::stay).orElse(0.0);
    return place(entry.get("at"), stay);
  }

  private static double seconds(Entry time) {
    if (time.text().strip().matches("\\p{L}.*")) {
      throw time.where()
          .error("stay must be seconds or " + UNTIL_TOLD + ", not " + Where.quote(time.text()));
    }
    return time.number(0, Stop.LONGEST_STAY);
  }

  /** A station's name, or a spot. */
  public static Stop place(Entry entry, double stay) {
    if (entry.isList()) {
      return Stop.at(FleetFile.spot(entry), stay);
    }
    String name = entry.text();
    return entry.where().blame(() -> Stop.at(Names.require(name, "a station"), stay));
  }

  public static void write(Job job, ObjectNode into) {
    ArrayNode stops = into.put("id", job.id()).put("robot", job.robot()).putArray("stops");
    for (Stop stop : job.stops()) {
      ObjectNode item = stops.addObject();
      stop.spot()
          .ifPresentOrElse(
              spot ->
                  spot.yaw()
                      .ifPresent(
                          item.putArray("at").add(spot.position().x()).add(spot.position().y())
                              ::add),
              () -> item.put("at", stop.station()));
      writeStay(stop.stay(), "stay", item);
    }
  }

  public static void writeStay(double seconds, String key, ObjectNode into) {
    if (seconds == Stop.UNTIL_TOLD) {
      into.put(key, UNTIL_TOLD);
    } else {
      into.put(key, seconds);
    }
  }

  public static double stay(Entry time) {
    return time.text().strip().equalsIgnoreCase(UNTIL_TOLD) ? Stop.UNTIL_TOLD : seconds(time);
  }
}
