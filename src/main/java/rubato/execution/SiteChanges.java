package rubato.execution;

import java.util.List;
import rubato.execution.robots.Vehicle;
import rubato.model.work.Area;

/** Carries each change of the site to the parts that it concerns. */
final class SiteChanges implements Changes {
  private final Parts parts;

  SiteChanges(Parts parts) {
    this.parts = parts;
  }

  @Override
  public int addRobot(Site.Entry entry) {
    entry.requireFits(parts.roadmap);
    Vehicle vehicle = parts.roster.add(entry);
    parts.admit(vehicle);

    return vehicle.id();
  }

  @Override
  public void removeRobot(String name) {
    Vehicle vehicle = parts.roster.require(name);
    parts.pilot.letGo(vehicle);
    parts.desk.end(vehicle, Goal.End.CANCELLED, "the robot was removed");
    parts.jobs.withdraw(vehicle);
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
      parts.jobs.withdraw(vehicle);
      parts.homes.lose(vehicle);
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
