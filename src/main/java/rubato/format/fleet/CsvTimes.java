package rubato.format.fleet;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rubato.format.text.Where;
import rubato.format.tree.Entry;

/** The times of a table of jobs, in the forms that warehouse systems and spreadsheets write. */
final class CsvTimes {
  private static final Pattern DATE =
      Pattern.compile(
          "(?:(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)|(\\d\\d?)([-/.])(\\d\\d?)[-/.](\\d{4}|\\d\\d))(?:[T"
              + " ,]+(.*))?");

  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?\\h*([ap]m)?\\h*(Z|UTC|[-+]\\d\\d:?(?:\\d\\d)?)?");

  /** Numbers from here up are seconds since 1970, and from a thousand times that, milliseconds. */
  private static final double SINCE_1970 = 1e9;

  private static final Duration HALF_A_DAY = Duration.ofHours(12);

  private final boolean monthFirst;

  /** Takes all of the table's times, which together must tell days from months. */
  CsvTimes(List<Entry> all) {
    List<Entry> doubtful = all.stream().filter(time -> parts(time).isPresent()).toList();
    List<List<Integer>> dates =
        doubtful.stream().flatMap(time -> parts(time).stream()).distinct().toList();
    monthFirst = dates.stream().anyMatch(date -> date.get(1) > 12);
    if (!monthFirst && dates.size() > 1 && dates.stream().allMatch(date -> date.get(0) <= 12)) {
      throw doubtful
          .get(0)
          .where()
          .error(
              "in "
                  + Where.quote(doubtful.get(0).text())
                  + " either the day or the month may come first; write dates as 2030-01-31");
    }
  }

  /** The first two numbers of a date whose year comes last. With points, the day is first. */
  private static Optional<List<Integer>> parts(Entry time) {
    Matcher date = DATE.matcher(time.text());
    return date.matches() && date.group(5) != null && !date.group(5).equals(".")
        ? Optional.of(List.of(number(date, 4), number(date, 6)))
        : Optional.empty();
  }

  private static int number(Matcher match, int group) {
    return match.group(group) == null ? 0 : Integer.parseInt(match.group(group));
  }

  /**
   * A time with no zone is taken as UTC, since a simulation needs only the time between two.
   *
   * @param near a time of day with no date is the first after half a day before this
   */
  Optional<Instant> instant(Entry entry, Instant near) {
    String text = entry.text();
    if (Where.isNumber(text)) {
      double number = entry.number();
      return Optional.of(
              Instant.ofEpochMilli(Math.round(number * (number < 1000 * SINCE_1970 ? 1000 : 1))))
          .filter(unused -> number >= SINCE_1970);
    }
    Matcher date = DATE.matcher(text);
    boolean dated = date.matches();
    Matcher time = TIME.matcher(dated ? Objects.requireNonNullElse(date.group(8), "0:00") : text);
    try {
      if (!time.matches()) {
        throw new DateTimeException("no time of day");
      }
      Instant instant =
          onDay(
              dated ? day(date) : LocalDate.ofInstant(near.minus(HALF_A_DAY), ZoneOffset.UTC),
              time);
      return Optional.of(
          dated || !instant.isBefore(near.minus(HALF_A_DAY))
              ? instant
              : instant.plus(Duration.ofDays(1)));
    } catch (DateTimeException unreadable) {
      throw entry
          .where()
          .error(
              Where.quote(text)
                  + " is no time; write seconds from the start, 06:30:00 or 2030-01-31 06:30:00");
    }
  }

  private LocalDate day(Matcher date) {
    if (date.group(1) != null) {
      return LocalDate.of(number(date, 1), number(date, 2), number(date, 3));
    }
    boolean swapped = monthFirst && !date.group(5).equals(".");
    int year = number(date, 7);
    return LocalDate.of(
        year < 100 ? 2000 + year : year,
        number(date, swapped ? 4 : 6),
        number(date, swapped ? 6 : 4));
  }

  private static Instant onDay(LocalDate day, Matcher time) {
    String half = time.group(5);
    int hour =
        half == null
            ? number(time, 1)
            : number(time, 1) % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    String zone = Objects.requireNonNullElse(time.group(6), "Z").toUpperCase(Locale.ROOT);
    return day.atTime(hour, number(time, 2), number(time, 3))
        .toInstant(ZoneOffset.of(zone.replace("UTC", "Z")))
        .plusMillis(
            Math.round(
                1000 * Double.parseDouble("0." + Objects.requireNonNullElse(time.group(4), "0"))));
  }
}
