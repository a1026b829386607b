// The list of robots, and the card of the one that is picked.

/** @import { Child } from "./dom.js" */
/** @import { Robot } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { button, empty, h, section, valueOf } from "./dom.js";
import { distance, duration, percent, placeName, secondsOf, sentence, statusOf, toneOf } from "./words.js";

const MOST_LISTED = 100;
let sought = "";

/** @param {Robot} robot */
function chip(robot) {
  return h(`span.chip.${toneOf(robot)}`, {}, statusOf(robot));
}

/** @param {Robot} robot */
function chargeOf({ battery }) {
  if (!battery) return "";
  return battery.source === "unknown"
    ? "Unknown"
    : (battery.source === "estimated" ? "about " : "") + percent(battery.charge);
}

/**
 * What a robot is after, in a few words.
 *
 * @param {Viewer} viewer
 * @param {Robot} robot
 */
function purpose(viewer, robot) {
  const { stations } = viewer.map;
  const job = viewer.scene.jobs.get(robot.job ?? "");
  if (job) return `${job.stage === "staying" ? "At" : "To"} ${placeName(job.stops[job.stop].at, stations)}`;
  const { battery } = robot;
  if (battery?.state === "going") return `To the charger ${battery.charger}`;
  if (battery?.state === "at_charger") return `At the charger ${battery.charger}`;
  if (robot.status === "idle" && robot.detail) return sentence(robot.detail);
  if (robot.goal) return `To ${placeName(robot.goal, stations)}`;
  const parks = robot.parking && robot.destination && distance(robot.parking, robot.destination) < 0.05;
  const moves = robot.status === "driving" || robot.status === "waiting";
  if (parks && moves) return "To its parking spot";
  if (robot.arrived_at && !(parks && robot.off_goal)) {
    const time = viewer.clock(secondsOf(robot.arrived_at));
    return robot.off_goal ? `Moved off the goal that it reached at ${time}` : `Arrived at ${time}`;
  }
  if (moves) return "Making way";
  return parks && robot.status === "idle" ? "Parked" : "No work";
}

/**
 * @param {Viewer} viewer
 * @param {Child} extra
 */
export function robotsPanel(viewer, extra = null) {
  const all = [...viewer.scene.robots.values()];
  const found = all.filter((robot) =>
    `${robot.name} ${robot.kind ?? ""} ${statusOf(robot)}`.toLowerCase().includes(sought.toLowerCase()),
  );
  const search = (/** @type {Event} */ event) => {
    sought = valueOf(event);
    viewer.render();
  };
  const robots = section(
    "Robots",
    extra,
    h("input.search", {
      type: "search",
      placeholder: "Find by name, kind or status",
      "aria-label": "Find a robot",
      value: sought,
      oninput: search,
    }),
    h(
      "div.list",
      {},
      found.slice(0, MOST_LISTED).map((robot) =>
        h(
          "button.row",
          {
            type: "button",
            "data-key": robot.name,
            "aria-pressed": String(robot.name === viewer.picked),
            onclick: () => viewer.pick(robot.name),
          },
          h(
            "span.line",
            {},
            h("b.name", { title: robot.name }, robot.name),
            robot.battery && h("span.small", {}, chargeOf(robot)),
            chip(robot),
          ),
          h("span.small", {}, robot.waits_for ? sentence(robot.waits_for.text) : purpose(viewer, robot)),
        ),
      ),
    ),
    !found.length && empty(`No robot's name, kind or status has "${sought}" in it.`),
    found.length > MOST_LISTED &&
      empty(`${found.length - MOST_LISTED} more. Search to find one, or pick it on the map.`),
  );
  return [robots, chargersPanel(viewer)];
}

/** @param {Viewer} viewer */
function chargersPanel(viewer) {
  const { chargers } = viewer.scene;
  return (
    chargers.length > 0 &&
    section(
      "Chargers",
      null,
      h(
        "div.list",
        {},
        chargers
          .slice(0, MOST_LISTED)
          .map(({ name, robot, faulty }) =>
            h(
              "div.row",
              { "data-key": name },
              h(
                "div.line",
                {},
                h("b.name", { title: name }, name),
                robot && button(robot, () => viewer.pick(robot), ".link"),
                h(
                  `span.chip.${faulty ? "fault" : robot ? "charging" : "idle"}`,
                  {},
                  faulty ? "Does not charge" : robot ? "Taken" : "Free",
                ),
              ),
            ),
          ),
      ),
    )
  );
}

/**
 * @param {Viewer} viewer
 * @param {Robot} robot
 */
export function pickedRobot(viewer, robot) {
  const job = viewer.scene.jobs.get(robot.job ?? "");
  const other = robot.waits_for?.robot;
  const follow = () => {
    viewer.follows = !viewer.follows;
    viewer.render();
  };
  /** @type {[string, Child][]} */
  const facts = [
    ["Kind", robot.kind],
    ["Battery", robot.battery && `${chargeOf(robot)}, with a reserve of ${percent(robot.battery.reserve)}`],
    ["Load", robot.loaded && (robot.load ?? "It is loaded")],
    ["Job", job && `${job.id}, stop ${job.stop + 1} of ${job.stops.length}`],
    ["Now", robot.status !== "staying" && !(robot.status === "idle" && robot.detail) && purpose(viewer, robot)],
    ["Arrives", robot.arrives_at && `in ${duration(secondsOf(robot.arrives_at) - viewer.scene.time)}`],
    [
      robot.waits_for ? "Waits" : robot.status === "staying" ? "Stays" : "Note",
      robot.detail && [
        sentence(robot.detail),
        " ",
        other && button(`Show ${other}`, () => viewer.pick(other), ".link"),
      ],
    ],
    ["Last goal", !job && robot.last_goal?.end === "refused" && `Refused: ${robot.last_goal.reason}`],
  ];
  return h(
    "section.card",
    { "data-key": robot.name, "aria-label": "Picked robot" },
    h(
      "div.line",
      {},
      h("h2.name", { title: robot.name }, robot.name),
      chip(robot),
      button("×", () => viewer.pick(""), ".quiet", { "aria-label": "Close" }),
    ),
    h(
      "dl",
      {},
      facts
        .filter(([, value]) => value)
        .map(([name, value]) => h("div", { "data-key": name }, h("dt", {}, name), h("dd", {}, value))),
    ),
    h(
      "div.buttons",
      {},
      button("Follow", follow, "", { "aria-pressed": String(viewer.follows) }),
      viewer.orders?.forRobot(robot),
    ),
  );
}
