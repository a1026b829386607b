package rubato.bench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.format.Fleet;
import rubato.format.fleet.FleetRobot;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Reach;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;
import rubato.model.work.Battery;
import rubato.model.work.Feasibility;
import rubato.model.work.Job;
import rubato.model.work.Load;
import rubato.model.work.Role;
import rubato.model.work.Stations;

/** Makes larger and smaller versions of a fleet. */
public final class Resizing {
  private final Fleet fleet;
  private final Roadmap roadmap;
  private final Feasibility feasibility;
  private final List<FleetRobot> chosen = new ArrayList<>();
  private final HoldIndex<String> taken = new HoldIndex<>();
  private final List<Point> places;

  private Resizing(Fleet fleet) {
    this.fleet = fleet;
    roadmap = fleet.roadmap().withTolerance(fleet.tolerance());
    feasibility = new Feasibility(roadmap);
    places =
        IntStream.range(0, roadmap.placeCount())
            .mapToObj(roadmap::position)
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(places, new Random(0));
  }

  /** With the first so many of its chargers. */
  public static Fleet withChargers(Fleet fleet, int count) {
    Stations stations = fleet.stations();
    List<Stations.Charger> all = stations.allChargers();
    if (count > all.size()) {
      throw new BadInputException(
          fleet.file()
              + " has "
              + all.size()
              + " chargers; to try "
              + count
              + ", list as many under 'chargers', the best first");
    }
    Map<String, List<Spot>> kept =
        all.subList(0, count).stream()
            .collect(
                Collectors.groupingBy(
                    Stations.Charger::station,
                    LinkedHashMap::new,
                    Collectors.mapping(Stations.Charger::spot, Collectors.toList())));
    Map<String, List<Spot>> spots = new LinkedHashMap<>(stations.spots());
    List<String> parking = new ArrayList<>(stations.parking());
    kept.forEach(
        (name, some) -> {
          List<Spot> before = requireNonNull(spots.put(name, some));
          if (parking.contains(name) && some.size() < before.size()) {
            // No name of a fleet file has two lines.
            spots.put(name + "\n", before.subList(some.size(), before.size()));
            parking.add(name + "\n");
          }
        });
    return fleet
        .withStations(new Stations(spots, List.copyOf(kept.keySet()), parking))
        .withEntries(
            fleet.entries().stream()
                .map(entry -> chargingAt(entry, kept.keySet(), count))
                .toList());
  }

  private static FleetRobot chargingAt(FleetRobot entry, Set<String> stations, int count) {
    Battery battery = entry.role().battery().filter(one -> !one.chargers().isEmpty()).orElse(null);
    if (battery == null) {
      return entry;
    }
    List<String> left = battery.chargers().stream().filter(stations::contains).toList();
    if (left.isEmpty()) {
      throw new BadInputException(
          "none of the first " + count + " chargers is one for " + entry.robot().name());
    }
    return entry.with(
        entry.role().with(new Battery(battery.rates(), battery.reserve(), battery.charge(), left)));
  }

  /**
   * With so many robots, whose kinds keep their shares as nearly as can be. Beyond those of the
   * file they are copies, which start at free parking spots, or else anywhere.
   */
  public static Fleet withRobots(Fleet fleet, int count) {
    var resizing = new Resizing(fleet);
    Map<String, List<FleetRobot>> kinds =
        fleet.entries().stream()
            .collect(
                Collectors.groupingBy(
                    entry -> entry.role().kind(), LinkedHashMap::new, Collectors.toList()));
    Map<String, Integer> counts = new HashMap<>();
    IntStream.range(0, fleet.entries().size())
        .forEach(
            robot ->
                resizing.take(
                    fleet.startPose(robot).position(), fleet.entries().get(robot).robot()));
    while (resizing.chosen.size() < count) {
      String kind =
          Collections.min(
                  kinds.entrySet(),
                  Comparator.comparingDouble(
                      one -> (double) counts.getOrDefault(one.getKey(), 0) / one.getValue().size()))
              .getKey();
      List<FleetRobot> models = requireNonNull(kinds.get(kind));
      int index = counts.merge(kind, 1, Integer::sum) - 1;
      FleetRobot model = models.get(index % models.size());
      resizing.chosen.add(
          index < models.size()
              ? model.startingAt(model.start().orElseThrow())
              : resizing.copy(model));
    }
    resizing.requireJobsDoable();
    return fleet.withEntries(resizing.chosen);
  }

  private Hold room(Point at, Robot robot) {
    return Hold.disc(at, robot.radius() + roadmap.tolerance(robot));
  }

  private void take(Point at, Robot robot) {
    taken.add(room(at, robot), robot.name());
  }

  private FleetRobot copy(FleetRobot model) {
    Robot like = model.robot();
    Point home = model.start().orElseThrow().position();
    Reach reach = feasibility.reach(like, Load.NONE);
    Point at =
        Stream.concat(
                fleet.stations().parkingSpots().stream().map(Spot::position),
                places.stream()
                    .filter(
                        place ->
                            !roadmap
                                    .hold(
                                        like,
                                        roadmap.nearestPlace(place),
                                        roadmap.nearestPlace(place))
                                    .isInGroup()
                                && roadmap.ground().restrictions.railsAt(place).isEmpty()))
            .filter(place -> taken.overlapping(room(place, like)).isEmpty())
            .filter(
                place ->
                    reach.admits(place) && reach.leads(place, home) && reach.leads(home, place))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        fleet.file()
                            + ": the floor has no room for "
                            + (chosen.size() + 1)
                            + " robots"));
    take(at, like);
    // No name of a fleet file has two underscores in a row.
    var robot =
        new Robot(
            like.name() + "__" + (chosen.size() + 1),
            like.radius(),
            like.speed(),
            like.turnRate(),
            like.acceleration(),
            like.tolerance(),
            like.delay(),
            like.holonomic());
    return model
        .withRobot(robot)
        .with(new Role(model.role().kind(), List.of(), model.role().battery()))
        .startingAt(new Spot(at, OptionalDouble.empty()));
  }

  private void requireJobsDoable() {
    for (Job job : fleet.jobs()) {
      if (chosen.stream()
          .noneMatch(entry -> job.mayBeDoneBy(entry.robot().name(), entry.role().kind()))) {
        throw new BadInputException(
            "a job is for "
                + (job.robot().isEmpty()
                    ? "the kind '" + job.terms().kinds().get(0) + "'"
                    : job.robot())
                + ", which a fleet of "
                + chosen.size()
                + " does not have; begin with more robots");
      }
    }
  }
}
