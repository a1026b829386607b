package rubato.execution.goals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Gauge;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.work.Load;
import rubato.model.work.Refusal;
import rubato.model.work.Stations;

/** How much charge a robot needs for some work. Charges are shares of its battery. */
public final class Energy {
  /** The charge of a battery that is as good as full. */
  static final double FULL = 0.98;

  /** A robot that has to charge gains at least so much, which makes the trip worth while. */
  static final double WORTHWHILE = 0.3;

  /** Kept above the reserve, since charges are reported roughly. */
  private static final double CUSHION = 0.01;

  /** Work is begun only if it may take so many times as long as trips have lately. */
  private static final double CAUTION = 1.25;

  /** Seconds that are allowed for a stay with no set end. */
  private static final double UNTIL_TOLD = 600;

  /** The way to a charger is the longest to so many of the nearest, since some may be taken. */
  private static final int NEAREST = 4;

  /** A way that is closed for now is taken to be so many times as long as the straight line. */
  private static final double ROUNDABOUT = 3;

  /** A robot makes way at its charger only with so much above its reserve, once it is back. */
  private static final double TO_MAKE_WAY = 0.05;

  /** A way back to a charger of more than so many of a robot's radii is a lap. */
  private static final double LAP = 20;

  /** For so long, a way to the chargers is taken to be as it was. */
  private static final long REMEMBERED = Micros.of(10);

  /**
   * What some work takes of a battery, with the way to a charger after it and the reserve.
   *
   * @param toFinish the least with which a robot goes on with it
   * @param toBegin the same with a margin, and with the wait for a charger
   */
  record Need(double toFinish, double toBegin) {
    static final Need NONE = new Need(0, 0);
  }

  /** Robots that charge at the same places, and take the same ways there. */
  private record Sort(double radius, List<String> stations) {}

  private record Homing(Travel travel, List<String> stations, Point from) {}

  private final List<Stations.Charger> chargers;
  private final Roster roster;
  private final Conditions conditions;
  private final Ways ways;
  private final ChargerFaults faults;
  private final Map<Sort, List<Stations.Charger>> usable = new HashMap<>();
  private final Map<Homing, Double> homings = new HashMap<>();
  private final Map<Vehicle, Double> rivals = new HashMap<>();
  private long forgetAt;

  public Energy(
      Stations stations, Roster roster, Conditions conditions, Ways ways, ChargerFaults faults) {
    chargers = stations.allChargers();
    this.roster = roster;
    this.conditions = conditions;
    this.ways = ways;
    this.faults = faults;
  }

  List<Stations.Charger> chargers() {
    return chargers;
  }

  /** Those that a robot can use. Robots with the same get the same list. */
  List<Stations.Charger> chargersOf(Vehicle vehicle) {
    return vehicle
        .gauge()
        .map(
            gauge ->
                usable.computeIfAbsent(
                    new Sort(vehicle.robot().radius(), gauge.stated().chargers()),
                    unused ->
                        chargers.stream()
                            .filter(gauge.stated()::canUse)
                            .filter(charger -> ways.canStand(vehicle.robot(), charger.spot()))
                            .toList()))
        .orElse(List.of());
  }

  private void forgetInTime() {
    if (conditions.now() >= forgetAt) {
      forgetAt = conditions.now() + REMEMBERED;
      homings.clear();
      rivals.clear();
    }
  }

  /**
   * Metres from a point to a charger. 0 for a robot that has none, and infinite if no lanes will
   * ever lead it to one.
   */
  double metresHome(Vehicle vehicle, Load load, Point from) {
    List<Stations.Charger> own = chargersOf(vehicle);
    if (own.isEmpty()) {
      return 0;
    }
    forgetInTime();
    Travel travel = ways.travel(vehicle.robot(), load);
    var key = new Homing(travel, vehicle.gauge().orElseThrow().stated().chargers(), from);
    Double known = homings.get(key);
    if (known != null) {
      return known;
    }
    long refusals = ways.refusals();
    double metres =
        own.stream()
            .sorted(
                Comparator.comparing(faults::isFaulty)
                    .thenComparingDouble(charger -> charger.spot().position().distanceTo(from)))
            .map(charger -> charger.spot().position())
            .mapToDouble(to -> metres(vehicle.robot(), load, from, to))
            .filter(Double::isFinite)
            .limit(NEAREST)
            .max()
            .orElse(Double.POSITIVE_INFINITY);
    if (ways.refusals() == refusals) {
      homings.put(key, metres);
    }
    return metres;
  }

  private double metres(Robot robot, Load load, Point from, Point to) {
    Travel travel = ways.travel(robot, load);
    double metres = travel.metres(from, travel.exits(from), to);
    if (Double.isFinite(metres)) {
      return metres;
    }
    return Double.isNaN(metres) || ways.mayLead(robot, load, from, to)
        ? ROUNDABOUT * from.distanceTo(to)
        : metres;
  }

  /** The same from the end of a job, for a robot that sets out for its present stop with a load. */
  double metresHome(Vehicle vehicle, Load load, OpenJob job) {
    if (vehicle.gauge().isEmpty()) {
      return 0;
    }
    Load after = ways.loads(job, job.stop(), load).apply(job.choices.size());
    Point end =
        job.choices.get(job.choices.size() - 1).stream()
            .filter(spot -> ways.canStand(vehicle.robot(), spot))
            .map(Spot::position)
            .findFirst()
            .orElse(job.end());
    return metresHome(vehicle, after, end);
  }

  /** What driving so many metres takes, with the waits on the way. */
  double toDrive(Vehicle vehicle, Gauge gauge, double metres) {
    return gauge.rates().driving() * ways.pace() * metres / vehicle.robot().speed();
  }

