// Questions that must be answered first, and brief messages.

import { call } from "./api.js";
import { button, byId, h } from "./dom.js";
import { sentence } from "./words.js";

/**
 * @param {string} text
 * @param {boolean} [bad]
 */
export function toast(text, bad = false) {
  const one = h(bad ? "div.toast.bad" : "div.toast", { onclick: () => one.remove() }, sentence(text));
  byId("toasts").replaceChildren(one);
  setTimeout(() => one.remove(), bad ? 12000 : 3000);
}

/**
 * Says what has been done. It throws if the request is refused.
 *
 * @param {string} done empty for the server's own words
 * @param {Parameters<typeof call>} request
 */
export async function order(done, ...request) {
  const answer = await call(...request);
  toast(answer.saved === false || !done ? answer.message : done, answer.saved === false);
}

/** @param {unknown} failure */
export function reason(failure) {
  return failure instanceof Error ? failure.message : String(failure);
}

/**
 * Asks before an action. If that fails, the dialog stays and says why.
 *
 * @param {{title: string, text?: string, yes: string, danger?: boolean, fields?: HTMLElement[]}} question
 * @param {(values: Record<string, string>) => Promise<unknown> | void} action takes the fields by name
 */
export function ask(question, action) {
  const complaint = h("p.complaint", { role: "alert" });
  const yes = h(question.danger ? "button.danger" : "button.primary", {}, question.yes);
  const form = /** @type {HTMLFormElement} */ (
    h(
      "form",
      {},
      h("h2", {}, question.title),
      question.text && h("p", {}, question.text),
      question.fields,
      complaint,
      h(
        "div.buttons",
        {},
        button("Back", () => dialog.close()),
        yes,
      ),
    )
  );
  const dialog = /** @type {HTMLDialogElement} */ (h("dialog", { "aria-label": question.title }, form));
  form.onsubmit = async (event) => {
    event.preventDefault();
    yes.toggleAttribute("disabled", true);
    try {
      await action(/** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form))));
      dialog.close();
    } catch (failure) {
      complaint.textContent = sentence(reason(failure));
      yes.toggleAttribute("disabled", false);
    }
  };
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
}

/**
 * @param {string} label
 * @param {Record<string, unknown>} attributes
 */
export function field(label, attributes) {
  const onfocus = (/** @type {Event} */ event) => /** @type {HTMLInputElement} */ (event.target).select();
  return h("label", {}, label, h("input", { autocomplete: "off", onfocus, ...attributes }));
}
