package rubato.format.graph;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import rubato.format.text.Where;
import rubato.format.tree.Remarks;
import rubato.model.Spot;
import rubato.model.work.Names;
import rubato.model.work.Stations;

/** Collects the stations of a graph file, and which of them are for charging and for parking. */
final class GraphStations {
  private final Remarks remarks;
  private final Map<String, List<Spot>> spots = new LinkedHashMap<>();
  private final List<String> chargers = new ArrayList<>();
  private final List<String> parking = new ArrayList<>();

  GraphStations(Remarks remarks) {
    this.remarks = remarks;
  }

  /** Returns whether the name is now that of these spots. */
  boolean add(Where where, String name, List<Spot> some) {
    if (!Names.isValid(name)) {
      remarks.warn(
          where,
          Where.quote(name) + " is too long for a station, or not on one line",
          "it names none");
      return false;
    }
    List<Spot> checked = where.blame(() -> Stations.requireSpots(some));
    if (!spots.computeIfAbsent(name, unused -> checked).equals(checked)) {
      remarks.warn(
          where, "two places are called " + Where.quote(name), "the station is the first of them");
      return false;
    }
    return true;
  }

  /** The name of a station that has just this spot, which is made up from another if need be. */
  String nameOf(Spot spot, String otherwise) {
    return spots.entrySet().stream()
        .filter(station -> station.getValue().equals(List.of(spot)))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElseGet(
            () -> {
              String name = Names.clip(otherwise, 80);
              for (int number = 2; spots.containsKey(name) || name.isBlank(); number++) {
                name = Names.clip(otherwise, 80) + " " + number;
              }
              spots.put(name, List.of(spot));
              return name;
            });
  }

  void charges(String station) {
    chargers.add(station);
  }

  void parks(String station) {
    parking.add(station);
  }

  Stations all() {
    return new Stations(spots, chargers, parking);
  }
}
