// Scrubbing back through what the server has recorded.

/** @import { Scene } from "./scene.js" */
/** @import { Timeline } from "./timeline.js" */
import { call } from "./api.js";
import { reason } from "./dialogs.js";
import { Tape } from "./scene.js";
import { isoOf, secondsOf } from "./words.js";

export class Past {
  /** Why what is shown is not of the time that was asked for. */
  trouble = "";
  /** @type {Tape | null} */ #tape = null;
  /** The tape is the server's answer for all times from this one to its end. */
  #askedFor = Infinity;
  #retryAt = 0;

  /**
   * @param {Timeline} timeline
   * @param {() => void} onChange
   */
  constructor(timeline, onChange) {
    this.timeline = timeline;
    this.onChange = onChange;
  }

  /**
   * The scene at the timeline's time, or the last that was, while another is fetched.
   *
   * @returns {Scene | undefined}
   */
  scene() {
    const { time } = this.timeline;
    const tape = this.#tape;
    if (!tape || time < Math.min(tape.from, this.#askedFor) || time > tape.to) this.fetch(time);
    else this.trouble = time < tape.from - 1 ? "Nothing was recorded at this time. This is what came next" : "";
    return tape?.at(Math.min(tape.to, time));
  }

  /** @param {number} time */
  async fetch(time) {
    if (performance.now() < this.#retryAt) return;
    this.#retryAt = Infinity;
    try {
      const clip = await call("GET", `/history/recording?at=${isoOf(time + 0.001)}`);
      this.#tape = new Tape(clip.patches);
      this.#askedFor = time;
      this.timeline.from = secondsOf(clip.begins);
      this.trouble = "";
    } catch (failure) {
      this.trouble = reason(failure);
    }
    // The last half second is not recorded yet.
    this.#retryAt = this.trouble || time > (this.#tape?.to ?? 0) ? performance.now() + 500 : 0;
    this.onChange();
  }
}
