package rubato.search.core;

/**
 * Two robots' holds of one place overlap.
 *
 * @param time when the overlap begins
 */
public record Collision(
    int place, long time, int first, long firstUntil, int second, long secondUntil) {}
