// Which part of the map is on the screen, and the pointers and keys that change that.

/** @import { Point } from "./types.js" */

/** A pointer that has moved by fewer pixels has tapped. */
const TAP = 6;

/** The pixels that controls take along the top of the map, and along its bottom. */
const CONTROLS = 46;
const ARROWS = /** @type {Record<string, Point>} */ ({
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
});

export class Camera {
  centre = [0, 0];
  /** Pixels for each metre. */
  scale = 1;
  width = 1;
  height = 1;
  /** Where the pointer is on the map, if it is. @type {Point | null} */
  pointer = null;
  /** Where a drag began that draws, and does not pan. @type {Point | null} */
  dragFrom = null;
  draws = false;
  /** @type {(at: Point) => void} */ onTap = () => {};
  /** @type {() => void} */ onPan = () => {};
  #fitted = true;
  /** @type {Map<number, Point>} */ #pointers = new Map();
  #travelled = 0;

  /**
   * @param {HTMLElement} surface
   * @param {Point[]} bounds
   */
  constructor(surface, bounds) {
    this.surface = surface;
    this.bounds = bounds;
    new ResizeObserver(() => this.#resize()).observe(surface);
    this.#resize();
    surface.onpointerdown = (event) => this.#down(event);
    surface.onpointermove = (event) => this.#move(event);
    surface.onpointerup = surface.onpointercancel = (event) => this.#up(event);
    surface.onpointerleave = () => (this.pointer = null);
    surface.onkeydown = (event) => this.#key(event);
    surface.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), [event.offsetX, event.offsetY]);
      },
      { passive: false },
    );
  }

  #resize() {
    this.width = Math.max(1, this.surface.clientWidth);
    this.height = Math.max(1, this.surface.clientHeight);
    if (this.#fitted) this.fit();
  }

  #wholeScale() {
    const [low, high] = this.bounds;
    return (
      0.94 *
      Math.min(
        this.width / (high[0] - low[0]),
        Math.max(this.height / 2, this.height - 2 * CONTROLS) / (high[1] - low[1]),
      )
    );
  }

  fit() {
    const [low, high] = this.bounds;
    this.centre = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
    this.scale = this.#wholeScale();
    this.#fitted = true;
  }

  /** @param {Point} at */
  lookAt(at) {
    this.centre = [at[0], at[1]];
    this.#fitted = false;
  }

  /**
   * @param {number} factor
   * @param {Point} [pixel] that stays where it is
   */
  zoom(factor, pixel = [this.width / 2, this.height / 2]) {
    const before = this.toMap(pixel);
    this.scale = Math.max(this.#wholeScale() / 2, Math.min(Math.max(400, this.#wholeScale()), this.scale * factor));
    const after = this.toMap(pixel);
    this.lookAt([this.centre[0] + before[0] - after[0], this.centre[1] + before[1] - after[1]]);
  }

  /** @param {Point} pixel */
  toMap([x, y]) {
    return [this.centre[0] + (x - this.width / 2) / this.scale, this.centre[1] - (y - this.height / 2) / this.scale];
  }

  /** @param {Point} at */
  toScreen([x, y]) {
    return [this.width / 2 + (x - this.centre[0]) * this.scale, this.height / 2 - (y - this.centre[1]) * this.scale];
  }

  /**
   * @param {Point} at
   * @param {number} margin in pixels
   */
  sees(at, margin) {
    const [x, y] = this.toScreen(at);
    return x > -margin && y > -margin && x < this.width + margin && y < this.height + margin;
  }

  /** @param {Point} pixels to the right and up */
  #pan([right, up]) {
    this.lookAt([this.centre[0] + right / this.scale, this.centre[1] + up / this.scale]);
    this.onPan();
  }

  /** @param {PointerEvent} event */
  #down(event) {
    // The map takes the focus only by keyboard, so that a click leaves the other keys as they were.
    event.preventDefault();
    if (event.button !== 0) return;
    this.surface.setPointerCapture(event.pointerId);
    this.#travelled = this.#pointers.size ? Infinity : 0;
    this.#pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    this.pointer = this.toMap([event.offsetX, event.offsetY]);
    this.dragFrom = this.draws && this.#pointers.size === 1 ? this.pointer : null;
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const now = [event.offsetX, event.offsetY];
    const before = this.#pointers.get(event.pointerId);
    if (before) {
      const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
      this.#pointers.set(event.pointerId, now);
      this.#travelled += Math.hypot(now[0] - before[0], now[1] - before[1]);
      if (other) {
        const apart = (/** @type {Point} */ one) => Math.max(1, Math.hypot(one[0] - other[0], one[1] - other[1]));
        this.zoom(apart(now) / apart(before), other);
      } else if (!this.dragFrom && this.#travelled > TAP) {
        this.#pan([before[0] - now[0], now[1] - before[1]]);
      }
    }
    this.pointer = this.toMap(now);
  }

  /** @param {PointerEvent} event */
  #up(event) {
    const from = this.dragFrom;
    this.dragFrom = null;
    if (!this.#pointers.delete(event.pointerId) || event.type === "pointercancel") return;
    const dragged = this.#travelled > TAP;
    if (from && dragged) this.onTap(from);
    if (from || !dragged) this.onTap(this.toMap([event.offsetX, event.offsetY]));
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const step = event.shiftKey ? 8 : 40;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) this.#pan(ARROWS[event.key].map((sign) => sign * step));
    else if (event.key === "+" || event.key === "=") this.zoom(1.4);
    else if (event.key === "-") this.zoom(1 / 1.4);
    else if (event.key === "0") this.fit();
    else if (event.key === "Enter") this.onTap(this.centre);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
