package rubato.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import rubato.execution.Goal;
import rubato.execution.Planning;
import rubato.format.text.OutputFile;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.search.Conflicts;
import rubato.search.Limits;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.sim.EndlessGoals;
import rubato.sim.Faults;
import rubato.sim.Simulation;
import rubato.site.Event;
import rubato.site.RealTime;
import rubato.site.Store;
import rubato.store.Database;
import rubato.store.StateFolder;
import rubato.trajectory.Trajectory;

/**
 * What simulated robots got done under the real site service, with endless goals.
 *
 * @param longestStandstill seconds for which a robot with a goal kept within a few centimetres
 * @param secondsToPath from each goal after a robot's first to its path; infinite for none
 */
public record Throughput(
    double goalsPerMinute,
    double longestStandstill,
    Sample secondsToPath,
    Conflicts conflicts,
    List<String> contacts) {
  private static final double TIME_LIMIT = 2;

  /** In simulated time, in which each search takes as long as its counted work is worth. */
  public static Throughput repeatable(
      Workload workload, double seconds, long seed, DoubleConsumer progress) {
    Simulation simulation =
        simulation(
            workload,
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            seed);
    var watch = new Watch(simulation, simulation::seconds, seconds, seed);
    simulation.runUntil(
        () -> {
          progress.accept(simulation.seconds() / seconds);
          return false;
        },
        seconds);
    return watch.result();
  }

  /**
   * By the wall clock, with planning and saving on threads of their own as in the node. If the
   * robots cannot be simulated that fast, they get less done.
   */
  public static Throughput inRealTime(
      Workload workload, boolean saves, double seconds, long seed, DoubleConsumer progress) {
    if (!saves) {
      return inRealTime(workload, Optional.empty(), seconds, seed, progress);
    }
    try {
      Path folder = Files.createTempDirectory("rubato-bench");
      try (var store = new StateFolder(folder, "a benchmark", Database.USUAL_DAYS)) {
        return inRealTime(workload, Optional.of(store), seconds, seed, progress);
      } finally {
        OutputFile.deleteFolder(folder);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static Throughput inRealTime(
      Workload workload,
      Optional<Store> store,
      double seconds,
      long seed,
      DoubleConsumer progress) {
    Planning planning =
        RealTime.planning(
            Planners.create(PlannerKind.AUTO),
            () -> Limits.seconds(TIME_LIMIT, System::nanoTime),
            workload.fleet());
    Simulation simulation = simulation(workload, unused -> planning, seed);
    store
        .map(RealTime::storage)
        .ifPresent(storage -> simulation.keepIn(storage.store(), Optional.of(storage.disk())));
    long start = System.nanoTime();
    DoubleSupplier clock = () -> (System.nanoTime() - start) / 1e9;
    var watch = new Watch(simulation, clock, seconds, seed);
    simulation.runUntil(
        () -> {
          for (simulation.tickOnNews();
              clock.getAsDouble() < simulation.seconds();
              simulation.tickOnNews()) {
            LockSupport.parkNanos(RealTime.POLL_NANOS);
          }
          progress.accept(clock.getAsDouble() / seconds);
          return clock.getAsDouble() >= seconds;
        },
        seconds);
    simulation.service().shutDown();
    return watch.result();
  }

  private static Simulation simulation(
      Workload workload, Function<Executor, Planning> planning, long seed) {
    return new Simulation(
        workload.fleet(),
        Arrays.stream(workload.starts())
            .mapToObj(place -> new Pose(workload.roadmap().position(place), 0))
            .toList(),
        planning,
        Faults.NONE,
        seed);
  }

  private static final class Watch implements Simulation.Observer {
    private static final double STILL = 0.05;

    /** A goal this young at the end may still be without a path. */
    private static final double YOUNG = 5;

    private record Since(Point at, double time) {}

    private final Simulation simulation;
    private final DoubleSupplier clock;
    private final double seconds;
    private final List<Double> times = new ArrayList<>();
    private final Map<Integer, Since> given = new HashMap<>();
    private final Map<Integer, Since> standing = new HashMap<>();
    private final BitSet started = new BitSet();
    private double longest;

    Watch(Simulation simulation, DoubleSupplier clock, double seconds, long seed) {
      this.simulation = simulation;
      this.clock = clock;
      this.seconds = seconds;
      simulation.observe(this);
      simulation.observe(new EndlessGoals(seed, seconds));
    }

    @Override
    public void happened(Event event) {
      if (event.what() instanceof Event.GoalGiven goal) {
        time(simulation.numberOf(goal.robot()), goal.goal());
      }
    }

    private void time(int robot, Goal goal) {
      // The first goals come all at once, before the robots have been seen.
      if (started.get(robot)) {
        given.put(robot, new Since(goal.spot().position(), clock.getAsDouble()));
      }
      started.set(robot);
    }

    @Override
    public void forecast(int robot, Trajectory trajectory) {
      Since goal = given.get(robot);
      if (goal != null && trajectory.last().pose().position().equals(goal.at)) {
        given.remove(robot);
        times.add(clock.getAsDouble() - goal.time);
      }
    }

    @Override
    public void stepped(Simulation running) {
      double now = clock.getAsDouble();
      for (int robot = 0; robot < running.bodies().size(); robot++) {
        Point at = running.bodies().get(robot).pose().position();
        Since since = standing.get(robot);
        if (since == null || since.at.distanceTo(at) > STILL || !running.tally().hasGoal(robot)) {
          standing.put(robot, new Since(at, now));
        } else {
          longest = Math.max(longest, now - since.time);
        }
      }
    }

    Throughput result() {
      given.values().stream()
          .filter(goal -> goal.time < seconds - YOUNG)
          .forEach(goal -> times.add(Double.POSITIVE_INFINITY));
      return new Throughput(
          60 * simulation.tally().reached().size() / seconds,
          longest,
          Sample.of(times),
          simulation.service().conflicts(),
          simulation.contacts().found());
    }
  }
}
