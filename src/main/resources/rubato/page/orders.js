// What an operator can do, and the questions that come before the risky steps.

/** @import { Action, Alert, Job, Point, Robot } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { named, Refusal } from "./api.js";
import { ask, field, order, reason, toast } from "./dialogs.js";
import { button, choices, h, labelled } from "./dom.js";
import { actionButtons, changePriority, chargeButton, loadButton, upkeepButtons } from "./handling.js";
import { placeName } from "./words.js";

/** @param {Promise<unknown>} step */
export function orComplain(step) {
  step.catch((failure) => toast(reason(failure), true));
}

export function pause() {
  orComplain(order("the fleet is paused", "POST", "/pause"));
}

export function resume() {
  ask(
    {
      title: "Resume the fleet?",
      text: "Robots will drive off at once. Make sure that nobody is at work on one.",
      yes: "Resume",
    },
    () => order("the fleet goes on", "POST", "/resume"),
  );
}

/** @param {string} area */
export function reopen(area) {
  ask(
    { title: `Reopen ${area}?`, text: "Robots may drive into it at once. Make sure that it is clear.", yes: "Reopen" },
    () => order(`${area} is open again`, "DELETE", named`/areas/${area}`),
  );
}

/**
 * It asks, since a list may have moved another robot's button under the pointer.
 *
 * @param {string} job
 * @param {string | null | undefined} robot
 */
function proceed(job, robot) {
  ask(
    { title: `Let ${robot} leave?`, text: `It goes on with ${job}, and may drive off at once.`, yes: "Proceed" },
    () => order(`${job} goes on`, "POST", named`/jobs/${job}/proceed`),
  );
}

/** @param {Job | undefined} job */
function mayProceed(job) {
  const open = job?.action && !["done", "skipped"].includes(job.action.state);
  return job?.stage === "staying" && (!open || job.stops[job.stop].stay === "until_told");
}

export class Operator {
  /**
   * @param {Viewer} viewer
   * @param {boolean} simulated
   */
  constructor(viewer, simulated) {
    this.viewer = viewer;
    this.simulated = simulated;
  }

