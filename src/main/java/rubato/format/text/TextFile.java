package rubato.format.text;

import com.ibm.icu.text.CharsetDetector;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import rubato.model.BadInputException;

/** The one place where text is read, so that every format accepts the same encodings. */
public record TextFile(Path path, String text) {
  static final int MAX_BYTES = 64 << 20;

  /** The confidence that ICU gives to bytes which speak neither for an encoding nor against it. */
  private static final int NO_EVIDENCE = 10;

  /** Reads UTF-8 or UTF-16, or else Windows-1252, and turns every kind of line end into one. */
  public static TextFile read(Path path) {
    String text = decode(readBytes(path));
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException(path + ": this is not a text file");
    }
    return new TextFile(
        path,
        text.replace("\uFEFF", "")
            .replace("\r\n", "\n")
            .replace('\r', '\n')
            .replace('\u00A0', ' '));
  }

  public static byte[] readBytes(Path path) {
    if (Files.isDirectory(path)) {
      throw new BadInputException(path + ": this is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = Files.size(path) > MAX_BYTES ? null : in.readNBytes(MAX_BYTES + 1);
      if (bytes == null || bytes.length > MAX_BYTES) {
        throw new BadInputException(path + ": the file is larger than the limit of 64 MB");
      }
      return bytes;
    } catch (IOException failure) {
      throw new BadInputException(path + ": cannot read it: " + describe(failure), failure);
    }
  }

  public static String describe(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return "there is a file of that name";
    }
    return failure instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(failure.getMessage());
  }

  /**
   * Only ICU's findings of Unicode count. Among the other encodings it guesses by a text's
   * language, and a file of keys and numbers has none. It may find UTF-16 in both byte orders, and
   * takes a sequence that is cut off for UTF-8 unless something follows.
   */
  public static String decode(byte[] bytes) {
    byte[] followed = Arrays.copyOf(bytes, bytes.length + 1);
    return Arrays.stream(new CharsetDetector().setText(followed).detectAll())
        .filter(match -> match.getName().startsWith("UTF-") && match.getConfidence() > NO_EVIDENCE)
        .map(match -> Charset.forName(match.getName()))
        .filter(found -> found.equals(StandardCharsets.UTF_8) || beginsAsOurs(bytes, found))
        .findFirst()
        .orElse(Charset.forName("windows-1252"))
        .decode(ByteBuffer.wrap(bytes))
        .toString();
  }

  private static boolean beginsAsOurs(byte[] bytes, Charset charset) {
    return new String(bytes, 0, Math.min(4, bytes.length), charset)
        .matches("[\\p{ASCII}\uFEFF](?s).*");
  }

  /** The lines that are not blank, without the space around them. */
  public List<Line> lines() {
    List<Line> lines = new ArrayList<>();
    int number = 0;
    for (Iterator<String> all = text.lines().iterator(); all.hasNext(); ) {
      String line = all.next().strip();
      number++;
      if (!line.isEmpty()) {
        lines.add(new Line(new Where(path, number), line));
      }
    }
    return lines;
  }

  /** A line that is not blank. */
  public record Line(Where where, String text) {
    public List<String> words() {
      return List.of(text.split("\\s+"));
    }
  }
}
