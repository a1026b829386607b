package rubato.format.map;

import java.util.Optional;
import java.util.function.Consumer;
import rubato.format.tree.Entry;
import rubato.format.tree.Remarks;
import rubato.model.Pose;

/** A YAML file and its image, as nav2_map_server loads a map or a mask. */
final class Nav2Image {
  static final int UNKNOWN = -1;
  static final int FREE = 0;
  static final int OCCUPIED = 100;

  private enum Mode {
    TRINARY,
    SCALE,
    RAW
  }

  private final double resolution;
  private final Pose origin;
  private final Mode mode;
  private final GreyImage image;
  private final int[] valueOfShade = new int[256];

  Nav2Image(Entry root, Consumer<String> warnings) {
    // Nav2 ignores other keys, but a mistyped 'mode' would change the map without a word.
    root.unknownKeys(
            "image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode")
        .forEach(warnings);
    var remarks = new Remarks(warnings);
    Optional<Double> metres = remarks.attempt(() -> root.get("resolution").number(0.001, 1000));
    Optional<Pose> corner =
        remarks
            .attempt(() -> root.get("origin").numbers(3, 3, "[x, y, yaw]"))
            .map(pose -> new Pose(pose[0], pose[1], pose[2]));
    Optional<Double> freeUpTo = remarks.attempt(() -> root.get("free_thresh").number());
    Optional<Double> occupiedFrom = remarks.attempt(() -> root.get("occupied_thresh").number());
    Optional<Mode> given =
        remarks.attempt(
            () -> root.find("mode").map(one -> one.oneOf(Mode.class)).orElse(Mode.TRINARY));
    Optional<Boolean> negate = remarks.attempt(() -> root.get("negate").flag());
    Optional<GreyImage> pixels = remarks.attempt(() -> GreyImage.read(root.get("image").path()));
    remarks.report();

    this.resolution = metres.orElseThrow();
    this.origin = corner.orElseThrow();
    this.mode = given.orElseThrow();
    this.image = pixels.orElseThrow();
    for (int shade = 0; shade < 256; shade++) {
      float occupancy = negate.orElseThrow() ? shade / 255f : 1 - shade / 255f;
      int raw = shade <= OCCUPIED ? shade : UNKNOWN;
      valueOfShade[shade] =
          mode == Mode.RAW
              ? raw
              : threshold(occupancy, freeUpTo.orElseThrow(), occupiedFrom.orElseThrow());
    }
  }

  private int threshold(float occupancy, double freeUpTo, double occupiedFrom) {
    if (occupancy <= (float) freeUpTo) {
      return FREE;
    }
    if (occupancy >= (float) occupiedFrom) {
      return OCCUPIED;
    }
    return mode == Mode.SCALE
        ? (int) Math.round(OCCUPIED * (occupancy - freeUpTo) / (occupiedFrom - freeUpTo))
        : UNKNOWN;
  }

  int width() {
    return image.width();
  }

  int height() {
    return image.height();
  }

  /** Metres per pixel. */
  double resolution() {
    return resolution;
  }

  /** Of the lower-left corner. */
  Pose origin() {
    return origin;
  }

  /** Pixels are counted row by row, from the top. */
  int shade(int pixel) {
    return image.shades()[pixel] & 0xFF;
  }

  /** From {@link #FREE} to {@link #OCCUPIED}, or {@link #UNKNOWN}. */
  int value(int pixel) {
    return mode != Mode.RAW && image.transparent().get(pixel)
        ? UNKNOWN
        : valueOfShade[shade(pixel)];
  }
}
