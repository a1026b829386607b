"use strict";
const byId = (id) => document.getElementById(id);
const { view, robots, frames, notes } = JSON.parse(byId("data").textContent);
const END = frames[frames.length - 1][0];
const ROW = 22;
const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 64, 256];
const DOING = { driving: "#3b82f6", turning: "#a5c8fb", waiting: "#f59e0b", fault: "#dc2626", idle: "#e2e8f0" };
const NOTES = { plan: "#7c3aed", fault: "#dc2626", recovery: "#059669" };
const LIKE = { joining: "driving", planning: "waiting", paused: "idle" };

let time = 0;
let playing = false;
let chosen = -1;
let lastDrawn = 0;

function element(tag, parent, text = "") {
  const made = parent.appendChild(document.createElement(tag));
  made.textContent = text;
  return made;
}

// The index of the last entry that is not later than t, in a list of [time, ...].
function indexAt(list, t) {
  let low = -1;
  for (let high = list.length - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (list[middle][0] <= t) low = middle;
    else high = middle - 1;
  }
  return low;
}

const valueAt = (changes = [], t) => changes[indexAt(changes, t)]?.[1] ?? [];
const describe = ([doing, whom]) => (whom ? `waiting for ${whom}` : (doing ?? "").replace("_", " "));

// Millimetres and radians, between the two frames around the present.
function poses() {
  const index = Math.max(0, indexAt(frames, time));
  const [a, b] = [frames[index], frames[index + 1] ?? frames[index]];
  const share = b[0] > a[0] ? (time - a[0]) / (b[0] - a[0]) : 0;
  return robots.map((_, robot) => {
    const at = 1 + 3 * robot;
    const turn = (b[at + 2] - a[at + 2]) / 1000;
    return {
      x: a[at] + share * (b[at] - a[at]),
      y: a[at + 1] + share * (b[at + 1] - a[at + 1]),
      yaw: a[at + 2] / 1000 + share * Math.atan2(Math.sin(turn), Math.cos(turn)),
    };
  });
}

// What is left of a path: all after the place that the robot last reached.
function pathAhead(robot) {
  const index = indexAt(robot.path ?? [], time);
  if (index < 0) return [];
  const [since, path] = robot.path[index];
  let from = 0;
  for (let i = Math.max(0, indexAt(robot.released, since)); robot.released[i]?.[0] <= time; i++) {
    const [x, y] = robot.released[i][1];
    const passed = [from, from + 2, from + 4].find((at) => path[at] === x && path[at + 1] === y);
    if (passed !== undefined) from = passed + 2;
  }
  return path.slice(from);
}

function sized(canvas, height = canvas.clientHeight) {
  const [w, h] = [canvas.clientWidth, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== w || canvas.height !== h) [canvas.width, canvas.height] = [w, h];
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, canvas.clientWidth, height);
  return pen;
}

function drawFloor() {
  const canvas = byId("robots");
  const pen = sized(canvas);
  const [left, top, width, height] = view;
  // Asking for these is slow, and there are thousands of points to place.
  const { clientWidth, clientHeight } = canvas;
  const scale = Math.min(clientWidth / width, clientHeight / height);
  const px = (x) => (clientWidth - scale * width) / 2 + scale * (x / 1000 - left);
  const py = (y) => (clientHeight - scale * height) / 2 + scale * (top - y / 1000);
  const at = poses();
  const each = (alpha, draw) => robots.forEach((robot, i) => {
    pen.globalAlpha = alpha * (chosen < 0 || chosen === i ? 1 : 0.25);
    pen.strokeStyle = pen.fillStyle = robot.colour;
    pen.beginPath();
    draw(robot, at[i], scale * robot.radius);
  });
  const line = (pose, points, lineWidth) => {
    pen.moveTo(px(pose.x), py(pose.y));
    for (let i = 0; i < points.length; i += 2) pen.lineTo(px(points[i]), py(points[i + 1]));
    pen.lineWidth = lineWidth;
    pen.stroke();
  };
  pen.lineCap = pen.lineJoin = "round";
  if (byId("released").checked) each(0.2, (robot, pose, r) => line(pose, valueAt(robot.released, time).slice(2), 2.3 * r));
  if (byId("paths").checked) each(0.6, (robot, pose, r) => line(pose, pathAhead(robot), Math.max(1, r / 6)));
  each(0.9, (robot, pose, r) => {
    const [x, y] = valueAt(robot.goal, time);
    if (x === undefined) return;
    pen.arc(px(x), py(y), r, 0, 2 * Math.PI);
    pen.lineWidth = Math.max(1, r / 6);
    pen.stroke();
  });
  each(1, (robot, pose, r) => {
    const [x, y] = [px(pose.x), py(pose.y)];
    pen.arc(x, y, r, 0, 2 * Math.PI);
    pen.fill();
    pen.beginPath();
    for (const [angle, reach] of [[0, 0.8], [2.3, 0.55], [-2.3, 0.55]]) {
      pen.lineTo(x + reach * r * Math.cos(pose.yaw + angle), y - reach * r * Math.sin(pose.yaw + angle));
    }
    pen.fillStyle = "#fff";
    pen.fill();
  });
  pen.font = "600 11px system-ui, sans-serif";
  pen.textAlign = "center";
  each(1, (robot, pose, r) => {
    if (robots.length > 30 && robots[chosen] !== robot) return;
    pen.strokeStyle = "#fff";
    pen.lineWidth = 3;
    pen.strokeText(robot.name, px(pose.x), py(pose.y) - r - 4);
    pen.fillText(robot.name, px(pose.x), py(pose.y) - r - 4);
  });
}

