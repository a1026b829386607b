package rubato.format.fleet;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rubato.format.Fleet;
import rubato.format.text.TextFile;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.model.BadInputException;
import rubato.model.work.Job;

/** A table of jobs, one to a row, as a warehouse system or a spreadsheet writes it. */
public final class JobCsv {
  private static final int MOST_ROWS = 200_000;
  private static final int MOST_PROBLEMS = 10;
  private static final int LONGEST_TITLE = 20;

  private static final Pattern DURATION = Pattern.compile("(\\d{1,3}):(\\d\\d):(\\d\\d)");

  private static final Map<String, String> PRIORITIES =
      Map.of(
          "low", "-1", "normal", "0", "medium", "0", "standard", "0", "high", "1", "urgent", "2");

  /** Each has its headings in lower case, with only their letters. */
  private enum Column {
    ID("id job jobid order orderid orderno ordernumber task taskid"),
    FROM("from source origin pick pickup (from|source|pick|pickup)(station|location|bin)"),
    TO(
        "to destination target drop dropoff"
            + " (to|destination|target|drop|dropoff)(station|location|bin)"),
    STOPS("stops"),
    DATE("(created|order|release)?date"),
    DUE_DATE("duedate"),
    TIME(
        "notbefore time timestamp datetime arrives"
            + " (arrival|created|creation|queued|released?|start|order)(at|time)?"),
    DUE("due due(at|by|time|datetime) deadline"),
    PRIORITY("priority prio"),
    KIND("kind (robot|vehicle)(kind|type)"),
    ROBOT("robot vehicle"),
    STAY("stay dwell dwelltime handlingtime"),
    LOAD("load loadset");

    private final Pattern headings;

    Column(String headings) {
      this.headings = Pattern.compile(headings.replace(' ', '|'));
    }

    static Optional<Column> of(String heading) {
      String letters =
          heading.toLowerCase(Locale.ROOT).replaceAll("[(\\[]s(ec|econds)?[)\\]]|[^\\p{L}]", "");
      return Stream.of(values()).filter(one -> one.headings.matcher(letters).matches()).findFirst();
    }

    static boolean giveStops(Collection<Column> some) {
      return some.contains(STOPS) || (some.contains(FROM) && some.contains(TO));
    }
  }

  private final Path file;
  private final double usualStay;
  private final Map<Column, Integer> columns = new EnumMap<>(Column.class);
  private final List<Row> rows = new ArrayList<>();
  private final Set<String> ids = new HashSet<>();
  private char separator;

  private record Row(Where where, List<String> cells) {}

  private JobCsv(Path file, double usualStay) {
    this.file = file;
    this.usualStay = usualStay;
  }

  /** Takes the seconds of each stay for which the table has none. Each job must suit the fleet. */
  public static List<Job> read(Path file, Fleet fleet, double stay, Consumer<String> warnings) {
    var table = new JobCsv(file, stay);
    table.parse(TextFile.read(file).text());
    table.findColumns(warnings);
    List<Entry> arrivals = table.rows.stream().flatMap(row -> table.arrival(row).stream()).toList();
    CsvTimes.requireNoDayNumbers(arrivals);
    var times =
        new CsvTimes(
            Stream.concat(
                    arrivals.stream(), table.rows.stream().flatMap(row -> table.due(row).stream()))
                .toList());
    Iterator<Instant> dates =
        CsvTimes.overMidnight(
                arrivals.stream().flatMap(time -> times.instant(time).stream()).toList())
            .iterator();
    List<String> problems = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    for (Row row : table.rows) {
      Optional<Instant> date =
          table.arrival(row).flatMap(times::instant).map(unmoved -> dates.next());
      try {
        entries.add(table.job(row, times, date));
      } catch (BadInputException problem) {
        problems.add(String.valueOf(problem.getMessage()));
      }
    }
    List<Job> jobs =
        new JobSection(problems).jobs(entries, fleet.stations(), fleet.roadmap(), fleet.entries());
    if (!problems.isEmpty()) {
      throw new BadInputException(
          problems.stream().limit(MOST_PROBLEMS).collect(Collectors.joining("\n"))
              + (problems.size() > MOST_PROBLEMS
                  ? "\nand " + (problems.size() - MOST_PROBLEMS) + " more"
                  : ""));
    }
    return jobs;
  }

