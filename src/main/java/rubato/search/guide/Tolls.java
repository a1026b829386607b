package rubato.search.guide;

/** For each lane, the share of its time that a robot should expect to lose there. */
public final class Tolls {
  private final LaneTable lanes;
  private final float[] shares;

  Tolls(LaneTable lanes, float[] shares) {
    this.lanes = lanes;
    this.shares = shares;
  }

  public double share(int from, int to) {
    int lane = from == to ? -1 : lanes.find(from, to);
    return lane < 0 ? 0 : shares[lane];
  }
}