function drawTimeline() {
  const canvas = byId("timeline");
  canvas.style.height = `${ROW * robots.length}px`;
  const pen = sized(canvas, ROW * robots.length);
  const scale = canvas.clientWidth / Math.max(END, 0.01);
  robots.forEach((robot, row) => robot.doing.forEach(([from, [doing]], i) => {
    pen.fillStyle = DOING[LIKE[doing] ?? doing] ?? DOING.fault;
    pen.fillRect(from * scale, row * ROW + 4, ((robot.doing[i + 1]?.[0] ?? END) - from) * scale + 0.5, ROW - 8);
  }));
}

function show(t) {
  time = Math.max(0, Math.min(END, t));
  byId("scrub").value = time;
  byId("clock").textContent = `${time.toFixed(1)} / ${END.toFixed(1)} s`;
  byId("cursor").style.left = `${(99.5 * time) / Math.max(END, 0.01)}%`;
  for (const robot of robots) {
    const text = describe(valueAt(robot.doing, time));
    if (robot.label.textContent !== text) robot.label.textContent = text;
  }
  drawFloor();
}

function setPlaying(wanted) {
  playing = wanted;
  byId("play").textContent = playing ? "Pause" : "Play";
  if (playing && time >= END) show(0);
}

function animate(now) {
  if (playing) {
    show(time + (Math.min(now - lastDrawn, 250) / 1000) * byId("speed").value);
    if (time >= END) setPlaying(false);
  }
  lastDrawn = now;
  requestAnimationFrame(animate);
}

robots.forEach((robot, index) => {
  robot.button = element("button", element("li", byId("names")));
  robot.button.title = `${robot.name}: ${robot.speed} m/s`;
  element("b", robot.button, robot.name).style.color = robot.colour;
  robot.label = element("span", robot.button);
  robot.button.onclick = () => {
    chosen = chosen === index ? -1 : index;
    robots.forEach((other, i) => other.button.setAttribute("aria-pressed", i === chosen));
    drawFloor();
  };
});
for (const [doing, colour] of Object.entries(DOING)) element("li", byId("legend"), doing).style.setProperty("--colour", colour);
for (const [t, kind, text] of notes) {
  const button = element("button", element("li", byId("notes")), `${t.toFixed(1)} s: ${text}`);
  button.onclick = () => show(t);
  const mark = element("i", byId("marks"));
  mark.style.left = `${(100 * t) / END}%`;
  for (const marked of [button, mark]) marked.style.setProperty("--colour", NOTES[kind]);
}
for (const speed of SPEEDS) element("option", byId("speed"), `${speed}×`).value = speed;
byId("speed").value = SPEEDS.find((speed) => speed >= 1 && END / speed <= 45) ?? 256;
byId("scrub").max = END;
byId("scrub").oninput = (event) => show(Number(event.target.value));
byId("play").onclick = () => setPlaying(!playing);
byId("paths").onchange = byId("released").onchange = drawFloor;
const timeUnder = (event) => (END * event.offsetX) / event.target.clientWidth;
byId("timeline").onclick = (event) => show(timeUnder(event));
byId("timeline").onmousemove = (event) => {
  const robot = robots[Math.floor(event.offsetY / ROW)];
  if (robot) event.target.title = `${robot.name}: ${describe(valueAt(robot.doing, timeUnder(event)))}`;
};

function changeSpeed(steps) {
  const select = byId("speed");
  select.selectedIndex = Math.max(0, Math.min(SPEEDS.length - 1, select.selectedIndex + steps));
}

const KEYS = {
  " ": () => setPlaying(!playing),
  ArrowLeft: () => show(time - 1),
  ArrowRight: () => show(time + 1),
  Home: () => show(0),
  End: () => show(END),
  "+": () => changeSpeed(1),
  "-": () => changeSpeed(-1),
};
addEventListener("keydown", (event) => {
  const ownKey = event.target.matches(event.key === " " ? "button, select, [type=checkbox]" : "select");
  if (!KEYS[event.key] || ownKey || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
addEventListener("resize", () => {
  drawTimeline();
  drawFloor();
});
drawTimeline();
show(0);
setPlaying(!matchMedia("(prefers-reduced-motion: reduce)").matches);
requestAnimationFrame(animate);
