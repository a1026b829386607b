/** Occupancy maps, grids and masks, and the roadmap that a fleet file makes of its map. */
package rubato.format.map;
