package rubato.sim;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import rubato.execution.Planning;
import rubato.execution.Settings;
import rubato.execution.Site;
import rubato.format.Fleet;
import rubato.format.fleet.FleetRobot;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.work.Battery;
import rubato.model.work.FloorState;
import rubato.model.work.Refusal;
import rubato.model.work.Snapshot;
import rubato.model.work.Whereabouts;
import rubato.site.Clock;
import rubato.site.Drivers;
import rubato.site.Event;
import rubato.site.RealTime;
import rubato.site.SiteService;
import rubato.site.Storage;

/** A site whose simulated robots keep pace with the wall clock, for people to work with. */
public final class SimulatedSite {
  private static final long STEP_NANOS = (long) (1e9 * Simulation.STEP);

  /** A machine that has fallen further behind than this does not catch up. */
  private static final long MOST_LAG_NANOS = 1_000_000_000;

  private final Fleet fleet;
  private final Robots robots;
  private final SiteService service;
  private final double speed;
  private long due = System.nanoTime();

  /**
   * Sets the robots down where the state has them, or else at their starts.
   *
   * @param epoch the time at which it begins, in microseconds since 1970
   * @param speed how many times as fast as real time it runs at most
   */
  public SimulatedSite(
      Fleet fleet, Planning planning, Optional<Storage> storage, long epoch, double speed) {
    this.fleet = fleet;
    this.speed = speed;
    Snapshot saved = storage.map(to -> to.store().read().state().snapshot()).orElse(Snapshot.EMPTY);
    FloorState floor = saved.floor();
    robots =
        new Robots(fleet, Map.of(), List.of(), Faults.NONE, new SplittableRandom(0), List.of());
    var hands = new Hands(new HashMap<>(floor.whereabouts()));
    service =
        new SiteService(
            fleet,
            hands,
            Settings.DEFAULTS,
            planning,
            storage,
            new Clock() {
              @Override
              public long steady() {
                return robots.now();
              }

              @Override
              public long epoch() {
                return epoch + robots.now();
              }
            });
    floor.removed().stream().filter(service.robotNames()::contains).forEach(this::carryOff);
    service.listen(hands);
    service.listen(new Performer(robot -> Optional.of(service()), robots::schedule));
    for (Site.Entry entry : service.site().entries()) {
      String name = entry.robot().name();
      Battery.State state = saved.work().upkeep().batteries().get(name);
      if (state != null) {
        entry
            .role()
            .battery()
            .ifPresent(
                battery ->
                    robots.batteries.fit(robots.numberOf(name), battery.at(state.charge()), true));
      }
    }
  }

  public SiteService service() {
    return service;
  }

  /**
   * Takes one step, and runs an action again and again until the next is due. While the site plans
   * or saves, time passes no faster than real time, so that robots wait for that as real ones
   * would.
   */
  public void step(Runnable meanwhile) {
    long begun = System.nanoTime();
    due = Math.max(due, begun - MOST_LAG_NANOS) + (long) ((double) STEP_NANOS / speed);
    robots.sense(() -> true);
    service.tick();
    robots.move();
    while (true) {
      meanwhile.run();
      service.attend();
      long left =
          (speed > 1 && service.isBusy() ? Math.max(due, begun + STEP_NANOS) : due)
              - System.nanoTime();
      if (left <= 0) {
        return;
      }
      LockSupport.parkNanos(Math.min(left, (service.isBusy() ? 1 : 5) * RealTime.POLL_NANOS));
    }
  }

  private void carryOff(String name) {
    robots.carryOff(robots.numberOf(name));
  }

  /** Sets down the robots that are added, and carries off those that are removed. */
  private final class Hands implements Drivers, Event.Listener {
    private final Map<String, Whereabouts> saved;

    Hands(Map<String, Whereabouts> saved) {
      this.saved = saved;
    }

    @Override
    public void prepare(FleetRobot entry, Runnable then) {
      Point at = startOf(entry).position();
      for (Body other : robots.bodies) {
        if (other.isOnFloor()
            && !other.robot().name().equals(entry.robot().name())
            && other.pose().position().distanceTo(at)
                < other.robot().radius() + entry.robot().radius() + fleet.tolerance()) {
          throw Refusal.Code.CONFLICT.because(
              other.robot().name()
                  + " stands at "
                  + at
                  + ", where the new robot would be set down");
        }
      }
      then.run();
    }

    private Pose startOf(FleetRobot entry) {
      if (entry.start().isEmpty()) {
        throw new BadInputException(
            entry.robot().name() + " is simulated, so it needs a start, such as start: [1, 2]");
      }
      return fleet.withEntries(List.of(entry)).startPose(0);
    }

    @Override
    public Link connect(FleetRobot entry) {
      robots.add(
          entry,
          robots.asStated(entry),
          Optional.ofNullable(saved.remove(entry.robot().name()))
              .filter(Whereabouts::isKnown)
              .map(
                  where ->
                      new Pose(
                          where.along().get(0),
                          entry.start().map(start -> start.yaw().orElse(0)).orElse(0.0)))
              .orElseGet(() -> startOf(entry)));
      return robots.connect(entry);
    }

    @Override
    public void happened(Event event) {
      if (event.what() instanceof Event.RobotChanged changed
          && changed.change() == Event.RobotChanged.Change.REMOVED) {
        carryOff(changed.robot());
      }
    }
  }
}
