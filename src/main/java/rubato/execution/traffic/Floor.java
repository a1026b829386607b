package rubato.execution.traffic;

import java.util.List;
import java.util.stream.IntStream;
import rubato.execution.Commands;
import rubato.execution.Note;
import rubato.execution.Settings;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.Hold;
import rubato.model.Point;
import rubato.model.Roadmap;

/** The roadmap, the robots and their courses, and the geometry of these. */
public final class Floor {

  /** The site's, with its tolerance. */
  public final Roadmap roadmap;

  public final Roster roster;
  public final Conditions conditions;
  public final PassingOrder order = new PassingOrder();
  public final Onwards onwards = new Onwards(order);
  final Legs legs;

  public Floor(Roadmap roadmap, Roster roster, Conditions conditions) {
    this.roadmap = roadmap;
    this.roster = roster;
    this.conditions = conditions;
    this.legs = new Legs(roadmap);
  }

  public List<Vehicle> vehicles() {
    return roster.all();
  }

  public long now() {
    return conditions.now();
  }

  public Settings settings() {
    return conditions.settings();
  }

  public Commands commands() {
    return conditions.commands();
  }

  /** Metres within which a robot counts as being at a place of its course. */
  public double arrivalDistance(Vehicle vehicle, int index) {
    return vehicle.driver().arrivalDistance(legs.of(order.visit(vehicle.id(), index)));
  }

  public Point position(Vehicle vehicle, int index) {
    return order.visit(vehicle.id(), index).at();
  }

  /** The places that a robot holds or may drive to, in order. */
  public List<Point> releasedPlaces(Vehicle vehicle) {
    return IntStream.rangeClosed(0, vehicle.isOnRoadmap() ? order.released(vehicle.id()) : -1)
        .mapToObj(index -> position(vehicle, index))
        .toList();
  }

  /** The first lane that is released to a robot on the roadmap, or else where it stands. */
  Visit present(Vehicle vehicle) {
    return order.visit(vehicle.id(), Math.min(1, order.released(vehicle.id())));
  }

  /** Metres from a robot on the roadmap to the line that it should be on. */
  public double offLane(Vehicle vehicle) {
    Hold lane = present(vehicle).hold;
    return vehicle.monitor().position().distanceToSegment(lane.from(), lane.to());
  }

  public void note(Note.Kind kind, String text) {
    conditions.note(kind, text);
  }
}
