package rubato.model.work;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import rubato.model.BadInputException;
import rubato.model.Point;
import rubato.model.Spot;

/**
 * The named spots of a site.
 *
 * @param spots by station, of which any one will do
 * @param chargers the stations that charge a robot at each of their spots
 * @param parking those at which any robot may park
 */
public record Stations(Map<String, List<Spot>> spots, List<String> chargers, List<String> parking) {
  public static final Stations NONE = new Stations(Map.of(), List.of(), List.of());

  /** Of one station. */
  public static final int MOST_SPOTS = 100;

  /** One spot of a charging station. Where that has several, their names end in a number. */
  public record Charger(String name, String station, Spot spot) {}

  public Stations {
    Map<String, List<Spot>> copy = new LinkedHashMap<>();
    spots.forEach((name, some) -> copy.put(name, requireSpots(some)));
    spots = Collections.unmodifiableMap(copy);
    chargers = chargers.stream().distinct().toList();
    parking = parking.stream().distinct().toList();
    Stream.concat(chargers.stream(), parking.stream()).forEach(name -> require(copy, name));
  }

  /** With one spot each, and no chargers. */
  public static Stations of(Map<String, Spot> spots) {
    Map<String, List<Spot>> lists = new LinkedHashMap<>();
    spots.forEach((name, spot) -> lists.put(name, List.of(spot)));
    return new Stations(lists, List.of(), List.of());
  }

  public static List<Spot> requireSpots(List<Spot> spots) {
    if (spots.isEmpty() || spots.size() > MOST_SPOTS) {
      throw new BadInputException(
          "a station has from 1 to " + MOST_SPOTS + " spots, not " + spots.size());
    }
    return spots.stream().distinct().toList();
  }

  private static List<Spot> require(Map<String, List<Spot>> spots, String name) {
    List<Spot> found = spots.get(name);
    if (found == null) {
      throw Refusal.Code.NOT_FOUND.because(
          Names.noSuch("station", name, "the site", spots.keySet()));
    }
    return found;
  }

  /** Throws if it names a station that there is not. */
  public List<Spot> spotsOf(Stop stop) {
    return stop.spot().map(List::of).orElseGet(() -> require(spots, stop.station()));
  }

  /** Likewise, for each of a job's stops. */
  public List<List<Spot>> spotsOf(Job job) {
    return job.stops().stream().map(this::spotsOf).toList();
  }

  /** Gives each spot with its station's name. */
  public void forEach(BiConsumer<String, Spot> action) {
    spots.forEach((name, some) -> some.forEach(spot -> action.accept(name, spot)));
  }

  /** A spot that two stations have counts once. */
  public List<Charger> allChargers() {
    Map<Point, Charger> all = new LinkedHashMap<>();
    for (String station : chargers) {
      List<Spot> some = require(spots, station);
      for (int i = 0; i < some.size(); i++) {
        all.putIfAbsent(
            some.get(i).position(),
            new Charger(
                some.size() == 1 ? station : station + " " + (i + 1), station, some.get(i)));
      }
    }
    return List.copyOf(all.values());
  }

  public List<Spot> parkingSpots() {
    return parking.stream().flatMap(name -> require(spots, name).stream()).distinct().toList();
  }
}