  /** For a job's stops from the present one on, with so many metres through them, and home. */
  Need need(Vehicle vehicle, OpenJob job, double metres, double home) {
    Gauge gauge = vehicle.gauge().orElse(null);
    return gauge == null
        ? Need.NONE
        : need(vehicle, gauge, metres, job.secondsAtStops(job.stop(), UNTIL_TOLD), home);
  }

  /** A robot that finds all chargers taken first goes to park, so its way home counts twice. */
  private Need need(Vehicle vehicle, Gauge gauge, double metres, double standing, double home) {
    double base = gauge.stated().reserve() + CUSHION + gauge.rates().standing() * standing;
    double toFinish = base + toDrive(vehicle, gauge, metres + home);
    double toBegin =
        base
            + CUSHION
            + CAUTION * toDrive(vehicle, gauge, metres + 2 * home)
            + gauge.rates().standing() * rivalsOf(vehicle) * WORTHWHILE / gauge.rates().charging();
    // Work that leaves no such margin even of a full battery is begun with that.
    return new Need(toFinish, Math.max(toFinish, Math.min(FULL, toBegin)));
  }

  /** For no work at all, from where the robot is. */
  Need atRest(Vehicle vehicle, Gauge gauge) {
    double home = metresHome(vehicle, vehicle.load(), ways.start(vehicle).at());
    return need(vehicle, gauge, 0, 0, Double.isFinite(home) ? home : 0);
  }

  /** Whether it has chargers, and no lanes lead from where it is to any, with what it carries. */
  boolean isCutOff(Vehicle vehicle) {
    return vehicle.isAvailable()
        && Double.isInfinite(metresHome(vehicle, vehicle.load(), ways.start(vehicle).at()));
  }

  /**
   * Whether others must wait for a robot at its charger. On a one-way loop, making way would else
   * cost it and all who queue for the charger a lap each time.
   */
  boolean mustHold(Vehicle vehicle, Berth charger, Gauge gauge, double target) {
    if (!ways.isReleasedTo(vehicle, charger)) {
      return false;
    }
    double round = ways.metresRound(vehicle);
    return gauge.charge() < gauge.stated().reserve() + TO_MAKE_WAY + toDrive(vehicle, gauge, round)
        || (gauge.charge() < target && round > LAP * vehicle.robot().radius());
  }

  /** Throws if a goal would leave a robot unable to get to a charger with its reserve. */
  void requireChargeFor(Vehicle vehicle, Point goal) {
    Gauge gauge = vehicle.gauge().filter(Gauge::isKnown).orElse(null);
    List<Stations.Charger> own = chargersOf(vehicle);
    if (gauge == null
        || !vehicle.isAvailable()
        || own.isEmpty()
        || own.stream()
            .anyMatch(one -> one.spot().position().distanceTo(goal) <= ChargeRuns.DOCKED)) {
      return;
    }
    double metres = metres(vehicle.robot(), vehicle.load(), ways.start(vehicle).at(), goal);
    double home = metresHome(vehicle, vehicle.load(), goal);
    if (Double.isFinite(metres)
        && gauge.charge()
            < need(vehicle, gauge, metres, 0, Double.isFinite(home) ? home : 0).toBegin) {
      throw Refusal.Code.CONFLICT.because(
          vehicle.name() + " is too low to go there and then to a charger; let it charge first");
    }
  }

  /** How many others there are for each of a robot's chargers. */
  private double rivalsOf(Vehicle vehicle) {
    forgetInTime();
    if (!rivals.containsKey(vehicle)) {
      groups()
          .forEach(
              (own, group) -> {
                long working = own.stream().filter(one -> !faults.isFaulty(one)).count();
                double each = (double) group.size() / (double) Math.max(1, working);
                group.forEach(one -> rivals.put(one, Math.max(0, each - 1)));
              });
      rivals.putIfAbsent(vehicle, 0.0);
    }
    return rivals.getOrDefault(vehicle, 0.0);
  }

  /** The robots that have chargers, by those. */
  Map<List<Stations.Charger>, List<Vehicle>> groups() {
    Map<Sort, List<Vehicle>> sorts = new LinkedHashMap<>();
    for (Vehicle vehicle : roster.all()) {
      if (vehicle.isInService() && vehicle.gauge().isPresent()) {
        var sort = new Sort(vehicle.robot().radius(), vehicle.gauge().get().stated().chargers());
        sorts.computeIfAbsent(sort, unused -> new ArrayList<>()).add(vehicle);
      }
    }
    Map<List<Stations.Charger>, List<Vehicle>> groups = new LinkedHashMap<>();
    sorts
        .values()
        .forEach(
            some ->
                groups
                    .computeIfAbsent(chargersOf(some.get(0)), unused -> new ArrayList<>())
                    .addAll(some));
    groups.remove(List.of());
    return groups;
  }

  /** Whether a robot had better charge before it goes on with its job. */
  boolean isFlagging(Vehicle vehicle, OpenJob job) {
    Gauge gauge = vehicle.gauge().orElse(null);
    Tour tour =
        gauge == null || !vehicle.canWork() || chargersOf(vehicle).isEmpty() || isCutOff(vehicle)
            ? null
            : ways.tour(job, job.stop(), vehicle.robot(), vehicle.load());
    if (gauge == null || tour == null) {
      return false;
    }
    Ways.Start start = ways.start(vehicle);
    long refusals = ways.refusals();
    double home = metresHome(vehicle, vehicle.load(), job);
    double need = need(vehicle, job, tour.through(tour.best(start), start), home).toFinish;
    // One that even a full battery would not see through goes as far as it can.
    double least = need <= FULL ? need : atRest(vehicle, gauge).toBegin;
    return ways.refusals() == refusals && gauge.charge() < least;
  }
}
