package rubato.sim;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.execution.JobReport;
import rubato.execution.Planning;
import rubato.format.Fleet;
import rubato.format.fleet.FleetRobot;
import rubato.model.Pose;
import rubato.model.Spot;
import rubato.model.Velocity;
import rubato.model.work.Action;
import rubato.model.work.Battery;
import rubato.model.work.Job;
import rubato.model.work.Role;
import rubato.model.work.Stop;
import rubato.model.work.Terms;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.site.Answer;
import rubato.site.Event;
import rubato.site.Request;

/**
 * A shift at a {@link Plant} that always has work, with a person who sees to failed actions. Its
 * batteries are more worn than the fleet file says.
 */
final class PlantShift implements Simulation.Observer {
  /** How batteries are looked after. */
  enum Rule {
    RUBATO,
    /** The site knows of none. A robot is sent to charge below 30%, and stays until 90%. */
    THRESHOLD,
    /** They never run down. A fifth of the robots rest, about as many as would be charging. */
    ENDLESS
  }

  /** A battery drains so many times as fast as is stated. */
  static final double WEAR = 1.25;

  private static final Faults TROUBLES = new Faults(4, 0.5, 0.3, 0.5, 0.005, 0.05, 0.02);
  private static final double SECONDS_BETWEEN_KILLS = 1800;
  private static final double URGENT = 0.02;
  private static final double FAILING = 0.01;
  private static final int OPEN_PER_ROBOT = 2;

  /** An urgent job, and who first set out for it from where. */
  private record Start(Job job, int robot, Pose pose, double time) {}

  final Simulation simulation;
  final Fleet fleet;

  /** By kind, the jobs that were done, and the seconds for which robots moved. */
  final Map<String, Integer> done = new TreeMap<>();

  final Map<String, Double> moving = new TreeMap<>();
  final List<String> faults = new ArrayList<>();
  int kills;

  private final Plant plant;
  private final Rule rule;
  private final boolean troubled;
  private final double hour;
  private final SplittableRandom random;
  // The jobs that were answered for and whose ends have not been heard, and those not answered for.
  private final Map<String, Job> open = new HashMap<>();
  private final Map<String, Job> unanswered = new LinkedHashMap<>();
  private final Map<String, Long> ends = new HashMap<>();
  private final Map<String, Integer> performed = new HashMap<>();
  private final Set<Long> run = new HashSet<>();
  private final Map<String, Start> starts = new HashMap<>();
  private final Map<Start, Double> urgentTimes = new LinkedHashMap<>();
  private final Map<Integer, String> plugged = new HashMap<>();
  private int given;
  private long steps;
  private double killAt;

  /** Takes the seconds that an hour of a battery lasts. */
  PlantShift(Path folder, int robots, Rule rule, boolean troubled, double hour, long seed) {
    this.rule = rule;
    this.troubled = troubled;
    this.hour = hour;
    random = new SplittableRandom(seed);
    plant = new Plant(robots);
    fleet = plant.fleet(folder.resolve("plant.yaml"), rule == Rule.RUBATO ? hour : 0);
    simulation = simulation(fleet, fleet.startPoses(), troubled ? TROUBLES : Faults.NONE, seed);
    if (troubled) {
      Simulations.keepState(simulation);
    }
    for (int robot = 0; rule != Rule.ENDLESS && robot < robots; robot++) {
      simulation
          .batteries()
          .fit(
              robot, trueBattery(Plant.KINDS.get(robot % Plant.KINDS.size())), rule == Rule.RUBATO);
    }
    for (int robot = working(robots); rule == Rule.ENDLESS && robot < robots; robot++) {
      simulation.ask(new Request.SetInService(fleet.robots().get(robot).name(), false));
    }
    simulation.performer().setOutcome(this::perform);
    simulation.observe(this);
    killAt = random.nextDouble(2 * SECONDS_BETWEEN_KILLS * hour / 3600);
  }

  static int working(int robots) {
    return robots - robots / 5;
  }

  private static Simulation simulation(Fleet fleet, List<Pose> poses, Faults faults, long seed) {
    return new Simulation(
        fleet,
        poses,
        executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
        faults,
        seed);
  }

  Battery trueBattery(Plant.Kind kind) {
    return new Battery(
        new Battery.Rates(
            WEAR / (hour * kind.driving()), WEAR / (hour * 30), 1 / (hour * kind.charging())),
        Battery.USUAL_RESERVE,
        OptionalDouble.of(1),
        List.of());
  }

