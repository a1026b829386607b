package rubato.search.guide;

import java.util.Arrays;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;

/** How the latest trips use each lane, and the tolls that follow from that. */
public final class Flows {
  /**
   * How traffic is weighed. All tolls are shares of a lane's time.
   *
   * @param oncoming what is lost for each oncoming robot in the lane's stretch ...
   * @param most ... up to so much
   * @param busy what is lost at a place that others hold all the time
   * @param memory so many trips of each robot are remembered
   */
  public record Weights(double oncoming, double most, double busy, double memory) {
    /** For endless traffic that is planned some way ahead. */
    public static final Weights USUAL = new Weights(2, 3, 1, 3);
  }

  /** Lanes by which a stretch counts as longer, since even a step aside takes time. */
  private static final double ASIDE = 1;

  private static final int TRIPS_PER_TOLLS = 40;

  private final Weights weights;
  private final LaneTable lanes;
  private final int[] reverse;
  // Seconds of driving, fading with each later trip.
  private final double[] use;
  private int trips;
  private Tolls tolls;

  public Flows(Roadmap roadmap, Weights weights) {
    this.weights = weights;
    lanes = new LaneTable(roadmap);
    use = new double[lanes.to.length];
    reverse = new int[use.length];
    for (int place = 0; place + 1 < lanes.first.length; place++) {
      for (int lane = lanes.first[place]; lane < lanes.first[place + 1]; lane++) {
        reverse[lane] = lanes.find(lanes.to[lane], place);
      }
    }
    tolls = new Tolls(lanes, new float[use.length], new float[0]);
  }

  /** Counts the trip that a guide leads from a state. */
  public void add(Guide guide, int state) {
    add(guide, state, 1);
  }

  /** The same for a robot that takes so many times as long. */
  public void add(Guide guide, int state, double pace) {
    MotionGraph graph = guide.graph();
    for (int move : guide.way(state)) {
      int lane = lanes.find(graph.place(state), graph.place(graph.target(move)));
      if (lane >= 0) {
        use[lane] += pace * Micros.toSeconds(graph.duration(move));
      }
      state = graph.target(move);
    }
    trips++;
  }

  /** For a floor on which so many robots are under way at a time. */
  public Tolls tolls(int robots) {
    if (trips > robots / TRIPS_PER_TOLLS) {
      tolls = tollsFor(robots);
      double fading = Math.exp(-trips / (weights.memory * Math.max(1, robots)));
      Arrays.setAll(use, lane -> use[lane] * fading);
      trips = 0;
    }
    return tolls;
  }

  private Tolls tollsFor(int robots) {
    double[] atPlace = new double[lanes.first.length];
    double total = Double.MIN_NORMAL;
    for (int lane = 0; lane < use.length; lane++) {
      atPlace[lanes.to[lane]] += use[lane];
      total += use[lane];
    }
    float[] shares = new float[use.length];
    float[] loads = new float[atPlace.length];
    for (int lane = 0; lane < use.length; lane++) {
      double oncoming = reverse[lane] < 0 ? 0 : use[reverse[lane]] / total * robots;
      loads[lanes.to[lane]] += (float) Math.min(use[lane] / total * robots, oncoming);
      shares[lane] =
          (float)
              (Math.min(weights.most, weights.oncoming * oncoming * (lanes.stretch[lane] + ASIDE))
                  + weights.busy * atPlace[lanes.to[lane]] / total * robots);
    }
    return new Tolls(lanes, shares, loads);
  }
}
