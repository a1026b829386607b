package rubato.model.work;

import java.util.Collection;
import java.util.stream.Collectors;
import rubato.model.BadInputException;

/** The rule for the names that users give to jobs, stations and areas. */
public final class Names {
  private static final int LONGEST = 100;
  private static final int MOST_LISTED = 10;

  private Names() {}

  public static boolean isValid(String name) {
    return !name.isBlank()
        && name.length() <= LONGEST
        && name.chars().noneMatch(Character::isISOControl);
  }

  /** Returns the name of something, such as "an area", if it is valid. */
  public static String require(String name, String ofWhat) {
    if (!isValid(name)) {
      throw new BadInputException(
          ofWhat + " needs a name of 1 to " + LONGEST + " characters, on one line");
    }
    return name;
  }

  /** Any text, made fit to be repeated in a message. */
  public static String clip(String text) {
    return clip(text, LONGEST);
  }

  public static String clip(String text, int characters) {
    return text.codePoints()
        .limit(characters)
        .map(one -> Character.isISOControl(one) ? '?' : one)
        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
        .toString();
  }

  /** The complaint that there is no such thing, such as "robot", with those that there are. */
  public static String noSuch(String what, String name, String owner, Collection<String> known) {
    return "there is no "
        + what
        + " '"
        + clip(name)
        + "'; "
        + owner
        + " has "
        + (known.isEmpty()
            ? "none"
            : known.stream().limit(MOST_LISTED).collect(Collectors.joining(", ")))
        + (known.size() > MOST_LISTED ? " and more" : "");
  }
}
