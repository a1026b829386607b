/** A fleet of simulated differential-drive robots, with the faults of real ones. */
package rubato.sim;
