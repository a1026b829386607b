package rubato.execution.goals;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rubato.execution.Charging;
import rubato.execution.Goal;
import rubato.execution.robots.Conditions;
import rubato.execution.robots.Gauge;
import rubato.execution.robots.Roster;
import rubato.execution.robots.Vehicle;
import rubato.execution.traffic.Call;
import rubato.model.Micros;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.geometry.Hold;
import rubato.model.geometry.HoldIndex;
import rubato.model.work.Stations;

/**
 * Takes robots to the chargers that they are given, and sees that they gain there.
 *
 * <p>The way there is a goal. A robot at a charger is parked, so it steps aside where it must, and
 * no queue waits for it to be full. Only where it cannot afford that does it hold its spot.
 */
public final class ChargeRuns {
  /** What the goal at a charger has for an id. */
  private static final long GOAL_ID = -2;

  private static final long PERIOD = Micros.of(0.25);

  /** Metres within which a robot at rest is at a charger. */
  static final double DOCKED = 0.3;

  /** A charger must show a gain within the time for this share, or so many seconds if longer. */
  private static final double EXPECTED = 0.03;

  private static final double LEAST_PATIENCE = 30;
  private static final double GAIN = 0.005;

  /** A battery that gains nothing above a charge between these may just be as full as it gets. */
  private static final double SURELY_NOT_FULL = 0.7;

  private static final double MAY_BE_FULL = 0.9;

  /** One robot's use of one charger. */
  static final class Run {
    final Vehicle vehicle;
    final Gauge gauge;
    final Stations.Charger charger;

    /** Until it has this charge, it takes only urgent jobs. */
    double target;

    private @Nullable Berth berth;
    private Intent.@Nullable Parked parked;
    private long ableAt;
    private boolean holds;
    // Its last report that showed a gain, and the seconds that it has stood there since.
    private double reported = Double.NaN;
    private double inVain;

    Run(Vehicle vehicle, Stations.Charger charger, double target) {
      this.vehicle = vehicle;
      this.charger = charger;
      this.target = target;
      gauge = vehicle.gauge().orElseThrow();
    }

    /** Until then its robot finishes what it is doing. */
    boolean hasSetOut() {
      return berth != null;
    }

    boolean hasArrived() {
      return parked != null;
    }
  }

  private final Roster roster;
  private final Conditions conditions;
  private final Intents intents;
  private final GoalBook book;
  private final JobTimes times;
  private final Energy energy;
  private final ChargerFaults faults;
  private final HoldIndex<Stations.Charger> docks = new HoldIndex<>();
  private final Map<Vehicle, Run> byRobot = new LinkedHashMap<>();
  private final Map<String, Run> byCharger = new HashMap<>();
  // By charger, the robot that stands there, for whatever reason.
  private final Map<String, Vehicle> standing = new HashMap<>();
  private long gaugedAt = Micros.FOREVER;

  public ChargeRuns(
      Roster roster,
      Conditions conditions,
      Intents intents,
      GoalBook book,
      JobTimes times,
      Energy energy,
      ChargerFaults faults) {
    this.roster = roster;
    this.conditions = conditions;
    this.intents = intents;
    this.book = book;
    this.times = times;
    this.energy = energy;
    this.faults = faults;
    energy.chargers().forEach(one -> docks.add(Hold.disc(one.spot().position(), DOCKED / 2), one));
  }

  Optional<Run> of(Vehicle vehicle) {
    return Optional.ofNullable(byRobot.get(vehicle));
  }

  Optional<Run> at(Stations.Charger charger) {
    return Optional.ofNullable(byCharger.get(charger.name()));
  }

  /** Whether a robot is on its way to a charger, or at one that it was given. */
  public boolean isOnErrand(Vehicle vehicle) {
    return of(vehicle).filter(run -> run.hasSetOut() && isItsAim(run)).isPresent();
  }

  /** The name of the charger that a robot does not leave for others. */
  public Optional<String> heldBy(Vehicle vehicle) {
    return of(vehicle).filter(run -> run.holds && isItsAim(run)).map(run -> run.charger.name());
  }

