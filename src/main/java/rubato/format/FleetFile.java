package rubato.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.format.fleet.Connections;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.format.fleet.JobSection;
import rubato.format.fleet.PoseSource;
import rubato.format.fleet.RoleSection;
import rubato.format.fleet.StationSection;
import rubato.format.graph.Permits;
import rubato.format.map.MapSection;
import rubato.format.text.Where;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.MotionModel;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.work.Job;
import rubato.model.work.Names;
import rubato.model.work.Role;
import rubato.model.work.Stations;

/** Reads a fleet file, and finds all that is wrong with it in one go. */
public final class FleetFile {
  public static final int MAX_ROBOTS = 10_000;

  private static final int VERSION = 1;
  private static final double LONGEST_DELAY = 1;
  private static final Pattern NAME = Pattern.compile("(?!.*__)[A-Za-z]\\w{0,63}");

  /**
   * What a file holds.
   *
   * @param fleet with the robots that could be read, if the map could
   */
  public record Findings(Optional<Fleet> fleet, List<String> problems, List<String> warnings) {
    /** The fleet, if there is no problem. */
    public Fleet orThrow() {
      if (!problems.isEmpty()) {
        throw new BadInputException(String.join("\n", problems));
      }
      return fleet.orElseThrow();
    }
  }

  private final List<String> problems = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Set<String> names = new HashSet<>();
  private final Map<String, Where> roleLines = new HashMap<>();

  private final Connections connections = new Connections(problems);

  private FleetFile() {}

  public static Fleet read(Path file) {
    return inspect(file, null).orThrow();
  }

  /** The topic that the file wants its map from, if any. */
  public static Optional<String> mapTopic(Path file) {
    return Documents.readYaml(file).get("map").find("topic").map(Connections::topic);
  }

  /** The robots alone, for a node that has yet to get its map. */
  public static List<FleetRobot> robots(Path file) {
    var reader = new FleetFile();
    List<FleetRobot> robots = reader.readRobots(Documents.readYaml(file));
    if (!reader.problems.isEmpty()) {
      throw new BadInputException(String.join("\n", reader.problems));
    }
    return robots;
  }

  /**
   * One entry of {@code robots}, as YAML or JSON text.
   *
   * @param source what messages call the text
   * @param others whose topics it must not share
   */
  public static FleetRobot robot(String text, String source, List<FleetRobot> others) {
    var reader = new FleetFile();
    Optional<FleetRobot> robot =
        reader.robot(Documents.readYaml(Path.of(source), text).named("a robot"));
    robot.ifPresent(
        one ->
            reader.connections.requireOwnTopics(
                Path.of(source),
                Stream.concat(
                        others.stream()
                            .filter(other -> !other.robot().name().equals(one.robot().name())),
                        Stream.of(one))
                    .toList()));
    if (!reader.problems.isEmpty()) {
      throw new BadInputException(String.join("\n", reader.problems));
    }
    return robot.orElseThrow();
  }

  /** Reads a file. A map that came over its topic is used instead of a map file. */
  public static Findings inspect(Path file, @Nullable Grid received) {
    return inspect(file, received, robot -> robot);
  }

  /** The same where more is known of the robots than the file says. The roadmap suits that. */
  public static Findings inspect(Path file, @Nullable Grid received, UnaryOperator<Robot> known) {
    var reader = new FleetFile();
    Optional<Fleet> fleet =
        reader.attempt(() -> reader.fleet(file, received, known)).flatMap(Function.identity());
    return new Findings(
        fleet, reader.problems.stream().distinct().toList(), List.copyOf(reader.warnings));
  }

  private <T> Optional<T> attempt(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (BadInputException problem) {
      String.valueOf(problem.getMessage()).lines().forEach(problems::add);
      return Optional.empty();
    }
  }

