package rubato.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import rubato.model.raster.Cell;

/** Problems for tests. Robot {@code a} starts at the small letter and goes to the capital. */
public final class Drawn {
  private final List<String> rows;
  private final Map<Character, Cell> goals = new HashMap<>();
  private double turnSeconds;

  private Drawn(List<String> rows) {
    this.rows = rows;
  }

  public static Drawn drawn(String drawing) {
    return new Drawn(drawing.lines().toList());
  }

  /** For a goal that lies under another letter. A robot with no goal at all stays. */
  public Drawn goal(char robot, int column, int row) {
    goals.put(robot, new Cell(column, row));
    return this;
  }

  public Drawn secondsPerQuarterTurn(double seconds) {
    turnSeconds = seconds;
    return this;
  }

  public Problem secondsPerLane(double... seconds) {
    var grid = new Grid(rows.stream().map(row -> row.replaceAll("[a-zA-Z]", ".")).toList(), 1);
    Roadmap roadmap = Roadmap.of(grid);
    List<Task> tasks = new ArrayList<>();
    for (int i = 0; i < seconds.length; i++) {
      char name = (char) ('a' + i);
      Cell start = find(name).orElseThrow();
      Cell goal = goals.getOrDefault(name, find(Character.toUpperCase(name)).orElse(start));
      var robot = new Robot("" + name, 0.3, 1 / seconds[i], Math.PI / 2 / turnSeconds);
      tasks.add(
          Task.of(
              roadmap,
              robot,
              new Spot(grid.centre(start), OptionalDouble.empty()),
              new Spot(grid.centre(goal), OptionalDouble.empty())));
    }
    return new Problem(tasks);
  }

  private Optional<Cell> find(char mark) {
    return IntStream.range(0, rows.size())
        .filter(row -> rows.get(row).indexOf(mark) >= 0)
        .mapToObj(row -> new Cell(rows.get(row).indexOf(mark), row))
        .findFirst();
  }
}
