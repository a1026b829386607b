package rubato.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import rubato.model.Grid;
import rubato.model.Micros;
import rubato.model.Point;
import rubato.model.Pose;
import rubato.model.Problem;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.Task;
import rubato.model.work.Area;
import rubato.model.work.Job;
import rubato.model.work.Stop;
import rubato.search.Limits;
import rubato.search.PlanResult;
import rubato.search.Planner;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.trajectory.Trajectory;
import rubato.trajectory.Twist;

/**
 * A coordinator whose robots are wherever the test says, and whose searches run when the test says.
 * Cells are 1 m, on two rows of twelve. Robot a starts at (0.5, 0.5), and b at (0.5, 1.5).
 */
abstract class Rig implements Commands {
  static final Roadmap ROADMAP = grid("............", "............");

  /** One lane at y = 1.5, in which robots cannot pass, with a bay at (9.5, 0.5). */
  static final Roadmap LANE = grid("............", "#########.##");

  final Deque<Runnable> searches = new ArrayDeque<>();
  final Deque<Runnable> background = new ArrayDeque<>();
  final Map<Integer, Point> bound = new HashMap<>();
  final Map<Integer, Twist> commands = new HashMap<>();
  final Map<Integer, Trajectory> told = new HashMap<>();
  final List<String> notes = new ArrayList<>();
  final List<Pose> poses = new ArrayList<>(List.of(new Pose(0.5, 0.5, 0), new Pose(0.5, 1.5, 0)));
  final List<JobReport> jobs = new ArrayList<>();
  final List<Problem> problems = new ArrayList<>();
  final Set<Integer> silent = new HashSet<>();
  Planner planner = Planners.create(PlannerKind.LS_RMSTAR);
  Supplier<Limits> limits = Limits::none;
  Coordinator coordinator;
  boolean searchesRun;
  boolean holdsBackground;
  long now;
  private final LiveOrder order = new LiveOrder();

  Rig() {
    build(entry("a", false), entry("b", false));
  }

  static Roadmap grid(String... rows) {
    return Roadmap.of(new Grid(List.of(rows), 1));
  }

  static Site.Entry entry(String name, boolean steered) {
    return new Site.Entry(new Robot(name, 0.2, 1, 2), steered, Optional.empty());
  }

  /** Both robots drive five cells along their rows. */
  static Problem sideBySide() {
    return new Problem(
        List.of(
            Task.of(ROADMAP, entry("a", false).robot(), Spot.at(0.5, 0.5), Spot.at(5.5, 0.5)),
            Task.of(ROADMAP, entry("b", false).robot(), Spot.at(0.5, 1.5), Spot.at(5.5, 1.5))));
  }

  final void build(Site.Entry... entries) {
    build(ROADMAP, entries);
  }

  final void build(Roadmap roadmap, Site.Entry... entries) {
    coordinator =
        new Coordinator(
            new Site(roadmap, 0.2, List.of(entries)),
            Settings.DEFAULTS,
            new Planning(
                (problem, given) -> {
                  problems.add(problem);
                  return planner.plan(problem, given);
                },
                () -> limits.get(),
                searches::add,
                search -> (holdsBackground ? background : searches).add(search)),
            this);
  }

  @Override
  public void released(int robot, Trajectory trajectory) {
    told.put(robot, trajectory);
  }

  @Override
  public void drive(int robot, Twist twist) {
    commands.put(robot, twist);
  }

  @Override
  public void forecast(int robot, Trajectory trajectory) {
    bound.put(robot, trajectory.last().pose().position());
  }

  @Override
  public void note(Note note) {
    notes.add(note.text());
  }

  @Override
  public void jobChanged(JobReport job) {
    jobs.add(job);
  }

  /** Robots a, b and so on stand at each x and y. They never stall, and searches run at once. */
  void begin(Roadmap roadmap, double... xy) {
    poses.clear();
    IntStream.range(0, xy.length / 2)
        .forEach(i -> poses.add(new Pose(xy[2 * i], xy[2 * i + 1], 0)));
    build(
        roadmap,
        IntStream.range(0, poses.size())
            .mapToObj(i -> entry("" + (char) ('a' + i), false))
            .toArray(Site.Entry[]::new));
    ignoreStalls();
    searchesRun = true;
  }

