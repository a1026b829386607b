package rubato.sim;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Roadmap;

/** Draws the faults of a simulation, and lets tests stage their own. */
public final class Mishaps {
  /** One robot's times, in seconds. */
  private static final class Fate {
    double slowUntil;
    double offlineUntil;
    double offUntil;
    double pushedAt;
  }

  private final Roadmap roadmap;
  private final List<Body> bodies;
  private final SplittableRandom random;
  private final Consumer<String> log;
  private final Map<Integer, Fate> fates = new HashMap<>();
  private double now;

  Mishaps(Roadmap roadmap, List<Body> bodies, SplittableRandom random, Consumer<String> log) {
    this.roadmap = roadmap;
    this.bodies = bodies;
    this.random = random;
    this.log = log;
  }

  private Fate fate(int robot) {
    return fates.computeIfAbsent(robot, unused -> new Fate());
  }

  /** Lets a robot reach only a share of its speed for some seconds; 0 stalls it. */
  public void slow(int robot, double pace, double seconds) {
    bodies.get(robot).setPace(pace);
    fate(robot).slowUntil = now + seconds;
    log.accept(
        name(robot)
            + (pace == 0 ? " stalls for " : " is slowed for ")
            + Numbers.rounded(seconds, 1)
            + " s");
  }

  public void disconnect(int robot, double seconds) {
    fate(robot).offlineUntil = now + seconds;
    log.accept(name(robot) + " drops off the network for " + Numbers.rounded(seconds, 1) + " s");
  }

  /** The robot stops, forgets what it was told, and is silent, perhaps for an infinite time. */
  public void switchOff(int robot, double seconds) {
    bodies.get(robot).setPace(0);
    Fate fate = fate(robot);
    fate.offUntil = now + seconds;
    fate.slowUntil = fate.offUntil;
    fate.offlineUntil = fate.offUntil;
    log.accept(name(robot) + " is switched off");
  }

  boolean isSwitchedOff(int robot) {
    return now < fate(robot).offUntil;
  }

  /** For a new robot in the place of another. */
  void forget(int robot) {
    fates.remove(robot);
  }

  public void push(int robot, Pose to) {
    bodies.get(robot).carryTo(to);
    fate(robot).pushedAt = now;
    log.accept(name(robot) + " is pushed to " + to.position());
  }

  boolean isOffline(int robot) {
    return now < fate(robot).offlineUntil;
  }

  void step(double time, double seconds, Faults faults) {
    now = time;
    for (int robot = 0; robot < bodies.size(); robot++) {
      if (!bodies.get(robot).isOnFloor()) {
        continue;
      }
      if (now >= fate(robot).slowUntil) {
        bodies.get(robot).setPace(1);
        if (happens(faults.stalls(), seconds)) {
          slow(robot, 0, random.nextDouble(1, 12));
        } else if (happens(faults.delays(), seconds)) {
          slow(robot, random.nextDouble(0.25, 0.75), random.nextDouble(1, 6));
        }
      }
      // Nobody can keep clear of a robot that was moved unseen, so pushes and outages keep apart.
      if (!isOffline(robot) && now > fate(robot).pushedAt + 2) {
        if (happens(faults.outages(), seconds)) {
          disconnect(robot, random.nextDouble(1, 12));
        } else if (happens(faults.pushes(), seconds)) {
          tryPush(robot, faults);
        }
      }
    }
  }

  private boolean happens(double perMinute, double seconds) {
    return perMinute > 0 && random.nextDouble() < perMinute * seconds / 60;
  }

  /** Pushes a robot, unless that would itself make a contact that no one could prevent. */
  void tryPush(int robot, Faults faults) {
    Body body = bodies.get(robot);
    double reaction =
        Body.COMMAND_TIMEOUT
            + 2 * faults.latency()
            + faults.flaws().commandDelay()
            + 1 / faults.flaws().poseRate()
            + 2 * Simulation.STEP;
    double direction = random.nextDouble(2 * Math.PI);
    double metres =
        random.nextDouble(roadmap.grid().map(grid -> Math.min(1, grid.cellSize())).orElse(1.0));
    Point from = body.pose().position();
    var to =
        new Point(from.x() + metres * Math.cos(direction), from.y() + metres * Math.sin(direction));
    // Until it hears otherwise, it goes on with its last command, from rest.
    double reach =
        body.robot().radius()
            + Math.min(
                body.robot().acceleration() * reaction * reaction, body.stoppingDistance(reaction));
    boolean room =
        roadmap.wallDistance(to, reach) >= reach
            && roadmap.isClearOfWalls(from, to, body.robot().radius())
            && bodies.stream()
                .allMatch(
                    other ->
                        other.equals(body)
                            || !other.isOnFloor()
                            || other.pose().position().distanceTo(to)
                                > reach
                                    + other.robot().radius()
                                    + other.stoppingDistance(reaction));
    if (room) {
      push(robot, new Pose(to, body.pose().yaw() + random.nextDouble(-1, 1)));
    }
  }

  private String name(int robot) {
    return bodies.get(robot).robot().name();
  }
}
