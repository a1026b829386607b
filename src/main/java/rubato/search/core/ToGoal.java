package rubato.search.core;

/** An estimate of what it costs a robot to get to its goal. */
public interface ToGoal {
  /** Microseconds; {@link rubato.model.Micros#FOREVER} if the goal cannot be reached. */
  long from(int state);
}
