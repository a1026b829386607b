package rubato.sim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Settings;
import rubato.execution.Site;
import rubato.format.Fleet;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.model.Micros;
import rubato.model.Plan;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Spot;
import rubato.model.Velocity;
import rubato.site.Answer;
import rubato.site.Clock;
import rubato.site.Drivers;
import rubato.site.Event;
import rubato.site.Request;
import rubato.site.SiteService;
import rubato.site.Storage;
import rubato.site.Store;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** Simulated robots under the real site service, with a lossy link between them. */
public final class Simulation {
  /** Seconds per step. */
  public static final double STEP = 0.05;

  private static final Set<RobotReport.Status> AT_REST =
      EnumSet.of(
          RobotReport.Status.IDLE, RobotReport.Status.OUT_OF_SERVICE, RobotReport.Status.REMOVED);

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

  private record Message(long due, long serial, Runnable delivery) {}

  private final Fleet fleet;
  // By name, how each robot is driven.
  private final Map<String, Site.Entry> entries;
  private final Map<Integer, Drivers.Poses> sinks = new HashMap<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<Body> bodies = new ArrayList<>();
  private final List<Localiser> localisers = new ArrayList<>();
  private final Map<Integer, Follower> followers = new TreeMap<>();
  private final Map<Integer, Trajectory> newest = new HashMap<>();
  private final List<Observer> observers = new ArrayList<>();
  private final Queue<Message> inFlight =
      new PriorityQueue<>(
          Comparator.comparingLong(Message::due).thenComparingLong(Message::serial));
  private final SplittableRandom random;
  private final Mishaps mishaps;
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
  private Faults faults;
  private long now;
  private long serial;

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
    this.entries = new HashMap<>(entries);
    this.faults = faults;
    this.planning = () -> planning.apply(Runnable::run);
    random = new SplittableRandom(seed);
    IntStream.range(0, poses.size())
        .forEach(robot -> setDown(fleet.entries().get(robot), poses.get(robot)));
    mishaps =
        new Mishaps(
            fleet.roadmap(),
            bodies,
            random.split(),
            text -> observers.forEach(observer -> observer.befell(text)));
    contacts = new Contacts(fleet.roadmap(), bodies);
    tally = new Tally(this);
    observers.add(tally);
    boot();
  }

  /** Any robot that does not follow trajectories is steered. */
  private Site.Entry asStated(FleetRobot entry) {
    return new Site.Entry(
            entry.robot(),
            entry.drive().type() != Drive.Type.TRAJECTORY,
            entry.start().map(Spot::position))
        .parkingAt(fleet.parkingOf(entry));
  }

  private void boot() {
    sinks.clear();
    lives++;
    service =
        new SiteService(
            fleet,
            entry ->
                new Radio(entries.computeIfAbsent(entry.robot().name(), unused -> asStated(entry))),
            settings,
            planning.get(),
            store.map(kept -> new Storage(kept, realDisk.orElseGet(this::simulatedDisk))),
            new SimulatedClock());
    site = service.site();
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

  /** It takes up to two steps, and a kill loses what it has not written. */
  private Executor simulatedDisk() {
    int life = lives;
    return save ->
        schedule(
            random.nextDouble(2 * STEP),
            () -> {
              if (life == lives) {
                save.run();
              }
            });
  }

  private int setDown(FleetRobot entry, Pose pose) {
    int robot = numbers.getOrDefault(entry.robot().name(), bodies.size());
    numbers.put(entry.robot().name(), robot);
    var body = new Body(entry.robot(), pose, faults.flaws());

    put(bodies, robot, body);
    put(localisers, robot, new Localiser(body, faults, random.split()));
    followers.remove(robot);
    if (entry.drive().type() == Drive.Type.TRAJECTORY) {
      followers.put(robot, new Follower(body, faults.flaws()));
    }
    return robot;
  }

  private static <T> void put(List<T> list, int index, T item) {
    if (index == list.size()) {
      list.add(item);
    } else {
      list.set(index, item);
    }
  }

  /**
   * Sets another robot down, and asks the site to add it. Returns its number.
   *
   * @param text its entry, or the name of one that was removed
   */
  int add(FleetRobot entry, Site.Entry driven, String text, Pose pose) {
    entries.put(entry.robot().name(), driven);
    int robot = setDown(entry, pose);
    mishaps.forget(robot);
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
    mishaps.switchOff(robot, Double.POSITIVE_INFINITY);
    bodies.get(robot).carryOff();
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
    downUntil = now + Micros.of(secondsDown);
    boot();
  }

  public boolean isDown() {
    return now < downUntil;
  }

  private void schedule(double seconds, Runnable action) {
    inFlight.add(new Message(now + Micros.of(seconds), serial++, action));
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
    return requireNonNull(numbers.get(robot));
  }

  public Mishaps mishaps() {
    return mishaps;
  }

  public Contacts contacts() {
    return contacts;
  }

  public Tally tally() {
    return tally;
  }

  public List<Body> bodies() {
    return Collections.unmodifiableList(bodies);
  }

  public double seconds() {
    return Micros.toSeconds(now);
  }

  /** From now on nothing new befalls the robots. The link stays as poor as it was. */
  public void endMishaps() {
    faults =
        new Faults(0, 0, 0, 0, faults.noise(), faults.latency(), faults.loss(), faults.flaws());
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
        && bodies.stream().allMatch(body -> body.velocity().isStop() && body.ownVelocity().y() == 0)
        && service.robots().stream().allMatch(report -> AT_REST.contains(report.status()))
        && service.openJobs().isEmpty();
  }

  public void runFor(double seconds) {
    runUntil(() -> false, seconds);
  }

  /** Returns whether the condition came true in time. */
  public boolean runUntil(BooleanSupplier condition, double atMostSeconds) {
    if (now == 0) {
      look();
    }
    for (long end = now + Micros.of(atMostSeconds); now < end; ) {
      step();
      if (condition.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }

  private void step() {
    mishaps.step(seconds(), STEP, faults);
    for (int robot = 0; robot < bodies.size(); robot++) {
      Localiser localiser = localisers.get(robot);
      if (localiser.step(STEP)) {
        int sender = robot;
        Pose measured = localiser.pose();
        Optional<Velocity> velocity = localiser.velocity();
        long stamp = now;
        send(
            robot,
            0,
            () -> {
              if (!isDown() && localisers.get(sender).equals(localiser)) {
                Optional.ofNullable(sinks.get(sender))
                    .ifPresent(sink -> sink.seen(measured, velocity, stamp));
              }
            });
      }
    }
    deliver();
    if (!isDown()) {
      service.tick();
    }
    deliver();
    followers.forEach(
        (robot, follower) -> {
          if (mishaps.isSwitchedOff(robot)) {
            follower.forget();
          }
          follower.step(STEP);
        });
    bodies.forEach(body -> body.step(STEP));
    now += Micros.of(STEP);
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

  private void send(int robot, double delay, Runnable delivery) {
    if (!mishaps.isOffline(robot) && (faults.loss() == 0 || random.nextDouble() >= faults.loss())) {
      schedule(faults.latency() + delay, delivery);
    }
  }

  /** Trajectories go by a reliable topic, so the newest is late at worst. */
  private void sendUntilHeard(int robot, Trajectory trajectory, long stamp, double delay) {
    Follower follower = requireNonNull(followers.get(robot));
    newest.put(robot, trajectory);
    schedule(
        delay,
        () -> {
          if (!mishaps.isOffline(robot)) {
            follower.follow(trajectory, stamp, now);
          } else if (trajectory.equals(newest.get(robot)) && bodies.get(robot).isOnFloor()) {
            sendUntilHeard(robot, trajectory, stamp, STEP);
          }
        });
  }

  private void deliver() {
    while (!inFlight.isEmpty() && inFlight.element().due <= now) {
      inFlight.remove().delivery.run();
    }
  }

  private final class SimulatedClock implements Clock {
    @Override
    public long steady() {
      return Math.max(now, downUntil);
    }

    @Override
    public long epoch() {
      return steady();
    }
  }

  /** The lossy link to one robot. */
  private final class Radio implements Drivers.Link {
    private final Site.Entry entry;
    private final int robot;

    Radio(Site.Entry entry) {
      this.entry = entry;
      robot = numberOf(entry.robot().name());
    }

    @Override
    public Site.Entry entry() {
      return entry;
    }

    @Override
    public void open(int number, Drivers.Poses poses) {
      sinks.put(robot, poses);
    }

    @Override
    public void steer(Twist twist) {
      send(robot, faults.flaws().commandDelay(), () -> bodies.get(robot).command(twist));
    }

    @Override
    public void released(Trajectory trajectory) {
      if (followers.containsKey(robot)) {
        sendUntilHeard(robot, trajectory, now, faults.latency() + faults.flaws().commandDelay());
      }
      observers.forEach(observer -> observer.released(robot, trajectory));
    }

    @Override
    public void forecast(Trajectory trajectory) {
      observers.forEach(observer -> observer.forecast(robot, trajectory));
    }
  }
}
