// The map and the panels beside it, for the live site and for a replay alike.

/** @import { Child } from "./dom.js" */
/** @import { Action, Alert, Job, Point, Robot, SiteMap } from "./types.js" */
import { Camera } from "./camera.js";
import { button, byId, h, show } from "./dom.js";
import { Floor } from "./floor.js";
import { circle, pathOf, Pen, rectangle } from "./pen.js";
import { pickedRobot } from "./robots.js";
import { Scene } from "./scene.js";
import { drawTraffic } from "./traffic.js";
import { distance, gapTo, some, toneOf, TONES } from "./words.js";

/** A tap this many pixels from a robot or a station means it. */
const REACH = 16;

/**
 * What a tap on the map does for a while, in place of picking a robot.
 *
 * @typedef {{hint: string, tap: (at: Point) => void, draws?: boolean, corner?: Point, marks?: () => Point[]}} Tool
 */

/**
 * The buttons that an operator has for each thing.
 *
 * @typedef {object} Orders
 * @property {(robot: Robot) => Child} forRobot
 * @property {(job: Job) => Child} forJob
 * @property {(job: string) => Child} forQueued
 * @property {(job: string, action: Action) => Child} forAction
 * @property {(alert: Alert) => Child} forAlert
 */

export class Viewer {
  scene = new Scene();
  picked = "";
  follows = false;
  /** The titles of the failures that this person has seen to. @type {Set<string>} */
  dismissed = new Set();
  tab = "Overview";
  /** @type {Record<string, () => Child>} */ tabs = {};
  /** @type {Orders | null} */ orders = null;
  /** @type {Tool | null} */ #tool = null;
  /** Is told before each frame, and may change the scene. @type {(millis: number) => void} */
  onFrame = () => {};
  /** @type {() => void} */ onRender = () => {};

  /**
   * @param {SiteMap} map
   * @param {(seconds: number) => string} clock puts a time into words
   */
  constructor(map, clock) {
    this.map = map;
    this.clock = clock;
    this.camera = new Camera(byId("map"), map.bounds);
    this.camera.onTap = (at) => (this.#tool ? this.#tool.tap(at) : this.pick(this.#robotAt(at)?.name ?? ""));
    this.camera.onPan = () => (this.follows = false);
    this.floor = new Floor(new Pen(byId("floor"), this.camera), map);
    this.pen = new Pen(byId("map"), this.camera);
    byId("name").textContent = map.name;
    addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || document.querySelector("dialog")) return;
      if (this.#tool) this.use(null);
      else this.pick("");
    });
    requestAnimationFrame((millis) => this.#frame(millis));
  }

