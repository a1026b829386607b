package rubato.site;

/** A site's two times, in microseconds. */
public interface Clock {
  /** The time that robots move in. It never goes back, and it may pause with a simulator. */
  long steady();

  /** The time since 1970, for events and for waiting on the disk. */
  long epoch();
}
