// What the site looks like at one instant, as patches have built it up.

/** @import { Alert, Charger, Job, Patch, Point, Robot, Site, SiteEvent } from "./types.js" */

const EVENTS_KEPT = 500;

/** A robot that is further than this from its last pose was put there, in millimetres. */
const LEAP = 5000;

/** @typedef {(Point | null)[]} Poses in millimetres and milliradians, by the robots' numbers */

export class Scene {
  time = 0;
  /** @type {Site} */ site = { paused: false, closed_areas: [] };
  /** @type {Alert[]} */ alerts = [];
  /** @type {Charger[]} */ chargers = [];
  /** @type {Map<string, Robot>} */ robots = new Map();
  /** @type {Map<string, Point[]>} */ routes = new Map();
  /** @type {Map<string, Job>} */ jobs = new Map();
  /** @type {SiteEvent[]} */ events = [];
  /** @type {Poses} */ poses = [];
  /** Robots are drawn a share of the way from some poses to others. */
  glide = { from: this.poses, to: this.poses, share: 1 };

  /** @param {Patch} patch */
  apply(patch) {
    this.time = patch.t;
    /** @type {Record<string, Map<string, unknown>>} */
    const groups = { robot: this.robots, route: this.routes, job: this.jobs };
    for (const [key, value] of Object.entries(patch.set)) {
      const slash = key.indexOf("/");
      if (slash < 0) Object.assign(this, { [key]: value });
      else if (value === null) groups[key.slice(0, slash)].delete(key.slice(slash + 1));
      else groups[key.slice(0, slash)].set(key.slice(slash + 1), value);
    }
    if (patch.events.length) this.events = [...this.events, ...patch.events].slice(-EVENTS_KEPT);
  }

  /** The robots that have not been removed. */
  fleet() {
    return [...this.robots.values()].filter((robot) => robot.status !== "removed");
  }

  /**
   * In metres and radians; null if it has never been seen.
   *
   * @param {Robot} robot
   */
  poseOf(robot) {
    const to = this.glide.to[robot.number] ?? this.poses[robot.number];
    if (!to) return null;
    const from = this.glide.from[robot.number] ?? to;
    const share = Math.hypot(to[0] - from[0], to[1] - from[1]) > LEAP ? 1 : this.glide.share;
    const turn = (to[2] - from[2]) / 1000;
    return [
      (from[0] + share * (to[0] - from[0])) / 1000,
      (from[1] + share * (to[1] - from[1])) / 1000,
      from[2] / 1000 + share * Math.atan2(Math.sin(turn), Math.cos(turn)),
    ];
  }
}

/** Patches that can be played from any time. The first has the whole picture. */
export class Tape {
  #scene = new Scene();
  #next = 0;

  /** @param {Patch[]} patches */
  constructor(patches) {
    this.patches = patches;
    this.from = patches[0].t;
    this.to = patches[patches.length - 1].t;
  }

  /** @param {number} time */
  at(time) {
    if (this.#next > 1 && time < this.patches[this.#next - 1].t) {
      this.#scene = new Scene();
      this.#next = 0;
    }
    const scene = this.#scene;
    while (this.#next === 0 || this.patches[this.#next]?.t <= time) scene.apply(this.patches[this.#next++]);
    const [last, next] = [this.patches[this.#next - 1], this.patches[this.#next]];
    const to = /** @type {Poses | undefined} */ (next?.set.poses) ?? scene.poses;
    scene.glide = { from: scene.poses, to, share: next ? Math.max(0, (time - last.t) / (next.t - last.t)) : 1 };
    scene.time = time;
    return scene;
  }
}
