package rubato.model.work;

/** All that a coordinator needs to go on where another left off. Any thread may read it. */
public record Snapshot(Work work, FloorState floor) {
  public static final Snapshot EMPTY = new Snapshot(Work.NONE, FloorState.NONE);
}
