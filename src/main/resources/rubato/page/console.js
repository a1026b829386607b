// The live page: the viewer, with the present or the past in it, and an operator's controls.

/** @import { Job, Patch, SiteMap, Token } from "./types.js" */
import { Fetched } from "./api.js";
import { button, byId, empty, h, section, show } from "./dom.js";
import { History } from "./history.js";
import { jobRow, openJobs } from "./jobs.js";
import { JobForm } from "./newjob.js";
import { Operator, pause, resume } from "./orders.js";
import { activityPanel, alertsPanel } from "./overview.js";
import { Past } from "./past.js";
import { robotsPanel } from "./robots.js";
import { Scene } from "./scene.js";
import { SitePanel } from "./site.js";
import { Timeline } from "./timeline.js";
import { Viewer } from "./viewer.js";
import { sentence, timeOfDay } from "./words.js";

/** @typedef {{you: Token, simulated: boolean, keeps_state: boolean}} About */

/** Robots glide to each new pose in at most so many milliseconds. */
const GLIDE = 250;

export class Console {
  #present = new Scene();
  #connected = false;
  #looksBack = false;
  #heard = { at: 0, apart: GLIDE };

  /**
   * @param {SiteMap} map
   * @param {About} about
   */
  constructor(map, about) {
    const viewer = (this.viewer = new Viewer(map, timeOfDay));
    this.operator = about.you.role === "operator" ? new Operator(viewer, about.simulated) : null;
    this.about = about;
    this.timeline = new Timeline(timeOfDay, "Freeze");
    // Space must always press Pause fleet.
    this.timeline.others += ", button";
    this.past = new Past(this.timeline, () => this.#render());
    this.form = new JobForm(viewer);
    this.history = new History(viewer, () => this.#present.time);
    /** @type {Fetched<{jobs: Job[]}>} */
    this.ended = new Fetched(3000, () => viewer.render());
    const site = new SitePanel(viewer, about);
    viewer.tabs = {
      Overview: () => [
        alertsPanel(viewer),
        activityPanel(viewer, [...viewer.scene.events].reverse(), {
          most: 40,
          open: (event) => viewer.pick(event.robot ?? ""),
        }),
      ],
      Robots: () =>
        robotsPanel(viewer, viewer.orders && button("Add a robot", () => this.operator?.addRobot(), ".slim")),
      Jobs: () => [!this.#looksBack && this.form.render(), openJobs(viewer), !this.#looksBack && this.#endedJobs()],
      History: () => this.history.render(),
      Site: () => site.render(),
    };
    viewer.onFrame = (millis) => this.#frame(millis);
    viewer.onRender = () => this.#renderFrame();
    this.timeline.onChange = () => this.#lookBack(this.timeline.time < this.timeline.to || !this.timeline.playing);
    byId("play").onclick = () => (this.#looksBack ? this.timeline.toggle() : this.#lookBack(true));
    Object.assign(byId("now"), { hidden: false, onclick: () => this.#lookBack(false) });
  }

  /** @param {Patch} patch */
  take(patch) {
    if (!this.#connected) {
      this.#present = new Scene();
      this.#connected = true;
      this.timeline.from = patch.t;
      this.past.fetch(patch.t);
    }
    const from = this.#present.poses;
    this.#present.apply(patch);
    this.#present.glide = { from, to: this.#present.poses, share: 0 };
    this.#heard = { at: performance.now(), apart: Math.min(GLIDE, performance.now() - this.#heard.at) };
    this.timeline.to = patch.t;
    this.#render();
  }

  lose() {
    this.#connected = false;
    this.viewer.use(null);
    this.#render();
  }

  /** @param {boolean} back */
  #lookBack(back) {
    if (back !== this.#looksBack) this.viewer.use(null);
    this.#looksBack = back;
    this.timeline.playing &&= back;
    this.#render();
  }

  /** @param {number} millis */
  #frame(millis) {
    const played = this.timeline.playing;
    const due = this.timeline.advance(millis);
    if (played && this.timeline.time >= this.timeline.to - 1) this.#lookBack(false);
    else if (due) this.#render();
    else if (this.#looksBack) this.viewer.scene = this.past.scene() ?? this.#present;
    this.#present.glide.share = Math.min(1, (performance.now() - this.#heard.at) / Math.max(1, this.#heard.apart));
  }

  #render() {
    if (!this.#looksBack) this.timeline.time = this.timeline.to;
    this.timeline.takesKeys = this.#looksBack;
    this.viewer.scene = (this.#looksBack && this.past.scene()) || this.#present;
    // What is on the screen must be true of the floor when an order is given.
    this.viewer.orders = this.#connected && !this.#looksBack ? this.operator : null;
    this.viewer.render();
  }

  #endedJobs() {
    const jobs = this.ended.of("/jobs?by=ended&limit=20")?.jobs;
    return section(
      "Ended lately",
      null,
      h(
        "div.list",
        {},
        jobs?.map((job) => jobRow(this.viewer, job)),
      ),
      !jobs?.length && empty(sentence(this.ended.trouble) || (jobs ? "No job has ended yet." : "Asking…")),
    );
  }

  /** All that is round the viewer. */
  #renderFrame() {
    const { paused } = this.#present.site;
    const { orders, floor, tab } = this.viewer;
    floor.heat = tab === "History" ? this.history.figures.value : null;
    document.body.classList.toggle("lost", !this.#connected);
    show(
      byId("top"),
      this.about.simulated && h("span.chip.idle.wide", {}, "Simulated"),
      h(
        `span.chip.${this.#connected ? "staying" : "fault"}`,
        { "data-key": "connection" },
        this.#connected ? "Connected" : "No connection",
      ),
      this.operator &&
        (paused && this.#connected
          ? button("Resume fleet", resume, ".primary")
          : button("Pause fleet", pause, ".warn")),
    );
    show(
      byId("tools"),
      orders && [
        button("New job", () => this.form.open(), ".primary"),
        button("Close an area", () => this.operator?.drawArea()),
      ],
    );
    show(byId("banner"), this.#banner());
    byId("now").setAttribute("aria-pressed", String(!this.#looksBack));
    byId("speed").hidden = !this.#looksBack;
    this.timeline.render(!this.#looksBack || this.timeline.playing);
  }

  #banner() {
    if (!this.#connected) {
      return h(
        "p.bad",
        {},
        `The connection to Rubato is lost, and robots may still be driving. This is how it was at ${timeOfDay(this.#present.time)}. Trying again…`,
      );
    }
    if (this.#looksBack) {
      return h(
        "p.past",
        {},
        sentence(this.past.trouble || "You are looking at the past"),
        button("Back to live", () => this.#lookBack(false), ".slim"),
      );
    }
    return this.#present.site.paused && h("p.warn", {}, "The fleet is paused. No robot drives until it is resumed.");
  }
}
