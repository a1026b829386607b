// Signs in, and keeps the page connected.

import { call, hasToken, Refusal, signIn, watch } from "./api.js";
import { Console } from "./console.js";
import { field, reason } from "./dialogs.js";
import { byId, h, show } from "./dom.js";
import { sentence } from "./words.js";

/** @param {string} why */
function askForToken(why) {
  const complaint = h("p.complaint", { role: "alert" }, sentence(why));
  const submit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    signIn(String(new FormData(/** @type {HTMLFormElement} */ (event.target)).get("token"))).then(
      () => location.reload(),
      (failure) => show(complaint, sentence(reason(failure))),
    );
  };
  document.body.className = "signed-out";
  document.body.replaceChildren(
    h(
      "form.card",
      { onsubmit: submit },
      h("h2", {}, "Sign in to Rubato"),
      complaint,
      h("p", {}, "Open the link that Rubato printed when it started, or ask an operator for a token."),
      field("Token or link", { name: "token", type: "password", required: true, autofocus: true }),
      h("button.primary", {}, "Sign in"),
    ),
  );
}

async function untilShown() {
  while (document.hidden) await new Promise((go) => document.addEventListener("visibilitychange", go, { once: true }));
}

async function run() {
  /** @type {Console | null} */
  let page = null;
  let known = "";
  for (;;) {
    await untilShown();
    try {
      const [about, map] = await Promise.all([call("GET", "/site"), call("GET", "/map")]);
      const site = JSON.stringify([map, about.you.name, about.simulated]);
      // Rubato may have come back with another fleet file.
      if (known && known !== site) return location.reload();
      known = site;
      await watch((patch) => {
        page ??= new Console(map, about);
        byId("notice").hidden = true;
        page.take(patch);
      });
    } catch (failure) {
      if (failure instanceof Refusal && failure.code === "unauthorized") return askForToken(failure.message);
      const why =
        failure instanceof Refusal && failure.code !== "offline"
          ? sentence(reason(failure))
          : "Rubato does not answer.";
      show(byId("notice"), `${why} Trying again…`);
    }
    /** @type {Console | null} */ (page)?.lose();
    if (!document.hidden) await new Promise((go) => setTimeout(go, 1000));
  }
}

const link = location.hash;
// The token is to be in no bookmark or screenshot.
history.replaceState(null, "", location.pathname);
const trouble = link.startsWith("#token=") ? await signIn(link).then(() => "", reason) : "";
addEventListener("hashchange", () => location.reload());
if (hasToken()) run();
else askForToken(trouble);
