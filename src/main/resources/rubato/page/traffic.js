// The layer of the map that moves: closed areas, routes and robots.

/** @import { Pen } from "./pen.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Point, Robot } from "./types.js" */
import { arrowHead, circle, pathOf, rectangle } from "./pen.js";
import { distance, toneOf } from "./words.js";

/** More routes or names than this would hide the floor, so the map must be zoomed in for them. */
const LEGIBLE = 80;

/** @param {Point[]} corners */
export function middleOf(corners) {
  return [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {Robot | undefined} picked
 */
export function drawTraffic(pen, scene, picked) {
  const areas = pathOf(
    scene.site.closed_areas.map((area) => area.corners),
    true,
  );
  pen.fill(areas, "fault", 0.16);
  pen.stroke(areas, "fault", 1.5, { dashed: true });
  for (const { at, faulty } of scene.chargers) {
    if (faulty) pen.stroke(circle(at, Math.max(0.6, 8 / pen.camera.scale)), "fault", 2, { dashed: true });
  }
  /** @type {[Robot, Point][]} */
  const seen = [];
  for (const robot of scene.fleet()) {
    const pose = scene.poseOf(robot);
    if (pose && pen.camera.sees(pose, 60)) seen.push([robot, pose]);
  }
  if (seen.length <= LEGIBLE) {
    pen.stroke(pathOf(seen.map(([robot, pose]) => [pose, ...(scene.routes.get(robot.name) ?? [])])), "driving", 2, {
      opacity: picked ? 0.14 : 0.3,
    });
  }
  const pose = picked?.status === "removed" ? null : picked && scene.poseOf(picked);
  if (picked && pose) drawPicked(pen, scene, picked, pose);
  drawRobots(pen, seen);
  if (picked && pose)
    pen.label(picked.name, pose, -sizeOf(pen, picked) * pen.camera.scale - 15, "text", { always: true });
  for (const area of scene.site.closed_areas)
    pen.label(area.name, middleOf(area.corners), -10, "fault", { always: true });
  for (const [robot, at] of seen) {
    if (robot !== picked && (seen.length <= LEGIBLE || toneOf(robot) === "fault")) {
      pen.label(robot.name, at, -sizeOf(pen, robot) * pen.camera.scale - 9, "text", {
        always: toneOf(robot) === "fault",
      });
    }
  }
}

/**
 * @param {Pen} pen
 * @param {Robot} robot
 */
function sizeOf(pen, robot) {
  return Math.max(robot.radius, 3 / pen.camera.scale);
}

/**
 * @param {Pen} pen
 * @param {[Robot, Point][]} seen
 */
function drawRobots(pen, seen) {
  /** @type {Point[][]} */
  const noses = [];
  /** @type {Point[][]} */
  const loads = [];
  for (const [robot, [x, y, yaw]] of seen) {
    const size = sizeOf(pen, robot);
    pen.fill(circle([x, y], size), toneOf(robot));
    if (toneOf(robot) === "fault") pen.stroke(circle([x, y], size + 5 / pen.camera.scale), "fault", 2);
    if (size * pen.camera.scale >= 6) {
      noses.push(arrowHead([x + 0.45 * size * Math.cos(yaw), y + 0.45 * size * Math.sin(yaw)], yaw, 0.7 * size));
      const [backX, backY, side] = [x - 0.3 * size * Math.cos(yaw), y - 0.3 * size * Math.sin(yaw), 0.28 * size];
      if (robot.loaded) loads.push(rectangle([backX - side, backY - side], [backX + side, backY + side]));
    }
  }
  pen.stroke(pathOf(noses), "floor", 1.8);
  pen.fill(pathOf(loads, true), "floor");
}

/**
 * @param {Pen} pen
 * @param {Scene} scene
 * @param {Robot} robot
 * @param {Point} pose
 */
function drawPicked(pen, scene, robot, pose) {
  const size = sizeOf(pen, robot);
  const pixel = 1 / pen.camera.scale;
  pen.stroke(pathOf([[pose, ...(scene.routes.get(robot.name) ?? [])]]), "driving", 3.5);
  if (robot.destination && distance(robot.destination, pose) > size)
    pen.stroke(circle(robot.destination, size), "driving", 2, { dashed: true });
  pen.fill(circle(pose, size + 7 * pixel), "driving", 0.22);
  const other = scene.robots.get(robot.waits_for?.robot ?? "");
  const area = scene.site.closed_areas.find((one) => one.name === robot.waits_for?.area);
  const cause = other ? scene.poseOf(other) : area && middleOf(area.corners);
  if (cause) {
    pen.stroke(pathOf([[pose, cause]]), "waiting", 3, { dashed: true });
    pen.stroke(circle(cause, (other ? sizeOf(pen, other) : 0) + 5 * pixel), "waiting", 2.5);
  }
}
