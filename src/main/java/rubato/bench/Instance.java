package rubato.bench;

/**
 * One benchmark problem.
 *
 * @param k each robot takes from 1 to this many seconds per lane
 */
public record Instance(String map, int scenario, int agents, int k) {}
