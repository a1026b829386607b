// What needs a person, and what has happened lately.

/** @import { Child } from "./dom.js" */
/** @import { SiteEvent } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { button, empty, h, section } from "./dom.js";
import { secondsOf, sentence } from "./words.js";

const MOST_ALERTS = 30;

/** These happen all the time, and are listed only if a person asked for them or wants to see all. */
const ROUTINE = new Set([
  "plan",
  "job_going",
  "job_staying",
  "job_queued",
  "goal_given",
  "goal_replaced",
  "action_asked",
  "action_done",
  "robot_loaded",
  "robot_unloaded",
]);
const BAD = new Set([
  "fault",
  "job_failed",
  "goal_refused",
  "saving_failed",
  "action_failed",
  "charging_failed",
  "job_late",
]);
const NOBODY = new Set(["site", "fleet file", "demo", "simulation"]);

let showsAll = false;

/** @param {SiteEvent} event */
export function isBad(event) {
  return BAD.has(event.kind);
}

/** @param {Viewer} viewer */
export function alertsPanel(viewer) {
  const alerts = viewer.alerts();
  const dismiss = (/** @type {string} */ title) => {
    viewer.dismissed.add(title);
    viewer.render();
  };
  return section(
    "Needs a person",
    null,
    alerts
      .slice(0, MOST_ALERTS)
      .map((alert) =>
        h(
          `div.alert.${alert.level}`,
          { "data-key": alert.title },
          h("b", {}, alert.title),
          alert.detail && h("p.small", {}, sentence(alert.detail)),
          h("p", {}, sentence(alert.advice)),
          h(
            "div.buttons",
            {},
            viewer.orders?.forAlert(alert),
            alert.robot && button("Show", () => viewer.pick(alert.robot ?? "")),
            alert.kind === "job_failed" && button("Dismiss", () => dismiss(alert.title)),
          ),
        ),
      ),
    alerts.length > MOST_ALERTS && empty(`${alerts.length - MOST_ALERTS} more.`),
    !alerts.length && h("p.well", {}, "Nothing needs a person."),
  );
}

/**
 * @param {Viewer} viewer
 * @param {SiteEvent[]} events in the order in which they are listed
 * @param {{most: number, open: (event: SiteEvent) => void}} how
 */
export function activityPanel(viewer, events, { most, open }) {
  const listed = events
    .filter((event) => showsAll || !ROUTINE.has(event.kind) || !NOBODY.has(event.cause))
    .slice(0, most);
  const toggle = () => {
    showsAll = !showsAll;
    viewer.render();
  };
  return section(
    "Activity",
    button("Every step", toggle, ".slim", { "aria-pressed": String(showsAll) }),
    h(
      "div.events",
      {},
      listed.map((event) =>
        h(
          `button.event${isBad(event) ? ".bad" : ""}${secondsOf(event.time) > viewer.scene.time + 0.05 ? ".later" : ""}`,
          { type: "button", "data-key": `${event.id} ${event.time}`, onclick: () => open(event) },
          h("time", {}, viewer.clock(secondsOf(event.time))),
          h("span", {}, event.text, !NOBODY.has(event.cause) && h("span.small", {}, ` by ${event.cause}`)),
        ),
      ),
    ),
    !listed.length && empty("Nothing of note has happened yet."),
  );
}
