package rubato.site;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import rubato.driving.Finding;
import rubato.execution.ChargerReport;
import rubato.execution.Coordinator;
import rubato.execution.Goal;
import rubato.execution.JobReport;
import rubato.execution.Jobs;
import rubato.execution.Note;
import rubato.execution.Planning;
import rubato.execution.RobotReport;
import rubato.execution.Settings;
import rubato.execution.Site;
import rubato.format.Fleet;
import rubato.model.Plan;
import rubato.model.Point;
import rubato.model.Problem;
import rubato.model.Spot;
import rubato.model.work.Area;
import rubato.model.work.Job;
import rubato.model.work.Role;
import rubato.model.work.Snapshot;
import rubato.search.Conflicts;

/**
 * Runs one site: requests come in, events go out, and links drive the robots.
 *
 * <p>All methods belong to one thread, and none waits but {@link #shutDown}. Listen, {@link
 * #start}, and then {@link #tick} about every 20 to 50 ms.
 */
public final class SiteService {
  /** Who asks for the goals and jobs of the fleet file. */
  private static final String FILE = "fleet file";

  /** Those who watch are shown so many of the queued jobs. */
  public static final int QUEUE_SHOWN = 200;

  private final Fleet fleet;
  private final Clock clock;
  private final Optional<Storage> storage;
  private final Store.Found found;
  private final Members members;
  private final Coordinator coordinator;
  private final Journal journal;
  private final Desk desk;
  private final Relay relay;
  private boolean leaving;

  /** With no storage, nothing outlives the service, and every answer comes at once. */
  public SiteService(
      Fleet fleet,
      Drivers drivers,
      Settings settings,
      Planning planning,
      Optional<Storage> storage,
      Clock clock) {
    this.fleet = fleet;
    this.clock = clock;
    this.storage = storage;
    found = storage.map(to -> to.store().read()).orElse(Store.Found.NOTHING);
    members = new Members(fleet, drivers, clock, this::coordinator);
    members.gather(found.state());
    relay = new Relay(members, this::relay, this::mayDrive);
    coordinator = new Coordinator(members.site(), settings, planning, relay);
    journal = new Journal(storage, clock, coordinator, this::state);
    desk = new Desk(coordinator, members, journal);
  }

  private SiteState state(Snapshot snapshot) {
    return new SiteState(snapshot, members.added(), coordinator.isPaused());
  }

  public void listen(Event.Listener listener) {
    journal.listen(listener);
  }

  /** Takes up what was saved. Open work is paused, since nobody knows what was done meanwhile. */
  public void start() {
    journal.begin(found);
    tellTime();
    Snapshot snapshot = found.state().snapshot();
    desk.record(new Event.Started(savedGoals(), snapshot.work().jobs().size()));
    coordinator.restore(snapshot, clock.steady());
    closedAreas().forEach(area -> remind("the area '" + area.name() + "' is still closed"));
    removedRobots()
        .forEach(name -> remind(name + " is still removed; add it by its name to take it back"));
    members.names().stream()
        .filter(snapshot.floor().outOfService()::contains)
        .forEach(name -> remind(name + " is still out of service"));
    desk.setPaused(found.state().paused() || foundWork());
  }

  private void tellTime() {
    coordinator.setTimeOfDay(clock.epoch(), clock.steady());
  }

  private void remind(String text) {
    desk.record(new Event.Noted(new Note(Note.Kind.FAULT, text)));
  }

  private int savedGoals() {
    return (int)
        members.names().stream()
            .filter(found.state().snapshot().work().goals()::containsKey)
            .count();
  }

  private boolean foundWork() {
    return savedGoals() > 0 || !found.state().snapshot().work().jobs().isEmpty();
  }

  /** Whether it has never run with this state before. */
  public boolean isNew() {
    return found.lastEvent() == 0;
  }

  /** Sends the goals and jobs of the fleet file, unless work was restored. */
  public void sendFileWork() {
    if (!foundWork()) {
      fleet
          .entries()
          .forEach(
              entry ->
                  entry
                      .goal()
                      .ifPresent(
                          goal ->
                              ask(
                                  new Request.SendGoal(entry.robot().name(), newGoal(goal)),
                                  FILE,
                                  answer -> {})));
      sendFileJobs();
    }
  }

  /**
   * The same with a finished plan for the goals, which is driven if the robots are at its starts.
   */
  public void sendFileWork(Problem problem, Plan plan) {
    if (!foundWork()) {
      coordinator.expect(problem, plan);
      sendFileJobs();
    }
  }

  private void sendFileJobs() {
    sendJobs(identified(fleet.jobs()));
  }

  /** Gives the jobs that have none an id that none of the others has. */
  public List<Job> identified(List<Job> some) {
    Jobs jobs = coordinator.jobs();
    some.stream().filter(job -> !job.id().isEmpty()).forEach(jobs::identify);
    return some.stream().map(jobs::identify).toList();
  }

  /**
   * For jobs from a file, with their ids. Nobody is there to hear a refusal, so such a job fails.
   */
  public void sendJobs(List<Job> jobs) {
    for (Job job : jobs) {
      ask(
          new Request.SubmitJob(job),
          FILE,
          answer -> {
            if (answer instanceof Answer.Refused) {
              desk.record(
                  new Event.JobChanged(
                      JobReport.ended(
                          job, JobReport.Stage.FAILED, job.robot(), 0, answer.message())));
            }
          });
    }
  }

