// Plays the recording that is written into the page.

/** @import { Patch, SiteEvent, SiteMap } from "./types.js" */
import { byId, h, section } from "./dom.js";
import { openJobs } from "./jobs.js";
import { activityPanel, alertsPanel, isBad } from "./overview.js";
import { robotsPanel } from "./robots.js";
import { Tape } from "./scene.js";
import { Timeline } from "./timeline.js";
import { Viewer } from "./viewer.js";
import { secondsOf } from "./words.js";

/** @type {{summary: string, map: SiteMap, events: SiteEvent[], patches: Patch[]}} */
const recording = JSON.parse(byId("recording").textContent ?? "");

/** @param {number} seconds since the run began */
function clock(seconds) {
  const tenths = Math.round(10 * seconds);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
}

const tape = new Tape(recording.patches);
const viewer = new Viewer(recording.map, clock);
const timeline = new Timeline(clock, "Pause");

/** @param {SiteEvent} event */
function goTo(event) {
  timeline.seek(secondsOf(event.time));
  if (event.robot) viewer.pick(event.robot);
}

viewer.tabs = {
  Overview: () => [
    section(
      "This run",
      null,
      h(
        "ul.summary",
        {},
        recording.summary.split("; ").map((line) => h("li", {}, line)),
      ),
    ),
    viewer.scene.alerts.length > 0 && alertsPanel(viewer),
    activityPanel(viewer, recording.events, { most: 400, open: goTo }),
  ],
  Robots: () => robotsPanel(viewer),
  Jobs: () => openJobs(viewer),
};
viewer.onRender = () => timeline.render();
viewer.onFrame = (/** @type {number} */ millis) => {
  const due = timeline.advance(millis);
  viewer.scene = tape.at(timeline.time);
  if (due) viewer.render();
};
timeline.onChange = () => {
  viewer.scene = tape.at(timeline.time);
  viewer.render();
};
Object.assign(timeline, {
  from: 0,
  to: tape.to,
  playing: !matchMedia("(prefers-reduced-motion: reduce)").matches,
});
timeline.mark(recording.events.filter(isBad).map((event) => secondsOf(event.time)));
timeline.seek(0);
byId("notice").hidden = true;