  /** @param {number} millis */
  #frame(millis) {
    requestAnimationFrame((next) => this.#frame(next));
    this.onFrame(millis);
    const picked = this.scene.robots.get(this.picked);
    const pose = picked && this.scene.poseOf(picked);
    if (pose && this.follows) this.camera.lookAt(pose);
    this.floor.draw();
    this.pen.clear(this.floor.pen);
    drawTraffic(this.pen, this.scene, picked);
    this.#tool?.marks?.().forEach((at, index) => {
      this.pen.stroke(circle(at, 9 / this.camera.scale), "text", 2);
      this.pen.label(String(index + 1), at, 0, "text", { always: true });
    });
    const byKeys = document.activeElement === this.camera.surface;
    const from = this.camera.dragFrom ?? this.#tool?.corner;
    const to = byKeys ? this.camera.centre : this.camera.pointer;
    if (from) this.pen.stroke(pathOf([rectangle(from, to ?? from)], true), "fault", 3, { dashed: true });
    if (byKeys) {
      const [[x, y], arm] = [this.camera.centre, 10 / this.camera.scale];
      this.pen.stroke(
        pathOf([
          [
            [x - arm, y],
            [x + arm, y],
          ],
          [
            [x, y - arm],
            [x, y + arm],
          ],
        ]),
        "text",
        1.5,
      );
    }
  }

  /** @param {Point} at */
  #robotAt(at) {
    const gap = (/** @type {Robot} */ robot) => distance(this.scene.poseOf(robot) ?? [Infinity, 0], at) - robot.radius;
    return this.scene
      .fleet()
      .filter((robot) => gap(robot) < REACH / this.camera.scale)
      .sort((a, b) => gap(a) - gap(b))[0];
  }

  /**
   * The name of the station at a point, or else the point.
   *
   * @param {Point} at
   */
  placeAt(at) {
    const [near] = this.map.stations
      .filter((station) => gapTo(station, at) < Math.max(0.45, REACH / 2 / this.camera.scale))
      .sort((a, b) => gapTo(a, at) - gapTo(b, at));
    return near?.name ?? at.map((value) => Math.round(100 * value) / 100);
  }

  /** @param {string} name a robot's, or empty for none */
  pick(name) {
    this.picked = name;
    this.follows &&= name !== "";
    const robot = this.scene.robots.get(name);
    const pose = robot && this.scene.poseOf(robot);
    if (pose && !this.camera.sees(pose, -10)) this.camera.lookAt(pose);
    this.render();
    if (name) byId("scroll").scrollTo(0, 0);
  }

  /** @param {Tool | null} tool */
  use(tool) {
    if (tool && document.activeElement?.matches(":focus-visible")) this.camera.surface.focus();
    this.#tool = tool;
    this.camera.draws = tool?.draws ?? false;
    this.camera.surface.classList.toggle("aiming", tool !== null);
    this.render();
  }

  /** @param {string} tab */
  open(tab) {
    this.tab = tab;
    this.render();
    byId("scroll").scrollTo(0, 0);
  }

  alerts() {
    return this.scene.alerts.filter((alert) => !this.dismissed.has(alert.title));
  }

  /** Brings all but the map up to date. */
  render() {
    const [alerts, { jobs }] = [this.alerts(), this.scene];
    const picked = this.scene.robots.get(this.picked);
    document.title = `${alerts.length ? `(${alerts.length}) ` : ""}${this.map.name} · Rubato`;
    show(
      byId("counts"),
      h("span", {}, some(this.scene.fleet().length, "robot")),
      h("span", {}, some(jobs.size, "open job")),
    );
    show(
      byId("tabs"),
      Object.keys(this.tabs).map((tab) =>
        h(
          "button",
          { type: "button", "aria-current": tab === this.tab && "page", onclick: () => this.open(tab) },
          tab,
          tab === "Overview" && alerts.length > 0 && h("span.badge", {}, alerts.length),
        ),
      ),
    );
    show(byId("picked"), picked && pickedRobot(this, picked));
    show(byId("panel"), h("div", { "data-key": this.tab }, this.tabs[this.tab]()));
    show(byId("hint"), this.#tool && [h("span", {}, this.#tool.hint), button("Stop", () => this.use(null))]);
    this.#renderOverlays();
    this.onRender();
  }

  #renderOverlays() {
    const toggleLanes = () => {
      this.floor.showsLanes = !this.floor.showsLanes;
      this.render();
    };
    const fit = () => {
      this.follows = false;
      this.camera.fit();
    };
    show(
      byId("zoom"),
      button("+", () => this.camera.zoom(1.5), "", { "aria-label": "Zoom in" }),
      button("−", () => this.camera.zoom(1 / 1.5), "", { "aria-label": "Zoom out" }),
      button("Fit", fit),
      button("Lanes", toggleLanes, "", { "aria-pressed": String(this.floor.showsLanes) }),
    );
    const tones = this.scene.fleet().map(toneOf);
    show(
      byId("legend"),
      Object.entries(TONES)
        .map(([tone, label]) => ({ tone, label, count: tones.filter((one) => one === tone).length }))
        .filter(({ tone, count }) => count > 0 || !["fault", "off", "charging"].includes(tone))
        .map(({ tone, label, count }) =>
          h("span", { "data-key": tone }, h(`i.dot.${tone}`), `${label} `, h("b", {}, count)),
        ),
      this.floor.heat && h("span", {}, h("i.dot.heat"), "Where robots waited"),
    );
  }
}
