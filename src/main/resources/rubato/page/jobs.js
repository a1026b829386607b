// Lists of jobs.

/** @import { Child } from "./dom.js" */
/** @import { Job } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { button, empty, h, section, valueOf } from "./dom.js";
import { duration, placeName, secondsOf, sentence } from "./words.js";

const MOST_LISTED = 100;
let sought = "";

const STAGES = /** @type {Record<string, [string, string]>} */ ({
  queued: ["Queued", "idle"],
  going: ["Under way", "driving"],
  staying: ["At a stop", "staying"],
  done: ["Done", "staying"],
  cancelled: ["Cancelled", "idle"],
  failed: ["Failed", "fault"],
});

/**
 * @param {Viewer} viewer
 * @param {Job} job
 */
export function jobRow(viewer, job) {
  const [label, tone] = STAGES[job.stage];
  const { robot } = job;
  const time = job.ended_at
    ? `${viewer.clock(secondsOf(job.ended_at))}, after ${duration(job.lead_seconds ?? 0)}`
    : job.forecast && `done in ${duration(secondsOf(job.forecast) - viewer.scene.time)}`;
  const terms = [
    job.priority && `priority ${job.priority}`,
    job.kind?.length && `for ${job.kind.join(" or ")}`,
    job.not_before && job.stage === "queued" && `from ${viewer.clock(secondsOf(job.not_before))}`,
    job.due && `due ${viewer.clock(secondsOf(job.due))}`,
  ].filter(Boolean);
  return h(
    "div.row",
    { "data-key": job.id + (job.ended_at ?? "") },
    h(
      "div.line",
      {},
      h("b.name", { title: job.id }, job.id),
      job.late && h("span.chip.waiting", { "data-key": "late" }, "Late"),
      h(`span.chip.${tone}`, {}, label),
    ),
    h(
      "div.stops",
      {},
      job.stops.map((stop, index) => [
        index > 0 && " → ",
        h(
          index === job.stop && !job.ended_at ? "b" : "span",
          {},
          placeName(stop.at, viewer.map.stations),
          stop.action && ` (${stop.action})`,
        ),
      ]),
    ),
    terms.length > 0 && h("div.small", { "data-key": "terms" }, terms.join(" · ")),
    h(
      "div.line",
      {},
      h("span.small", {}, robot && button(robot, () => viewer.pick(robot), ".link"), robot && time && " · ", time),
      !job.ended_at && viewer.orders?.forJob(job),
    ),
    job.detail && h("div.small", { "data-key": "detail" }, sentence(job.detail)),
    !job.ended_at && job.action && h("div.buttons", {}, viewer.orders?.forAction(job.id, job.action)),
  );
}

/**
 * @param {Viewer} viewer
 * @param {Child} extra
 */
export function openJobs(viewer, extra = null) {
  const shown = [...viewer.scene.jobs.values()];
  const count = viewer.scene.site.open_jobs ?? shown.length;
  const searches = count > MOST_LISTED || sought !== "";
  const jobs = shown
    .filter((job) => job.id.toLowerCase().includes(sought.toLowerCase()))
    .sort((a, b) => Number(a.stage === "queued") - Number(b.stage === "queued") || b.priority - a.priority);
  const search = (/** @type {Event} */ event) => {
    sought = valueOf(event).trim();
    viewer.render();
  };
  const unlisted = (sought ? jobs.length : count) - MOST_LISTED;
  return section(
    "Open jobs",
    extra,
    searches &&
      h("input.search", {
        type: "search",
        placeholder: "Find by name",
        "aria-label": "Find a job",
        value: sought,
        oninput: search,
      }),
    h(
      "div.list",
      {},
      jobs.slice(0, MOST_LISTED).map((job) => jobRow(viewer, job)),
    ),
    !count && empty("No job is open just now."),
    sought &&
      count > shown.length &&
      !viewer.scene.jobs.has(sought) &&
      h(
        "div",
        { "data-key": "further" },
        empty("Only the front of the queue is searched. For a job further back, give its whole name."),
        viewer.orders?.forQueued(sought),
      ),
    unlisted > 0 && empty(`${unlisted} more wait behind these.`),
  );
}
