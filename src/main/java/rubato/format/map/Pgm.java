package rubato.format.map;

import java.nio.file.Path;
import java.util.BitSet;
import rubato.model.BadInputException;

/** Reads a portable grey map, plain or binary, of 8 or 16 bits. */
final class Pgm {
  private final Path file;
  private final byte[] bytes;
  private int at = 2;

  Pgm(Path file, byte[] bytes) {
    this.file = file;
    this.bytes = bytes;
  }

  GreyImage read(boolean binary) {
    int width = number("the width");
    int height = number("the height");
    int white = number("the largest value");
    GreyImage.requireSize(file, width, height);
    if (white < 1 || white > 65_535) {
      throw new BadInputException(
          file + ": the largest value must be from 1 to 65535, not " + white);
    }
    int size = binary && white > 255 ? 2 : 1;
    long needed = (long) size * width * height;
    // One character ends the header, or two where it was written with Windows line ends.
    at += binary && bytes.length - at == needed + 2 && bytes[at] == '\r' ? 2 : 1;
    if (bytes.length - at < needed) {
      throw new BadInputException(
          file + ": the image ends before all of its " + width + " by " + height + " pixels");
    }
    byte[] shades = new byte[width * height];
    for (int pixel = 0; pixel < shades.length; pixel++) {
      int value = binary ? sample(size) : number("a pixel");
      shades[pixel] = (byte) Math.round(255.0 * Math.min(value, white) / white);
    }
    return new GreyImage(width, height, shades, new BitSet());
  }

  private int sample(int size) {
    int value = bytes[at++] & 0xFF;
    return size == 1 ? value : value << 8 | (bytes[at++] & 0xFF);
  }

  private int number(String what) {
    for (boolean comment = false;
        at < bytes.length && (comment || bytes[at] == '#' || Character.isWhitespace(bytes[at]));
        at++) {
      comment = (comment || bytes[at] == '#') && bytes[at] != '\n' && bytes[at] != '\r';
    }
    int start = at;
    int value = 0;
    for (; at < bytes.length && bytes[at] >= '0' && bytes[at] <= '9' && at - start < 10; at++) {
      value = 10 * value + bytes[at] - '0';
    }
    if (at == start || at - start > 9) {
      throw new BadInputException(
          file + ": expected " + what + " as a whole number at byte " + start);
    }
    return value;
  }
}
