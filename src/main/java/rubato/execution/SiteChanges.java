package rubato.execution;

import java.util.List;
import rubato.execution.robots.Vehicle;
import rubato.model.work.Area;
import rubato.model.work.Load;

/** Carries each change of the site to the parts that it concerns. */
final class SiteChanges implements Changes {
  private final Parts parts;
  private final Memory memory;

  SiteChanges(Parts parts, Memory memory) {
    this.memory = memory;
    this.parts = parts;
  }

  @Override
  public int addRobot(Site.Entry entry) {
    entry.requireFits(parts.roadmap, parts.stations);
    int known = parts.roster.all().size();
    Vehicle vehicle = parts.roster.add(entry);
    if (vehicle.id() == known) {
      memory.recall(vehicle);
    }
    parts.admit(vehicle);

    return vehicle.id();
  }

  @Override
  public void removeRobot(String name) {
    Vehicle vehicle = parts.roster.require(name);
    parts.pilot.letGo(vehicle);
    parts.desk.end(vehicle, Goal.End.CANCELLED, "the robot was removed");
    parts.runs.withdraw(vehicle);
    parts.errands.withdraw(vehicle);
    parts.homes.lose(vehicle);
  }

  @Override
  public List<String> removedRobots() {
    return parts.roster.all().stream()
        .filter(vehicle -> !vehicle.isPresent())
        .map(Vehicle::name)
        .toList();
  }

  @Override
  public void setInService(String name, boolean inService) {
    Vehicle vehicle = parts.roster.require(name);
    if (inService == vehicle.isInService()) {
      return;
    }
    if (inService) {
      vehicle.returnToService();
    } else {
      vehicle.withdraw();
      parts.pilot.stop(vehicle);
      parts.desk.end(vehicle, Goal.End.CANCELLED, "the robot was taken out of service");
      parts.runs.withdraw(vehicle);
      parts.errands.withdraw(vehicle);
      parts.homes.lose(vehicle);
    }
  }

  @Override
  public void setLoad(String name, Load load) {
    Vehicle vehicle = parts.roster.require(name);
    // One that is known to be loaded keeps the name of its load.
    if (!load.equals(Load.UNNAMED) || !vehicle.load().isCarried()) {
      vehicle.carry(load);
    }
  }

  @Override
  public void closeArea(Area area) {
    area.requireOn(parts.roadmap, parts.roster.present().map(Vehicle::robot).toList());
    parts.closures.close(area);
  }

  @Override
  public void reopenArea(String name) {
    parts.closures.reopen(name);
  }

  @Override
  public List<Area> closedAreas() {
    return parts.closures.areas();
  }
}
