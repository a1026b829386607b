package rubato.sim;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.driving.Driver;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.LiveOrder;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.model.Numbers;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.work.Area;
import rubato.model.work.Job;
import rubato.model.work.Stations;
import rubato.model.work.Stop;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.site.Answer;
import rubato.site.Event;
import rubato.site.Request;
import rubato.site.SiteService;

/**
 * A site at work. Jobs and goals compete for a few stations; robots stall, drop off the network,
 * are pushed and die; the coordinator is killed; and a person, who takes a while, sees to what is
 * left.
 */
final class Shift implements Watcher {
  final Simulation simulation;
  final Map<String, Integer> counts = new TreeMap<>();
  final List<String> faults = new ArrayList<>();

  /** A restart would hide whatever the coordinator heaps up. */
  boolean restarts = true;

  private record Chore(double due, Runnable action) {}

  private final SoakSite site;
  private final SplittableRandom random;
  private final Faults link;
  private final LiveOrder order = new LiveOrder();
  private final Deque<String> log = new ArrayDeque<>();
  private final Queue<Chore> chores = new PriorityQueue<>(Comparator.comparingDouble(Chore::due));
  // What the person wants, and says again if a restart has lost it before it was confirmed.
  private final Set<Integer> removed = new HashSet<>();
  private final Set<Integer> outOfService = new HashSet<>();
  private final Map<String, Area> areas = new TreeMap<>();
  private final Set<Integer> seenTo = new HashSet<>();
  private final BitSet answered = new BitSet();
  private final Set<String> confirmed = new HashSet<>();
  final Waits waits = new Waits(seenTo, areas, faults);
  private double calmUntil;
  private double restartedAt;
  private long steps;

  Shift(long seed, int robots) {
    site = new SoakSite(seed, robots);
    random = new SplittableRandom(seed).split();
    link =
        new Faults(
            random.nextDouble(3),
            random.nextDouble(0.2),
            0,
            0,
            random.nextDouble(0.006),
            Simulation.STEP * random.nextInt(3),
            random.nextDouble(0.15));
    simulation =
        Simulations.of(
            site.site(),
            site.poses,
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            link,
            seed);
    Simulations.keepState(simulation);
    simulation.observe(this);
  }

  /** Stops early at the first fault. */
  void run(double seconds) {
    simulation.runUntil(() -> !faults.isEmpty(), seconds);
  }

  String story() {
    return faults
        + " at "
        + Numbers.brief(now())
        + " s\n"
        + String.join("\n", log)
        + "\n"
        + site.stations
        + "\n"
        + service().robots().stream()
            .map(
                one ->
                    one.name()
                        + " "
                        + one.status()
                        + " "
                        + one.pose().map(Pose::position).orElse(null)
                        + " for "
                        + one.goal().map(goal -> goal.spot().position()).orElse(null)
                        + " to "
                        + one.destination().orElse(null)
                        + " "
                        + one.detail())
            .collect(Collectors.joining("\n"));
  }

  private SiteService service() {
    return simulation.service();
  }

  private double now() {
    return simulation.seconds();
  }

  private void count(String what) {
    counts.merge(what, 1, Integer::sum);
  }

  @Override
  public void note(Note note) {
    log.add(Numbers.brief(now()) + " " + note.text());
    if (log.size() > Integer.getInteger("rubato.soakLog", 15)) {
      log.remove();
    }
    if (note.text().contains("internal error")) {
      faults.add(note.text());
    }
  }

  @Override
  public void goalEnded(Event.GoalEnded ended) {
    Goal.End end = ended.outcome().end();
    String reason = ended.outcome().reason();
    count("goals " + end);
    waits.ended(ended);
    if (end == Goal.End.REFUSED && !reason.matches(".*(service|removed)")) {
      faults.add("refused a goal of " + ended.robot() + ": " + reason);
    }
  }

