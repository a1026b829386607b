package rubato.format.map;

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import rubato.format.text.TextFile;
import rubato.model.BadInputException;

/**
 * A PGM, PNG or BMP image as shades from 0 to 255, top row first.
 *
 * @param transparent the pixels that are not fully opaque
 */
public record GreyImage(int width, int height, byte[] shades, BitSet transparent) {
  private static final long MAX_PIXELS = 50_000_000;

  public static GreyImage read(Path file) {
    byte[] bytes = TextFile.readBytes(file);
    if (bytes.length > 2 && bytes[0] == 'P' && bytes[1] == '5') {
      return new Pgm(file, bytes).read(true);
    }
    // A plain PGM is text, and may have been saved in any of text's encodings.
    String start =
        TextFile.decode(Arrays.copyOf(bytes, Math.min(bytes.length, 16)))
            .replace("\uFEFF", "")
            .strip();
    if (start.startsWith("P2")) {
      return new Pgm(file, TextFile.read(file).text().strip().getBytes(StandardCharsets.UTF_8))
          .read(false);
    }
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new BadInputException(file + ": this is not a PGM (P2 or P5) or PNG image");
      }
      ImageReader reader = readers.next();
      reader.setInput(in, true, true);
      requireSize(file, reader.getWidth(0), reader.getHeight(0));
      return of(reader.read(0));
    } catch (BadInputException complaint) {
      throw complaint;
    } catch (IOException | RuntimeException broken) {
      throw new BadInputException(file + ": the image is damaged: " + broken.getMessage(), broken);
    }
  }

  static void requireSize(Path file, long width, long height) {
    if (width < 1 || height < 1 || width * height > MAX_PIXELS) {
      throw new BadInputException(
          file
              + ": the image is "
              + width
              + " by "
              + height
              + " pixels; it must have from 1 to "
              + MAX_PIXELS);
    }
  }

  /** Reads the samples themselves, because getRGB applies gamma to grey images. */
  private static GreyImage of(BufferedImage image) {
    var grey =
        new GreyImage(
            image.getWidth(),
            image.getHeight(),
            new byte[image.getWidth() * image.getHeight()],
            new BitSet());
    int[] samples = new int[4];
    int colours = image.getColorModel().getNumColorComponents();
    for (int pixel = 0; pixel < grey.shades.length; pixel++) {
      image.getRaster().getPixel(pixel % grey.width, pixel / grey.width, samples);
      double full = (1 << image.getColorModel().getComponentSize(0)) - 1;
      if (image.getColorModel() instanceof IndexColorModel palette) {
        int index = samples[0];
        samples =
            new int[] {
              palette.getRed(index),
              palette.getGreen(index),
              palette.getBlue(index),
              palette.getAlpha(index)
            };
        full = 255;
      }
      // Nav2 has GraphicsMagick make the grey, which uses these weights.
      double shade =
          colours == 1 ? samples[0] : 0.299 * samples[0] + 0.587 * samples[1] + 0.114 * samples[2];
      grey.shades[pixel] = (byte) Math.round(255 * shade / full);
      grey.transparent.set(pixel, image.getColorModel().hasAlpha() && samples[colours] < full);
    }
    return grey;
  }
}
