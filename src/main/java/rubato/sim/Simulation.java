package rubato.sim;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Settings;
import rubato.execution.Site;
import rubato.format.Fleet;
import rubato.format.fleet.FleetRobot;
import rubato.model.Micros;
import rubato.model.Plan;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.site.Answer;
import rubato.site.Clock;
import rubato.site.Event;
import rubato.site.Request;
import rubato.site.SiteService;
import rubato.site.Storage;
import rubato.site.Store;
import rubato.trajectory.Trajectory;

/** Simulated robots under the real site service, with a lossy link between them. */
public final class Simulation {
  /** Seconds per step. */
  public static final double STEP = 0.05;

  private static final Set<RobotReport.Status> AT_REST =
      EnumSet.of(
          RobotReport.Status.IDLE,
          RobotReport.Status.CHARGING,
          RobotReport.Status.OUT_OF_SERVICE,
          RobotReport.Status.REMOVED);

  /** Sees a simulation as it runs. */
  public interface Observer extends Event.Listener {
    /** What a robot may drive now. */
    default void released(int robot, Trajectory trajectory) {}

    /** A robot's whole route, with forecast times. */
    default void forecast(int robot, Trajectory trajectory) {}

    /** A fault that the simulator has staged, of which the site knows nothing. */
    default void befell(String mishap) {}

    /** Called at the start, and after every step. */
    default void stepped(Simulation simulation) {}

    static Observer ofSteps(Runnable action) {
      return new Observer() {
        @Override
        public void stepped(Simulation simulation) {
          action.run();
        }
      };
    }
  }

  private final Fleet fleet;
  private final Robots robots;
  private final List<Observer> observers = new ArrayList<>();

  private final SplittableRandom random;

  private final Contacts contacts;
  private final Supplier<Planning> planning;
  private Settings settings = Settings.DEFAULTS;
  private Optional<Store> store = Optional.empty();
  private Optional<Executor> realDisk = Optional.empty();
  private SiteService service;
  private Site site;
  // Counts the services, so that the saves of one that was killed come to nothing.
  private int lives;
  private long downUntil;
  private final Tally tally;
  private final Performer performer;

  /**
   * Sets robots down at their poses.
   *
   * @param planning given the executor to plan on. With {@link Planning#repeatable}, a search takes
   *     the simulated time that its work is worth.
   */
  public Simulation(
      Fleet fleet,
      List<Pose> poses,
      Function<Executor, Planning> planning,
      Faults faults,
      long seed) {
    this(fleet, Map.of(), poses, planning, faults, seed);
  }

  /** The same for robots that have other drivers than their fleet file says. */
  Simulation(
      Fleet fleet,
      Map<String, Site.Entry> entries,
      List<Pose> poses,
      Function<Executor, Planning> planning,
      Faults faults,
      long seed) {
    this.fleet = fleet;

    this.planning = () -> planning.apply(Runnable::run);
    random = new SplittableRandom(seed);
    robots = new Robots(fleet, entries, poses, faults, random, observers);
    contacts = new Contacts(fleet.roadmap(), robots.bodies);
    tally = new Tally(this);
    observers.add(tally);
    performer = new Performer(this::reachedBy, robots::schedule);
    boot();
  }

  private void boot() {
    robots.disconnect();
    lives++;
    service =
        new SiteService(
            fleet,
            robots,
            settings,
            planning.get(),
            store.map(kept -> new Storage(kept, realDisk.orElseGet(this::simulatedDisk))),
            new SimulatedClock());
    site = service.site();
    service.listen(performer);
    service.listen(
        new Event.Listener() {
          @Override
          public void happened(Event event) {
            observers.forEach(observer -> observer.happened(event));
          }

          @Override
          public void saved(Event event) {
            observers.forEach(observer -> observer.saved(event));
          }
        });
    service.start();
  }

  private Optional<SiteService> reachedBy(String robot) {
    return Optional.of(service)
        .filter(unused -> !isDown() && !robots.mishaps.isOffline(numberOf(robot)));
  }

  /** It takes up to two steps, and a kill loses what it has not written. */
  private Executor simulatedDisk() {
    int life = lives;
    return save ->
        robots.schedule(
            random.nextDouble(2 * STEP),
            () -> {
              if (life == lives) {
                save.run();
              }
            });
  }

