package rubato.sim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import rubato.format.text.Csv;
import rubato.format.text.OutputFile;
import rubato.model.work.Battery;
import rubato.model.work.Stop;

/** The benchmarks of dispatch in docs/benchmarks.md. Each run prints its figures on one line. */
public final class ShiftBenchmark {
  private static final int ROBOTS = 30;

  private ShiftBenchmark() {}

  /** Takes RULE calm|troubled HOURS SEED, or: day FOLDER JOBS SEED. */
  public static void main(String[] args) throws IOException {
    if (args[0].equals("day")) {
      writeDay(Path.of(args[1]), Integer.parseInt(args[2]), Long.parseLong(args[3]));
      return;
    }
    Path folder = Files.createTempDirectory("rubato-shift");
    var rule = PlantShift.Rule.valueOf(args[0].toUpperCase(Locale.ROOT));
    double seconds = 3600 * Double.parseDouble(args[2]);
    var shift =
        new PlantShift(
            folder, ROBOTS, rule, args[1].equals("troubled"), 3600, Long.parseLong(args[3]));
    OutputFile.deleteFolder(folder);
    long begun = System.nanoTime();
    List<String> faults = shift.run(seconds);
    double took = (System.nanoTime() - begun) / 1e9;
    List<Double> urgent = shift.urgentRatios();
    System.out.printf(
        Locale.ROOT,
        "%s: %.1f jobs an hour %s, lowest charge %.3f, %d kills, %d urgent jobs: median %.2f, 95%%"
            + " %.2f, worst %.2f; %.0f s; faults %s%n",
        String.join(" ", args),
        shift.done.values().stream().mapToInt(count -> count).sum() * 3600 / seconds,
        shift.done,
        shift.simulation.batteries().lowest(),
        shift.kills,
        urgent.size(),
        urgent.get(urgent.size() / 2),
        urgent.get((int) Math.ceil(0.95 * urgent.size()) - 1),
        urgent.get(urgent.size() - 1),
        took,
        faults.stream().limit(10).toList());
    if (rule == PlantShift.Rule.ENDLESS) {
      System.out.printf(
          Locale.ROOT,
          "the energy balance allows %.1f jobs an hour over 24 hours%n",
          balance(shift, seconds, 86_400));
    }
    System.exit(faults.isEmpty() ? 0 : 1);
  }

  /**
   * The most jobs an hour over some seconds, if robots work as fast as in a shift with endless
   * batteries, lose no time on the way to a charger or before it, and end at their reserves.
   */
  static double balance(PlantShift endless, double measured, double seconds) {
    double each = (double) endless.fleet.entries().size() / Plant.KINDS.size();
    double atWork = (double) PlantShift.working(ROBOTS) / Plant.KINDS.size();
    // By kind: the most jobs, those that need no charger, and a charger's seconds for any other.
    List<double[]> kinds = new ArrayList<>();
    for (Plant.Kind kind : Plant.KINDS) {
      Battery battery = endless.trueBattery(kind);
      double jobs = endless.done.get(kind.name());
      double time = atWork * measured / jobs;
      double moving = endless.moving.get(kind.name()) / jobs;
      double energy =
          moving * battery.rates().driving() + (time - moving) * battery.rates().standing();
      double stored = each * (1 - battery.reserve());
      double charging = energy / battery.rates().charging();
      double most =
          Math.min(
              each * seconds / time,
              (each * seconds + stored / battery.rates().charging()) / (time + charging));
      kinds.add(new double[] {most, Math.min(most, stored / energy), charging});
    }
    kinds.sort(Comparator.comparingDouble(kind -> kind[2]));
    double left = seconds * endless.fleet.stations().allChargers().size();
    double jobs = 0;
    for (double[] kind : kinds) {
      double charged = Math.min(kind[0] - kind[1], left / kind[2]);
      left -= charged * kind[2];
      jobs += kind[1] + charged;
    }
    return 3600 * jobs / seconds;
  }

  /** Writes the plant, and a day of jobs that arrive at random, for {@code rubato simulate}. */
  private static void writeDay(Path folder, int jobs, long seed) {
    var plant = new Plant(ROBOTS);
    plant.fleet(folder.resolve("plant.yaml"), 3600);
    var random = new SplittableRandom(seed);
    var csv = new StringBuilder(Csv.row("time", "from", "to", "kind", "priority", "stay"));
    for (double time : random.doubles(jobs, 0, 86_400).sorted().toArray()) {
      String kind = Plant.KINDS.get(random.nextInt(Plant.KINDS.size())).name();
      List<Stop> stops = plant.job("", kind, 0, random).stops();
      csv.append(
          Csv.row(
              Math.rint(time),
              stops.get(0).station(),
              stops.get(1).station(),
              kind,
              random.nextInt(50) == 0 ? 5 : 0,
              Plant.STAY));
    }
    OutputFile.write(folder.resolve("jobs.csv"), csv.toString());
  }
}
