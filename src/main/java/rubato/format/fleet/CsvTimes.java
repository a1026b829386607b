package rubato.format.fleet;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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

  /** Times of day with no date are taken to be on this day and those after it. */
  private static final LocalDate FIRST_DAY = LocalDate.of(2000, 1, 1);

  private static final Duration DAY = Duration.ofDays(1);
  private static final Duration HALF_A_DAY = Duration.ofHours(12);

  /** A spreadsheet counts the days of this century from the first to the second. */
  private static final double[] SERIAL_DAYS = {36_526, 73_050};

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

  /** Writes out a date, a time or both that are only digits, as in 20300131 060000. */
  static String spelledOut(String text) {
    return text.replaceFirst(
            "^(20\\d\\d)([01]\\d)([0-3]\\d)(?:[T ]?(\\d{6})|[T ](.+))?$", "$1-$2-$3 $4$5")
        .replaceFirst("(?<=\\d[T ])(\\d\\d)(\\d\\d)(\\d\\d)$", "$1:$2:$3")
        .strip();
  }

  /** A date and a time from columns of their own. Either may also have the other's part. */
  static String joined(String date, String time) {
    return DATE.matcher(spelledOut(time)).matches() && !time.matches("\\d{6}")
        ? time
        : spelledOut(date).replaceFirst("[T ,]+\\d\\d?:.*", "") + " " + time;
  }

  /** Throws if numbers that would be seconds are all but surely a spreadsheet's days. */
  static void requireNoDayNumbers(List<Entry> arrivals) {
    DoubleSummaryStatistics numbers =
        arrivals.stream()
            .filter(one -> Where.isNumber(one.text()))
            .mapToDouble(Entry::number)
            .summaryStatistics();
    double span = numbers.getMax() - numbers.getMin();
    if (span > 0
        && (numbers.getMax() < 1
            || (numbers.getMin() >= SERIAL_DAYS[0]
                && numbers.getMax() <= SERIAL_DAYS[1]
                && span < 100))) {
      throw arrivals
          .get(0)
          .where()
          .error(
              "these times look like a spreadsheet's numbers for days; format the column as a date"
                  + " and time");
    }
  }

  /**
   * Takes arrivals in the order of their rows, and moves those with no date to their days. In a
   * sorted list each step back is midnight. Any other is one day, which begins after its longest
   * lull.
   */
  static List<Instant> overMidnight(List<Instant> times) {
    if (!times.stream().allMatch(CsvTimes::hasNoDate)) {
      return times;
    }
    List<Instant> moved = new ArrayList<>();
    for (Instant time : times) {
      Instant last = moved.isEmpty() ? time : moved.get(moved.size() - 1);
      moved.add(firstFrom(last, time));
      Duration back = Duration.between(time, moved.size() < 2 ? time : times.get(moved.size() - 2));
      if (back.compareTo(Duration.ZERO) > 0 && back.compareTo(HALF_A_DAY) <= 0) {
        Instant start = afterLongestLull(times);
        return times.stream().map(one -> firstFrom(start, one)).toList();
      }
    }
    return moved;
  }

  private static Instant afterLongestLull(List<Instant> times) {
    List<Instant> sorted = times.stream().sorted().toList();
    return IntStream.range(0, sorted.size())
        .boxed()
        .max(
            Comparator.comparing(
                i ->
                    Duration.between(
                        i == 0 ? sorted.get(sorted.size() - 1).minus(DAY) : sorted.get(i - 1),
                        sorted.get(i))))
        .map(sorted::get)
        .orElseThrow();
  }

  private static boolean hasNoDate(Instant time) {
    return LocalDate.ofInstant(time, ZoneOffset.UTC).getYear() <= FIRST_DAY.getYear();
  }

  /** The same time of day, on the first day on which it is not before another time. */
  private static Instant firstFrom(Instant from, Instant time) {
    return time.plus(
        DAY.multipliedBy(
            Math.max(0, -Math.floorDiv(Duration.between(from, time).toMillis(), DAY.toMillis()))));
  }

  /** A date alone is due at its end, and a time of day within 18 hours of the job's arrival. */
  Optional<Instant> due(Entry entry, Optional<Instant> arrival) {
    Optional<Instant> due = instant(entry);
    if (due.isPresent() != arrival.isPresent()
        && (arrival.isPresent() || due.filter(CsvTimes::hasNoDate).isPresent())) {
      throw entry
          .where()
          .error(
              "write when a job arrives and when it is due in the same way, both as seconds from"
                  + " the start or both as times");
    }
    Matcher date = DATE.matcher(entry.text());
    if (date.matches() && date.group(8) == null) {
      return due.map(start -> start.plus(DAY));
    }
    if (due.filter(CsvTimes::hasNoDate).isEmpty()) {
      return due;
    }
    Instant next = firstFrom(arrival.orElseThrow(), due.orElseThrow());
    if (next.isAfter(arrival.orElseThrow().plus(DAY).minus(Duration.ofHours(6)))) {
      throw entry
          .where()
          .error(
              "at "
                  + Where.quote(entry.text())
                  + " the job is due before it arrives; give the time of day at which it is due, or"
                  + " both dates");
    }
    return Optional.of(next);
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

  /** Empty for seconds from the start. A time with no zone is UTC, since only differences count. */
  Optional<Instant> instant(Entry entry) {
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
      return Optional.of(onDay(dated ? day(date) : FIRST_DAY, time));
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
    return day.atTime(0, number(time, 2), number(time, 3))
        .plusHours(hour)
        .toInstant(ZoneOffset.of(zone.replace("UTC", "Z")))
        .plusMillis(
            Math.round(
                1000 * Double.parseDouble("0." + Objects.requireNonNullElse(time.group(4), "0"))));
  }
}
