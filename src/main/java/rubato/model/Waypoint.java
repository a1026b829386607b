package rubato.model;

/**
 * Where a robot is meant to be at a time.
 *
 * @param time microseconds from the start of its trajectory
 */
public record Waypoint(long time, int place, Pose pose) {}
