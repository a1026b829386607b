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
    parts.conditions.note(
        Note.Kind.RECOVERY, vehicle.name() + " has been added, and joins once it is seen at rest");
    return vehicle.id();
  }

  @Override
  public void removeRobot(String name) {
    Vehicle vehicle = parts.roster.require(name);
    parts.pilot.letGo(vehicle);
    parts.desk.cancel(vehicle, "the robot was removed");
    parts.jobs.withdraw(vehicle);
    parts.places.losePlace(vehicle);
    parts.conditions.note(Note.Kind.RECOVERY, name + " has been removed, and its floor is free");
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
      parts.desk.cancel(vehicle, "the robot was taken out of service");
      parts.jobs.withdraw(vehicle);
      parts.places.losePlace(vehicle);
    }
    parts.conditions.note(
        Note.Kind.RECOVERY, name + (inService ? " is back in service" : " is out of service"));
  }

  @Override
  public void closeArea(Area area) {
    parts.closures.close(area);
    parts.conditions.note(Note.Kind.RECOVERY, "the area '" + area.name() + "' is closed");
  }

  @Override
  public void reopenArea(String name) {
    parts.closures.reopen(name);
    parts.conditions.note(Note.Kind.RECOVERY, "the area '" + name + "' is open again");
  }

  @Override
  public List<Area> closedAreas() {
    return parts.closures.areas();
  }
}
