// What an operator can say of priorities, actions, loads and batteries.

/** @import { Action, Robot } from "./types.js" */
import { named } from "./api.js";
import { ask, field, order } from "./dialogs.js";
import { button } from "./dom.js";

/** By answer: its button, and what a person should know before giving it. */
const ANSWERS = /** @type {Record<string, [string, string]>} */ ({
  retry: ["Retry", "The action is run again. Make sure that it has not been done, and that nobody is in its way."],
  done: ["It is done", "The robot goes on, and may drive off at once."],
  skip: ["Skip", "The robot goes on without it, and may drive off at once. If in doubt, it counts as loaded."],
  failed: ["It has failed", "The robot stays, until you retry or skip the action, or cancel the job."],
});

/** By an action's state, the answers that are offered. */
const OFFERED = /** @type {Record<string, string[]>} */ ({
  asked: ["done", "failed"],
  cancelling: ["done", "failed"],
  unsure: ["done", "retry", "skip"],
  failed: ["retry", "skip"],
});

/**
 * @param {string} job
 * @param {Pick<Action, "id" | "state">} action
 */
export function actionButtons(job, { id, state }) {
  return (OFFERED[state] ?? []).map((answer) => {
    const [label, text] = ANSWERS[answer];
    const give = () => order("the answer is taken", "POST", named`/jobs/${job}/action`, { id, answer });
    return button(label, () => ask({ title: `The action of ${job}`, text, yes: label }, give), ".slim");
  });
}

/**
 * @param {string} job
 * @param {number} present
 */
export function changePriority(job, present) {
  const fields = [field("Priority", { name: "priority", type: "number", value: present, required: true })];
  ask(
    { title: `The priority of ${job}`, text: "Higher goes first, and 0 is usual.", yes: "Set it", fields },
    ({ priority }) =>
      order(`${job} has the priority ${priority}`, "PUT", named`/jobs/${job}/priority`, { priority: Number(priority) }),
  );
}

/**
 * @param {string} robot
 * @param {boolean} loaded
 */
export function loadButton(robot, loaded) {
  const word = loaded ? "loaded" : "unloaded";
  const text = loaded
    ? "It then takes only a job that drops its load."
    : "It is then given other jobs, and may drive off at once.";
  return button(`It is ${word}`, () =>
    ask({ title: `Is ${robot} ${word}?`, text, yes: `It is ${word}` }, () =>
      order(`${robot} is ${word}`, "PUT", named`/robots/${robot}/load`, { loaded }),
    ),
  );
}

/** @param {string} robot */
export function chargeButton(robot) {
  const fields = () => [
    field("Charge, in per cent", { name: "charge", type: "number", min: 0, max: 100, required: true }),
  ];
  return button("Set its charge…", () =>
    ask({ title: `How full is the battery of ${robot}?`, yes: "Set it", fields: fields() }, ({ charge }) =>
      order("its charge is noted", "PUT", named`/robots/${robot}/charge`, { charge: Number(charge) / 100 }),
    ),
  );
}

/** @param {Robot} robot */
export function upkeepButtons({ name, loaded, job, battery }) {
  return [
    (loaded || !job) && loadButton(name, !loaded),
    battery && battery.source !== "measured" && chargeButton(name),
  ];
}
