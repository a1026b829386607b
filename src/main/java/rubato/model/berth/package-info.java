/** Exact points: whether a robot can stand at one, and the lanes that lead there. */
package rubato.model.berth;
