/** The cells of a map, and what is measured on them. */
package rubato.model.raster;
