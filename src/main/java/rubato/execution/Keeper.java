package rubato.execution;

import rubato.model.work.Snapshot;

/** Saves what a coordinator must not lose. */
@FunctionalInterface
public interface Keeper {
  /**
   * Begins to save a snapshot, without waiting. No other comes until this one is done.
   *
   * @param done to be run on the coordinator's thread, once a restart would find the snapshot
   */
  void keep(Snapshot snapshot, Runnable done);
}
