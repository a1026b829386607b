package rubato.format.graph;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.format.tree.Remarks;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.geometry.Angles;
import rubato.model.roadmap.LoadRules;

/** What LIF asks of one vehicle type on a node or an edge, and what Rubato makes of it. */
final class LifRules {
  /** Metres by which a curve may leave its straight lane. */
  private static final double MAX_CURVE = 0.1;

  /** Radians within which a vehicle faces along its lane. */
  static final double SAME_HEADING = 0.02;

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
  private final GraphBuilder graph;

  /** The name is how messages call the node or the edge. */
  LifRules(Entry properties, String name, Remarks remarks, GraphBuilder graph) {
    this.graph = graph;
    this.properties = properties;
    this.name = name;
    this.remarks = remarks;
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

  /**
   * The rules of the edge's lane, or nothing if no robot could ever drive it.
   *
   * @param shut whether something else keeps robots off it
   */
  Optional<GraphBuilder.Rules> ofEdge(Point from, Point to, boolean shut) {
    Optional<Entry> maxSpeed = properties.find("maxSpeed");
    double limit = maxSpeed.map(speed -> speed.number(0, 1000)).orElse(Double.POSITIVE_INFINITY);
    if (limit == 0) {
      warn(maxSpeed, "has a maxSpeed of 0", "it is left out; for no limit, remove the key");
      return Optional.empty();
    }
    if (!admitsSomeLoad() || !isStraightEnough(from, to)) {
      return Optional.empty();
    }
    boolean rail =
        properties.find("rotationAllowed").filter(allowed -> !allowed.flag()).isPresent()
            && !graph.waives("rotationAllowed");
    // Each is asked, so that one warning does not hide the next.
    boolean forbidden =
        List.of(
                shut,
                facesWrongWay(from.bearingTo(to)),
                limitsTurns(rail),
                needsAction(),
                limitsHeight(),
                cannotKeep("reentryAllowed", allowed -> !allowed.flag(), "forbids re-entry"))
            .contains(true);
    properties.map().keySet().stream()
        .filter(key -> !EDGE_KEYS.contains(key))
        .forEach(
            key ->
                warn(
                    properties.find(key),
                    "has the unknown property " + Where.quote(key),
                    "it is ignored"));
    return Optional.of(
        new GraphBuilder.Rules(
            limit,
            1,
            Optional.empty(),
            forbidden
                ? GraphBuilder.Use.SHUT
                : rail ? GraphBuilder.Use.RAIL : GraphBuilder.Use.FREE,
            admission()));
  }

  private boolean cannotKeep(String key, Predicate<Entry> limits, String fact) {
    return properties
        .find(key)
        .filter(limits)
        .filter(rule -> graph.cannotKeep(rule.where(), name + " " + fact, key))
        .isPresent();
  }

  private static boolean admits(Entry restriction, String state) {
    return restriction.find(state).map(Entry::flag).orElse(true);
  }

  private boolean admitsSomeLoad() {
    Optional<Entry> closed =
        properties
            .find("loadRestriction")
            .filter(rule -> !admits(rule, "loaded") && !admits(rule, "unloaded"));
    warn(closed, "is closed to loaded and unloaded vehicles", "so it is left out");
    return closed.isEmpty();
  }

  private LoadRules.Admission admission() {
    return properties
        .find("loadRestriction")
        .filter(rule -> !graph.waives("loadRestriction"))
        .map(
            rule ->
                new LoadRules.Admission(
                    admits(rule, "unloaded"),
                    admits(rule, "loaded"),
                    rule.items("loadSetNames").stream()
                        .map(Entry::text)
                        .collect(Collectors.toSet())))
        .orElse(LoadRules.Admission.ALL);
  }

  /** Whether the node has an action by which a vehicle begins to charge. */
  boolean charges() {
    return properties.items("actions").stream().anyMatch(action -> is(action, "startCharging"));
  }

  private static boolean is(Entry action, String type) {
    return action.label("actionType").filter(type::equalsIgnoreCase).isPresent();
  }

  private boolean limitsHeight() {
    boolean low = cannotKeep("maxHeight", height -> true, "limits the height");
    return cannotKeep("minHeight", height -> height.number() > 0, "needs the load to be lifted")
        || low;
  }

  private boolean facesWrongWay(double bearing) {
    String key = "vehicleOrientation";
    double forwards =
        properties.label("orientationType").filter("GLOBAL"::equalsIgnoreCase).isPresent()
            ? bearing
            : 0;
    return properties
        .find(key)
        .filter(
            yaw ->
                Math.abs(Angles.between(yaw.number(), forwards)) > SAME_HEADING
                    ? graph.cannotKeep(
                        yaw.where(), name + " is to be driven backwards or sideways", key)
                    : graph.facesElsewhere(yaw.where(), name + " must be driven forwards", key))
        .isPresent();
  }

  private boolean limitsTurns(boolean rail) {
    Predicate<Entry> oneSided = way -> !way.text().strip().equalsIgnoreCase("BOTH");
    return List.of(
            rail
                && graph.facesElsewhere(
                    properties.get("rotationAllowed").where(),
                    name + " forbids rotation",
                    "rotationAllowed"),
            cannotKeep("rotationAtStartNodeAllowed", oneSided, "restricts rotation at its start"),
            cannotKeep("rotationAtEndNodeAllowed", oneSided, "restricts rotation at its end"),
            properties
                .find("maxRotationSpeed")
                .filter(
                    rate ->
                        graph.turnsTooFast(
                            rate.where(),
                            name + " limits rotation to " + rate.text() + " rad/s",
                            "maxRotationSpeed",
                            rate.number()))
                .isPresent())
        .contains(true);
  }

  /** Whether the node or the edge is closed, since actions are run only at a job's stops. */
  boolean needsAction() {
    boolean needed = false;
    for (Entry action : properties.items("actions")) {
      String type = " the action " + Where.quote(action.label("actionType").orElse(""));
      if (action
          .label("requirementType")
          .map("REQUIRED"::equalsIgnoreCase)
          .or(() -> action.find("required").map(Entry::flag))
          .orElse(false)) {
        needed |= graph.cannotKeep(action.where(), name + " requires" + type, "actions");
      } else if (Stream.of("startCharging", "stopCharging", "pick", "drop")
          .noneMatch(known -> is(action, known))) {
        warn(Optional.of(action), "offers" + type, "it is run only where a job's stop names it");
      }
    }
    return needed;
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

  private void warn(Optional<Entry> cause, String fact, String outcome) {
    cause.ifPresent(entry -> remarks.warn(entry.where(), name + " " + fact, outcome));
  }
}
