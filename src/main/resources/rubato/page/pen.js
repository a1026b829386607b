// Draws on a canvas, in the map's metres or in pixels, with the style sheet's colours.

/** @import { Camera } from "./camera.js" */
/** @import { Point } from "./types.js" */

/** @type {Map<string, string>} */
const colours = new Map();
matchMedia("(prefers-color-scheme: dark)").onchange = () => colours.clear();

/** @param {string} name */
export function colour(name) {
  const value = colours.get(name) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  colours.set(name, value);
  return value;
}

/**
 * @param {Point[][]} shapes
 * @param {boolean} [closed]
 */
export function pathOf(shapes, closed = false) {
  const path = new Path2D();
  for (const [first, ...rest] of shapes) {
    path.moveTo(first[0], first[1]);
    for (const [x, y] of closed ? [...rest, first] : rest) path.lineTo(x, y);
  }
  return path;
}

export class Pen {
  /** The boxes that labels have taken. @type {number[][]} */
  #taken = [];

  /**
   * @param {HTMLElement} canvas
   * @param {Camera} camera
   */
  constructor(canvas, camera) {
    this.canvas = /** @type {HTMLCanvasElement} */ (canvas);
    this.ink = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.camera = camera;
  }

  /** @param {Pen} [under] that of the layer below, whose labels are to stay legible */
  clear(under) {
    const [width, height] = [this.camera.width, this.camera.height].map((side) => Math.round(side * devicePixelRatio));
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    this.ink.resetTransform();
    this.ink.clearRect(0, 0, width, height);
    Object.assign(this.ink, { lineJoin: "round", lineCap: "round", textAlign: "center", textBaseline: "middle" });
    this.ink.font = "600 12px system-ui, sans-serif";
    this.#taken = under ? [...under.#taken] : [];
  }

  #inMetres() {
    const scale = this.camera.scale * devicePixelRatio;
    const [x, y] = this.camera.toScreen([0, 0]);
    this.ink.setTransform(scale, 0, 0, -scale, x * devicePixelRatio, y * devicePixelRatio);
  }

  /**
   * @param {Path2D} path in metres
   * @param {string} tone
   * @param {number} [opacity]
   */
  fill(path, tone, opacity = 1) {
    this.#inMetres();
    Object.assign(this.ink, { fillStyle: colour(tone), globalAlpha: opacity }).fill(path);
  }

  /**
   * @param {Path2D} path in metres
   * @param {string} tone
   * @param {number} pixels
   * @param {{opacity?: number, dashed?: boolean}} [how]
   */
  stroke(path, tone, pixels, { opacity = 1, dashed = false } = {}) {
    const pixel = 1 / this.camera.scale;
    this.#inMetres();
    this.ink.setLineDash(dashed ? [5 * pixel, 6 * pixel] : []);
    Object.assign(this.ink, { strokeStyle: colour(tone), globalAlpha: opacity, lineWidth: pixels * pixel }).stroke(
      path,
    );
    this.ink.setLineDash([]);
  }

  /**
   * Writes beside a point, or on its other side if another label is there, or else not at all.
   *
   * @param {string} text
   * @param {Point} at
   * @param {number} below in pixels
   * @param {string} tone
   * @param {{always?: boolean}} [how] whether it may rather cover another than be left out
   */
  label(text, at, below, tone, { always = false } = {}) {
    if (!this.camera.sees(at, 100)) return;
    const shown = text.length > 24 ? [...text].slice(0, 23).join("") + "…" : text;
    const half = this.ink.measureText(shown).width / 2 + 2;
    const [middle, level] = this.camera.toScreen(at);
    const x = this.camera.sees(at, 0) ? Math.max(half, Math.min(this.camera.width - half, middle)) : middle;
    const isFree = (/** @type {number} */ one) =>
      this.#taken.every(([u, v, other]) => Math.abs(u - x) >= half + other || Math.abs(v - one) >= 13);
    const y = [level + below, level - below].find(isFree) ?? (always ? level + below : undefined);
    if (y === undefined) return;
    this.#taken.push([x, y, half]);
    this.ink.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    Object.assign(this.ink, { strokeStyle: colour("floor"), fillStyle: colour(tone), lineWidth: 3, globalAlpha: 1 });
    this.ink.strokeText(shown, x, y);
    this.ink.fillText(shown, x, y);
  }
}

/**
 * @param {Point} at
 * @param {number} radius
 * @param {Path2D} [path] to add it to
 */
export function circle([x, y], radius, path = new Path2D()) {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

/**
 * Two strokes that meet at a tip.
 *
 * @param {Point} tip
 * @param {number} bearing
 * @param {number} size
 */
export function arrowHead([x, y], bearing, size) {
  const wing = (/** @type {number} */ side) => [
    x - size * Math.cos(bearing + side),
    y - size * Math.sin(bearing + side),
  ];
  return [wing(-0.7), [x, y], wing(0.7)];
}

/**
 * @param {Point} a
 * @param {Point} b the opposite corner
 */
export function rectangle(a, b) {
  return [a, [b[0], a[1]], b, [a[0], b[1]]];
}
