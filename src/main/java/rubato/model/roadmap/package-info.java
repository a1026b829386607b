/** What a roadmap is made of, and how a grid of places is laid. */
package rubato.model.roadmap;