  Optional<Vehicle> standingAt(Stations.Charger charger) {
    return Optional.ofNullable(standing.get(charger.name()));
  }

  /** Whether a robot that cannot drive stands on it. */
  boolean isBlocked(Stations.Charger charger) {
    return standingAt(charger).filter(one -> !one.isAvailable()).isPresent();
  }

  private boolean isItsAim(Run run) {
    Intent intent = intents.of(run.vehicle);
    return run.hasArrived()
        ? intent.equals(run.parked)
        : intent instanceof Intent.Bound bound && bound.wish().goal().id() == GOAL_ID;
  }

  /** Any robot that has the charger loses it. */
  void give(Vehicle vehicle, Stations.Charger charger, double target) {
    at(charger).ifPresent(this::end);
    var run = new Run(vehicle, charger, target);
    byRobot.put(vehicle, run);
    byCharger.put(charger.name(), run);
    setOutIfFree(run);
  }

  /** Frees the chargers of robots that are still at work. */
  void takeBackUnused() {
    List.copyOf(byRobot.values()).stream().filter(run -> !run.hasSetOut()).forEach(this::end);
  }

  /** For a robot that is out of service or removed. */
  public void withdraw(Vehicle vehicle) {
    of(vehicle).ifPresent(this::end);
  }

  private void end(Run run) {
    byRobot.remove(run.vehicle);
    byCharger.remove(run.charger.name());
    if (run.hasSetOut() && isItsAim(run)) {
      book.drop(run.vehicle, Goal.End.CANCELLED, "");
      intents.redirect(
          run.vehicle, new Intent.Adrift(Intent.Cause.LET_GO, conditions.now()), List.of());
    }
    if (run.hasArrived()) {
      tell(run, Charging.Change.ENDED);
    }
  }

  private void tell(Run run, Charging.Change change) {
    conditions
        .commands()
        .chargingChanged(
            new Charging(run.vehicle.name(), run.charger.name(), change, run.gauge.charge()));
  }

  private void setOutIfFree(Run run) {
    Vehicle vehicle = run.vehicle;
    if (vehicle.canWork()
        && intents.of(vehicle) instanceof Intent.Idle
        && times.secondsKept(vehicle) == 0) {
      Spot spot = run.charger.spot();
      Berth berth = book.berthFor(vehicle.robot(), spot, "the charger");
      run.berth = berth;
      run.ableAt = conditions.now();
      book.give(
              vehicle,
              berth,
              new Wish(new Goal(GOAL_ID, spot), conditions.now()),
              outcome -> goalEnded(run, berth, outcome.end()))
          .run();
    }
  }

  private void goalEnded(Run run, Berth berth, Goal.End end) {
    if (end == Goal.End.REACHED) {
      // No person has sent it there, so it is not left to one.
      var parked = new Intent.Parked(berth, run.charger.spot().yaw(), -Micros.FOREVER);
      run.parked = parked;
      intents.set(run.vehicle, parked, holdingCall(run, berth));
      tell(run, Charging.Change.STARTED);
    } else if (end == Goal.End.REFUSED) {
      faults.couldNotReach(run.vehicle, run.charger);
    }
  }

  /** The stay with no set end that a robot at its charger is to make, if it is. */
  private List<Call> holdingCall(Run run, Berth berth) {
    run.holds = energy.mustHold(run.vehicle, berth, run.gauge, run.target);
    if (!run.holds) {
      return List.of();
    }
    Call call =
        intents.calls(run.vehicle).stream()
            .findFirst()
            .orElseGet(() -> new Call(berth, run.charger.spot().yaw(), 0));
    if (!call.hasBegun()) {
      call.begin(conditions.now(), Micros.FOREVER);
    }
    return List.of(call);
  }

  /** Sees which robots at chargers have to hold them, or no longer. */
  void reviewHolds() {
    for (Run run : byRobot.values()) {
      if (run.parked != null && run.vehicle.isAvailable() && isItsAim(run)) {
        intents.set(run.vehicle, run.parked, holdingCall(run, run.parked.target()));
      }
    }
  }

