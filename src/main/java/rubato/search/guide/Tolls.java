package rubato.search.guide;

/** For each lane, the share of its time that a robot should expect to lose there. */
public final class Tolls {
  private final LaneTable lanes;
  private final float[] shares;
  private final float[] loads;

  Tolls(LaneTable lanes, float[] shares, float[] loads) {
    this.lanes = lanes;
    this.shares = shares;
    this.loads = loads;
  }

  /**
   * How many robots would be at a place at a time, if none had to wait. Only traffic that meets as
   * much from the other side counts, since in a one-way stream there is nobody to let through.
   */
  double load(int place) {
    return place < loads.length ? loads[place] : 0;
  }

  public double share(int from, int to) {
    int lane = from == to ? -1 : lanes.find(from, to);
    return lane < 0 ? 0 : shares[lane];
  }
}