  /**
   * Sets another robot down, and asks the site to add it. Returns its number.
   *
   * @param text its entry, or the name of one that was removed
   */
  int add(FleetRobot entry, Site.Entry driven, String text, Pose pose) {
    int robot = robots.add(entry, driven, pose);
    ask(new Request.AddRobot(text));
    site = service.site();
    return robot;
  }

  /** Throws if it is refused at once. */
  public void ask(Request request) {
    List<Answer> answers = new ArrayList<>();
    service.ask(request, "simulation", answers::add);
    if (!answers.isEmpty() && answers.get(0) instanceof Answer.Refused refused) {
      throw refused.code().because(refused.message());
    }
  }

  /** They hold after a restart too. */
  public void setSettings(Settings others) {
    settings = others;
    service.setSettings(others);
  }

  /** Takes a robot off the floor, and tells nobody. */
  public void carryOff(int robot) {
    robots.carryOff(robot);
  }

  /**
   * Before the first step: has the site keep its state, on a simulated disk unless one is given.
   */
  public void keepIn(Store kept, Optional<Executor> disk) {
    store = Optional.of(kept);
    realDisk = disk;
    boot();
  }

  /**
   * Kills the site's service at this instant. After so many seconds another begins to hear the
   * robots, with what had been saved. It can be given work at once.
   */
  public void restart(double secondsDown) {
    downUntil = robots.now() + Micros.of(secondsDown);
    boot();
  }

  public boolean isDown() {
    return robots.now() < downUntil;
  }

  public void observe(Observer observer) {
    observers.add(observer);
  }

  public Site site() {
    return site;
  }

  public SiteService service() {
    return service;
  }

  /** The index of a robot's body. */
  public int numberOf(String robot) {
    return robots.numberOf(robot);
  }

  public Mishaps mishaps() {
    return robots.mishaps;
  }

  public Batteries batteries() {
    return robots.batteries;
  }

  public Performer performer() {
    return performer;
  }

  public Contacts contacts() {
    return contacts;
  }

  public Tally tally() {
    return tally;
  }

  public List<Body> bodies() {
    return Collections.unmodifiableList(robots.bodies);
  }

  public double seconds() {
    return Micros.toSeconds(robots.now());
  }

  /** From now on nothing new befalls the robots. The link stays as poor as it was. */
  public void endMishaps() {
    robots.endMishaps();
  }

  /**
   * Has the robots drive a finished plan, once they have been seen at rest, and then do the jobs of
   * the fleet file.
   */
  public void begin(Problem problem, Plan plan) {
    service.sendFileWork(problem, plan);
  }

  /**
   * Runs until no goal or job is open and all robots stand still, or gives up. Returns which it
   * was.
   */
  public boolean runToRest(double atMostSeconds) {
    return runUntil(this::isAtRest, atMostSeconds);
  }

  private boolean isAtRest() {
    return tally.openGoals() == 0
        && service.openJobCount() == 0
        && robots.bodies.stream()
            .allMatch(body -> body.velocity().isStop() && body.ownVelocity().y() == 0)
        && service.robots().stream().allMatch(report -> AT_REST.contains(report.status()));
  }

  public void runFor(double seconds) {
    runUntil(() -> false, seconds);
  }

  /** Returns whether the condition came true in time. */
  public boolean runUntil(BooleanSupplier condition, double atMostSeconds) {
    if (robots.now() == 0) {
      look();
    }
    for (long end = robots.now() + Micros.of(atMostSeconds); robots.now() < end; ) {
      step();
      if (condition.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }

  private void step() {
    robots.sense(() -> !isDown());
    if (!isDown()) {
      service.tick();
    }
    robots.move();
    look();
  }

  /** Between steps: lets the site take up new goals, plans and saves at once, as the node does. */
  public void tickOnNews() {
    if (!isDown()) {
      service.attend();
    }
  }

  private void look() {
    contacts.check();
    observers.forEach(observer -> observer.stepped(this));
  }

  private final class SimulatedClock implements Clock {
    @Override
    public long steady() {
      return Math.max(robots.now(), downUntil);
    }

    @Override
    public long epoch() {
      return steady();
    }
  }
}