  private Optional<Action.Answer> perform(JobReport job) {
    if (!run.add(job.action().orElseThrow().id())) {
      faults.add("an action of " + job.job().id() + " was asked twice");
    }
    if (troubled && random.nextDouble() < FAILING) {
      return Optional.of(Action.Answer.FAILED);
    }
    performed.merge(job.job().id() + " " + job.stop(), 1, Integer::sum);
    return Optional.of(Action.Answer.DONE);
  }

  /** Returns what has gone wrong. */
  List<String> run(double seconds) {
    simulation.runFor(seconds);
    simulation.runUntil(() -> !simulation.isDown(), 60);
    Set<String> there =
        simulation.service().openJobs().stream()
            .map(job -> job.job().id())
            .collect(Collectors.toSet());
    Map<String, Integer> counted = Map.copyOf(done);
    killAt = Double.POSITIVE_INFINITY;
    List<String> missing = open.keySet().stream().filter(id -> !there.contains(id)).toList();
    // An end is heard once it is saved.
    simulation.runFor(1);
    done.putAll(counted);
    missing.stream().filter(open::containsKey).forEach(id -> faults.add(id + " is lost"));
    faults.addAll(simulation.contacts().found());
    return faults;
  }

  @Override
  public void stepped(Simulation running) {
    for (int robot = 0; robot < fleet.entries().size(); robot++) {
      Velocity velocity = running.bodies().get(robot).ownVelocity();
      if (velocity.speed() > 0 || velocity.turn() != 0) {
        moving.merge(fleet.entries().get(robot).role().kind(), Simulation.STEP, Double::sum);
      }
    }
    if (troubled && running.seconds() >= killAt) {
      killAt += random.nextDouble(2 * SECONDS_BETWEEN_KILLS * hour / 3600);
      kills++;
      running.restart(random.nextDouble(1, 10));
      running.ask(new Request.Resume());
      plugged.values().removeIf(id -> !isOpen(id));
      running.service().openJobs().stream()
          .map(job -> job.job().id())
          .filter(id -> !id.startsWith("j") && !plugged.containsValue(id))
          .forEach(id -> running.ask(new Request.CancelJob(id)));
      running.service().openJobs().stream()
          .map(job -> job.job().id())
          .filter(unanswered::containsKey)
          .forEach(this::answered);
      unanswered.keySet().removeAll(ends.keySet());
      List.copyOf(unanswered.values()).forEach(this::submit);
    }
    if (steps++ % 20 == 0 && !running.isDown()) {
      refill();
      if (rule == Rule.THRESHOLD) {
        IntStream.range(0, fleet.entries().size())
            .boxed()
            .sorted(Comparator.comparingDouble(running.batteries()::charge))
            .forEach(this::byThreshold);
      }
    }
    if (troubled && steps % 400 == 0 && !running.isDown()) {
      running.service().foremostJobs(0).forEach(this::seeTo);
    }
  }

  private boolean isOpen(String id) {
    return Simulations.coordinator(simulation).jobs().isOpen(id);
  }

  private void refill() {
    for (Plant.Kind kind : Plant.KINDS) {
      long have =
          Stream.concat(open.values().stream(), unanswered.values().stream())
              .filter(job -> job.terms().admits(kind.name()))
              .count();
      for (; have < (long) OPEN_PER_ROBOT * fleet.entries().size() / Plant.KINDS.size(); have++) {
        submit(plant.job("j" + ++given, kind.name(), random.nextDouble() < URGENT ? 5 : 0, random));
      }
    }
  }

  private void submit(Job job) {
    unanswered.put(job.id(), job);
    simulation
        .service()
        .ask(
            new Request.SubmitJob(job),
            "shift",
            answer -> {
              if (answer instanceof Answer.Refused) {
                faults.add(job.id() + " was refused: " + answer.message());
              }
              answered(job.id());
            });
  }

  private void answered(String id) {
    Optional.ofNullable(unanswered.remove(id)).ifPresent(job -> open.put(id, job));
  }

  /** The person looks at the robot, and so knows whether the action has run. */
  private void seeTo(JobReport job) {
    job.action()
        .filter(
            action ->
                action.state() == Action.State.FAILED
                    || (action.state() == Action.State.UNSURE && !run.contains(action.id())))
        .ifPresent(
            action ->
                simulation.ask(
                    new Request.AnswerAction(
                        job.job().id(), action.id(), Action.Answer.RETRY, "")));
  }

