package rubato.format.fleet;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import rubato.format.FleetFile;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.model.BadInputException;
import rubato.model.Micros;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.work.Action;
import rubato.model.work.Feasibility;
import rubato.model.work.Job;
import rubato.model.work.Load;
import rubato.model.work.Names;
import rubato.model.work.Stations;
import rubato.model.work.Stop;
import rubato.model.work.Terms;
import rubato.model.work.When;

/** Jobs, as fleet files, goal files and requests write them. */
public final class JobSection {
  static final String UNTIL_TOLD = "until_told";

  private final List<String> problems;

  /** What is wrong with one item is added to the problems, and the others are still read. */
  public JobSection(List<String> problems) {
    this.problems = problems;
  }

  /** Those that a job may have. */
  public static String[] keys() {
    return new String[] {"id", "robot", "kind", "priority", "not_before", "due", "load", "stops"};
  }

  /** Each must suit the site. */
  public List<Job> jobs(
      List<Entry> entries, Stations stations, Roadmap roadmap, List<FleetRobot> robots) {
    List<Job> jobs = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    var feasibility = new Feasibility(roadmap);
    for (Entry entry : entries) {
      try {
        problems.addAll(entry.unknownKeys(keys()));
        Job job = job(entry);
        if (!job.id().isEmpty() && !ids.add(job.id())) {
          throw entry.where().error("two jobs have the id " + Where.quote(job.id()));
        }
        Robot smallest = smallestFor(entry, job, robots);
        for (int i = 0; i < job.stops().size(); i++) {
          Where where = entry.get("stops").list().get(i).where();
          List<Spot> spots = spotsOf(job.stops().get(i), stations, where);
          if (spots.stream()
              .noneMatch(spot -> feasibility.reach(smallest, Load.NONE).admits(spot.position()))) {
            where.blame(
                () -> Berth.require(roadmap, smallest, spots.get(0).position(), "the stop"));
          }
        }
        jobs.add(job);
      } catch (BadInputException problem) {
        problems.add(String.valueOf(problem.getMessage()));
      }
    }
    return jobs;
  }

  private static List<Spot> spotsOf(Stop stop, Stations stations, Where where) {
    if (!stations.spots().containsKey(stop.station()) && stop.station().matches("-?\\d*\\.\\d+")) {
      throw where.error("a stop at a pose needs brackets of its own, as in stops: [[x, y]]");
    }
    return where.blame(() -> stations.spotsOf(stop));
  }

  /** Of the robots that may do a job. */
  private static Robot smallestFor(Entry entry, Job job, List<FleetRobot> robots) {
    List<String> names = robots.stream().map(one -> one.robot().name()).toList();
    if (!job.robot().isEmpty() && !names.contains(job.robot())) {
      throw entry
          .get("robot")
          .where()
          .error(Names.noSuch("robot", job.robot(), "the fleet", names));
    }
    return robots.stream()
        .filter(one -> job.mayBeDoneBy(one.robot().name(), one.role().kind()))
        .map(FleetRobot::robot)
        .min(Comparator.comparingDouble(Robot::radius))
        .orElseThrow(
            () ->
                entry
                    .get("kind")
                    .where()
                    .error(
                        String.valueOf(
                            Feasibility.ofKind(
                                    job, robots.stream().map(one -> one.role().kind()).toList())
                                .getMessage())));
  }

  public Job job(Entry entry) {
    List<Stop> stops = entry.get("stops").list().stream().map(this::stop).toList();
    String id = entry.label("id").orElse("");
    String robot = entry.label("robot").orElse("");
    List<String> kinds =
        entry.find("kind").map(Entry::oneOrMore).orElse(List.of()).stream()
            .map(Entry::text)
            .filter(kind -> !kind.isBlank())
            .toList();
    int priority = entry.find("priority").map(Entry::wholeNumber).orElse(0);
    Optional<When> notBefore = when(entry, "not_before");
    Optional<When> due = when(entry, "due");
    String load = entry.label("load").orElse("");
    return entry
        .where()
        .blame(() -> new Job(id, robot, stops, new Terms(kinds, priority, notBefore, due, load)));
  }

  private static Optional<When> when(Entry job, String key) {
    return job.label(key).flatMap(text -> job.get(key).where().blame(() -> when(text, key)));
  }

  /** Seconds from now or a time in ISO 8601, for some key. Blank text is none. */
  public static Optional<When> when(String given, String key) {
    String text = given.strip();
    if (text.isEmpty() || Where.isNumber(text)) {
      return Optional.of(text).filter(Where::isNumber).map(Double::parseDouble).map(When::in);
    }
    try {
      Instant time = OffsetDateTime.parse(text.replaceFirst(" ", "T")).toInstant();
      return Optional.of(When.at(TimeUnit.MILLISECONDS.toMicros(time.toEpochMilli())));
    } catch (DateTimeParseException | ArithmeticException unreadable) {
      throw new BadInputException(
          key
              + " must be seconds from now, or a time with its zone, such as"
              + " 2030-01-31T06:00:00+01:00, not "
              + Where.quote(text),
          unreadable);
    }
  }

  private Stop stop(Entry entry) {
    if (!entry.isMap()) {
      return place(entry, 0);
    }
    problems.addAll(entry.unknownKeys("at", "stay", "action"));
    Stop stop = place(entry.get("at"), entry.find("stay").map(JobSection::stay).orElse(0.0));
    String action = entry.label("action").orElse("").strip();
    return entry.where().blame(() -> stop.doing(action));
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

  /** Terms and actions are written only where it has them. */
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
      if (!stop.action().isEmpty()) {
        item.put("action", stop.action());
      }
    }
    Terms terms = job.terms();
    terms.kinds().forEach(kind -> into.withArrayProperty("kind").add(kind));
    if (terms.priority() != 0) {
      into.put("priority", terms.priority());
    }
    terms.notBefore().ifPresent(when -> write(when, "not_before", into));
    terms.due().ifPresent(when -> write(when, "due", into));
    if (!terms.load().isEmpty()) {
      into.put("load", terms.load());
    }
  }

  private static void write(When when, String key, ObjectNode into) {
    if (when.isRelative()) {
      into.put(key, Micros.toSeconds(when.micros()));
    } else {
      into.put(key, Instant.ofEpochMilli(when.micros() / 1000).toString());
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

  public static ObjectNode json(Action action) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("id", action.id())
        .put("name", action.name())
        .put("state", action.state().label())
        .put("message", action.message());
  }

  public static Action action(Entry entry) {
    return new Action(
        (long) entry.get("id").number(1, 1e15),
        entry.get("name").text(),
        entry.get("state").oneOf(Action.State.class),
        entry.find("message").map(Entry::text).orElse(""));
  }
}
