package rubato.execution.goals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import rubato.execution.BatteryReport;
import rubato.execution.ChargerReport;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Gauge;
import rubato.execution.robots.Vehicle;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.work.Battery;
import rubato.model.work.Stations;

/**
 * Shares the chargers out, the emptiest robot first.
 *
 * <p>A robot gets one if it is low, if it has nothing to do, or if robots would later queue for
 * chargers that are free now. That last keeps a fleet from running low all at once.
 */
public final class Chargers {
  private static final long PERIOD = Micros.of(1);

  /** A robot with work to do charges no further than this, where batteries begin to gain slowly. */
  private static final double ENOUGH = 0.9;

  /** To spare a later queue, a robot charges only if it gains so much. */
  private static final double LEAST_GAIN = 0.25;

  /** An idle one does for so much, and for so many times what the trip takes. */
  private static final double TOP_UP = 0.1;

  private static final double TRIPS = 3;

  /** A robot that tops up yields to one that is so much emptier. */
  private static final double EMPTIER = 0.2;

  /** Any yields to one that is so much emptier and would be at its reserve in so many seconds. */
  private static final double SLIGHTLY = 0.05;

  private static final double CRITICAL = 300;

  /** A charger is kept for a robot that will be free within so many seconds. */
  private static final double SOON = 60;

  /** The share of its time for which a robot at work is on the move. */
  private static final double ON_THE_MOVE = 0.8;

  /** So many of the nearest chargers are measured for a robot, and so many are given at a time. */
  private static final int NEAREST = 4;

  private static final int AT_ONCE = 20;

  /** Above this margin over its reserve, a robot is not looked at to see if it is low. */
  private static final double AMPLE = 0.6;

  private enum Why {
    LOW,
    QUEUE_AHEAD,
    IDLE
  }

  private record Seeker(Vehicle vehicle, Gauge gauge, Why why) {}

  private final Conditions conditions;
  private final Intents intents;
  private final JobTimes times;
  private final Ways ways;
  private final Energy energy;
  private final ChargerFaults faults;
  private final ChargeRuns runs;
  // By robot, the charge that a job wants of it, and those that are low.
  private final Map<Vehicle, Double> wanted = new HashMap<>();
  private final Set<Vehicle> low = new HashSet<>();
  private long dueAt;

  public Chargers(
      Conditions conditions,
      Intents intents,
      JobTimes times,
      Ways ways,
      Energy energy,
      ChargerFaults faults,
      ChargeRuns runs) {
    this.conditions = conditions;
    this.intents = intents;
    this.times = times;
    this.ways = ways;
    this.energy = energy;
    this.faults = faults;
    this.runs = runs;
  }

  /** Takes the charge that a robot lacks a job for; 0 if there is no such job. */
  void want(Vehicle vehicle, double charge) {
    if (charge > 0) {
      wanted.put(vehicle, charge);
    } else {
      wanted.remove(vehicle);
    }
  }

  void wantNothing() {
    wanted.clear();
  }

  /** Whether a robot is to charge before it takes any job but an urgent one. */
  boolean isCommitted(Vehicle vehicle) {
    return runs.of(vehicle)
        .filter(run -> run.gauge.charge() < Math.max(run.target, wanted.getOrDefault(vehicle, 0.0)))
        .isPresent();
  }

  public void update() {
    runs.update();
    if (conditions.now() >= dueAt) {
      dueAt = conditions.now() + PERIOD;
      runs.takeBackUnused();
      runs.reviewHolds();
      low.clear();
      wanted.keySet().removeIf(vehicle -> !vehicle.isInService());
      energy.groups().forEach(this::share);
    }
  }

  private static Gauge gauge(Vehicle vehicle) {
    return vehicle.gauge().orElseThrow();
  }

  private void share(List<Stations.Charger> chargers, List<Vehicle> group) {
    List<Vehicle> without =
        group.stream()
            .filter(one -> one.canWork() && runs.of(one).isEmpty() && !gauge(one).isAwaited())
            .sorted(Comparator.comparingDouble(one -> spare(gauge(one))))
            .toList();
    boolean crowded = wouldQueue(chargers, without);
    List<Seeker> seekers = new ArrayList<>();
    for (int rank = 0; rank < without.size(); rank++) {
      Vehicle vehicle = without.get(rank);
      if (crowded && staysOn(vehicle, chargers)) {
        continue;
      }
      why(vehicle, crowded && rank < chargers.size())
          .ifPresent(why -> seekers.add(new Seeker(vehicle, gauge(vehicle), why)));
    }
    seekers.sort(Comparator.comparing(Seeker::why));
    seekers.stream().limit(AT_ONCE).forEach(seeker -> serve(seeker, chargers, crowded));
  }

