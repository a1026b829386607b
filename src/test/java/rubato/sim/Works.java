package rubato.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import rubato.execution.JobReport;
import rubato.execution.LiveOrder;
import rubato.execution.RobotReport;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.fleet.JobSection;
import rubato.format.text.OutputFile;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.Point;
import rubato.model.work.Action;
import rubato.site.Event;
import rubato.site.Logged;
import rubato.site.Request;

/** A simulated site that keeps its state, from the text of a fleet file. */
final class Works implements Simulation.Observer {
  /** Fifteen metres by five, with stations at its corners and in its middle. */
  static final String HALL =
      """
      map: {cell: 1, rows: [..............., ..............., ..............., ..............., ...............]}
      stations:
        A: [0.5, 4.5]
        B: [14.5, 4.5]
        C: [14.5, 0.5]
        M: [7.5, 2.5]
      """;

  final Simulation simulation;
  final List<Event> events = new ArrayList<>();
  private final Map<String, JobReport> ended = new LinkedHashMap<>();
  private final LiveOrder order = new LiveOrder();

  Works(Path folder, String text) {
    OutputFile.write(folder.resolve("fleet.yaml"), text);
    Fleet fleet = FleetFile.read(folder.resolve("fleet.yaml"));
    simulation = Simulations.of(fleet);
    Simulations.keepState(simulation);
    simulation.observe(this);
    simulation.runFor(1);
  }

  /** An entry of {@code robots}, with any further keys. */
  static String robot(String name, double x, double y, String more) {
    return "  - {name: %s, radius: 0.3, speed: 1, start: [%s, %s], %s}%n"
        .formatted(name, x, y, more);
  }

  @Override
  public void saved(Event event) {
    events.add(event);
    if (event.what() instanceof Event.JobChanged changed && !changed.job().stage().isOpen()) {
      ended.put(changed.job().job().id(), changed.job());
    }
  }

  @Override
  public void stepped(Simulation running) {
    order.check(Simulations.coordinator(running));
    assertThat(running.contacts().found()).isEmpty();
  }

  /** Takes the keys of a job, as a fleet file has them. */
  void submit(String keys) {
    Entry entry = Documents.readYaml(Path.of("job"), "{" + keys + "}");
    simulation.ask(new Request.SubmitJob(new JobSection(new ArrayList<>()).job(entry)));
  }

  void answer(String job, Action.Answer answer) {
    simulation.ask(new Request.AnswerAction(job, 0, answer, ""));
  }

  void run(double seconds) {
    simulation.runFor(seconds);
  }

  void until(BooleanSupplier condition) {
    assertThat(simulation.runUntil(condition, 2000))
        .as(() -> simulation.service().foremostJobs(3) + " " + simulation.service().robots())
        .isTrue();
  }

  void until(String job, JobReport.Stage stage) {
    until(() -> find(job).filter(one -> one.stage() == stage).isPresent());
  }

  /** Until no job is open, and their ends have been heard. */
  void finish() {
    until(() -> simulation.service().openJobCount() == 0);
    run(1);
  }

  void restart() {
    simulation.restart(2);
    simulation.ask(new Request.Resume());
    run(3);
  }

  private Optional<JobReport> find(String id) {
    return simulation.service().openJobs().stream()
        .filter(job -> job.job().id().equals(id))
        .findFirst()
        .or(() -> Optional.ofNullable(ended.get(id)));
  }

  JobReport job(String id) {
    return find(id).orElseThrow();
  }

  /** The ids of the jobs that are done, in that order. */
  List<String> done() {
    return ended.keySet().stream()
        .filter(id -> ended.get(id).stage() == JobReport.Stage.DONE)
        .toList();
  }

  RobotReport robot(String name) {
    return simulation.service().robots().get(simulation.numberOf(name));
  }

  boolean isAt(String robot, double x, double y) {
    return position(robot).distanceTo(new Point(x, y)) < 0.1;
  }

  Point position(String robot) {
    return simulation.bodies().get(simulation.numberOf(robot)).pose().position();
  }

  /** Of the saved events, those whose kinds match. */
  List<String> kinds(String pattern) {
    return events.stream()
        .map(event -> Logged.kindOf(event.what()))
        .filter(kind -> kind.matches(pattern))
        .toList();
  }
}