  private Optional<Fleet> fleet(Path file, @Nullable Grid received, UnaryOperator<Robot> known) {
    Entry root = Documents.readYaml(file);
    root.find("version").ifPresent(version -> version.requireVersion(VERSION));
    problems.addAll(
        root.unknownKeys(
            "version",
            "map",
            "tolerance",
            "robots",
            "stations",
            "chargers",
            "parking",
            "jobs",
            "doors"));
    List<FleetRobot> entries =
        readRobots(root).stream().map(one -> one.withRobot(known.apply(one.robot()))).toList();
    List<Robot> robots = entries.stream().map(FleetRobot::robot).toList();
    var mapSection = new MapSection(root.get("map"), warnings::add);
    problems.addAll(mapSection.unknownKeys());
    // With no robot to go by, a tiny one lets the map be checked all the same.
    List<Robot> sizes = robots.isEmpty() ? List.of(new Robot("any", 0.01, 1, 1)) : robots;
    Optional<Double> given =
        attempt(() -> root.find("tolerance").map(FleetFile::tolerance))
            .flatMap(Function.identity());
    connections.requireOwnTopics(file, entries);
    Permits permits = Permits.read(root, entries, problems);
    MapSection.Read map = mapSection.read(sizes, given, received, permits);
    permits.doors().keySet().stream()
        .filter(door -> !door.equals(Permits.ALL_DOORS) && !map.doors().contains(door))
        .forEach(
            door ->
                warnings.add(
                    root.get("doors").get(door).where()
                        + ": "
                        + Names.noSuch("door", door, "the map", new TreeSet<>(map.doors()))));
    Roadmap roadmap = map.roadmap();
    Stations stations = new StationSection(problems, roadmap, sizes).read(root, map.stations());
    List<Job> jobs =
        attempt(
                () ->
                    jobs(
                        root,
                        stations,
                        roadmap,
                        entries.isEmpty() ? List.of(FleetRobot.of(sizes.get(0))) : entries))
            .orElse(List.of());
    if (stations.chargers().isEmpty()
        && entries.stream().anyMatch(entry -> entry.role().battery().isPresent())) {
      warnings.add(
          file
              + ": robots have batteries, and the site has no chargers; list their stations under"
              + " 'chargers'");
    }
    var fleet =
        new Fleet(file, roadmap, entries, roadmap.tolerance(), MotionModel.DRIVEN, stations, jobs);
    entries.forEach(
        entry ->
            attempt(
                () ->
                    roleLines
                        .getOrDefault(entry.robot().name(), root.where())
                        .blame(() -> fleet.roleOf(entry))));
    fleet.warnOfStandIns(warnings::add);
    return Optional.of(fleet);
  }

  private List<Job> jobs(Entry root, Stations stations, Roadmap roadmap, List<FleetRobot> robots) {
    if (root.items("jobs").size() > Job.MOST_OPEN) {
      throw root.get("jobs").where().error("there are more than " + Job.MOST_OPEN + " jobs");
    }
    return new JobSection(problems).jobs(root.items("jobs"), stations, roadmap, robots);
  }

  private static double tolerance(Entry entry) {
    return entry.number(0.001, 10);
  }

  private List<FleetRobot> readRobots(Entry root) {
    return attempt(() -> robotList(root)).orElse(List.of()).stream()
        .map(entry -> attempt(() -> robot(entry)).flatMap(Function.identity()))
        .flatMap(Optional::stream)
        .toList();
  }

  private static List<Entry> robotList(Entry root) {
    List<Entry> robots = root.get("robots").list();
    if (robots.isEmpty() || robots.size() > MAX_ROBOTS) {
      throw root.get("robots")
          .where()
          .error("there must be from 1 to " + MAX_ROBOTS + " robots, not " + robots.size());
    }
    return robots;
  }