  @Override
  public void jobChanged(JobReport job) {
    if (job.stage() == JobReport.Stage.STAYING) {
      count("stops");
    } else if (!job.stage().isOpen()) {
      count("jobs " + job.stage());
      confirmed.remove(job.job().id());
      if (job.stage() == JobReport.Stage.FAILED && !job.detail().endsWith("was removed")) {
        faults.add(job.detail());
      }
    }
  }

  @Override
  public void stepped(Simulation running) {
    for (int robot = 0; robot < running.bodies().size(); robot++) {
      if (running.site().entries().get(robot).driver() instanceof Driver.Pointing own
          && own.server() instanceof Pursuer server) {
        server.offline = running.mishaps().isOffline(robot);
        if (running.mishaps().isSwitchedOff(robot)) {
          server.switchOff();
        }
        server.step(
            now(), running.bodies().get(robot), at -> site.roadmap.wallDistance(at, 1), List.of());
        List.of(server.paths, server.sentAt, server.shortfalls).forEach(List::clear);
      }
    }
    order.check(Simulations.coordinator(simulation));
    running.contacts().found().forEach(pair -> faults.add("contact between " + pair));
    if (++steps % 20 == 0 && !running.isDown()) {
      while (!chores.isEmpty() && chores.element().due <= now()) {
        chores.remove().action.run();
      }
      insist();
      watch();
      work();
      befall();
    }
  }

  private void later(double least, double most, Runnable action) {
    chores.add(new Chore(now() + random.nextDouble(least, most), action));
  }

  private void insist() {
    for (RobotReport report : service().robots()) {
      int robot = simulation.numberOf(report.name());
      if (report.status() == RobotReport.Status.REMOVED) {
        continue;
      }
      if (removed.contains(robot)) {
        simulation.ask(new Request.RemoveRobot(report.name(), true));
      } else if (outOfService.contains(robot)
          != (report.status() == RobotReport.Status.OUT_OF_SERVICE)) {
        simulation.ask(new Request.SetInService(report.name(), !outOfService.contains(robot)));
      }
    }
    service().closedAreas().stream()
        .filter(area -> !areas.containsKey(area.name()))
        .forEach(area -> simulation.ask(new Request.ReopenArea(area.name())));
    areas.values().stream()
        .filter(area -> !service().closedAreas().contains(area))
        .forEach(area -> simulation.ask(new Request.CloseArea(area)));
    if (service().isPaused()) {
      simulation.ask(new Request.Resume());
    }
  }

  private void watch() {
    List<JobReport> jobs = service().openJobs();
    waits.time(jobs, service().robots(), now());
    if (!jobs.stream().map(job -> job.job().id()).toList().containsAll(confirmed)) {
      faults.add("a job of " + confirmed + " is lost");
    }
    for (JobReport job : jobs) {
      if (job.stayLeft() == Stop.UNTIL_TOLD && random.nextInt(10) == 0) {
        simulation.ask(new Request.Proceed(job.job().id()));
      } else if (random.nextInt(1500) == 0) {
        simulation.ask(new Request.CancelJob(job.job().id()));
      }
    }
  }

  /** Keeps as much work open as there are robots to do it. */
  private void work() {
    List<RobotReport> reports = service().robots();
    List<JobReport> jobs = service().openJobs();
    int robot = random.nextInt(reports.size());
    RobotReport report = reports.get(robot);
    long open =
        jobs.size()
            + reports.stream()
                .filter(one -> one.goal().filter(goal -> goal.id() >= 0).isPresent())
                .count();
    if (open >= reports.size() - seenTo.size()
        || seenTo.contains(robot)
        || report.goal().isPresent()
        || jobs.stream().anyMatch(job -> job.robot().equals(report.name()))) {
      return;
    }
    if (random.nextInt(3) == 0) {
      service()
          .ask(
              new Request.SendGoal(
                  report.name(),
                  service().newGoal(Stations.of(site.stations).spotsOf(stop()).get(0))),
              "shift",
              answer -> {});
      return;
    }
    var job =
        new Job(
            "",
            random.nextBoolean() ? report.name() : "",
            Stream.generate(this::stop).limit(random.nextInt(1, 4)).toList());
    service()
        .ask(
            new Request.SubmitJob(job),
            "shift",
            answer -> {
              if (!(answer instanceof Answer.Done done)) {
                faults.add(answer.message());
              } else if (answered.get(number(done.id()))) {
                faults.add(done.id() + " is the id of two jobs");
              } else {
                answered.set(number(done.id()));
                if (service().openJobs().stream()
                    .anyMatch(one -> one.job().id().equals(done.id()))) {
                  confirmed.add(done.id());
                }
              }
            });
  }

