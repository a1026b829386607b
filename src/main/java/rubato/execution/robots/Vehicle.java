package rubato.execution.robots;

import java.util.List;
import java.util.Optional;
import rubato.driving.Driver;
import rubato.driving.Sighting;
import rubato.execution.Site;
import rubato.execution.robots.RobotState.Frozen;
import rubato.execution.robots.RobotState.Halted;
import rubato.execution.robots.RobotState.OffLane;
import rubato.execution.robots.RobotState.OnRoadmap;
import rubato.execution.robots.RobotState.OnRoute;
import rubato.execution.robots.RobotState.OutOfService;
import rubato.execution.robots.RobotState.Removed;
import rubato.execution.robots.RobotState.Stopping;
import rubato.execution.robots.RobotState.Stray;
import rubato.execution.robots.RobotState.Unheard;
import rubato.execution.robots.RobotState.Withdrawing;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Robot;
import rubato.model.work.Load;
import rubato.model.work.Whereabouts;
import rubato.trajectory.Twist;

/** One robot: what it is, what its poses say, and its state. It is told apart by identity. */
public final class Vehicle {
  /** The share of its tolerance by which a robot off its lanes may move, and be where it was. */
  private static final double DRIFT = 0.25;

  private final int id;
  private final Site.Entry entry;
  private final double tolerance;
  private final Conditions conditions;
  private final Monitor monitor;
  private final Driver driver;
  private final Optional<Gauge> gauge;
  private Load load = Load.NONE;
  private RobotState state = new Unheard(Whereabouts.UNKNOWN);
  private long restedInPause = -Micros.FOREVER;

  Vehicle(int id, Site.Entry entry, double siteTolerance, Conditions conditions) {
    this.id = id;
    this.entry = entry;
    this.conditions = conditions;
    Robot robot = entry.robot();
    tolerance = robot.toleranceOr(siteTolerance);
    monitor = new Monitor(robot, tolerance);
    gauge = entry.role().battery().map(Gauge::new);
    driver =
        entry.driver().make(robot, tolerance, conditions.settings().reactionTime(), this::steer);
  }

  /** A robot that is out of service is left to whoever else wants to drive it. */
  public void steer(Twist twist) {
    if (driver.isSteered() && !(state instanceof OutOfService) && isPresent()) {
      conditions.commands().drive(id, twist);
    }
  }

  /** Its number, which it keeps for as long as the coordinator runs. */
  public int id() {
    return id;
  }

  public Site.Entry entry() {
    return entry;
  }

  public Robot robot() {
    return entry.robot();
  }

  public String name() {
    return entry.robot().name();
  }

  /** Metres that it may stray. */
  public double tolerance() {
    return tolerance;
  }

  public Monitor monitor() {
    return monitor;
  }

  public Driver driver() {
    return driver;
  }

  /** The label that jobs ask for, or empty. */
  public String kind() {
    return entry.role().kind();
  }

  /** Empty for a robot whose battery is left to others. */
  public Optional<Gauge> gauge() {
    return gauge;
  }

  public Load load() {
    return load;
  }

  /** For what it was known to carry before. */
  public void stillCarries(Load other) {
    load = other;
  }

  public void carry(Load other) {
    if (!other.equals(load)) {
      load = other;
      conditions.commands().loadChanged(id, other);
    }
  }

  public RobotState state() {
    return state;
  }

  public boolean isOnRoadmap() {
    return state instanceof OnRoadmap;
  }

  /** On the roadmap, and able to drive a new plan. */
  public boolean isAvailable() {
    return state instanceof OnRoute;
  }

  /** The same, and it is heard from. */
  public boolean canWork() {
    return isAvailable() && !isSilent();
  }

  /** Whether its poses are to be read as progress along its route. */
  public boolean isOnItsLane() {
    return isOnRoadmap() && !(state instanceof OffLane || state instanceof Withdrawing);
  }

  public boolean isInService() {
    return !(state instanceof Withdrawing || state instanceof OutOfService) && isPresent();
  }

  public boolean isPresent() {
    return !(state instanceof Removed);
  }

  public boolean isSilent() {
    return monitor.poseAge(conditions.now())
        > driver.longestSilence(conditions.settings().poseTimeout());
  }

  /** Whether it may drive what has been released to it. */
  public boolean mayDrive() {
    return !conditions.isPaused() && isOnRoadmap() && !(state instanceof Stopping) && !isSilent();
  }

  /** Whether it has been seen standing still, and nothing is about to move it. */
  public boolean isAtRest() {
    return isAtRest(state instanceof Stopping stopping ? stopping.since() : -Micros.FOREVER);
  }

  /** The same, by poses from well after a time. */
  public boolean isAtRest(long since) {
    return monitor.hasPose()
        && monitor.hasHadTimeSince(since)
        && driver.isQuiet()
        && (monitor.lingers() || driver.isStill());
  }

