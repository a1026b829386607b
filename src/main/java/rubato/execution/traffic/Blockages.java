package rubato.execution.traffic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rubato.execution.Note;
import rubato.execution.Wait;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.geometry.Hold;

/**
 * The spots where robots have found their way blocked by something that is on no map. Each is
 * closed to all for a while, and for longer each time that it is found blocked again. Robots that
 * have no other way may try it sooner, one at a time, and the first to get through opens it for
 * all. Where a robot gives up and does not say why, the spot is closed to that robot alone.
 */
public final class Blockages {
  /** Metres. Nobody knows the real size, so a wide obstacle takes several. */
  private static final double RADIUS = 0.15;

  /** Metres within which a spot is the same as before. */
  private static final double SAME = 0.75;

  private static final long CLOSED = Micros.of(60);

  /** The same for a robot that has no other way. */
  private static final long CLOSED_IF_NEEDED = Micros.of(4);

  private static final int MOST_DOUBLINGS = 6;
  private static final int MOST_DOUBLINGS_IF_NEEDED = 3;

  /** A robot that may try has so long to get a plan that does, before it is another's turn. */
  private static final long TURN = Micros.of(3);

  private static final long REMEMBERED = Micros.of(900);
  private static final long STRAYS_AGAIN = Micros.of(60);

  private record Spot(Point at, long foundAt, int times, boolean closed, String only) {
    boolean bars(Vehicle vehicle) {
      return only.isEmpty() || only.equals(vehicle.name());
    }

    long opensAt(boolean needed) {
      return foundAt
          + (needed
              ? CLOSED_IF_NEEDED << Math.min(MOST_DOUBLINGS_IF_NEEDED, times - 1)
              : CLOSED << Math.min(MOST_DOUBLINGS, times - 1));
    }

    Hold hold() {
      return Hold.disc(at, RADIUS);
    }
  }

  private record Straying(Point at, long time) {}

  private final Roster roster;
  private final Conditions conditions;
  private final Routes routes;
  private final Pilot pilot;
  private final List<Spot> spots = new ArrayList<>();
  private final Map<Integer, Straying> strayings = new HashMap<>();

  private final Map<Integer, Long> lastTurns = new HashMap<>();
  private @Nullable Vehicle trying;

  public Blockages(Roster roster, Conditions conditions, Routes routes, Pilot pilot) {
    this.roster = roster;
    this.conditions = conditions;
    this.routes = routes;
    this.pilot = pilot;
  }

  Stream<Obstacle> obstacles() {
    return spots.stream()
        .filter(Spot::closed)
        .map(
            spot ->
                new Obstacle.Thing(
                    spot.hold(),
                    trying != null && isDue(spot) ? trying.name() : "",
                    spot.only,
                    "its way is blocked at " + spot.at));
  }

  private boolean isDue(Spot spot) {
    return spot.closed && conditions.now() >= spot.opensAt(true);
  }

  /** The test is whether a robot has no open way to where it should go. */
  public void update(Predicate<Vehicle> isCutOff) {
    for (Vehicle vehicle : roster.all()) {
      if (vehicle.mayDrive()
          && conditions.now() - vehicle.driver().blockedSince()
              >= Micros.of(conditions.settings().stallTimeout())) {
        vehicle
            .driver()
            .whereBlocked()
            .ifPresent(
                at ->
                    close(
                        at,
                        vehicle.driver().isSureOfBlock() ? "" : vehicle.name(),
                        vehicle.name() + " finds its way blocked"));
        vehicle.halt("its way is blocked");
        pilot.stop(vehicle);
      }
    }
    spots.replaceAll(
        spot ->
            spot.closed && isOver(spot)
                ? new Spot(spot.at, spot.foundAt, spot.times, false, spot.only)
                : spot);
    spots.removeIf(spot -> conditions.now() - spot.opensAt(false) > REMEMBERED);
    if (spots.stream().noneMatch(this::isDue)) {
      trying = null;
    } else if (trying == null || !isTrying(trying)) {
      passTurnOn(isCutOff);
    }
  }

