// Closed areas, and who has access.

/** @import { Token } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { call, Fetched, named, signOut } from "./api.js";
import { ask, field, order } from "./dialogs.js";
import { button, empty, h, section, labelled } from "./dom.js";
import { reopen } from "./orders.js";
import { middleOf } from "./traffic.js";
import { sentence } from "./words.js";

const ROLES = /** @type {[string, string][]} */ ([
  ["viewer", "May only look"],
  ["operator", "May operate"],
]);

export class SitePanel {
  /**
   * @param {Viewer} viewer
   * @param {{you: Token, keeps_state: boolean}} about
   */
  constructor(viewer, about) {
    this.viewer = viewer;
    this.about = about;
    /** @type {Fetched<{tokens: Token[]}>} */
    this.tokens = new Fetched(10000, () => viewer.render());
  }

  render() {
    const { you, keeps_state } = this.about;
    const leave = () =>
      ask({ title: "Sign out?", text: "You will need a token or its link to come back.", yes: "Sign out" }, signOut);
    return [
      this.#areas(),
      you.role === "operator" && this.#access(),
      section(
        "You",
        button("Sign out", leave, ".slim"),
        empty(
          `You are signed in as ${you.name}, and ${you.role === "operator" ? "may operate the site" : "may only look"}.`,
        ),
        !keeps_state && empty("This site keeps no state. Its jobs, tokens and history end when Rubato does."),
        h("a", { href: "api/v1/openapi.json", target: "_blank" }, "The description of the API"),
      ),
    ];
  }

  #areas() {
    const { scene, camera, orders } = this.viewer;
    return section(
      "Closed areas",
      null,
      scene.site.closed_areas.map(({ name, corners }) =>
        h(
          "div.row.line",
          { "data-key": name },
          h("b.name", { title: name }, name),
          button("Show", () => camera.lookAt(middleOf(corners)), ".slim"),
          orders && button("Reopen", () => reopen(name), ".slim"),
        ),
      ),
      !scene.site.closed_areas.length && empty("All of the floor is open."),
    );
  }

  #access() {
    const tokens = this.tokens.of("/tokens")?.tokens;
    return section(
      "Access",
      button("New token", () => this.#make(), ".slim"),
      tokens?.map(({ name, role }) =>
        h(
          "div.row.line",
          { "data-key": name },
          h("b.name", { title: name }, name),
          h("span.small", {}, role),
          button("Revoke", () => this.#revoke(name), ".slim"),
        ),
      ) ?? empty(sentence(this.tokens.trouble) || "Asking…"),
    );
  }

  #make() {
    let role = "viewer";
    const fields = [
      field("Whose it is", { name: "name", required: true, maxlength: 100 }),
      labelled(ROLES, role, (value) => (role = value), "Role"),
    ];
    ask({ title: "New token", text: "The history names its bearer by it.", yes: "Make", fields }, async ({ name }) => {
      const { token } = await call("POST", "/tokens", { name, role });
      this.tokens.expire();
      ask(
        {
          title: `The token for ${name}`,
          text: "Copy it now. It cannot be shown again.",
          yes: "Done",
          fields: [
            field("A link that signs in", {
              value: `${location.origin}${location.pathname}#token=${token}`,
              readonly: true,
            }),
            field("The token, for a program", { value: token, readonly: true }),
          ],
        },
        () => {},
      );
    });
  }

  /** @param {string} name */
  #revoke(name) {
    const text =
      name === this.about.you.name
        ? "It is your own, so you will be signed out."
        : "Whoever uses it is shut out at once.";
    ask({ title: `Revoke ${name}?`, text, yes: "Revoke", danger: true }, async () => {
      await order(`${name} is revoked`, "DELETE", named`/tokens/${name}`);
      this.tokens.expire();
    });
  }
}