  private Optional<FleetRobot> robot(Entry entry) {
    problems.addAll(
        entry.unknownKeys(
            "name",
            "radius",
            "speed",
            "turn_rate",
            "acceleration",
            "delay",
            "holonomic",
            "tolerance",
            "start",
            "goal",
            "kind",
            "parking",
            "battery",
            "pose",
            "drive"));
    String name = entry.get("name").text();
    int before = problems.size();
    checkName(entry.get("name"));
    String who = " (robot " + Where.quote(name) + ")";
    int named = problems.size();
    double radius = positive(entry, "radius", Double.NaN);
    double speed = positive(entry, "speed", Double.NaN);
    double turnRate = positive(entry, "turn_rate", Robot.INSTANT_TURNS);
    double acceleration = positive(entry, "acceleration", Robot.DEFAULT_ACCELERATION);
    double tolerance =
        entry
            .find("tolerance")
            .flatMap(own -> attempt(() -> tolerance(own)))
            .orElse(Robot.SITE_TOLERANCE);
    Optional<Spot> start = entry.find("start").flatMap(spot -> attempt(() -> spot(spot)));
    Optional<Spot> goal = entry.find("goal").flatMap(spot -> attempt(() -> spot(spot)));
    Optional<Role> role = attempt(() -> RoleSection.read(entry, problems));
    Optional<String> batteryTopic = attempt(() -> RoleSection.batteryTopic(entry, name));
    roleLines.put(name, entry.find("parking").orElse(entry).where());
    Optional<PoseSource> pose =
        attempt(
            () ->
                entry
                    .find("pose")
                    .map(section -> connections.pose(section, name))
                    .orElse(PoseSource.defaultFor(name, PoseSource.Type.ODOMETRY)));
    Optional<Drive> drive =
        attempt(
            () ->
                entry
                    .find("drive")
                    .map(section -> connections.drive(section, name))
                    .orElse(Drive.defaultFor(name, Drive.Type.TWIST)));
    double delay =
        entry.find("delay").flatMap(own -> attempt(() -> own.number(0, LONGEST_DELAY))).orElse(0.0);
    boolean holonomic =
        entry.find("holonomic").flatMap(own -> attempt(() -> holonomic(own, drive))).orElse(false);
    problems.subList(named, problems.size()).replaceAll(problem -> problem + who);
    return problems.size() > before
        ? Optional.empty()
        : Optional.of(
            new FleetRobot(
                new Robot(name, radius, speed, turnRate, acceleration, tolerance, delay, holonomic),
                start,
                goal,
                pose.orElseThrow(),
                drive.orElseThrow(),
                role.orElseThrow(),
                batteryTopic.orElseThrow()));
  }

  private void checkName(Entry name) {
    if (!NAME.matcher(name.text()).matches()) {
      problems.add(
          name.where()
              + ": the name "
              + Where.quote(name.text())
              + " is not valid in a ROS topic; use letters, digits and single underscores,"
              + " beginning with a letter");
    } else if (!names.add(name.text())) {
      problems.add(name.where() + ": two robots are named " + name.text());
    }
  }

  private static boolean holonomic(Entry entry, Optional<Drive> drive) {
    if (entry.flag() && drive.filter(one -> one.type() != Drive.Type.TRAJECTORY).isPresent()) {
      throw entry
          .where()
          .error(
              "only a robot with drive.type 'trajectory' can be holonomic; any other is driven as a"
                  + " differential drive");
    }
    return entry.flag();
  }

  /** A number above 0. NaN for a default makes the key required. */
  private double positive(Entry robot, String key, double otherwise) {
    if (!robot.map().containsKey(key) && !Double.isNaN(otherwise)) {
      return otherwise;
    }
    return attempt(
            () -> {
              Entry entry =
                  Optional.ofNullable(robot.map().get(key)).orElseGet(() -> robot.get(key));
              if (entry.number() <= 0) {
                throw entry.where().error(key + " must be above 0, not " + entry.text());
              }
              return entry.number(1e-6, 1e6);
            })
        .orElse(1.0);
  }

  public static Spot spot(Entry entry) {
    double[] numbers = entry.numbers(2, 3, "[x, y] or [x, y, yaw]");
    return numbers.length == 2
        ? Spot.at(numbers[0], numbers[1])
        : Spot.at(numbers[0], numbers[1], numbers[2]);
  }
}
