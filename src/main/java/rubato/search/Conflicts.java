package rubato.search;

/**
 * How many groups of robots have had routes in conflict.
 *
 * @param settled those whose robot LS-rM* has got on, with no push to follow
 */
public record Conflicts(long groups, long settled) {
  public static final Conflicts NONE = new Conflicts(0, 0);

  public Conflicts plus(Conflicts more) {
    return new Conflicts(groups + more.groups, settled + more.settled);
  }

  /** NaN if there have been none. */
  public double share() {
    return (double) settled / (double) groups;
  }
}