  public boolean hasRestedSincePause() {
    if (conditions.isPaused() && isAtRest(conditions.pausedAt())) {
      restedInPause = conditions.pausedAt();
    }
    return restedInPause == conditions.pausedAt();
  }

  /** Where it is known to be, as far as its holds do not say. */
  public Whereabouts beyondHolds() {
    if (state instanceof Unheard unheard) {
      return unheard.lastKnown();
    }
    if (state instanceof OutOfService out) {
      return out.lastKnown();
    }
    if (state instanceof Stray stray) {
      return stray.earlier().isKnown() ? stray.earlier() : Whereabouts.at(stray.at());
    }
    if (state instanceof OffLane off) {
      return Whereabouts.at(off.at());
    }
    return state instanceof Withdrawing going ? Whereabouts.at(going.at()) : Whereabouts.UNKNOWN;
  }

  /** The same, or for a robot that has never been seen, where it is expected. */
  public Whereabouts assumed() {
    Whereabouts known = beyondHolds();
    return known.isKnown() || isOnRoadmap() || !isPresent()
        ? known
        : entry.expectedAt().map(Whereabouts::at).orElse(known);
  }

  /** What that rests on, for a robot that has sent no pose. */
  public String guess() {
    if (beyondHolds().isKnown()) {
      return "it was last known to be "
          + beyondHolds().describe()
          + ", and the others keep clear of that";
    }
    return assumed().isKnown()
        ? "its place is unknown, and it is taken to stand at "
            + assumed().along().get(0)
            + "; if it is anywhere else, robots may drive into it"
        : "its place is unknown; if it is on the floor, robots may drive into it";
  }

  /** Metres by which it may be off {@link #assumed}, before that follows. */
  public double drift() {
    return DRIFT * tolerance;
  }

  /** Takes a pose. Returns whether that has changed where it is beyond its holds. */
  public boolean observe(Sighting sighting) {
    driver.observe(sighting);
    monitor.update(driver.estimate(), sighting.time());
    RobotState before = state;
    if (state instanceof Unheard unheard) {
      state = new Stray(monitor.position(), unheard.lastKnown(), "", false);
    } else if (state instanceof Stray stray) {
      state =
          new Stray(
              following(stray.at()),
              stillCovering(stray.earlier()),
              stray.why(),
              stray.wasStopped());
    } else if (state instanceof OffLane off) {
      state = new OffLane(off.since(), following(off.at()));
    } else if (state instanceof Withdrawing going) {
      state = new Withdrawing(going.since(), following(going.at()));
    } else if (state instanceof OutOfService out) {
      List<Point> along = out.lastKnown().along();
      state =
          new OutOfService(
              Whereabouts.at(along.size() == 1 ? following(along.get(0)) : monitor.position()));
    }
    return !state.equals(before);
  }

  private Point following(Point before) {
    return before.distanceTo(monitor.position()) <= drift() ? before : monitor.position();
  }

  /** An old release is done with once the robot rests, or turns out to be somewhere else. */
  private Whereabouts stillCovering(Whereabouts earlier) {
    return earlier.along().size() > 1
            && !isAtRest()
            && earlier.holds(tolerance).anyMatch(hold -> hold.radiusAbout(monitor.position()) > 0)
        ? earlier
        : Whereabouts.UNKNOWN;
  }

  /** For a robot that has sent no pose yet. Returns whether it is one. */
  public boolean isSaidToBe(Whereabouts where) {
    if (monitor.hasPose() || !isPresent()) {
      return false;
    }
    state = state instanceof OutOfService ? new OutOfService(where) : new Unheard(where);
    return true;
  }

  public void enter() {
    state = new OnRoute();
  }

  public void freeze() {
    state = new Frozen();
  }

  public void halt(String why) {
    state = new Halted(conditions.now(), why);
  }

  public void leaveLane() {
    state = new OffLane(conditions.now(), monitor.position());
  }

  /** It has left the passing order, at rest. */
  public void lift() {
    driver.clear();
    state =
        state instanceof Withdrawing
            ? new OutOfService(Whereabouts.at(monitor.position()))
            : new Stray(monitor.position(), Whereabouts.UNKNOWN, "", state instanceof Stopping);
  }

  public void findNoWayOn(String why) {
    if (state instanceof Stray stray) {
      state = new Stray(stray.at(), stray.earlier(), why, stray.wasStopped());
    }
  }

  public void withdraw() {
    if (isInService()) {
      state =
          isOnRoadmap()
              ? new Withdrawing(conditions.now(), monitor.position())
              : new OutOfService(beyondHolds());
    }
  }

  public void returnToService() {
    if (state instanceof Withdrawing going) {
      state = new OffLane(going.since(), going.at());
    } else if (state instanceof OutOfService out) {
      state =
          monitor.hasPose()
              ? new Stray(monitor.position(), out.lastKnown(), "", true)
              : new Unheard(out.lastKnown());
    }
  }

  public void remove() {
    state = new Removed();
  }
}
