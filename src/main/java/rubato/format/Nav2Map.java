package rubato.format;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.Locale;
import java.util.function.Consumer;
import rubato.model.Grid;
import rubato.model.Pose;

/** A map of nav2_map_server: a YAML file and an image. Only what Nav2 calls free is free. */
final class Nav2Map {
  /** The grey in which SLAM tools save unknown space. */
  private static final int UNKNOWN_GREY = 205;

  private enum Mode {
    TRINARY,
    SCALE,
    RAW
  }

  private Nav2Map() {}

  static Grid read(Path file, Consumer<String> warnings) {
    Entry root = Documents.readYaml(file);
    // Nav2 ignores other keys, but a mistyped 'mode' would change the map without a word.
    root.unknownKeys(
            "image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode")
        .forEach(warnings);
    double resolution = root.get("resolution").number(0.001, 1000);
    double[] origin = root.get("origin").numbers(3, 3, "[x, y, yaw]");
    double freeUpTo = root.get("free_thresh").number();
    double occupiedFrom = root.get("occupied_thresh").number();
    Mode mode = root.find("mode").map(entry -> entry.oneOf(Mode.class)).orElse(Mode.TRINARY);
    boolean negate = flag(root.get("negate"));
    GreyImage image = GreyImage.read(root.get("image").path());

    boolean[] isFree = new boolean[256];
    for (int shade = 0; shade < 256; shade++) {
      float occupancy = negate ? shade / 255f : 1 - shade / 255f;
      boolean roundsToFree =
          mode == Mode.SCALE
              && occupancy < occupiedFrom
              && Math.round(100 * (occupancy - freeUpTo) / (occupiedFrom - freeUpTo)) == 0;
      isFree[shade] = mode == Mode.RAW ? shade == 0 : occupancy <= (float) freeUpTo || roundsToFree;
    }
    var free = new BitSet();
    boolean greyIsFree = false;
    for (int pixel = 0; pixel < image.shades().length; pixel++) {
      int shade = image.shades()[pixel] & 0xFF;
      free.set(pixel, isFree[shade] && (mode == Mode.RAW || !image.transparent().get(pixel)));
      greyIsFree |= shade == UNKNOWN_GREY && free.get(pixel);
    }
    if (greyIsFree) {
      warnings.accept(
          root.get("free_thresh").where()
              + ": grey 205 usually means unknown, but is free under this free_thresh, here as in"
              + " Nav2; 0.196 would keep robots out of it");
    }
    if (origin[2] != 0) {
      warnings.accept(
          root.get("origin").where()
              + ": the origin has a yaw, which Rubato applies but Nav2's localiser ignores");
    }
    return new Grid(
        image.width(), image.height(), resolution, new Pose(origin[0], origin[1], origin[2]), free);
  }

  private static boolean flag(Entry entry) {
    return switch (entry.text().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> entry.wholeNumber() != 0;
    };
  }
}