  /** @param {Alert} alert */
  forAlert({ kind, job, robot, area, action }) {
    const state = kind.replace("action_", "").replace("open", "asked");
    return [
      ...(job && action
        ? [...actionButtons(job, { id: action, state }), button("Cancel job", () => this.#cancel(job), ".slim")]
        : []),
      kind === "loaded" && robot && loadButton(robot, false),
      kind === "charge_unknown" && robot && chargeButton(robot),
      kind === "paused" && button("Resume", resume, ".primary"),
      kind === "until_told" && job && button("Proceed", () => proceed(job, robot), ".primary"),
      area && button("Reopen", () => reopen(area)),
    ];
  }

  /** @param {Job} job */
  forJob(job) {
    return h(
      "span.buttons",
      {},
      mayProceed(job) && button("Proceed", () => proceed(job.id, job.robot), ".slim"),
      button("Priority", () => changePriority(job.id, job.priority), ".slim"),
      button("Cancel", () => this.#cancel(job.id), ".slim"),
    );
  }

  /** @param {string} job the name of one that the page does not have */
  forQueued(job) {
    return h(
      "div.buttons",
      {},
      button(`Priority of ${job}`, () => changePriority(job, 0), ".slim"),
      button(`Cancel ${job}`, () => this.#cancel(job), ".slim"),
    );
  }

  /**
   * @param {string} job
   * @param {Action} action
   */
  forAction(job, action) {
    return actionButtons(job, action);
  }

  /** @param {string} job */
  #cancel(job) {
    ask(
      {
        title: `Cancel ${job}?`,
        text: "Its robot first ends any action that it is in. If it is loaded, it takes no other job until it is unloaded.",
        yes: "Cancel the job",
        danger: true,
      },
      () =>
        order(this.viewer.scene.jobs.get(job)?.action ? "" : `${job} is cancelled`, "POST", named`/jobs/${job}/cancel`),
    );
  }

  /** @param {Robot} robot */
  forRobot(robot) {
    const { name, status, job, goal } = robot;
    const remove = button("Remove", () => this.#remove(name));
    if (status === "removed")
      return button("Add again", () => orComplain(order(`${name} is added`, "POST", "/robots", { name })));
    if (status === "out_of_service")
      return [
        button("Return to service", () => this.#setInService(name, true), ".primary"),
        ...upkeepButtons(robot),
        remove,
      ];
    const stations = choices(this.viewer.map.stations.map((station) => station.name));
    return [
      !job && button("Send…", () => this.#aim(name), ".primary"),
      !job && stations.length > 0 && button("To a station…", () => this.#chooseStation(name, stations)),
      goal &&
        button("Cancel goal", () => orComplain(order("the goal is cancelled", "DELETE", named`/robots/${name}/goal`))),
      job && mayProceed(this.viewer.scene.jobs.get(job)) && button("Proceed", () => proceed(job, name), ".primary"),
      job && button("Cancel job", () => this.#cancel(job)),
      ...upkeepButtons(robot),
      button("Take out of service", () => this.#setInService(name, false)),
      remove,
    ];
  }

  /**
   * @param {string} robot
   * @param {string | Point} at
   */
  #send(robot, at) {
    return order(`${robot} is sent to ${placeName(at, [])}`, "PUT", named`/robots/${robot}/goal`, { at });
  }

  /** @param {string} robot */
  #aim(robot) {
    this.viewer.use({
      hint: `Click where ${robot} is to go`,
      tap: (at) => orComplain(this.#send(robot, this.viewer.placeAt(at)).then(() => this.viewer.use(null))),
    });
  }

  /**
   * @param {string} robot
   * @param {[string, string][]} stations
   */
  #chooseStation(robot, stations) {
    let chosen = stations[0][0];
    const fields = [labelled(stations, chosen, (value) => (chosen = value), "Station")];
    ask({ title: `Send ${robot}`, yes: "Send", fields }, () => this.#send(robot, chosen));
  }

  /**
   * @param {string} name
   * @param {boolean} inService
   */
  #setInService(name, inService) {
    const question = inService
      ? { title: `Return ${name} to service?`, text: "It may drive off at once.", yes: "Return it" }
      : {
          title: `Take ${name} out of service?`,
          text: "It stops, and can then be driven by hand. The others keep clear of it.",
          yes: "Take it out",
        };
    ask(question, () =>
      order(`${name} is ${inService ? "in" : "out of"} service`, "PUT", named`/robots/${name}/service`, {
        in_service: inService,
      }),
    );
  }

  /** @param {string} name */
  #remove(name) {
    const remove = (/** @type {boolean} */ force) =>
      order(`${name} is removed`, "DELETE", named`/robots/${name}?force=${String(force)}`);
    const text = this.simulated
      ? "It is taken off the simulated floor. Jobs that only it can do fail."
      : "Take it off the floor first, since the others will drive where it stood. Jobs that only it can do fail.";
    ask({ title: `Remove ${name}?`, text, yes: "Remove", danger: true }, () =>
      remove(this.simulated).catch((failure) => {
        if (!(failure instanceof Refusal && failure.code === "conflict")) throw failure;
        ask(
          {
            title: `${name} is still seen on the floor`,
            text: "If it is there, other robots will drive into it.",
            yes: "Remove it all the same",
            danger: true,
          },
          () => remove(true),
        );
      }),
    );
  }

  drawArea() {
    /** @param {Point} corner */
    const second = (corner) =>
      this.viewer.use({ hint: "Click the opposite corner", corner, tap: (other) => this.#close([corner, other]) });
    this.viewer.use({ hint: "Drag over the area to close, or click two corners", draws: true, tap: second });
  }

  /** @param {Point[]} corners */
  #close(corners) {
    this.viewer.use(null);
    const taken = this.viewer.scene.site.closed_areas.map((area) => area.name);
    let number = 1;
    while (taken.includes(`Area ${number}`)) number++;
    const [width, depth] = [0, 1].map((axis) => Math.abs(corners[0][axis] - corners[1][axis]).toFixed(1));
    ask(
      {
        title: `Close ${width} by ${depth} m?`,
        text: "No robot drives in, and those inside leave. It is no safety zone, since a robot needs room to brake.",
        yes: "Close the area",
        fields: [field("Name", { name: "name", value: `Area ${number}`, required: true, maxlength: 100 })],
      },
      ({ name }) => {
        // The server would put it in the other's place, and so reopen that.
        if (taken.includes(name)) throw new Error("another closed area has this name");
        return order(`${name} is closed`, "PUT", named`/areas/${name}`, { corners });
      },
    );
  }

  addRobot() {
    this.viewer.use({ hint: "Click where the new robot stands", tap: (at) => this.#describeRobot(at) });
  }

  /** @param {Point} at */
  #describeRobot(at) {
    this.viewer.use(null);
    const [like] = this.viewer.scene.robots.values();
    const number = { type: "number", min: 0, step: "any", required: true };
    ask(
      {
        title: "Add a robot",
        text: this.simulated
          ? ""
          : "It is reached by the usual topics under its name, and joins once it is seen at rest.",
        yes: "Add",
        fields: [
          field("Name", { name: "name", required: true }),
          field("Radius, in metres", { name: "radius", value: like.radius, ...number }),
          field("Top speed, in metres a second", { name: "speed", value: like.speed, ...number }),
          field("Kind, if jobs ask for one", { name: "kind", maxlength: 100 }),
        ],
      },
      ({ name, radius, speed, kind }) =>
        order(`${name} is added`, "POST", "/robots", {
          name,
          radius: Number(radius),
          speed: Number(speed),
          kind: kind.trim(),
          start: at,
        }),
    );
  }
}