  /** One that finds no charger free waits in the yard. */
  private void byThreshold(int robot) {
    double charge = simulation.batteries().charge(robot);
    String id = plugged.get(robot);
    if (id == null ? charge >= 0.3 : id.startsWith("plug") && charge < 0.9) {
      if (id != null && isPushedOff(robot, id)) {
        simulation.ask(new Request.CancelJob(id));
        send(robot, id.split(" ", -1)[0]);
      }
      return;
    }
    Optional<String> station =
        charge >= 0.9
            ? Optional.empty()
            : fleet.stations().chargers().stream()
                .filter(
                    plug ->
                        plugged.values().stream().noneMatch(other -> other.startsWith(plug + " ")))
                .findFirst()
                .or(() -> Optional.of("yard"));
    if (id != null && station.equals(Optional.of("yard"))) {
      return;
    }
    if (plugged.remove(robot) != null && isOpen(id)) {
      simulation.ask(new Request.CancelJob(id));
    }
    station.ifPresent(at -> send(robot, at));
  }

  private void send(int robot, String station) {
    plugged.put(robot, station + " " + ++given);
    simulation.ask(
        new Request.SubmitJob(
            Job.of(Stop.at(station, Stop.UNTIL_TOLD))
                .named(plugged.get(robot))
                .by(fleet.robots().get(robot).name())
                .on(Terms.NONE.withPriority(6))));
  }

  /** A robot does not drive back to a stop by itself. */
  private boolean isPushedOff(int robot, String id) {
    Spot plug = fleet.stations().spots().get(id.split(" ", -1)[0]).get(0);
    return simulation.bodies().get(robot).pose().position().distanceTo(plug.position()) > 0.15
        && simulation.service().foremostJobs(0).stream()
            .anyMatch(job -> job.job().id().equals(id) && job.stage() == JobReport.Stage.STAYING);
  }

  @Override
  public void happened(Event event) {
    if (!(event.what() instanceof Event.JobChanged changed)) {
      return;
    }
    JobReport report = changed.job();
    String id = report.job().id();
    if (id.startsWith("j")
        && report.stage() == JobReport.Stage.GOING
        && report.job().terms().priority() > 0) {
      int robot = simulation.numberOf(report.robot());
      starts.putIfAbsent(
          id,
          new Start(
              report.job(), robot, simulation.bodies().get(robot).pose(), simulation.seconds()));
    }
  }

  @Override
  public void saved(Event event) {
    if (!(event.what() instanceof Event.JobChanged changed) || changed.job().stage().isOpen()) {
      return;
    }
    JobReport report = changed.job();
    String id = report.job().id();
    if (!id.startsWith("j")) {
      return;
    }
    Long before = ends.put(id, event.number());
    if (before != null) {
      if (before != event.number()) {
        faults.add(id + " has ended twice");
      }
      return;
    }
    open.remove(id);
    List<Integer> times =
        Stream.of(" 0", " 1")
            .map(stop -> Objects.requireNonNullElse(performed.remove(id + stop), 0))
            .toList();
    if (report.stage() != JobReport.Stage.DONE || !times.equals(List.of(1, 1))) {
      faults.add(
          id
              + " is "
              + report.stage().label()
              + ", with its actions run "
              + times
              + " times "
              + report.detail());
    }
    done.merge(report.job().terms().kinds().get(0), 1, Integer::sum);
    Optional.ofNullable(starts.remove(id))
        .ifPresent(start -> urgentTimes.put(start, simulation.seconds() - start.time));
  }

  /**
   * For each urgent job, its time over that of the same robot with the floor to itself, and with
   * faults as often.
   */
  List<Double> urgentRatios() {
    List<Double> ratios = new ArrayList<>();
    urgentTimes.forEach(
        (start, seconds) -> {
          FleetRobot entry = fleet.entries().get(start.robot);
          Simulation alone =
              simulation(
                  fleet.withEntries(List.of(entry.with(Role.NONE.ofKind(entry.role().kind())))),
                  List.of(start.pose),
                  troubled ? TROUBLES : Faults.NONE,
                  ratios.size());
          alone.runFor(2);
          alone.ask(new Request.SubmitJob(start.job));
          alone.runUntil(() -> alone.service().openJobCount() == 0, 1000);
          ratios.add(seconds / (alone.seconds() - 2));
        });
    Collections.sort(ratios);
    return ratios;
  }
}
