package rubato.model.raster;

/** A grid cell, with row 0 on top. */
public record Cell(int column, int row) {}
