package rubato.execution.robots;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import rubato.execution.Site;
import rubato.model.work.Names;
import rubato.model.work.Refusal;

/** The robots, by id. One that is removed and added again gets its old id. */
public final class Roster {
  private final double tolerance;
  private final Conditions conditions;
  private final List<Vehicle> all = new ArrayList<>();
  private final Map<String, Integer> ids = new HashMap<>();

  /** The tolerance is that of robots without their own. */
  public Roster(double tolerance, Conditions conditions) {
    this.tolerance = tolerance;
    this.conditions = conditions;
  }

  /** Adds a robot that the site begins with. */
  public Vehicle append(Site.Entry entry) {
    var vehicle = new Vehicle(all.size(), entry, tolerance, conditions);
    all.add(vehicle);
    ids.putIfAbsent(vehicle.name(), vehicle.id());
    return vehicle;
  }

  public Vehicle add(Site.Entry entry) {
    Integer id = ids.get(entry.robot().name());
    if (id == null) {
      return append(entry);
    }
    if (all.get(id).isPresent()) {
      throw Refusal.Code.CONFLICT.because(
          "the fleet has a robot '" + entry.robot().name() + "' already");
    }
    var vehicle = new Vehicle(id, entry, tolerance, conditions);
    vehicle.stillCarries(all.set(id, vehicle).load());
    return vehicle;
  }

  public Vehicle get(int id) {
    return all.get(id);
  }

  /** Those that have been removed too. */
  public List<Vehicle> all() {
    return Collections.unmodifiableList(all);
  }

  public Stream<Vehicle> present() {
    return all.stream().filter(Vehicle::isPresent);
  }

  public Optional<Vehicle> find(String name) {
    return Optional.ofNullable(ids.get(name)).map(all::get).filter(Vehicle::isPresent);
  }

  public Vehicle require(String name) {
    return find(name)
        .orElseThrow(
            () ->
                Refusal.Code.NOT_FOUND.because(
                    Names.noSuch(
                        "robot", name, "the fleet", present().map(Vehicle::name).toList())));
  }
}