  /** The separator is the one that the headings have most of. Lines above those are a title. */
  private void parse(String whole) {
    List<String> top = whole.lines().limit(LONGEST_TITLE).toList();
    int title =
        IntStream.range(0, top.size())
            .filter(
                i ->
                    Column.giveStops(
                        Pattern.compile("[,;\t|]")
                            .splitAsStream(top.get(i))
                            .flatMap(cell -> Column.of(cell).stream())
                            .toList()))
            .findFirst()
            .orElse(0);
    String text = whole.lines().skip(title).collect(Collectors.joining("\n"));
    String first = text.lines().findFirst().orElse("");
    separator =
        Collections.max(
            List.of(',', ';', '\t', '|'),
            Comparator.comparingLong(one -> first.chars().filter(c -> c == one).count()));
    int line = 1 + title;
    try (CsvParser parser = new CsvFactory().createParser(text)) {
      parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
      List<String> cells = new ArrayList<>();
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.VALUE_STRING) {
          cells.add(parser.getText().strip());
        } else if (token == JsonToken.END_ARRAY) {
          add(new Row(new Where(file, line), List.copyOf(cells)));
          line +=
              1 + (int) cells.stream().flatMapToInt(String::chars).filter(c -> c == '\n').count();
          cells.clear();
        }
      }
    } catch (IOException broken) {
      throw new Where(file, line).error("a quotation mark is not closed, or text follows one");
    }
  }

  private void add(Row row) {
    if (rows.size() > MOST_ROWS) {
      throw row.where.error("there are more than " + MOST_ROWS + " jobs");
    }
    if (row.cells.stream().anyMatch(cell -> !cell.isEmpty())) {
      rows.add(row);
    }
  }

  private void findColumns(Consumer<String> warnings) {
    if (rows.size() < 2) {
      throw new BadInputException(file + ": it needs a row of headings, and a row for each job");
    }
    Row headings = rows.remove(0);
    List<String> ignored = new ArrayList<>();
    for (int index = 0; index < headings.cells.size(); index++) {
      String heading = headings.cells.get(index);
      Optional<Column> column = Column.of(heading);
      Integer other = column.isEmpty() ? null : columns.putIfAbsent(column.get(), index);
      if (other != null && column.get() != Column.ID) {
        throw headings.where.error(
            "the columns "
                + Where.quote(headings.cells.get(other))
                + " and "
                + Where.quote(heading)
                + " mean the same; rename one");
      }
      if ((column.isEmpty() || other != null) && !heading.isEmpty()) {
        ignored.add(Where.quote(heading));
      }
    }
    if (!Column.giveStops(columns.keySet())) {
      throw headings.where.error(
          "the first row must have the headings 'from' and 'to', or 'stops', and has "
              + Where.quote(String.join(", ", headings.cells)));
    }
    if (!ignored.isEmpty()) {
      warnings.accept(
          headings.where + ": these columns are ignored: " + String.join(", ", ignored));
    }
    for (Row row : rows) {
      if (row.cells.stream().skip(headings.cells.size()).anyMatch(cell -> !cell.isEmpty())) {
        throw row.where.error(
            "this row has more cells than there are headings; put a cell with a comma in quotation"
                + " marks");
      }
    }
  }

  private Optional<Entry> cell(Row row, Column column) {
    return Optional.ofNullable(columns.get(column))
        .filter(index -> index < row.cells.size())
        .map(row.cells::get)
        .filter(text -> !text.isEmpty())
        .map(text -> column.compareTo(Column.TIME) >= 0 ? withPoint(row, text) : text)
        .map(text -> new Entry(row.where, column.name().toLowerCase(Locale.ROOT), text));
  }

  /** The separator has told a decimal comma apart already, but not a mark for thousands. */
  private String withPoint(Row row, String text) {
    if (text.matches("[1-9]\\d{0,2}" + (separator == ';' ? "\\." : ",") + "\\d{3}")) {
      throw row.where.error(
          "in "
              + Where.quote(text)
              + " the mark may be for thousands or for decimals; write numbers with no mark for"
              + " thousands");
    }
    return Where.hasDecimalComma(text) ? text.replace(',', '.') : text;
  }

  private Optional<Entry> arrival(Row row) {
    return time(row, Column.DATE, Column.TIME);
  }

  private Optional<Entry> due(Row row) {
    return time(row, Column.DUE_DATE, Column.DUE);
  }

  /** Its date may have a column of its own. */
  private Optional<Entry> time(Row row, Column ofDate, Column ofTime) {
    Optional<String> date = cell(row, ofDate).map(Entry::text);
    return cell(row, ofTime)
        .map(time -> date.map(day -> CsvTimes.joined(day, time.text())).orElse(time.text()))
        .or(() -> date)
        .map(
            text ->
                new Entry(
                    row.where, ofTime.name().toLowerCase(Locale.ROOT), CsvTimes.spelledOut(text)));
  }

  /** The row as a fleet file would have it. */
  private Entry job(Row row, CsvTimes times, Optional<Instant> date) {
    Map<String, Entry> job = new LinkedHashMap<>();
    BiConsumer<String, Object> put = (key, value) -> job.put(key, new Entry(row.where, key, value));
    cell(row, Column.ID).ifPresent(id -> put.accept("id", unique(id.text())));
    cell(row, Column.ROBOT).ifPresent(robot -> job.put("robot", robot));
    cell(row, Column.LOAD).ifPresent(load -> job.put("load", load));
    cell(row, Column.KIND).ifPresent(kinds -> put.accept("kind", split(kinds, "[,;|]")));
    cell(row, Column.PRIORITY)
        .map(Entry::text)
        .ifPresent(
            word ->
                put.accept(
                    "priority", PRIORITIES.getOrDefault(word.toLowerCase(Locale.ROOT), word)));
    arrival(row)
        .ifPresent(
            time -> put.accept("not_before", date.map(Instant::toString).orElse(time.text())));
    due(row)
        .ifPresent(
            due ->
                put.accept("due", times.due(due, date).map(Instant::toString).orElse(due.text())));
    put.accept("stops", stops(row));
    return new Entry(row.where, "the job", job);
  }

  /** The lines of one order often share its number. */
  private String unique(String id) {
    String name = id;
    for (int number = 2; !ids.add(name); number = Math.max(number + 1, ids.size())) {
      name = id + " (" + number + ")";
    }
    return name;
  }

  private static List<Entry> split(Entry cell, String separator) {
    return Pattern.compile(separator)
        .splitAsStream(cell.text())
        .map(part -> new Entry(cell.where(), "a name", part.strip()))
        .toList();
  }

  private List<Entry> stops(Row row) {
    Optional<Entry> list = cell(row, Column.STOPS);
    if (list.isPresent()) {
      return split(list.get(), "-?>|[,;|]").stream().map(at -> stop(row, at, "")).toList();
    }
    Optional<Entry> from = cell(row, Column.FROM);
    Optional<Entry> to = cell(row, Column.TO);
    if (from.isEmpty() || to.isEmpty()) {
      throw row.where.error("this job has no station to go " + (from.isEmpty() ? "from" : "to"));
    }
    return List.of(stop(row, from.get(), "pick"), stop(row, to.get(), "drop"));
  }

  private static String seconds(String stay) {
    return DURATION.matcher(stay).matches()
        ? String.valueOf(
            Duration.parse(DURATION.matcher(stay).replaceFirst("PT$1H$2M$3S")).toSeconds())
        : stay;
  }

  private Entry stop(Row row, Entry at, String action) {
    return new Entry(
        row.where,
        "a stop",
        Map.of(
            "at",
            at,
            "stay",
            new Entry(
                row.where,
                "stay",
                cell(row, Column.STAY)
                    .map(stay -> seconds(stay.text()))
                    .orElse(String.valueOf(usualStay))),
            "action",
            new Entry(row.where, "action", action)));
  }
}
