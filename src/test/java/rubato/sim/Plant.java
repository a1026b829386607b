package rubato.sim;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.format.Fleet;
import rubato.format.FleetFile;
import rubato.format.text.OutputFile;
import rubato.model.work.Job;
import rubato.model.work.Stations;
import rubato.model.work.Stop;
import rubato.model.work.Terms;

/** A generated plant with racks, stations along two walls, and three kinds of robot. */
public final class Plant {
  /** A kind of robot, and the hours for which its battery is said to drive and to charge. */
  record Kind(String name, String limits, double driving, double charging) {}

  static final List<Kind> KINDS =
      List.of(
          new Kind("cart", "radius: 0.3, speed: 1.2, turn_rate: 2", 5, 1),
          new Kind("tug", "radius: 0.4, speed: 1, turn_rate: 1.5, acceleration: 0.7", 6, 1.5),
          new Kind("lifter", "radius: 0.35, speed: 0.8, turn_rate: 1.5", 4, 1));

  /** Seconds at each stop. */
  static final double STAY = 15;

  private final int robots;
  private final int columns;
  private final int rows;
  private final List<String> stations = new ArrayList<>();

  /** It has about 65 square metres for each robot. */
  public Plant(int robots) {
    this.robots = robots;
    int blocks = (int) Math.max(1, Math.round(Math.sqrt(robots / 2.0)));
    columns = 7 + 13 * blocks;
    rows = 7 + 6 * (blocks + (blocks + 3) / 4);
  }

  /**
   * Its fleet file, with one charger for every four robots.
   *
   * @param hour the seconds that an hour of a battery lasts; 0 for no batteries
   */
  public Fleet fleet(Path file, double hour) {
    var text = new StringBuilder("map:\n  cell: 1\n  rows:\n");
    for (int row = 0; row < rows; row++) {
      boolean racks = row >= 5 && row < rows - 5 && (row - 5) % 6 < 3;
      text.append("    - \".....")
          .append((racks ? "##########..." : ".............").repeat((columns - 7) / 13))
          .append("..\"\n");
    }
    text.append("stations:\n");
    stations.clear();
    for (int x = 6; x < columns - 6; x += 4) {
      add(text, "in" + x, x, 0);
      add(text, "out" + x, x, rows - 1);
    }
    // Where there is no room along the walls, robots park at the racks.
    List<String> spots =
        Stream.concat(
                IntStream.range(2, rows - 2).mapToObj(y -> xy(columns - 1, y)),
                IntStream.range(0, (rows - 7) / 6 * (columns - 10))
                    .mapToObj(i -> xy(5 + i % (columns - 10), 4 + 6 * (i / (columns - 10))))
                    .filter(at -> robots > rows - 4))
            .toList();
    int chargers = Math.max(1, robots / 4);
    List<String> plugs = IntStream.range(0, chargers).mapToObj(i -> "plug" + i).toList();
    for (int i = 0; i < chargers; i++) {
      text.append("  plug" + i + ": " + xy(0, 2 + i * (rows - 4) / chargers) + "\n");
    }
    text.append("  yard: " + spots.stream().limit(Stations.MOST_SPOTS).toList() + "\n");
    text.append("chargers: " + plugs + "\nparking: yard\nrobots:\n");
    for (int robot = 0; robot < robots; robot++) {
      Kind kind = KINDS.get(robot % KINDS.size());
      text.append("  - {name: " + kind.name + robot + ", kind: " + kind.name + ", " + kind.limits)
          .append(", start: " + spots.get(robot * (spots.size() / robots)))
          .append(
              hour == 0
                  ? ""
                  : ", battery: {driving: "
                      + hour * kind.driving
                      + ", standing: "
                      + hour * 30
                      + ", charging: "
                      + hour * kind.charging
                      + "}")
          .append("}\n");
    }
    OutputFile.write(file, text.toString());
    return FleetFile.read(file);
  }

  private void add(StringBuilder text, String name, int x, int y) {
    stations.add(name);
    text.append("  " + name + ": " + xy(x, y) + "\n");
  }

  private static String xy(int column, int row) {
    return "[" + (column + 0.5) + ", " + (row + 0.5) + "]";
  }

  /** Carries a load from one station to another. */
  public Job job(String id, String kind, int priority, SplittableRandom random) {
    int[] two = random.ints(0, stations.size()).distinct().limit(2).toArray();
    return Job.of(
            Stop.at(stations.get(two[0]), STAY).doing("pick"),
            Stop.at(stations.get(two[1]), STAY).doing("drop"))
        .named(id)
        .on(Terms.NONE.forKinds(kind).withPriority(priority));
  }
}
