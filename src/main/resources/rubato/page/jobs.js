// Lists of jobs.

/** @import { Child } from "./dom.js" */
/** @import { Job } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { button, empty, h, section } from "./dom.js";
import { duration, placeName, secondsOf, sentence } from "./words.js";

const MOST_LISTED = 100;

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
  return h(
    "div.row",
    { "data-key": job.id + (job.ended_at ?? "") },
    h("div.line", {}, h("b.name", { title: job.id }, job.id), h(`span.chip.${tone}`, {}, label)),
    h(
      "div.stops",
      {},
      job.stops.map((stop, index) => [
        index > 0 && " → ",
        h(index === job.stop && !job.ended_at ? "b" : "span", {}, placeName(stop.at, viewer.map.stations)),
      ]),
    ),
    h(
      "div.line",
      {},
      h("span.small", {}, robot && button(robot, () => viewer.pick(robot), ".link"), robot && time && " · ", time),
      !job.ended_at && viewer.orders?.forJob(job),
    ),
    job.detail && h("div.small", { "data-key": "detail" }, sentence(job.detail)),
  );
}

/**
 * @param {Viewer} viewer
 * @param {Child} extra
 */
export function openJobs(viewer, extra = null) {
  const jobs = [...viewer.scene.jobs.values()].sort(
    (a, b) => Number(a.stage === "queued") - Number(b.stage === "queued"),
  );
  return section(
    "Open jobs",
    extra,
    h(
      "div.list",
      {},
      jobs.slice(0, MOST_LISTED).map((job) => jobRow(viewer, job)),
    ),
    !jobs.length && empty("No job is open just now."),
    jobs.length > MOST_LISTED && empty(`${jobs.length - MOST_LISTED} more wait behind these.`),
  );
}