  /** Leaves a robot the free charger that it stands at, as after a restart. */
  private boolean staysOn(Vehicle vehicle, List<Stations.Charger> chargers) {
    Optional<Stations.Charger> dock =
        runs.dockOf(vehicle)
            .filter(
                one ->
                    chargers.contains(one) && runs.at(one).isEmpty() && faults.mayTry(vehicle, one))
            .filter(
                one ->
                    intents.of(vehicle) instanceof Intent.Idle
                        && gauge(vehicle).charge() <= ENOUGH - LEAST_GAIN);
    dock.ifPresent(charger -> runs.give(vehicle, charger, ENOUGH));
    return dock.isPresent();
  }

  /** Whether one would be low before its turn, even if they took turns from now on. */
  private boolean wouldQueue(List<Stations.Charger> chargers, List<Vehicle> robots) {
    Queue<Double> freeIn = new PriorityQueue<>();
    chargers.stream()
        .filter(this::works)
        .forEach(
            charger ->
                freeIn.add(
                    runs.at(charger)
                        .map(
                            run ->
                                Math.max(0, run.target - run.gauge.charge())
                                    / run.gauge.rates().charging())
                        .orElse(0.0)));
    for (Gauge gauge :
        robots.stream()
            .map(Chargers::gauge)
            .sorted(Comparator.comparingDouble(Chargers::secondsOfWork))
            .toList()) {
      if (freeIn.isEmpty() || freeIn.element() > secondsOfWork(gauge) + SOON) {
        return true;
      }
      freeIn.add(freeIn.remove() + (ENOUGH - gauge.stated().reserve()) / gauge.rates().charging());
    }
    return false;
  }

  private boolean works(Stations.Charger charger) {
    return !faults.isFaulty(charger) && !runs.isBlocked(charger);
  }

  private static double secondsOfWork(Gauge gauge) {
    Battery.Rates rates = gauge.rates();
    return Math.max(0, spare(gauge) - TOP_UP)
        / (ON_THE_MOVE * rates.driving() + (1 - ON_THE_MOVE) * rates.standing());
  }

  private Optional<Why> why(Vehicle vehicle, boolean isNext) {
    Gauge gauge = gauge(vehicle);
    double freeIn = times.secondsUntilFree(vehicle);
    if (!(freeIn <= SOON)) {
      return Optional.empty();
    }
    boolean idle = intents.of(vehicle) instanceof Intent.Idle && freeIn == 0;
    if (gauge.charge() < wanted.getOrDefault(vehicle, 0.0)
        || (gauge.charge() < gauge.stated().reserve() + AMPLE
            && gauge.charge() < energy.atRest(vehicle, gauge).toBegin())) {
      low.add(vehicle);
      return Optional.of(Why.LOW);
    }
    if (isNext && !idle && gauge.charge() <= ENOUGH - LEAST_GAIN) {
      return Optional.of(Why.QUEUE_AHEAD);
    }
    return Optional.of(Why.IDLE).filter(unused -> idle && gauge.charge() < 1 - TOP_UP);
  }

  private void serve(Seeker seeker, List<Stations.Charger> chargers, boolean crowded) {
    Vehicle vehicle = seeker.vehicle;
    Point at = ways.start(vehicle).at();
    double charge = seeker.gauge.charge();
    List<Stations.Charger> offered =
        chargers.stream()
            .filter(one -> runs.at(one).map(run -> yields(run, seeker)).orElse(true))
            .filter(one -> faults.mayTry(vehicle, one) && !runs.isBlocked(one))
            .sorted(
                Comparator.<Stations.Charger, Boolean>comparing(one -> runs.at(one).isPresent())
                    .thenComparing(one -> seeker.why == Why.LOW && faults.isFaulty(one))
                    .thenComparingDouble(one -> one.spot().position().distanceTo(at)))
            .toList();
    Stations.Charger best = null;
    double least = Double.POSITIVE_INFINITY;
    int measured = 0;
    for (Iterator<Stations.Charger> all = offered.iterator();
        all.hasNext() && measured < NEAREST; ) {
      Stations.Charger charger = all.next();
      double metres = ways.seconds(vehicle, charger.spot().position()) * vehicle.robot().speed();
      double trip = energy.toDrive(vehicle, seeker.gauge, metres);
      measured += Double.isInfinite(metres) ? 0 : 1;
      // A free charger comes before any other, and then that of the fullest robot.
      double cost =
          trip
              + runs.at(charger).map(run -> 2 - run.gauge.charge()).orElse(0.0)
              + (seeker.why == Why.LOW && faults.isFaulty(charger) ? 3 : 0);
      if (cost < least && isWorth(seeker, metres, trip)) {
        least = cost;
        best = charger;
      }
    }
    if (best != null) {
      double target = crowded ? ENOUGH : Math.min(ENOUGH, charge + Energy.WORTHWHILE);
      runs.give(vehicle, best, seeker.why == Why.IDLE ? 0 : target);
    }
  }

