package rubato.format;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import rubato.format.fleet.JobSection;
import rubato.format.text.Locations;
import rubato.format.text.OutputFile;
import rubato.format.text.Where;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Action;
import rubato.model.work.Battery;
import rubato.model.work.Job;
import rubato.model.work.Load;
import rubato.model.work.Terms;
import rubato.model.work.Upkeep;
import rubato.model.work.Work;

/** Open goals and jobs as a file: one half of a snapshot. */
public final class GoalFile {
  private static final String FORMAT = "rubato-goals";

  /** A file is written in the lowest version that can hold it, which most releases read. */
  private static final int VERSION = 3;

  private GoalFile() {}

  public static void write(Path file, Work work) {
    ObjectNode root =
        JsonNodeFactory.instance
            .objectNode()
            .put("format", FORMAT)
            .put("version", versionFor(work));
    ArrayNode list = root.putArray("goals");
    work.goals()
        .forEach(
            (robot, spot) -> {
              ObjectNode goal =
                  list.addObject()
                      .put("robot", robot)
                      .put("x", spot.position().x())
                      .put("y", spot.position().y());
              spot.yaw().ifPresent(yaw -> goal.put("yaw", yaw));
            });
    for (Work.Open open : work.jobs()) {
      ObjectNode job = root.withArrayProperty("jobs").addObject();
      JobSection.write(open.job(), job);
      job.put("taken_by", open.robot()).put("stop", open.stop());
      open.stayLeft().ifPresent(seconds -> JobSection.writeStay(seconds, "stay_left", job));
      open.action().ifPresent(action -> job.set("action", JobSection.json(action)));
      if (open.waited() > 0) {
        job.put("waited", open.waited());
      }
    }
    if (work.jobsNamed() > 0) {
      root.put("jobs_named", work.jobsNamed());
    }
    new TreeMap<>(work.waited())
        .forEach((robot, seconds) -> root.withObjectProperty("waited").put(robot, seconds));
    if (!work.upkeep().equals(Upkeep.NONE)) {
      write(work.upkeep(), root.putObject("upkeep"));
    }
    OutputFile.replace(file, Documents.inAscii(root.toPrettyString()) + "\n");
  }

  private static int versionFor(Work work) {
    boolean plain =
        work.upkeep().equals(Upkeep.NONE)
            && work.jobs().stream()
                .map(Work.Open::job)
                .allMatch(
                    job ->
                        job.terms().equals(Terms.NONE)
                            && job.stops().stream().allMatch(stop -> stop.action().isEmpty()));
    return !plain ? VERSION : work.jobs().isEmpty() ? 1 : 2;
  }

  private static void write(Upkeep upkeep, ObjectNode into) {
    ObjectNode loads = into.put("actions_asked", upkeep.actionsAsked()).putObject("loads");
    upkeep.loads().forEach((robot, load) -> loads.put(robot, load.set()));
    ObjectNode batteries = into.putObject("batteries");
    upkeep
        .batteries()
        .forEach(
            (robot, state) -> {
              ObjectNode battery = batteries.putObject(robot).put("charge", state.charge());
              state
                  .learned()
                  .ifPresent(
                      rates ->
                          battery
                              .putArray("rates")
                              .add(rates.driving())
                              .add(rates.standing())
                              .add(rates.charging()));
            });
    upkeep.faultyChargers().forEach(into.putArray("faulty_chargers")::add);
  }

  private static Upkeep upkeep(Entry section) {
    Map<String, Load> loads = new HashMap<>();
    section
        .get("loads")
        .map()
        .forEach((robot, set) -> loads.put(robot, new Load(true, set.text())));
    Map<String, Battery.State> batteries = new HashMap<>();
    section
        .get("batteries")
        .map()
        .forEach(
            (robot, battery) ->
                batteries.put(
                    robot,
                    new Battery.State(
                        battery.get("charge").number(0, 1),
                        battery
                            .find("rates")
                            .map(rates -> rates.numbers(3, 3, "three rates"))
                            .map(
                                all ->
                                    battery
                                        .where()
                                        .blame(() -> new Battery.Rates(all[0], all[1], all[2]))))));
    return new Upkeep(
        loads,
        batteries,
        section.items("faulty_chargers").stream().map(Entry::text).collect(Collectors.toSet()),
        (long) section.get("actions_asked").number(0, 1e15));
  }

  /** No work if there is no file. */
  public static Work readWork(Path file) {
    if (Locations.isVacant(file)) {
      return Work.NONE;
    }
    Entry root = Documents.readJson(file);
    root.requireFormat(FORMAT, VERSION);
    Map<String, Spot> goals = new LinkedHashMap<>();
    for (Entry goal : root.get("goals").list()) {
      var at = new Point(goal.get("x").number(), goal.get("y").number());
      goals.put(
          goal.get("robot").text(),
          new Spot(at, goal.find("yaw").stream().mapToDouble(Entry::number).findFirst()));
    }
    Map<String, Double> waited = new HashMap<>();
    root.find("waited")
        .map(Entry::map)
        .orElse(Map.of())
        .forEach((robot, seconds) -> waited.put(robot, age(seconds)));
    Map<String, Work.Open> jobs = new LinkedHashMap<>();
    for (Entry entry : root.items("jobs")) {
      if (jobs.put(entry.get("id").text(), open(entry)) != null) {
        throw entry.where().error("two jobs have the id " + Where.quote(entry.get("id").text()));
      }
    }
    return new Work(
        goals,
        List.copyOf(jobs.values()),
        root.find("jobs_named").map(count -> (long) count.number(0, 1e15)).orElse(0L),
        waited,
        Set.of(),
        root.find("upkeep").map(GoalFile::upkeep).orElse(Upkeep.NONE));
  }

  private static Work.Open open(Entry entry) {
    Job job = new JobSection(new ArrayList<>()).job(entry);
    String robot = entry.label("taken_by").orElse(job.robot());
    int stop = entry.find("stop").map(Entry::wholeNumber).orElse(0);
    OptionalDouble stayLeft =
        entry.find("stay_left").stream().mapToDouble(JobSection::stay).findFirst();
    double waited = entry.find("waited").map(GoalFile::age).orElse(0.0);
    Optional<Action> action = entry.find("action").map(JobSection::action);
    return entry.where().blame(() -> new Work.Open(job, robot, stop, stayLeft, waited, action));
  }

  private static double age(Entry seconds) {
    return seconds.number(0, 1e10);
  }
}
