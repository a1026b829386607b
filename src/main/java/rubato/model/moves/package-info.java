/** The states and moves behind a motion graph, in primitive arrays. */
package rubato.model.moves;