  /** A robot that cannot afford the trip to a far charger waits for a near one. */
  private boolean isWorth(Seeker seeker, double metres, double trip) {
    double charge = seeker.gauge.charge();
    boolean affords = charge - trip >= seeker.gauge.stated().reserve();
    if (seeker.why != Why.LOW) {
      return affords && TRIPS * trip <= 1 - charge;
    }
    Vehicle vehicle = seeker.vehicle;
    return affords
        || metres <= 1 + energy.metresHome(vehicle, vehicle.load(), ways.start(vehicle).at());
  }

  private boolean yields(ChargeRuns.Run run, Seeker seeker) {
    if (!run.hasSetOut() || !run.vehicle.canWork()) {
      return false;
    }
    double charge = run.gauge.charge();
    double lead = spare(run.gauge) - spare(seeker.gauge);
    if (!isCommitted(run.vehicle)) {
      return lead >= EMPTIER
          || charge >= Energy.FULL
          || (seeker.why == Why.LOW && lead >= SLIGHTLY);
    }
    if (seeker.why != Why.LOW
        || !(intents.of(seeker.vehicle) instanceof Intent.Idle)
        || lead < SLIGHTLY) {
      return false;
    }
    return (lead >= Energy.WORTHWHILE && charge >= wanted.getOrDefault(run.vehicle, 0.0))
        || isCritical(seeker, lead);
  }

  private static double spare(Gauge gauge) {
    return gauge.charge() - gauge.stated().reserve();
  }

  /** Changing places must cost much less than the lead, or two empty robots would do only that. */
  private boolean isCritical(Seeker seeker, double lead) {
    double standing = seeker.gauge.rates().standing();
    double toFinish = energy.atRest(seeker.vehicle, seeker.gauge).toFinish();
    return standing > 0
        && seeker.gauge.charge() - standing * CRITICAL < toFinish
        && lead >= SLIGHTLY + TRIPS * (toFinish - seeker.gauge.stated().reserve());
  }

  public Optional<BatteryReport> reportOf(Vehicle vehicle) {
    return vehicle
        .gauge()
        .map(
            gauge ->
                new BatteryReport(
                    gauge.charge(),
                    gauge.stated().reserve(),
                    gauge.isMeasured()
                        ? BatteryReport.Source.MEASURED
                        : gauge.isKnown()
                            ? BatteryReport.Source.ESTIMATED
                            : BatteryReport.Source.UNKNOWN,
                    gauge.rates(),
                    stateOf(vehicle, gauge),
                    runs.of(vehicle).map(run -> run.charger.name()).orElse(""),
                    faults.isSuspect(vehicle)));
  }

  private BatteryReport.State stateOf(Vehicle vehicle, Gauge gauge) {
    if (runs.isOnErrand(vehicle)) {
      return runs.of(vehicle).orElseThrow().hasArrived()
          ? BatteryReport.State.AT_CHARGER
          : BatteryReport.State.GOING;
    }
    if (gauge.isAwaited()
        || !(low.contains(vehicle)
            || gauge.charge()
                <= Math.max(gauge.stated().reserve(), wanted.getOrDefault(vehicle, 0.0)))) {
      return BatteryReport.State.FINE;
    }
    return energy.chargersOf(vehicle).stream().noneMatch(this::works) || energy.isCutOff(vehicle)
        ? BatteryReport.State.NO_CHARGER
        : BatteryReport.State.LOW;
  }

  public List<ChargerReport> reports() {
    return energy.chargers().stream()
        .map(
            charger ->
                new ChargerReport(
                    charger.name(),
                    charger.spot(),
                    runs.at(charger)
                        .map(run -> run.vehicle)
                        .or(() -> runs.standingAt(charger).filter(one -> !one.isAvailable()))
                        .map(Vehicle::name)
                        .orElse(""),
                    faults.isFaulty(charger)))
        .toList();
  }
}
