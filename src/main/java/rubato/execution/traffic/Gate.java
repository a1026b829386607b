package rubato.execution.traffic;

/** Something that must grant a lane, besides the passing order, before the lane is released. */
@FunctionalInterface
public interface Gate {
  boolean allows(Visit visit);
}
