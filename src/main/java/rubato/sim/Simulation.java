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
import org.jspecify.annotations.Nullable;
import rubato.execution.Commands;
import rubato.execution.Coordinator;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Settings;
import rubato.execution.Site;
import rubato.model.Micros;
import rubato.model.Plan;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Velocity;
import rubato.model.work.Snapshot;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** Simulated robots under the real coordinator, with a lossy link between them. */
public final class Simulation {
  /** Seconds per step. */
  public static final double STEP = 0.05;

  private static final Set<RobotReport.Status> AT_REST =
      EnumSet.of(
          RobotReport.Status.IDLE, RobotReport.Status.OUT_OF_SERVICE, RobotReport.Status.REMOVED);

  /** Sees a simulation as it runs. */
  public interface Observer extends Commands {
    @Override
    default void drive(int robot, Twist twist) {}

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

  private Site site;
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
  private final Relay relay = new Relay();
  private Coordinator coordinator;
  // What a restart would find, once snapshots are kept.
  private @Nullable Snapshot kept;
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
      Site site,
      List<Pose> poses,
      Function<Executor, Planning> planning,
      Faults faults,
      long seed) {
    this.site = site;
    this.faults = faults;
    random = new SplittableRandom(seed);
    IntStream.range(0, poses.size()).forEach(robot -> build(robot, poses.get(robot)));
    mishaps =
        new Mishaps(
            site, bodies, random.split(), text -> relay.note(new Note(Note.Kind.FAULT, text)));
    contacts = new Contacts(site.roadmap(), bodies);
    tally = new Tally(this);
    observers.add(tally);
    this.planning = () -> planning.apply(Runnable::run);
    coordinator = new Coordinator(site, Settings.DEFAULTS, this.planning.get(), relay);
  }

  private void build(int robot, Pose pose) {
    Site.Entry entry = site.entries().get(robot);
    var body = new Body(entry.robot(), pose, faults.flaws());
    put(bodies, robot, body);
    put(localisers, robot, new Localiser(body, faults, random.split()));
    followers.remove(robot);
    if (!entry.steered() && entry.server().isEmpty()) {
      followers.put(robot, new Follower(body, faults.flaws()));
    }
  }

  private static <T> void put(List<T> list, int index, T item) {
    if (index == list.size()) {
      list.add(item);
    } else {
      list.set(index, item);
    }
  }

  /** Sets another robot down, and adds it to the fleet. Returns its number. */
  public int add(Site.Entry entry, Pose pose) {
    int robot = coordinator.changes().addRobot(entry);
    List<Site.Entry> entries = new ArrayList<>(site.entries());
    put(entries, robot, entry);
    site = new Site(site.roadmap(), site.tolerance(), entries, site.stations());
    build(robot, pose);
    mishaps.forget(robot);
    return robot;
  }

  /** Takes a robot off the floor, and tells nobody. */
  public void carryOff(int robot) {
    mishaps.switchOff(robot, Double.POSITIVE_INFINITY);
    bodies.get(robot).carryOff();
  }

  /**
   * From now on the coordinator saves its snapshots, on a disk that takes a step or two for each.
   */
  public void keepSnapshots() {
    kept = kept == null ? Snapshot.EMPTY : kept;
    Coordinator writer = coordinator;
    coordinator.keepWith(
        (snapshot, done) -> {
          schedule(
              random.nextDouble(STEP),
              () -> kept = writer.equals(coordinator) && !isDown() ? snapshot : kept);
          schedule(random.nextDouble(STEP, 2 * STEP), done);
        });
  }

  /**
   * Kills the coordinator at this instant. After so many seconds another begins to hear the robots,
   * with what had been saved. It can be given work at once.
   */
  public void restart(double secondsDown) {
    downUntil = now + Micros.of(secondsDown);
    coordinator = new Coordinator(site, Settings.DEFAULTS, planning.get(), relay);
    if (kept != null) {
      coordinator.restore(kept, downUntil);
      keepSnapshots();
    }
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

  public Coordinator coordinator() {
    return coordinator;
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

  /** Has the robots drive a finished plan, once they have been seen at rest. */
  public void begin(Problem problem, Plan plan) {
    coordinator.expect(problem, plan);
  }

  /**
   * Runs until no goal or job is open and all robots stand still, or gives up. Returns which it
   * was.
   */
  public boolean runToRest(double atMostSeconds) {
    return runUntil(
        () ->
            tally.openGoals() == 0
                && coordinator.jobs().open().isEmpty()
                && bodies.stream()
                    .allMatch(body -> body.velocity().isStop() && body.ownVelocity().y() == 0)
                && coordinator.reports().stream()
                    .allMatch(report -> AT_REST.contains(report.status())),
        atMostSeconds);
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
                coordinator.pose(sender, measured, velocity, stamp, now);
              }
            });
      }
    }
    deliver();
    if (!isDown()) {
      coordinator.tick(now);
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

  /** Between steps: lets the coordinator take up new goals and plans at once, as the node does. */
  public void tickOnNews() {
    if (!isDown() && coordinator.hasNews()) {
      coordinator.tick(now);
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

  /** Carries the coordinator's commands to the robots, and the rest to the observers. */
  private final class Relay implements Commands {
    @Override
    public void drive(int robot, Twist twist) {
      send(robot, faults.flaws().commandDelay(), () -> bodies.get(robot).command(twist));
    }

    @Override
    public void released(int robot, Trajectory trajectory) {
      if (followers.containsKey(robot)) {
        sendUntilHeard(robot, trajectory, now, faults.latency() + faults.flaws().commandDelay());
      }
      observers.forEach(observer -> observer.released(robot, trajectory));
    }

    @Override
    public void forecast(int robot, Trajectory trajectory) {
      observers.forEach(observer -> observer.forecast(robot, trajectory));
    }

    @Override
    public void goalAccepted(int robot, Goal goal) {
      observers.forEach(observer -> observer.goalAccepted(robot, goal));
    }

    @Override
    public void goalEnded(int robot, Goal goal, Goal.End end, String reason) {
      observers.forEach(observer -> observer.goalEnded(robot, goal, end, reason));
    }

    @Override
    public void jobChanged(JobReport job) {
      observers.forEach(observer -> observer.jobChanged(job));
    }

    @Override
    public void note(Note note) {
      observers.forEach(observer -> observer.note(note));
    }
  }
}