  void inLane(double a, double b) {
    begin(LANE, a, 1.5, b, 1.5);
  }

  void closeLane(String name, double fromX, double toX) {
    close(name, fromX, 1, toX, 2);
  }

  void close(String name, double fromX, double fromY, double toX, double toY) {
    coordinator
        .changes()
        .closeArea(new Area(name, List.of(new Point(fromX, fromY), new Point(toX, toY))));
  }

  void letThePlannerFail() {
    planner =
        (problem, limits) ->
            new PlanResult.LimitReached(PlanResult.Limit.TIME, "the time was up", 0);
  }

  /** Gives a robot, or "" for any, a job with one stop. */
  String job(String robot, double x, double y, double stay) {
    return coordinator.jobs().submit(Job.of(Stop.at(Spot.at(x, y), stay)).by(robot));
  }

  /** All robots that are heard drive what is released to them, at 1 m/s. */
  void obey(double seconds) {
    for (long end = now + Micros.of(seconds); now < end; pass(0.05)) {
      List<RobotReport> reports = coordinator.reports();
      for (int robot = 0; robot < poses.size(); robot++) {
        List<Point> places = reports.get(robot).released();
        if (!places.isEmpty() && !silent.contains(robot)) {
          stepTowards(robot, places.get(Math.min(1, places.size() - 1)));
        }
      }
    }
  }

  private void stepTowards(int robot, Point to) {
    Point at = at(robot);
    if (!at.equals(to)) {
      double bearing = at.bearingTo(to);
      poses.set(robot, new Pose(at.distanceTo(to) <= 0.05 ? to : at.moved(bearing, 0.05), bearing));
    }
  }

  Point at(int robot) {
    return poses.get(robot).position();
  }

  Point destination(int robot) {
    return report(robot).destination().orElseThrow();
  }

  /** For robots that the test does not trouble to move. */
  void ignoreStalls() {
    coordinator.setSettings(patientFor(30));
  }

  /** With no stalls, and so many seconds until an impossible goal is refused. */
  static Settings patientFor(double seconds) {
    return new Settings(3, 0.5, 0.5, 1000, 10, 1.5, 0.05, 0.1, 0.15, seconds, 15, 30);
  }

  void pass(double seconds) {
    for (long end = now + Micros.of(seconds); now < end; now += Micros.of(0.05)) {
      IntStream.range(0, poses.size())
          .filter(robot -> !silent.contains(robot))
          .forEach(robot -> coordinator.pose(robot, poses.get(robot), now, now));
      coordinator.tick(now);
      order.check(coordinator);
      while (searchesRun && !searches.isEmpty()) {
        searches.remove().run();
      }
    }
  }

  void finishSearch() {
    searches.remove().run();
    pass(0.2);
  }

  Goal send(int robot, double x, double y) {
    return coordinator.goal(robot, Spot.at(x, y), outcome -> {});
  }

  /** Robot a has a route along its row, and three or four lanes of it released. */
  void setOff() {
    send(0, 11.5, 0.5);
    pass(1);
    finishSearch();
    assertThat(released(0)).hasSizeBetween(4, 5);
  }

  /** Moves a robot in a straight line, at 1 m/s. */
  void move(int robot, double x, double y) {
    var to = new Point(x, y);
    while (!at(robot).equals(to)) {
      stepTowards(robot, to);
      pass(0.05);
    }
  }

  void put(int robot, double x, double y) {
    poses.set(robot, new Pose(x, y, 0));
  }

  RobotReport report(int robot) {
    return coordinator.reports().get(robot);
  }

  String status(int robot) {
    return report(robot).status().label();
  }

  List<Point> released(int robot) {
    return report(robot).released();
  }

  /** The x up to which a robot is released. */
  double releasedUpTo(int robot) {
    return released(robot).get(released(robot).size() - 1).x();
  }

  boolean isToldToStop(int robot) {
    return told.get(robot).waypoints().size() == 1;
  }
}