  private static int number(String id) {
    return Integer.parseInt(id.substring("job-".length()));
  }

  private Stop stop() {
    double stay = random.nextInt(8) == 0 ? Stop.UNTIL_TOLD : random.nextInt(12);
    return random.nextInt(4) == 0
        ? Stop.at(site.spot(site.anyPlace()), stay)
        : Stop.at("s" + random.nextInt(site.stations.size()), stay);
  }

  private boolean every(int seconds) {
    return random.nextInt(seconds) == 0;
  }

  /** Nobody can keep clear of what appears unseen, or stop a robot that does not hear. */
  private boolean allHear() {
    return now() > restartedAt + 12
        && IntStream.range(0, simulation.bodies().size())
            .allMatch(
                robot ->
                    !simulation.mishaps().isOffline(robot)
                        || simulation.mishaps().isSwitchedOff(robot));
  }

  private void befall() {
    int robot = random.nextInt(simulation.bodies().size());
    if (now() < Math.max(calmUntil, 5)
        || seenTo.contains(robot)
        || simulation.mishaps().isOffline(robot)) {
      return;
    }
    if (every(40)) {
      count("outages");
      simulation.mishaps().disconnect(robot, random.nextDouble(1, 20));
    } else if (every(40) && allHear()) {
      count("pushes");
      calmUntil = now() + 2;
      simulation.mishaps().tryPush(robot, link);
    } else if (every(240) && restarts) {
      count("restarts");
      note(new Note(Note.Kind.FAULT, "the coordinator is killed"));
      simulation.restart(random.nextDouble(8));
      restartedAt = now() + 8;
    } else if (every(300) && seenTo.isEmpty()) {
      die(robot);
    } else if (every(400) && seenTo.isEmpty()) {
      count("robots out of service");
      seenTo.add(robot);
      outOfService.add(robot);
      later(15, 60, () -> List.of(seenTo, outOfService).forEach(set -> set.remove(robot)));
    } else if (every(400) && areas.isEmpty()) {
      count("closed areas");
      Point at = site.anyPlace();
      areas.put("spill", new Area("spill", List.of(at.moved(4, 1), at.moved(0.8, 1))));
      later(15, 60, areas::clear);
    }
  }

  private void die(int robot) {
    count("deaths");
    seenTo.add(robot);
    simulation.mishaps().switchOff(robot, Double.POSITIVE_INFINITY);
    later(
        20,
        90,
        () -> {
          simulation.carryOff(robot);
          removed.add(robot);
          later(10, 60, () -> setDown(robot));
        });
  }

  private void setDown(int robot) {
    Point at = site.anyPlace();
    boolean clear =
        service().robots().stream()
            .flatMap(
                one ->
                    Stream.concat(one.released().stream(), one.pose().map(Pose::position).stream()))
            .allMatch(other -> other.distanceTo(at) > 1.5);
    if (clear
        && allHear()
        && service().robots().get(robot).status() == RobotReport.Status.REMOVED) {
      calmUntil = now() + 3;
      removed.remove(robot);
      seenTo.remove(robot);
      Simulations.add(simulation, site.entry(robot), new Pose(at, 0));
    } else {
      later(1, 2, () -> setDown(robot));
    }
  }
}
