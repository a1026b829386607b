package rubato.sim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import rubato.execution.Site;
import rubato.format.Fleet;
import rubato.format.fleet.Drive;
import rubato.format.fleet.FleetRobot;
import rubato.model.Micros;
import rubato.model.Pose;
import rubato.model.Spot;
import rubato.model.Velocity;
import rubato.site.Drivers;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/** The simulated robots, the lossy links to them, and the time that passes for both. */
final class Robots implements Drivers {
  /** Robots tell their charges so often. */
  private static final long BATTERY_PERIOD = Micros.of(1);

  private record Message(long due, long serial, Runnable delivery) {}

  final List<Body> bodies = new ArrayList<>();
  final Mishaps mishaps;
  final Batteries batteries;
  private final Fleet fleet;
  // By name, how each robot is driven.
  private final Map<String, Site.Entry> entries;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<Integer, Drivers.Poses> sinks = new HashMap<>();
  private final List<Localiser> localisers = new ArrayList<>();
  private final Map<Integer, Follower> followers = new TreeMap<>();
  private final Map<Integer, Trajectory> newest = new HashMap<>();
  private final Queue<Message> inFlight =
      new PriorityQueue<>(
          Comparator.comparingLong(Message::due).thenComparingLong(Message::serial));
  private final List<Simulation.Observer> observers;
  private final SplittableRandom random;
  private Faults faults;
  private long now;
  private long serial;

  Robots(
      Fleet fleet,
      Map<String, Site.Entry> entries,
      List<Pose> poses,
      Faults faults,
      SplittableRandom random,
      List<Simulation.Observer> observers) {
    this.fleet = fleet;
    this.entries = new HashMap<>(entries);
    this.faults = faults;
    this.random = random;
    this.observers = observers;
    batteries = new Batteries(fleet.stations(), bodies);
    IntStream.range(0, poses.size())
        .forEach(robot -> setDown(fleet.entries().get(robot), poses.get(robot)));
    mishaps =
        new Mishaps(
            fleet.roadmap(),
            bodies,
            random.split(),
            text -> observers.forEach(observer -> observer.befell(text)));
  }

  long now() {
    return now;
  }

  int numberOf(String robot) {
    return requireNonNull(numbers.get(robot));
  }

  /** Sets a new robot down, or one in the place of another of its name. Returns its number. */
  int add(FleetRobot entry, Site.Entry driven, Pose pose) {
    entries.put(entry.robot().name(), driven);
    int robot = setDown(entry, pose);
    mishaps.forget(robot);
    return robot;
  }

  @Override
  public Link connect(FleetRobot entry) {
    return new Radio(entries.computeIfAbsent(entry.robot().name(), unused -> asStated(entry)));
  }

  /** Takes a robot off the floor, and tells nobody. */
  void carryOff(int robot) {
    mishaps.switchOff(robot, Double.POSITIVE_INFINITY);
    bodies.get(robot).carryOff();
  }

  /** Nobody hears the robots until their links are opened again. */
  void disconnect() {
    sinks.clear();
  }

  void endMishaps() {
    faults =
        new Faults(0, 0, 0, 0, faults.noise(), faults.latency(), faults.loss(), faults.flaws());
  }

  /** Begins a step: mishaps befall the robots, and they send their poses to whoever listens. */
  void sense(BooleanSupplier listening) {
    mishaps.step(Micros.toSeconds(now), Simulation.STEP, faults);
    for (int robot = 0; robot < bodies.size(); robot++) {
      Localiser localiser = localisers.get(robot);
      if (localiser.step(Simulation.STEP)) {
        int sender = robot;
        Pose measured = localiser.pose();
        Optional<Velocity> velocity = localiser.velocity();
        long stamp = now;
        send(
            robot,
            0,
            () -> {
              Drivers.Poses sink = sinks.get(sender);
              if (sink != null
                  && listening.getAsBoolean()
                  && localisers.get(sender).equals(localiser)) {
                sink.seen(measured, velocity, stamp);
              }
            });
      }
    }
    if (now % BATTERY_PERIOD == 0) {
      batteries.report(
          (robot, share) ->
              send(
                  robot,
                  0,
                  () ->
                      Optional.ofNullable(sinks.get(robot))
                          .filter(sink -> listening.getAsBoolean())
                          .ifPresent(sink -> sink.charged(share))));
    }
    deliver();
  }

  /** Ends a step: the robots do what they have been told. */
  void move() {
    deliver();
    followers.forEach(
        (robot, follower) -> {
          if (mishaps.isSwitchedOff(robot)) {
            follower.forget();
          }
          follower.step(Simulation.STEP);
        });
    bodies.forEach(body -> body.step(Simulation.STEP));
    batteries.step(Simulation.STEP);
    now += Micros.of(Simulation.STEP);
  }

  /** Any robot that does not follow trajectories is steered. */
  Site.Entry asStated(FleetRobot entry) {
    return new Site.Entry(
            entry.robot(),
            entry.drive().type() != Drive.Type.TRAJECTORY,
            entry.start().map(Spot::position))
        .with(fleet.roleOf(entry));
  }

  private int setDown(FleetRobot entry, Pose pose) {
    int robot = numbers.getOrDefault(entry.robot().name(), bodies.size());
    numbers.put(entry.robot().name(), robot);
    var body = new Body(entry.robot(), pose, faults.flaws());

    put(bodies, robot, body);
    put(localisers, robot, new Localiser(body, faults, random.split()));
    batteries.remove(robot);
    Optional.ofNullable(entries.get(entry.robot().name()))
        .map(Site.Entry::role)
        .orElse(entry.role())
        .battery()
        .ifPresent(battery -> batteries.fit(robot, battery, true));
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

  void schedule(double seconds, Runnable action) {
    inFlight.add(new Message(now + Micros.of(seconds), serial++, action));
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
            sendUntilHeard(robot, trajectory, stamp, Simulation.STEP);
          }
        });
  }

  private void deliver() {
    while (!inFlight.isEmpty() && inFlight.element().due <= now) {
      inFlight.remove().delivery.run();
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
