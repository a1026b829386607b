package rubato.search.guide;

import java.util.Arrays;
import rubato.model.Micros;
import rubato.model.MotionGraph;
import rubato.model.Roadmap;

/** How the latest trips use each lane, and the tolls that follow from that. */
public final class Flows {
  /** The share of a lane's time that is lost for each oncoming robot in its stretch. */
  private static final double ONCOMING = 2;

  /** Lanes by which a stretch counts as longer, since even a step aside takes time. */
  private static final double ASIDE = 1;

  /** The share that is lost at a place that others hold all the time. */
  private static final double BUSY = 1;

  private static final double MOST = 3;

  private static final double MEMORY = 3;

  private static final int TRIPS_PER_TOLLS = 40;

  private final double aversion;
  private final double memory;
  private final LaneTable lanes;
  private final int[] reverse;
  // Seconds of driving, fading with each later trip.
  private final double[] use;
  private int trips;
  private Tolls tolls;

  /** For endless traffic. */
  public Flows(Roadmap roadmap) {
    this(roadmap, 1, MEMORY);
  }

  /**
   * Begins with no trips.
   *
   * @param aversion how many times its usual toll oncoming traffic costs
   * @param memory so many trips of each robot are remembered
   */
  public Flows(Roadmap roadmap, double aversion, double memory) {
    this.aversion = aversion;
    this.memory = memory;
    lanes = new LaneTable(roadmap);
    use = new double[lanes.to.length];
    reverse = new int[use.length];
    for (int place = 0; place + 1 < lanes.first.length; place++) {
      for (int lane = lanes.first[place]; lane < lanes.first[place + 1]; lane++) {
        reverse[lane] = lanes.find(lanes.to[lane], place);
      }
    }
    tolls = new Tolls(lanes, new float[use.length]);
  }

  /** Counts the trip that a guide leads from a state. */
  public void add(Guide guide, int state) {
    add(guide, state, 1);
  }

  /** The same for a robot that takes so many times as long. */
  public void add(Guide guide, int state, double pace) {
    MotionGraph graph = guide.graph();
    for (int move = guide.bestMove(state); move >= 0; move = guide.bestMove(state)) {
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
      tolls = new Tolls(lanes, shares(robots));
      double fading = Math.exp(-trips / (memory * Math.max(1, robots)));
      Arrays.setAll(use, lane -> use[lane] * fading);
      trips = 0;
    }
    return tolls;
  }

  private float[] shares(int robots) {
    double[] atPlace = new double[lanes.first.length];
    double total = Double.MIN_NORMAL;
    for (int lane = 0; lane < use.length; lane++) {
      atPlace[lanes.to[lane]] += use[lane];
      total += use[lane];
    }
    float[] shares = new float[use.length];
    for (int lane = 0; lane < use.length; lane++) {
      double oncoming = reverse[lane] < 0 ? 0 : use[reverse[lane]] / total * robots;
      shares[lane] =
          (float)
              (Math.min(MOST, aversion * ONCOMING * oncoming * (lanes.stretch[lane] + ASIDE))
                  + BUSY * atPlace[lanes.to[lane]] / total * robots);
    }
    return shares;
  }
}
