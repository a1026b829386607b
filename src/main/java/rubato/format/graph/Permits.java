package rubato.format.graph;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.model.motion.Handling;

/**
 * What a fleet file says of the rules in its graph. A lane whose rule Rubato cannot keep is not
 * used, unless this allows it.
 *
 * @param waived the keys of the graph's file that robots may ignore
 * @param doors by name, whether a door is open to robots; "*" is for all others
 * @param turnRate the most of any robot, in radians per second
 * @param holonomic whether any robot may face another way than it drives
 */
public record Permits(
    Set<String> waived, Map<String, Boolean> doors, double turnRate, boolean holonomic) {
  public static final String ALL_DOORS = "*";

  private static final List<String> WAIVABLE =
      List.of(
          "actions",
          "loadRestriction",
          "mapId",
          "maxHeight",
          "maxRotationSpeed",
          "minHeight",
          "operations",
          "orientation_constraint",
          "reentryAllowed",
          "rotationAllowed",
          "rotationAtEndNodeAllowed",
          "rotationAtStartNodeAllowed",
          "theta",
          "vehicleOrientation");

  /** Who opens a door. With any but the first it is shut, since nothing says that it is open. */
  private enum Control {
    NONE,
    RMF,
    HTTP
  }

  /** What is wrong is added to the problems. */
  public static Permits read(Entry root, List<FleetRobot> robots, List<String> problems) {
    Set<String> waived = new HashSet<>();
    for (Entry key : root.get("map").items("waive")) {
      waived.add(key.text());
      if (!WAIVABLE.contains(key.text())) {
        problems.add(
            key.where()
                + ": "
                + Where.quote(key.text())
                + " cannot be waived; these can: "
                + String.join(", ", WAIVABLE));
      }
    }
    Map<String, Boolean> doors = new LinkedHashMap<>();
    root.find("doors")
        .map(Entry::map)
        .orElse(Map.of())
        .forEach(
            (name, door) -> {
              problems.addAll(door.unknownKeys("control"));
              doors.put(name, door.get("control").oneOf(Control.class) == Control.NONE);
            });
    return new Permits(
        waived,
        doors,
        robots.stream().mapToDouble(Permits::turnRate).max().orElse(0),
        robots.stream().anyMatch(entry -> entry.robot().holonomic()));
  }

  /** Nav2 turns a robot as fast as it likes. */
  private static double turnRate(FleetRobot entry) {
    return entry.drive().type() == Drive.Type.NAV2
        ? Double.POSITIVE_INFINITY
        : Handling.of(entry.robot(), 0).turnRate();
  }

  boolean isOpen(String door) {
    return doors.getOrDefault(door, doors.getOrDefault(ALL_DOORS, false));
  }
}
