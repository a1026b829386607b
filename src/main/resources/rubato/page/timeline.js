// The bar that plays and scrubs.

import { byId, h, show } from "./dom.js";

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64];

/** The panels follow a time that runs no more often than this, in milliseconds. */
const RENDER_PERIOD = 150;

export class Timeline {
  from = 0;
  to = 0;
  time = 0;
  playing = false;
  /** Whether Space and the arrow keys are its own. */
  takesKeys = true;
  /** What keeps its own keys. */
  others = "dialog, input:not([type=range]), select:not(#speed)";
  /** @type {() => void} */ onChange = () => {};
  #scrub = /** @type {HTMLInputElement} */ (byId("scrub"));
  #speed = /** @type {HTMLSelectElement} */ (byId("speed"));
  #millis = 0;
  #renderedAt = 0;

  /**
   * @param {(seconds: number) => string} clock
   * @param {string} stop what stopping the picture is called
   */
  constructor(clock, stop) {
    this.stop = stop;
    this.clock = clock;
    byId("timeline").hidden = false;
    show(
      this.#speed,
      SPEEDS.map((speed) => h("option", { value: speed, selected: speed === 1 }, `${speed}×`)),
    );
    byId("play").onclick = () => this.toggle();
    this.#scrub.oninput = () => this.seek(this.#scrub.valueAsNumber);
    addEventListener("keydown", (event) => this.#key(event));
    // A button that has the focus is pressed when Space comes up.
    addEventListener("keyup", (event) => event.key === " " && this.#isFor(event) && event.preventDefault());
  }

  /** @param {number} time */
  seek(time) {
    this.time = Math.max(this.from, Math.min(this.to, time));
    this.onChange();
  }

  toggle() {
    this.playing = !this.playing;
    this.seek(this.playing && this.time >= this.to ? this.from : this.time);
  }

  /**
   * Lets the time run on. Returns whether the panels are due.
   *
   * @param {number} millis
   */
  advance(millis) {
    const seconds = Math.min(0.25, (millis - this.#millis) / 1000);
    this.#millis = millis;
    if (!this.playing) return false;
    this.time = Math.min(this.to, this.time + seconds * Number(this.#speed.value));
    this.playing = this.time < this.to;
    const due = !this.playing || millis - this.#renderedAt >= RENDER_PERIOD;
    if (due) this.#renderedAt = millis;
    return due;
  }

  /** @param {boolean} [running] whether what is shown moves on */
  render(running = this.playing) {
    show(byId("play"), running ? this.stop : "Play");
    show(byId("clock"), this.clock(this.time));
    Object.assign(this.#scrub, { min: this.from, max: this.to, value: this.time });
    this.#scrub.setAttribute("aria-valuetext", this.clock(this.time));
  }

  /** @param {number[]} times of faults */
  mark(times) {
    const percents = new Set(times.map((time) => ((100 * (time - this.from)) / (this.to - this.from)).toFixed(1)));
    show(
      byId("marks"),
      [...percents].map((left) => h("i", { style: { left: `${left}%` } })),
    );
  }

  /** @param {KeyboardEvent} event */
  #isFor(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    const typed = target.closest(this.others);
    return (this.takesKeys || target === this.#scrub) && !typed && !event.ctrlKey && !event.metaKey && !event.altKey;
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (!this.#isFor(event)) return;
    const step = event.shiftKey ? 10 : 1;
    const faster = { "+": 1, "=": 1, "-": -1 }[event.key];
    const time = { ArrowLeft: this.time - step, ArrowRight: this.time + step, Home: this.from, End: this.to }[
      event.key
    ];
    if (event.key === " ") this.toggle();
    else if (faster)
      this.#speed.selectedIndex = Math.max(0, Math.min(SPEEDS.length - 1, this.#speed.selectedIndex + faster));
    else if (time !== undefined) this.seek(time);
    else return;
    event.preventDefault();
  }
}
