package rubato.format.map;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import rubato.format.Fleet;
import rubato.format.fleet.FleetRobot;
import rubato.format.text.TextFile;
import rubato.format.text.Where;
import rubato.model.BadInputException;
import rubato.model.Grid;
import rubato.model.MotionModel;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.raster.Cell;
import rubato.model.roadmap.Clearance;

/** The map and scenario files of the MovingAI benchmark. */
public final class MovingAi {
  static final int MAX_CELLS = 4_000_000;

  /** Cells are 1 m wide, and robots of this radius fit them well. */
  private static final double RADIUS = 0.3;

  private MovingAi() {}

  public static Grid readMap(Path file, double cellSize) {
    List<TextFile.Line> lines = TextFile.read(file).lines();
    Map<String, Integer> size = new HashMap<>();
    int header = 0;
    for (; header < lines.size() && !lines.get(header).text().equalsIgnoreCase("map"); header++) {
      TextFile.Line line = lines.get(header);
      String key = line.words().get(0).toLowerCase(Locale.ROOT);
      if (line.words().size() != 2 || !List.of("type", "height", "width").contains(key)) {
        throw line.where()
            .error(
                "expected 'type octile', 'height N', 'width N' or 'map', not "
                    + Where.quote(line.text()));
      }
      if (!key.equals("type")
          && size.put(key, line.where().wholeNumber(line.words().get(1), key)) != null) {
        throw line.where().error(key + " is given twice");
      }
    }
    if (header == lines.size() || size.size() < 2) {
      throw new Where(file, 1)
          .error(
              "a MovingAI map begins with the lines 'type octile', 'height N', 'width N' and"
                  + " 'map'");
    }
    Where where = lines.get(header).where();
    int height = size.getOrDefault("height", 0);
    int width = size.getOrDefault("width", 0);
    List<TextFile.Line> rows = lines.subList(header + 1, lines.size());
    if ((long) height * width > MAX_CELLS) {
      throw where.error(
          "the map has " + (long) height * width + " cells; the limit is " + MAX_CELLS);
    }
    if (rows.size() != height) {
      throw where.error("the height is " + height + ", but " + rows.size() + " rows follow");
    }
    for (TextFile.Line row : rows) {
      if (row.text().length() != width) {
        throw row.where()
            .error(
                "the width is " + width + ", but this row has " + row.text().length() + " cells");
      }
    }
    return where.blame(() -> new Grid(rows.stream().map(TextFile.Line::text).toList(), cellSize));
  }

  /** Seconds per lane for the first so many robots, one number on each line. */
  public static List<Double> readDurations(Path file, int robots) {
    List<Double> seconds = new ArrayList<>();
    for (TextFile.Line line : TextFile.read(file).lines()) {
      if (seconds.size() == robots) {
        break;
      }
      double value = line.where().number(line.text(), "the duration");
      if (!(value >= 1e-6 && value <= 1e5)) {
        throw line.where()
            .error(
                "the duration of r"
                    + seconds.size()
                    + " must be from 0.000001 to 100000 s, not "
                    + line.text());
      }
      seconds.add(value);
    }
    if (seconds.size() < robots) {
      throw new BadInputException(
          file + ": there are " + seconds.size() + " durations for " + robots + " robots");
    }
    return seconds;
  }

  /** The first robots of a scenario, named r0, r1 and so on: one for each duration. */
  public static Fleet readScenario(Path file, Roadmap roadmap, List<Double> secondsPerLane) {
    Grid grid = roadmap.grid().orElseThrow();
    List<TextFile.Line> lines =
        TextFile.read(file).lines().stream()
            .filter(line -> !line.text().toLowerCase(Locale.ROOT).startsWith("version"))
            .toList();
    if (lines.size() < secondsPerLane.size()) {
      throw new BadInputException(
          file + ": the scenario has " + lines.size() + " robots, not " + secondsPerLane.size());
    }
    List<FleetRobot> robots = new ArrayList<>();
    for (double seconds : secondsPerLane) {
      TextFile.Line line = lines.get(robots.size());
      String name = "r" + robots.size();
      List<String> words = line.words();
      if (words.size() < 9) {
        throw line.where()
            .error(
                "expected 9 columns (bucket, map, width, height, start x and y, goal x and y,"
                    + " length), but there are "
                    + words.size());
      }
      // Counted from the end, because the map's name may have spaces in it.
      int[] numbers =
          words.subList(words.size() - 7, words.size() - 1).stream()
              .mapToInt(word -> line.where().wholeNumber(word, "a size or a cell"))
              .toArray();
      if (numbers[0] != grid.columns() || numbers[1] != grid.rows()) {
        throw line.where()
            .error(
                "this scenario is for a map of "
                    + numbers[0]
                    + " by "
                    + numbers[1]
                    + " cells, not "
                    + grid.columns()
                    + " by "
                    + grid.rows());
      }
      var robot =
          new Robot(name, RADIUS * grid.cellSize(), grid.cellSize() / seconds, Robot.INSTANT_TURNS);
      robots.add(
          FleetRobot.of(robot)
              .between(
                  spot(grid, numbers[2], numbers[3], line, "start of " + name),
                  spot(grid, numbers[4], numbers[5], line, "goal of " + name)));
    }
    return Fleet.of(
        file,
        roadmap,
        robots,
        Clearance.defaultTolerance(roadmap, robots.stream().map(FleetRobot::robot).toList()),
        MotionModel.PAPER);
  }

  private static Spot spot(Grid grid, int column, int row, TextFile.Line line, String what) {
    var cell = new Cell(column, row);
    if (!grid.isFree(cell)) {
      throw line.where()
          .error(
              "the "
                  + what
                  + ", cell ["
                  + column
                  + ", "
                  + row
                  + "], is "
                  + (grid.contains(cell) ? "in a wall" : "off the map"));
    }
    return new Spot(grid.centre(cell), OptionalDouble.empty());
  }
}
