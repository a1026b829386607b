// How the page puts statuses, places and times.

/** @import { Point, Robot, Station, Stop } from "./types.js" */

/** By status: its label, and the tone that it is drawn in. */
const STATUSES = /** @type {Record<string, [string, string]>} */ ({
  driving: ["Driving", "driving"],
  joining: ["Joining", "driving"],
  staying: ["At a stop", "staying"],
  charging: ["Charging", "charging"],
  waiting: ["Waiting", "waiting"],
  planning: ["Planning", "waiting"],
  halted: ["Halted", "waiting"],
  paused: ["Paused", "idle"],
  idle: ["Idle", "idle"],
  out_of_service: ["Out of service", "off"],
  removed: ["Removed", "off"],
  no_pose: ["Not heard from", "fault"],
  silent: ["Silent", "fault"],
  stalled: ["Stalled", "fault"],
  off_roadmap: ["Off its lanes", "fault"],
});

export const TONES = /** @type {Record<string, string>} */ ({
  driving: "Driving",
  staying: "At a stop",
  charging: "Charging",
  waiting: "Waiting",
  idle: "Idle",
  fault: "Fault",
  off: "Out of service",
});

/** @param {Robot} robot */
export function statusOf(robot) {
  return STATUSES[robot.status][0];
}

/** @param {Robot} robot */
export function toneOf(robot) {
  return STATUSES[robot.status][1];
}

/**
 * Ends some words with a stop. They begin as they are, since the first may be a name.
 *
 * @param {string} words
 */
export function sentence(words) {
  const text = words.replace(/^(?:body|robot):\d+: /gm, "");
  const begun = /^(?:the|there|this|it|its|no|every|nothing|two|another|give|send|unknown) /.test(text);
  return (begun ? text[0].toUpperCase() + text.slice(1) : text) + (/[.?]$|^$/.test(text) ? "" : ".");
}

/**
 * @param {Stop["at"]} at
 * @param {Station[]} stations
 */
export function placeName(at, stations) {
  if (typeof at === "string") return at;
  return stations.find((station) => gapTo(station, at) < 0.05)?.name ?? `(${at[0].toFixed(1)}, ${at[1].toFixed(1)})`;
}

/**
 * To the nearest of a station's spots.
 *
 * @param {Station} station
 * @param {Point} at
 */
export function gapTo(station, at) {
  return Math.min(...station.spots.map((spot) => distance(spot, at)));
}

/** @param {number} share */
export function percent(share) {
  return `${Math.round(100 * (share || 0))}%`;
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.max(0, Math.round(seconds));
  if (whole < 100) return `${whole} s`;
  if (whole < 600) return `${(whole / 60).toFixed(1)} min`;
  const minutes = Math.round(whole / 60);
  return minutes < 100 ? `${minutes} min` : `${(minutes / 60).toFixed(1)} h`;
}

/** @param {string} time in ISO 8601 */
export function secondsOf(time) {
  return Date.parse(time) / 1000;
}

/** @param {number} seconds since 1970 */
export function isoOf(seconds) {
  return new Date(1000 * seconds).toISOString();
}

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "medium" });

/** @param {number} seconds since 1970 */
export function timeOfDay(seconds) {
  return TIME.format(1000 * seconds);
}

/**
 * @param {number} count
 * @param {string} thing
 */
export function some(count, thing) {
  return `${count} ${thing}${count === 1 ? "" : "s"}`;
}