  /** Batteries run down also before the fleet has started. */
  public void gauge() {
    gaugedAt = Math.min(gaugedAt, conditions.now());
    if (conditions.now() - gaugedAt < PERIOD) {
      return;
    }
    double seconds = Micros.toSeconds(conditions.now() - gaugedAt);
    gaugedAt = conditions.now();
    standing.clear();
    for (Vehicle vehicle : roster.all()) {
      if (vehicle.isPresent() && !energy.chargers().isEmpty()) {
        dockOf(vehicle).ifPresent(dock -> standing.put(dock.name(), vehicle));
      }
      if (vehicle.isPresent() && vehicle.gauge().isPresent()) {
        Gauge.Use use = useOf(vehicle);
        vehicle.gauge().get().pass(seconds, use);
        of(vehicle)
            .filter(run -> run.hasArrived() && use == Gauge.Use.CHARGING)
            .ifPresent(run -> expectGain(run, seconds));
      }
    }
  }

  private static boolean isMoving(Vehicle vehicle) {
    return !vehicle.isSilent() && !vehicle.isAtRest();
  }

  /** The charger at which a robot stands. */
  Optional<Stations.Charger> dockOf(Vehicle vehicle) {
    return !vehicle.monitor().hasPose() || isMoving(vehicle)
        ? Optional.empty()
        : docks.overlapping(Hold.disc(vehicle.monitor().position(), DOCKED / 2)).stream()
            .map(HoldIndex.Entry::owner)
            .findFirst();
  }

  private Gauge.Use useOf(Vehicle vehicle) {
    if (isMoving(vehicle)) {
      return Gauge.Use.DRIVING;
    }
    // Only a robot that was sent there, or parks there, is known to have docked.
    return intents.of(vehicle) instanceof Intent.Parked
            && dockOf(vehicle).filter(vehicle.gauge().orElseThrow().stated()::canUse).isPresent()
        ? Gauge.Use.CHARGING
        : Gauge.Use.STANDING;
  }

  private void expectGain(Run run, double seconds) {
    Gauge gauge = run.gauge;
    if (gauge.reported() >= run.reported + GAIN) {
      run.reported = gauge.reported();
      run.inVain = 0;
      if (faults.worked(run.vehicle, run.charger)) {
        tell(run, Charging.Change.WORKS);
      }
      return;
    }
    run.reported = gauge.reported() >= run.reported ? run.reported : gauge.reported();
    run.inVain += seconds;
    if (run.inVain - gauge.reportAge()
        >= Math.max(LEAST_PATIENCE, EXPECTED / gauge.rates().charging())) {
      run.target = 0;
      if (gauge.reported()
          < Math.max(SURELY_NOT_FULL, Math.min(MAY_BE_FULL, gauge.highest() - 2 * EXPECTED))) {
        faults.failed(run.vehicle, run.charger);
        tell(run, Charging.Change.FAILED);
        end(run);
      }
    }
  }

  /** Such a robot goes back, unless it is unable to for long. */
  private boolean isPushedOff(Run run) {
    return intents.of(run.vehicle) instanceof Intent.Adrift adrift
        && adrift.cause() == Intent.Cause.PUSHED
        && !conditions.hasPassed(conditions.settings().claimTimeout(), run.ableAt);
  }

  public void update() {
    for (Run run : List.copyOf(byRobot.values())) {
      if (!run.hasSetOut()) {
        setOutIfFree(run);
      } else if (isPushedOff(run)) {
        if (run.hasArrived()) {
          run.parked = null;
          run.holds = false;
          tell(run, Charging.Change.ENDED);
        }
        setOutIfFree(run);
      } else if (!isItsAim(run)) {
        end(run);
      } else if (run.hasArrived() || conditions.isPaused() || times.canGetOn(run.vehicle)) {
        run.ableAt = conditions.now();
      } else if (conditions.hasPassed(conditions.settings().claimTimeout(), run.ableAt)) {
        faults.couldNotReach(run.vehicle, run.charger);
        end(run);
      }
    }
  }
}
