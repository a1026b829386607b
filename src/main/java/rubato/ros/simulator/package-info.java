/** Simulated robots as a node of their own. */
package rubato.ros.simulator;
