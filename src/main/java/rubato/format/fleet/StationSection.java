package rubato.format.fleet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import rubato.format.FleetFile;
import rubato.format.text.Where;
import rubato.format.tree.Entry;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.Roadmap;
import rubato.model.Robot;
import rubato.model.Spot;
import rubato.model.berth.Berth;
import rubato.model.work.Names;
import rubato.model.work.Stations;

/** A fleet file's stations, chargers and parking spots, together with those of its map. */
public final class StationSection {
  private final List<String> problems;
  private final Roadmap roadmap;
  private final Robot smallest;
  private final Map<String, List<Spot>> spots = new LinkedHashMap<>();

  /** What is wrong with one item is added to the problems, and the others are still read. */
  public StationSection(List<String> problems, Roadmap roadmap, List<Robot> robots) {
    this.problems = problems;
    this.roadmap = roadmap;
    smallest = Collections.min(robots, Comparator.comparingDouble(Robot::radius));
  }

  private void check(Runnable step) {
    try {
      step.run();
    } catch (BadInputException problem) {
      problems.add(String.valueOf(problem.getMessage()));
    }
  }

  /** The file's stations come first where both have a name. */
  public Stations read(Entry root, Stations ofMap) {
    spots.putAll(ofMap.spots());
    check(
        () ->
            root.find("stations")
                .map(Entry::map)
                .orElse(Map.of())
                .forEach((name, entry) -> check(() -> add(name, entry))));
    return new Stations(
        spots, names(root, "chargers", ofMap.chargers()), names(root, "parking", ofMap.parking()));
  }

  private void add(String name, Entry entry) {
    boolean several = entry.isList() && entry.list().stream().anyMatch(Entry::isList);
    List<Entry> items = several ? entry.list() : List.of(entry);
    List<Spot> given = items.stream().map(FleetFile::spot).toList();
    entry
        .where()
        .blame(
            () ->
                spots.put(Names.require(name, "a station"), Stations.requireSpots(given)) == null);
    for (int i = 0; i < given.size(); i++) {
      Point at = given.get(i).position();
      items
          .get(i)
          .where()
          .blame(() -> Berth.require(roadmap, smallest, at, "the station " + Where.quote(name)));
    }
  }

  private List<String> names(Entry root, String key, List<String> ofMap) {
    List<String> names = new ArrayList<>();
    for (Entry item : root.find(key).map(Entry::oneOrMore).orElse(List.of())) {
      if (!item.isText()) {
        problems.add(item.where() + ": " + key + " lists the names of stations");
      } else if (spots.containsKey(item.text())) {
        names.add(item.text());
      } else {
        problems.add(
            item.where() + ": " + Names.noSuch("station", item.text(), "the site", spots.keySet()));
      }
    }
    names.addAll(ofMap);
    return names;
  }
}
