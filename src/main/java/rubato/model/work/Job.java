package rubato.model.work;

import java.util.List;
import rubato.model.BadInputException;

/**
 * Stops for one robot to make, in order.
 *
 * @param id its name; one that is empty gets one when it is submitted
 * @param robot who is to do it; empty for any that fits
 */
public record Job(String id, String robot, List<Stop> stops) {
  public static final int MOST_STOPS = 200;

  /** Of the jobs that one fleet has at a time. */
  public static final int MOST_OPEN = 1000;

  public Job {
    stops = List.copyOf(stops);
    if (!id.isEmpty()) {
      Names.require(id, "a job");
    }
    if (stops.isEmpty() || stops.size() > MOST_STOPS) {
      throw new BadInputException(
          "a job has from 1 to " + MOST_STOPS + " stops, not " + stops.size());
    }
  }

  /** For any robot. */
  public static Job of(Stop... stops) {
    return new Job("", "", List.of(stops));
  }

  public Job named(String name) {
    return new Job(name, robot, stops);
  }

  public Job by(String name) {
    return new Job(id, name, stops);
  }
}
