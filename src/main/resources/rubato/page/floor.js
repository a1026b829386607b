// The layer of the map that changes only when it is moved: walls, lanes, stations and the heat map.

/** @import { Pen } from "./pen.js" */
/** @import { Heat, SiteMap } from "./types.js" */
import { arrowHead, circle, colour, pathOf, rectangle } from "./pen.js";

export class Floor {
  /** @type {Heat | null} */ heat = null;
  showsLanes;
  /** @type {unknown[]} */ #drawnFor = [];

  /**
   * @param {Pen} pen
   * @param {SiteMap} map
   */
  constructor(pen, map) {
    this.pen = pen;
    this.map = map;
    this.ground = pathOf(map.floor.length ? map.floor : [rectangle(map.bounds[0], map.bounds[1])], true);
    this.walls = pathOf(map.walls, true);
    this.keepOut = pathOf(map.keep_out, true);
    this.lanes = pathOf([...map.lanes, ...map.one_way_lanes]);
    // A graph's lanes are all that there is to see of it.
    this.showsLanes = !map.walls.length || map.one_way_lanes.length > 0;
  }

  draw() {
    const { camera } = this.pen;
    const wanted = [
      ...camera.centre,
      camera.scale,
      camera.width,
      camera.height,
      devicePixelRatio,
      this.heat,
      this.showsLanes,
      colour("floor"),
    ];
    if (wanted.every((value, index) => value === this.#drawnFor[index])) return;
    this.#drawnFor = wanted;
    this.pen.clear();
    this.pen.fill(this.ground, "floor");
    this.pen.stroke(this.ground, "wall", 2);
    this.pen.fill(this.keepOut, "fault", 0.15);
    if (this.showsLanes) this.#drawLanes();
    this.pen.fill(this.walls, "wall");
    if (this.heat) this.#drawHeat(this.heat);
    this.#drawStations();
  }

  #drawLanes() {
    const size = Math.min(0.25, 6 / this.pen.camera.scale);
    const arrows = this.map.one_way_lanes.map(([a, b]) =>
      arrowHead([0.4 * a[0] + 0.6 * b[0], 0.4 * a[1] + 0.6 * b[1]], Math.atan2(b[1] - a[1], b[0] - a[0]), size),
    );
    this.pen.stroke(this.lanes, "lane", 1);
    this.pen.stroke(pathOf(arrows), "wall", 1.5);
  }

  /** @param {Heat} heat */
  #drawHeat({ cell, waiting }) {
    const most = waiting.reduce((top, one) => Math.max(top, one.seconds), 0);
    const radius = Math.max(0.75 * cell, 4 / this.pen.camera.scale);
    for (const { x, y, seconds } of waiting) {
      this.pen.fill(circle([x, y], radius), "heat", 0.08 + 0.8 * Math.sqrt(seconds / most));
    }
  }

  #drawStations() {
    const { scale } = this.pen.camera;
    const half = Math.max(0.42, 4 / scale);
    for (const { spots, charger, parking } of this.map.stations) {
      const pads = new Path2D();
      for (const [x, y] of spots) pads.roundRect(x - half, y - half, 2 * half, 2 * half, 0.3 * half);
      const tone = charger ? "charging" : parking ? "idle" : "staying";
      this.pen.fill(pads, tone, 0.14);
      this.pen.stroke(pads, tone, 1.5);
    }
    for (const { name, at } of this.map.stations) this.pen.label(name, at, half * scale + 10, "station");
  }
}
