package rubato.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import rubato.model.work.Battery;
import rubato.model.work.Load;
import rubato.model.work.Upkeep;

/** The tables of loads, batteries and faulty chargers. */
final class UpkeepTables {
  private final Mirror<Load> loads;
  private final Mirror<Battery.State> batteries;
  private final Mirror<Boolean> faultyChargers;

  UpkeepTables(Connection database) throws SQLException {
    loads =
        new Mirror<>(
            database,
            "loads",
            false,
            row -> new Load(true, row.getString("load_set")),
            load -> List.of(load.set()));
    batteries =
        new Mirror<>(database, "batteries", false, UpkeepTables::battery, UpkeepTables::cells);
    faultyChargers =
        new Mirror<>(database, "faulty_chargers", false, row -> true, unused -> List.of());
  }

  private static Battery.State battery(ResultSet row) throws SQLException {
    return new Battery.State(
        row.getDouble("charge"),
        Sql.optional(row, "driving").isEmpty()
            ? Optional.empty()
            : Optional.of(
                new Battery.Rates(
                    row.getDouble("driving"),
                    row.getDouble("standing"),
                    row.getDouble("charging"))));
  }

  private static List<?> cells(Battery.State state) {
    OptionalDouble none = OptionalDouble.empty();
    return state
        .learned()
        .<List<?>>map(
            rates -> List.of(state.charge(), rates.driving(), rates.standing(), rates.charging()))
        .orElse(List.of(state.charge(), none, none, none));
  }

  Upkeep read(long actionsAsked) {
    return new Upkeep(
        loads.values(), batteries.values(), faultyChargers.values().keySet(), actionsAsked);
  }

  void write(Upkeep upkeep) throws SQLException {
    loads.write(upkeep.loads());
    batteries.write(upkeep.batteries());
    faultyChargers.write(
        upkeep.faultyChargers().stream().collect(Collectors.toMap(name -> name, name -> true)));
  }
}