  /**
   * The reply comes once, and on this thread.
   *
   * @param asker who is named as the cause of the events that follow at once
   */
  public void ask(Request request, String asker, Consumer<Answer> reply) {
    desk.ask(request, asker, reply);
  }

  /** For what a door has done by itself, and history should have. */
  public void record(Event.What what, String asker) {
    journal.record(asker, what);
  }

  /** A goal to send, with an id by which its events are known. */
  public Goal newGoal(Spot spot) {
    return coordinator.numbered(spot);
  }

  /** Makes it a robot's last outcome that a transport could not pass on a goal. */
  public void refuseGoal(String robot, String reason) {
    coordinator.refuse(members.number(robot), reason);
  }

  /** Runs an action once all that has happened is saved, or as soon as it cannot be. */
  public void whenSaved(Runnable action) {
    journal.whenSaved(trouble -> action.run());
  }

  public void setSettings(Settings settings) {
    coordinator.setSettings(settings);
  }

  public void tick() {
    journal.poll();
    tellTime();
    coordinator.tick(clock.steady());
  }

  /** Between ticks: takes up saves, goals and plans that are ready. Returns whether it ticked. */
  public boolean attend() {
    journal.poll();
    boolean news = coordinator.hasNews();
    if (news) {
      coordinator.tick(clock.steady());
    }
    return news;
  }

  /** Whether a search or a save is under way, so that it pays to attend often. */
  public boolean isBusy() {
    return coordinator.isPlanning() || journal.isSaving();
  }

  /** Saves what is left, and stops every robot for good. Each further call repeats the stop. */
  public void shutDown() {
    boolean first = !leaving;
    boolean paused = coordinator.isPaused();
    leaving = true;
    desk.close();
    coordinator.shutDown();
    if (first) {
      // This stop is no pause that a restart should keep.
      journal.flush(snapshot -> new SiteState(snapshot, members.added(), paused));
    }
  }

  /** The roadmap, the stations and the robots as they are driven, the removed ones too. */
  public Site site() {
    return members.site();
  }

  /** By the robots' numbers, as are the arguments of what follows. */
  public List<RobotReport> robots() {
    return coordinator.reports();
  }

  public Moment moment() {
    return moment(QUEUE_SHOWN);
  }

  /** With so many of the queued jobs. */
  public Moment moment(int queued) {
    List<RobotReport> reports = robots();
    return new Moment(
        clock.epoch(),
        IntStream.range(0, reports.size())
            .mapToObj(robot -> member(robot, reports.get(robot)))
            .toList(),
        foremostJobs(queued),
        openJobCount(),
        chargers(),
        closedAreas(),
        isPaused(),
        savingTrouble(),
        conflicts());
  }

  private Moment.Member member(int robot, RobotReport report) {
    Drivers.Link link = members.link(robot);
    return new Moment.Member(
        link.entry(),
        link.entry().role().parking().stream()
            .findFirst()
            .map(stop -> fleet.stations().spotsOf(stop).get(0)),
        report,
        report.pose(),
        relay.forecastOf(robot),
        lastOutcome(robot),
        findings(robot),
        link.complaint(),
        report.status() == RobotReport.Status.REMOVED ? seenOnSite(robot) : Optional.empty());
  }

  /** Microseconds since 1970, by the site's clock. */
  public long time() {
    return clock.epoch();
  }

  public List<String> robotNames() {
    return members.names();
  }

  public Optional<Goal.Outcome> lastOutcome(int robot) {
    return coordinator.lastOutcome(robot);
  }

  public Role roleOf(int robot) {
    return members.link(robot).entry().role();
  }

  public List<Finding> findings(int robot) {
    return coordinator.findings(robot);
  }

  /** Where the others take a robot to be that has sent no pose, in words. */
  public String guess(int robot) {
    return coordinator.guess(robot);
  }

  /**
   * Where a robot has just been seen, if that is on or near the roadmap, even if it was removed.
   */
  public Optional<Point> seenOnSite(int robot) {
    return members.seenOnSite(robot);
  }

  public List<String> removedRobots() {
    return coordinator.changes().removedRobots();
  }

  public List<JobReport> openJobs() {
    return coordinator.jobs().open();
  }

  /** Those that have robots, and so many of the queued ones that are to go first. */
  public List<JobReport> foremostJobs(int queued) {
    return coordinator.jobs().foremost(queued);
  }

  public int openJobCount() {
    return coordinator.jobs().count();
  }

  public List<ChargerReport> chargers() {
    return coordinator.chargers();
  }

  public List<Area> closedAreas() {
    return coordinator.changes().closedAreas();
  }

  public boolean isPaused() {
    return coordinator.isPaused();
  }

  public Conflicts conflicts() {
    return coordinator.conflicts();
  }

  public long plansApplied() {
    return coordinator.plansApplied();
  }

  /** Where the state is kept, if it is. */
  public Optional<String> keptIn() {
    return storage.map(to -> to.store().where());
  }

  /** Why nothing is being saved; empty if all is well. */
  public String savingTrouble() {
    return journal.trouble();
  }

  /** For the members, and for tests of the live passing order. */
  Coordinator coordinator() {
    return coordinator;
  }

  private void relay(Event.What what) {
    desk.record(what);
  }

  /** While paused, a robot at rest is left to whoever else wants to drive it. */
  private boolean mayDrive(int robot) {
    return leaving || !coordinator.isPaused() || !coordinator.hasRestedSincePause(robot);
  }
}
