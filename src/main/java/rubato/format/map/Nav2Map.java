package rubato.format.map;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.function.Consumer;
import rubato.format.tree.Documents;
import rubato.format.tree.Entry;
import rubato.model.Grid;

/** A map of nav2_map_server: a YAML file and an image. Only what Nav2 calls free is free. */
public final class Nav2Map {
  /** The grey in which SLAM tools save unknown space. */
  private static final int UNKNOWN_GREY = 205;

  private Nav2Map() {}

  /** As Nav2's static layer has it: all that is known, and short of occupied. */
  public static boolean isFree(int occupancy) {
    return occupancy >= Nav2Image.FREE && occupancy < Nav2Image.OCCUPIED;
  }

  public static Grid read(Path file, Consumer<String> warnings) {
    Entry root = Documents.readYaml(file);
    var image = new Nav2Image(root, warnings);
    var free = new BitSet();
    boolean greyIsFree = false;
    for (int pixel = 0; pixel < image.width() * image.height(); pixel++) {
      if (isFree(image.value(pixel))) {
        free.set(pixel);
        greyIsFree |= image.shade(pixel) == UNKNOWN_GREY;
      }
    }
    if (greyIsFree) {
      warnings.accept(
          root.get("free_thresh").where()
              + ": grey 205 usually means unknown, but is free under this free_thresh, here as in"
              + " Nav2; 0.196 would keep robots out of it");
    }
    if (image.origin().yaw() != 0) {
      warnings.accept(
          root.get("origin").where()
              + ": the origin has a yaw, which Rubato applies but Nav2's localiser ignores");
    }
    return new Grid(image.width(), image.height(), image.resolution(), image.origin(), free);
  }
}
