package rubato.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import rubato.bench.Resizing;
import rubato.execution.Planning;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.text.OutputFile;
import rubato.format.text.Where;
import rubato.model.BadInputException;
import rubato.search.PlannerKind;
import rubato.search.Planners;
import rubato.sim.Faults;
import rubato.sim.Simulation;
import rubato.sim.Workday;
import rubato.site.Event;

@Command(
    name = "sweep",
    description =
        "Simulate the same jobs with more and fewer robots and chargers, and name the bottleneck.")
final class SweepCommand implements Callable<Integer> {
  private static final int MOST_RUNS = 400;

  /** Unless they are given, about so many sizes are tried. */
  private static final int USUAL_SIZES = 6;

  /** Where jobs arrive for longer than so many seconds, a fleet gets twice that time for them. */
  private static final double LONG_SHIFT = 1800;

  /** Seconds for each job, after which a fleet that has not done them all is given up. */
  private static final double PER_JOB = 3600;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "A fleet file.")
  private Path file = Path.of("");

  @Mixin private JobOptions jobs;

  @Option(
      names = "--robots",
      split = ",",
      paramLabel = "N",
      description = "Fleet sizes, such as 4,8,12 or 2-6 (default: up to twice the fleet file's).")
  private List<String> robots = new ArrayList<>();

  @Option(
      names = "--chargers",
      split = ",",
      paramLabel = "N",
      description = "How many of the file's chargers to use, likewise (default: all).")
  private List<String> chargers = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "For sweep.svg and sweep.csv (default: here).")
  private Path out = Path.of(".");

  @Option(names = "--seed", paramLabel = "N", description = "For the faults.")
  private long seed;

  @Mixin private FaultOptions faults;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    Faults chosen = faults.faults();
    FleetFile.Findings findings = FleetFile.inspect(file, null);
    findings.warnings().forEach(warning -> err.println("warning: " + warning));
    List<Fleet> fleets = fleets(jobs.addTo(findings.orThrow(), err));
    OutputFile.makeFolder(out);
    List<SweepReport.Run> runs;
    try (var svg = new OutputFile(out.resolve("sweep.svg"));
        var csv = new OutputFile(out.resolve("sweep.csv"))) {
      try (var bar = new ProgressBar(err, "sweeping")) {
        var ended = new AtomicLong();
        double all = (double) fleets.size() * fleets.get(0).jobs().size();
        runs =
            fleets.parallelStream()
                .map(
                    fleet ->
                        run(fleet, chosen, more -> bar.show((double) ended.addAndGet(more) / all)))
                .toList();
      }
      var report = new SweepReport(file.getFileName().toString(), runs);
      svg.append(report.svg());
      csv.append(report.csv());
      svg.commit();
      csv.commit();
      spec.commandLine()
          .getOut()
          .println(
              report.table()
                  + report.answer()
                  + "\nplotted in "
                  + out.resolve("sweep.svg").normalize());
    }
    Exit.requireNoContact(runs.stream().flatMap(run -> run.contacts().stream()).toList());
    return Exit.DONE;
  }

  private List<Fleet> fleets(Fleet fleet) {
    if (fleet.jobs().isEmpty()) {
      throw new BadInputException(file + " has no jobs; add some, or give a table with --jobs");
    }
    List<String> problems = WorkCheck.problemsOf(fleet);
    if (!problems.isEmpty()) {
      throw new BadInputException(problems.stream().limit(10).collect(Collectors.joining("\n")));
    }
    List<Integer> sizes = robots.isEmpty() ? usualSizes(fleet) : numbers(robots, "--robots", 1);
    List<Integer> counts =
        chargers.isEmpty()
            ? List.of(fleet.stations().allChargers().size())
            : numbers(chargers, "--chargers", 0);
    if (sizes.size() * counts.size() > MOST_RUNS) {
      throw new BadInputException("that would be more than " + MOST_RUNS + " runs");
    }
    return sizes.stream()
        .map(size -> Resizing.withRobots(fleet, size))
        .flatMap(sized -> counts.stream().map(count -> Resizing.withChargers(sized, count)))
        .toList();
  }

  /** From one of each kind, or from the whole file if jobs name their robots. */
  private static List<Integer> usualSizes(Fleet fleet) {
    int size = fleet.entries().size();
    long least =
        fleet.jobs().stream().anyMatch(job -> !job.robot().isEmpty())
            ? size
            : fleet.entries().stream().map(entry -> entry.role().kind()).distinct().count();
    return IntStream.rangeClosed(1, USUAL_SIZES)
        .mapToObj(step -> (int) Math.max(least, Math.round(2.0 * size * step / USUAL_SIZES)))
        .distinct()
        .toList();
  }

  private static List<Integer> numbers(List<String> given, String option, int least) {
    Set<Integer> numbers = new TreeSet<>();
    for (String text : given) {
      Matcher range =
          Pattern.compile("(\\d{1,4})(?:(?:-|\\.\\.)(\\d{1,4}))?").matcher(text.strip());
      int from = range.matches() ? Integer.parseInt(range.group(1)) : -1;
      int to = from < 0 || range.group(2) == null ? from : Integer.parseInt(range.group(2));
      if (from < least || to < from) {
        throw new BadInputException(
            option
                + " takes whole numbers from "
                + least
                + " up, such as 4,8,12 or 2-6, not "
                + Where.quote(text));
      }
      IntStream.rangeClosed(from, to).forEach(numbers::add);
    }
    return List.copyOf(numbers);
  }

  /** It tells how many more jobs it is through with. */
  private SweepReport.Run run(Fleet fleet, Faults chosen, IntConsumer progress) {
    var simulation =
        new Simulation(
            fleet.withJobs(List.of()),
            fleet.startPoses(),
            executor -> Planning.repeatable(Planners.create(PlannerKind.AUTO), executor),
            chosen,
            seed);
    var workday = new Workday(simulation, fleet.jobs());
    var report = new JobsReport(simulation, workday);
    simulation.observe(
        new Simulation.Observer() {
          @Override
          public void happened(Event event) {
            if (event.what() instanceof Event.JobChanged changed
                && !changed.job().stage().isOpen()) {
              progress.accept(1);
            }
          }
        });
    double last = fleet.jobs().stream().mapToDouble(Workday::arrival).max().orElse(0);
    workday.finish(last >= LONG_SHIFT ? 2 * last : last + PER_JOB * fleet.jobs().size());
    progress.accept(report.unfinished());
    report.close();
    return new SweepReport.Run(
        fleet.entries().size(),
        fleet.stations().allChargers().size(),
        report.figures,
        report.figures.done() == fleet.jobs().size(),
        simulation.batteries().lowest(),
        simulation.batteries().hasUsedAReserve(),
        simulation.contacts().found());
  }
}
