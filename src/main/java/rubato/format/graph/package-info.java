/** The graphs of Nav2, Open-RMF and LIF. */
package rubato.format.graph;
