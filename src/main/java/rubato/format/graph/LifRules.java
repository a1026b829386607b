package rubato.format.graph;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.format.tree.Remarks;
import rubato.model.Numbers;
import rubato.model.Point;

/** What LIF asks of one vehicle type on a node or an edge, and what Rubato makes of it. */
final class LifRules {
  /** Metres by which a curve may leave its straight lane. */
  private static final double MAX_CURVE = 0.1;

  /** Radians within which a vehicle faces along its lane. */
  private static final double SAME_HEADING = 0.02;

  private static final List<String> EDGE_KEYS =
      List.of(
          "vehicleTypeId",
          "vehicleOrientation",
          "orientationType",
          "rotationAllowed",
          "rotationAtStartNodeAllowed",
          "rotationAtEndNodeAllowed",
          "maxSpeed",
          "maxRotationSpeed",
          "minHeight",
          "maxHeight",
          "loadRestriction",
          "actions",
          "trajectory",
          "reentryAllowed");

  private final Entry properties;
  private final String name;
  private final Remarks remarks;

  /** The name is how messages call the node or the edge. */
  LifRules(Entry properties, String name, Remarks remarks) {
    this.properties = properties;
    this.name = name;
    this.remarks = remarks;
  }

  void checkNode() {
    warn(properties.find("theta"), "sets theta", "robots face that way only at a station");
    nameActions();
  }

  /** How a robot is to face on the node. */
  OptionalDouble theta() {
    return properties
        .find("theta")
        .filter(one -> one.isText() && Where.isNumber(one.text()))
        .stream()
        .mapToDouble(Entry::number)
        .findFirst();
  }

  /** The rules of the edge's lane, or nothing if the edge must not be driven. */
  Optional<GraphBuilder.Rules> ofEdge(Point from, Point to) {
    Optional<Entry> maxSpeed = properties.find("maxSpeed");
    double limit = maxSpeed.map(speed -> speed.number(0, 1000)).orElse(Double.POSITIVE_INFINITY);
    if (limit == 0) {
      warn(maxSpeed, "has a maxSpeed of 0", "it is left out; for no limit, remove the key");
      return Optional.empty();
    }
    if (!admitsSomeLoad() || !isStraightEnough(from, to)) {
      return Optional.empty();
    }
    nameOrientation(from.bearingTo(to));
    nameRotation();
    nameActions();
    warn(
        properties.find("maxHeight").or(() -> properties.find("minHeight")),
        "limits the height",
        "Rubato knows no heights, and sends any robot along it");
    warn(
        properties.find("reentryAllowed").filter(allowed -> !allowed.flag()),
        "forbids re-entry",
        "robots may join it anywhere");
    properties.map().keySet().stream()
        .filter(key -> !EDGE_KEYS.contains(key))
        .forEach(
            key ->
                warn(
                    properties.find(key),
                    "has the unknown property " + Where.quote(key),
                    "it is ignored"));
    return Optional.of(new GraphBuilder.Rules(limit, 1, Optional.empty()));
  }

  private boolean admitsSomeLoad() {
    Optional<Entry> restriction = properties.find("loadRestriction");
    if (restriction.isEmpty()) {
      return true;
    }
    boolean loaded = restriction.get().find("loaded").map(Entry::flag).orElse(true);
    boolean unloaded = restriction.get().find("unloaded").map(Entry::flag).orElse(true);
    if (!loaded && !unloaded) {
      warn(restriction, "is closed to loaded and unloaded vehicles", "so it is left out");
      return false;
    }
    if (!loaded || !unloaded || !restriction.get().items("loadSetNames").isEmpty()) {
      warn(
          restriction,
          "has a load restriction",
          "Rubato knows no loads, and sends any robot along it");
    }
    return true;
  }

  private boolean isStraightEnough(Point from, Point to) {
    Optional<Entry> trajectory = properties.find("trajectory");
    double metres = trajectory.map(curve -> Nurbs.distanceFrom(curve, from, to)).orElse(0.0);
    if (metres > GraphBuilder.SAME_SPOT) {
      warn(
          trajectory,
          "curves " + Numbers.brief(metres) + " m off the straight line",
          metres <= MAX_CURVE
              ? "robots drive it straight"
              : "Rubato drives only straight, so it is left out; draw the curve as short edges");
    }
    return metres <= MAX_CURVE;
  }

  private void nameOrientation(double bearing) {
    boolean global =
        properties.label("orientationType").filter("GLOBAL"::equalsIgnoreCase).isPresent();
    double forwards = global ? bearing : 0;
    warn(
        properties
            .find("vehicleOrientation")
            .filter(
                yaw ->
                    Math.abs(Math.IEEEremainder(yaw.number() - forwards, 2 * Math.PI))
                        > SAME_HEADING),
        "is to be driven backwards or sideways",
        "robots drive it forwards");
  }

  private void nameRotation() {
    warn(
        properties.find("rotationAllowed").filter(allowed -> !allowed.flag()),
        "forbids rotation",
        "a robot still turns on it where it starts, stops or joins there");
    warn(
        oneSided("rotationAtStartNodeAllowed").or(() -> oneSided("rotationAtEndNodeAllowed")),
        "restricts rotation at a node",
        "robots turn either way at any place");
    warn(
        properties.find("maxRotationSpeed"),
        "sets maxRotationSpeed",
        "robots turn at their own turn_rate");
  }

  private Optional<Entry> oneSided(String key) {
    return properties.find(key).filter(way -> !way.text().strip().equalsIgnoreCase("BOTH"));
  }

  private void nameActions() {
    for (Entry action : properties.items("actions")) {
      boolean required =
          action.label("requirementType").filter("REQUIRED"::equalsIgnoreCase).isPresent();
      warn(
          Optional.of(action),
          (required ? "requires" : "offers")
              + " the action "
              + Where.quote(action.label("actionType").orElse("")),
          required ? "Rubato runs no actions, and robots drive on without it" : "it is never run");
    }
  }

  private void warn(Optional<Entry> cause, String fact, String outcome) {
    cause.ifPresent(entry -> remarks.warn(entry.where(), name + " " + fact, outcome));
  }
}
