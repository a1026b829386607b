// The form for a new job. It stands beside the map, on which stops can be clicked.

/** @import { Stop } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { call } from "./api.js";
import { reason, toast } from "./dialogs.js";
import { button, choices, empty, h, labelled, select, valueOf } from "./dom.js";
import { placeName, sentence } from "./words.js";

const STAYS = /** @type {[string, string][]} */ ([
  ["0", "No stay"],
  ...[5, 10, 30, 60, 120, 300].map((seconds) => [
    String(seconds),
    seconds < 100 ? `Stay ${seconds} s` : `Stay ${seconds / 60} min`,
  ]),
  ["until_told", "Stay until told"],
]);

const ACTIONS = /** @type {[string, string][]} */ ([
  ["", "No action"],
  ["pick", "Pick"],
  ["drop", "Drop"],
  ["other", "Other…"],
]);

/** @typedef {Record<"id" | "robot" | "kind" | "priority" | "not_before" | "due" | "load", string> & {stops: Stop[]}} Draft */

/** @param {string} local as an input has it, or empty */
function inIso(local) {
  return local && new Date(local).toISOString();
}

export class JobForm {
  /** @type {Draft | null} */ #job = null;
  #complaint = "";
  #sending = false;
  /** For a job that gets no name, so that it does not run twice if it must be sent again. */
  #madeUp = "";
  #station;
  /** @type {WeakSet<Stop>} The stops whose actions are typed in. */ #typed = new WeakSet();

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    this.#station = viewer.map.stations[0]?.name;
  }

  open() {
    if (!this.#job) this.#madeUp = `page-${Date.now().toString(36)}`;
    const job = (this.#job ??= {
      id: "",
      robot: "",
      kind: "",
      priority: "0",
      not_before: "",
      due: "",
      load: "",
      stops: [],
    });
    this.#complaint = "";
    this.viewer.picked = "";
    this.viewer.open("Jobs");
    this.viewer.use({
      hint: "Click the job's stops, in order",
      marks: () =>
        job.stops.map(({ at }) =>
          typeof at === "string" ? (this.viewer.map.stations.find((one) => one.name === at)?.at ?? []) : at,
        ),
      tap: (at) => this.#change(() => job.stops.push({ at: this.viewer.placeAt(at), stay: 0 })),
    });
    document.querySelector("aside form")?.querySelector("select")?.focus();
  }

  #close() {
    this.#job = null;
    this.viewer.use(null);
  }

  /** @param {() => unknown} edit */
  #change(edit) {
    edit();
    this.#complaint = "";
    this.viewer.render();
  }

  /**
   * @param {Event} event
   * @param {Draft} draft
   */
  async #submit(event, draft) {
    event.preventDefault();
    this.#change(() => (this.#sending = true));
    try {
      const job = await call("POST", "/jobs", {
        ...draft,
        id: draft.id.trim() || this.#madeUp,
        priority: Number(draft.priority),
        not_before: inIso(draft.not_before),
        due: inIso(draft.due),
      });
      if (job.ended_at && job.id !== this.#madeUp)
        throw new Error("a job with this name has run before; choose another name");
      toast(`${job.id} is queued`);
      this.#close();
    } catch (failure) {
      this.#complaint = sentence(reason(failure));
    }
    this.#sending = false;
    this.viewer.render();
  }

  /**
   * @param {Stop[]} stops
   * @param {number} index
   */
  #stop(stops, index) {
    const stop = stops[index];
    const action = stop.action ?? "";
    const known = !this.#typed.has(stop);
    const choose = (/** @type {string} */ value) =>
      this.#change(() => {
        if (value === "other") this.#typed.add(stop);
        else this.#typed.delete(stop);
        stop.action = value === "other" ? "" : value;
      });
    return h(
      "li.stop",
      { "data-key": `${index} of ${stops.length}` },
      h(
        "div.line",
        {},
        h("b.name", {}, `${index + 1}. ${placeName(stop.at, this.viewer.map.stations)}`),
        button("×", () => this.#change(() => stops.splice(index, 1)), ".quiet", {
          "aria-label": `Leave out stop ${index + 1}`,
        }),
      ),
      h(
        "div.pair",
        {},
        select(
          STAYS,
          String(stop.stay),
          (value) => (stop.stay = value === "until_told" ? value : Number(value)),
          `Stay at stop ${index + 1}`,
        ),
        select(ACTIONS, known ? action : "other", choose, `Action at stop ${index + 1}`),
      ),
      !known &&
        h("input", {
          "aria-label": `Name of the action at stop ${index + 1}`,
          placeholder: "The action's name",
          required: true,
          maxlength: 100,
          value: action,
          oninput: (/** @type {Event} */ event) => (stop.action = valueOf(event)),
        }),
    );
  }

  render() {
    const job = this.#job;
    if (!job) return null;
    const { stations } = this.viewer.map;
    const fleet = this.viewer.scene.fleet();
    const kinds = [...new Set(fleet.flatMap((one) => one.kind ?? []))];
    /** @type {(label: string, key: Exclude<keyof Draft, "stops">, attributes: Record<string, unknown>) => HTMLElement} */
    const input = (label, key, attributes) =>
      h(
        "label",
        { "data-key": label },
        label,
        h("input", {
          ...attributes,
          value: job[key],
          oninput: (/** @type {Event} */ event) => (job[key] = valueOf(event)),
        }),
      );
    return h(
      "form.card",
      { "aria-label": "New job", onsubmit: (/** @type {Event} */ event) => this.#submit(event, job) },
      h("h2", {}, "New job"),
      h(
        "ol",
        {},
        job.stops.map((_, index) => this.#stop(job.stops, index)),
      ),
      !job.stops.length &&
        empty(`It has no stops yet. Click them on the map${stations.length ? ", or add stations here" : ""}.`),
      stations.length > 0 &&
        h(
          "div.line",
          { "data-key": "station" },
          select(
            choices(stations.map((one) => one.name)),
            this.#station,
            (value) => (this.#station = value),
            "Station",
          ),
          button("Add stop", () => this.#change(() => job.stops.push({ at: this.#station, stay: 0 }))),
        ),
      h(
        "div.pair",
        {},
        labelled(
          [["", "Any that fits"], ...choices(fleet.map((one) => one.name))],
          job.robot,
          (value) => (job.robot = value),
          "Robot",
        ),
        input("Priority", "priority", { type: "number", title: "Higher goes first" }),
      ),
      kinds.length > 0 && labelled([["", "Any"], ...choices(kinds)], job.kind, (value) => (job.kind = value), "Kind"),
      input("Name, if you want one", "id", { maxlength: 100 }),
      h(
        "details",
        {},
        h("summary", {}, "Times and load"),
        input("Not before", "not_before", { type: "datetime-local" }),
        input("Due", "due", { type: "datetime-local" }),
        input("Load set, if the layout has them", "load", { maxlength: 100 }),
      ),
      h("p.complaint", { role: "alert" }, this.#complaint),
      h(
        "div.buttons",
        {},
        h("button.primary", { disabled: !job.stops.length || this.#sending }, "Queue the job"),
        button("Discard", () => this.#close()),
      ),
    );
  }
}
