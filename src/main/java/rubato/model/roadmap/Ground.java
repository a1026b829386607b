package rubato.model.roadmap;

import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.hprtree.HPRtree;
import rubato.model.Grid;
import rubato.model.Lane;
import rubato.model.Point;
import rubato.model.Terrain;
import rubato.model.geometry.Segments;
import rubato.model.raster.Cell;

/**
 * What all versions of one roadmap share: the places and lanes as laid, and the floor under them.
 */
public final class Ground {
  /** The grid whose cells the places are. */
  public record Cells(Grid grid, Map<Cell, Integer> places) {}

  public final Network laid;
  public final @Nullable Cells cells;
  public final @Nullable Terrain terrain;

  /** Whether its author chose the lanes, so that robots cut no corners between them. */
  public final boolean isGraph;

  /** The graph before its long lanes were divided, if they were. */
  public final @Nullable Network undivided;

  public final Restrictions restrictions;

  private final boolean hasGroups;
  private double spacing = Double.NaN;
  private @Nullable HPRtree placeIndex;
  private @Nullable HPRtree laneIndex;

  public Ground(
      Network laid,
      @Nullable Cells cells,
      @Nullable Terrain terrain,
      boolean isGraph,
      @Nullable Network undivided) {
    this(laid, cells, terrain, isGraph, undivided, Restrictions.NONE);
  }

  public Ground(
      Network laid,
      @Nullable Cells cells,
      @Nullable Terrain terrain,
      boolean isGraph,
      @Nullable Network undivided,
      Restrictions restrictions) {
    this.restrictions = restrictions;
    this.laid = laid;
    this.cells = cells;
    this.terrain = terrain;
    this.isGraph = isGraph;
    this.undivided = undivided;
    this.hasGroups =
        !laid.laneGroups().isEmpty()
            || laid.places().stream().anyMatch(place -> !place.groups().isEmpty());
  }

  /** How many of the laid places were given, and not made by dividing lanes. They come first. */
  public int drawnPlaces() {
    return (undivided == null ? laid : undivided).places().size();
  }

  public boolean hasGroups() {
    return hasGroups;
  }

  public synchronized double spacing() {
    if (Double.isNaN(spacing)) {
      spacing = cells == null ? Spacing.least(this) : cells.grid.cellSize();
    }
    return spacing;
  }

  /** The laid places within so many metres of a point, in the order of their numbers. */
  public synchronized IntStream placesNear(Point point, double metres) {
    if (placeIndex == null) {
      placeIndex = index(laid.places().size(), place -> box(laid.position(place), 0));
    }
    return query(placeIndex, box(point, metres))
        .filter(place -> laid.position(place).distanceTo(point) <= metres);
  }

  /** The laid lanes within so many metres of a segment. */
  public synchronized Stream<Lane> lanesNear(Point from, Point to, double metres) {
    if (laneIndex == null) {
      laneIndex = index(laid.lanes().size(), lane -> box(laid.lanes().get(lane)));
    }
    Envelope around = box(from, metres);
    around.expandToInclude(box(to, metres));
    return query(laneIndex, around)
        .mapToObj(laid.lanes()::get)
        .filter(
            lane ->
                Segments.distance(from, to, laid.position(lane.from()), laid.position(lane.to()))
                    <= metres);
  }

  private static HPRtree index(int count, IntFunction<Envelope> boxes) {
    var tree = new HPRtree();
    IntStream.range(0, count).forEach(item -> tree.insert(boxes.apply(item), item));
    return tree;
  }

  private static IntStream query(HPRtree tree, Envelope box) {
    var found = IntStream.builder();
    tree.query(box, item -> found.add((Integer) item));
    return found.build().sorted();
  }

  private Envelope box(Lane lane) {
    Point from = laid.position(lane.from());
    Point to = laid.position(lane.to());
    return new Envelope(from.x(), to.x(), from.y(), to.y());
  }

  private static Envelope box(Point at, double metres) {
    return new Envelope(at.x() - metres, at.x() + metres, at.y() - metres, at.y() + metres);
  }
}
