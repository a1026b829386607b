/** Angles, segments, and the holds by which robots reserve floor. */
package rubato.model.geometry;