  private boolean isOver(Spot spot) {
    return conditions.now() >= spot.opensAt(false)
        || (trying != null
            && isDue(spot)
            && spot.bars(trying)
            && trying.monitor().position().distanceTo(spot.at) < RADIUS);
  }

  private boolean isTrying(Vehicle vehicle) {
    return conditions.now() - lastTurns.getOrDefault(vehicle.id(), 0L) < TURN
        || (vehicle.isAvailable()
            && spots.stream()
                .filter(this::isDue)
                .flatMap(spot -> routes.order.crossing(spot.hold()).stream())
                .anyMatch(visit -> visit.robot == vehicle.id() && visit.from != visit.place));
  }

  /** It stays with a robot that nobody else wants it from, whose plan may take a while. */
  private void passTurnOn(Predicate<Vehicle> isCutOff) {
    roster.all().stream()
        .filter(Vehicle::isAvailable)
        .filter(vehicle -> nearest(vehicle).isPresent())
        .filter(isCutOff)
        .min(
            Comparator.<Vehicle>comparingLong(vehicle -> lastTurns.getOrDefault(vehicle.id(), -1L))
                .thenComparingDouble(
                    vehicle ->
                        nearest(vehicle).orElseThrow().at.distanceTo(vehicle.monitor().position())))
        .ifPresent(
            vehicle -> {
              trying = vehicle;
              lastTurns.put(vehicle.id(), conditions.now());
            });
  }

  private Optional<Spot> nearest(Vehicle vehicle) {
    return spots.stream()
        .filter(spot -> spot.closed && spot.bars(vehicle))
        .min(Comparator.comparingDouble(spot -> spot.at.distanceTo(vehicle.monitor().position())));
  }

  /** A robot that leaves its lane twice at one spot is avoiding something there. */
  void strayed(Vehicle vehicle) {
    var now = new Straying(vehicle.monitor().position(), conditions.now());
    Straying before = strayings.put(vehicle.id(), now);
    if (before != null
        && before.at.distanceTo(now.at) < SAME
        && now.time - before.time < STRAYS_AGAIN) {
      vehicle
          .driver()
          .whereBlocked()
          .ifPresent(at -> close(at, "", vehicle.name() + " keeps swerving round something"));
    }
  }

  private void close(Point at, String only, String why) {
    ToDoubleFunction<Spot> apart =
        spot -> spot.only.equals(only) ? spot.at.distanceTo(at) : Double.POSITIVE_INFINITY;
    int times =
        1
            + spots.stream()
                .filter(spot -> apart.applyAsDouble(spot) < SAME)
                .mapToInt(Spot::times)
                .max()
                .orElse(0);
    spots.removeIf(spot -> apart.applyAsDouble(spot) < (spot.closed ? RADIUS : SAME));
    // Its neighbours are parts of the same thing, and are tried again with it.
    spots.replaceAll(
        spot ->
            apart.applyAsDouble(spot) < SAME
                ? new Spot(spot.at, conditions.now(), spot.times, true, spot.only)
                : spot);
    lastTurns.clear();
    trying = null;
    var found = new Spot(at, conditions.now(), times, true, only);
    spots.add(found);
    conditions.note(
        Note.Kind.FAULT,
        why
            + " at "
            + at
            + (only.isEmpty()
                ? "; that is closed for "
                : "; its controller gives no reason, so that is closed to it alone, for ")
            + seconds(found.opensAt(false))
            + " s, or for "
            + seconds(found.opensAt(true))
            + " s if there is no way round");
  }

  /** What a robot that has no open way is waiting for, if that may be a blocked spot. */
  public Optional<Wait> awaitedBy(Vehicle vehicle) {
    return nearest(vehicle)
        .map(
            spot ->
                Wait.Kind.BLOCKED.about(
                    spot.at + ", and is tried again in " + seconds(spot.opensAt(true)) + " s"));
  }

  private long seconds(long until) {
    return Math.max(0, Math.round(Micros.toSeconds(until - conditions.now())));
  }
}
