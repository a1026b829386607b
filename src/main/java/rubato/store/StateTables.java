package rubato.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import rubato.model.Point;
import rubato.model.Spot;
import rubato.model.work.Area;
import rubato.model.work.FloorState;
import rubato.model.work.Snapshot;
import rubato.model.work.Whereabouts;
import rubato.model.work.Work;
import rubato.site.Event;
import rubato.site.SiteState;
import rubato.site.Store;

/** The tables that hold a site's present state. */
final class StateTables {
  private static final String PAUSED = "paused";
  private static final String JOBS_NAMED = "jobs_named";
  private static final String ACTIONS_ASKED = "actions_asked";
  private static final String LAST_EVENT = "last_event";
  private static final String TOLD = "told";
  private static final String REMOVED = "removed";
  private static final String OUT_OF_SERVICE = "out_of_service";
  private static final String KEEPING = "keeping_goal";

  private record Wanted(Spot spot, double waited) {}

  private final Mirror<Long> counters;
  private final Mirror<Wanted> goals;
  private final Mirror<Work.Open> jobs;
  private final Mirror<Whereabouts> whereabouts;
  private final Mirror<String> robots;
  private final Mirror<String> added;
  private final Mirror<Area> areas;
  private final UpkeepTables upkeep;

  StateTables(Connection database) throws SQLException {
    upkeep = new UpkeepTables(database);
    counters = new Mirror<>(database, "counters", false, row -> row.getLong("value"), List::of);
    goals =
        new Mirror<>(
            database,
            "goals",
            false,
            row ->
                new Wanted(
                    new Spot(
                        new Point(row.getDouble("x"), row.getDouble("y")),
                        Sql.optional(row, "yaw")),
                    row.getDouble("waited")),
            goal ->
                List.of(
                    goal.spot.position().x(),
                    goal.spot.position().y(),
                    goal.spot.yaw(),
                    goal.waited));
    jobs =
        new Mirror<>(
            database,
            "open_jobs",
            true,
            row ->
                new Work.Open(
                    Sql.job(row),
                    row.getString("taken_by"),
                    row.getInt("stop"),
                    Sql.optional(row, "stay_left"),
                    row.getDouble("waited"),
                    Sql.action(row)),
            open ->
                List.of(
                    Sql.json(open.job()),
                    open.robot(),
                    open.stop(),
                    open.stayLeft(),
                    open.waited(),
                    Sql.json(open.action())));
    whereabouts =
        new Mirror<>(
            database,
            "whereabouts",
            false,
            row -> new Whereabouts(Sql.points(row, "along"), row.getDouble("doubt")),
            where -> List.of(Sql.blob(where.along()), where.doubt()));
    robots = new Mirror<>(database, "robots", false, row -> row.getString("standing"), List::of);
    added = new Mirror<>(database, "added_robots", true, row -> row.getString("entry"), List::of);
    areas =
        new Mirror<>(
            database,
            "closed_areas",
            true,
            row -> new Area(row.getString("name"), Sql.points(row, "corners")),
            area -> List.<Object>of(Sql.blob(area.corners())));
  }

  long lastEvent() {
    return counter(LAST_EVENT);
  }

  long told() {
    return counter(TOLD);
  }

  private long counter(String name) {
    return counters.values().getOrDefault(name, 0L);
  }

  SiteState state() {
    Map<String, Spot> spots = new LinkedHashMap<>();
    Map<String, Double> waited = new HashMap<>();
    goals
        .values()
        .forEach(
            (robot, goal) -> {
              spots.put(robot, goal.spot);
              if (goal.waited > 0) {
                waited.put(robot, goal.waited);
              }
            });
    return new SiteState(
        new Snapshot(
            new Work(
                spots,
                List.copyOf(jobs.values().values()),
                counter(JOBS_NAMED),
                waited,
                robotsThatAre(KEEPING),
                upkeep.read(counter(ACTIONS_ASKED))),
            new FloorState(
                whereabouts.values(),
                robotsThatAre(OUT_OF_SERVICE),
                robotsThatAre(REMOVED),
                List.copyOf(areas.values().values()))),
        added.values(),
        counter(PAUSED) != 0);
  }

  private Set<String> robotsThatAre(String standing) {
    return robots.values().entrySet().stream()
        .filter(robot -> robot.getValue().equals(standing))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  void write(Store.Batch batch) throws SQLException {
    Work work = batch.state().snapshot().work();
    FloorState floor = batch.state().snapshot().floor();
    long lastEvent =
        batch.events().stream()
            .mapToLong(Event::number)
            .reduce(Math.max(lastEvent(), batch.told()), Math::max);
    counters.write(
        Map.of(
            PAUSED,
            batch.state().paused() ? 1L : 0L,
            JOBS_NAMED,
            work.jobsNamed(),
            ACTIONS_ASKED,
            work.upkeep().actionsAsked(),
            LAST_EVENT,
            lastEvent,
            TOLD,
            batch.told()));
    Map<String, Wanted> wanted = new HashMap<>();
    work.goals()
        .forEach(
            (robot, spot) ->
                wanted.put(robot, new Wanted(spot, work.waited().getOrDefault(robot, 0.0))));
    goals.write(wanted);
    upkeep.write(work.upkeep());
    jobs.write(byName(work.jobs(), open -> open.job().id()));
    whereabouts.write(floor.whereabouts());
    Map<String, String> standings = new HashMap<>();
    work.keeping().forEach(robot -> standings.put(robot, KEEPING));
    floor.outOfService().forEach(robot -> standings.put(robot, OUT_OF_SERVICE));
    floor.removed().forEach(robot -> standings.put(robot, REMOVED));
    robots.write(standings);
    added.write(batch.state().added());
    areas.write(byName(floor.closed(), Area::name));
  }

  private static <V> Map<String, V> byName(List<V> values, Function<V, String> name) {
    Map<String, V> map = new LinkedHashMap<>();
    values.forEach(value -> map.put(name.apply(value), value));
    return map;
  }
}
