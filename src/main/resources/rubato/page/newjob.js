// The form for a new job. It stands beside the map, on which stops can be clicked.

/** @import { Stop } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { call } from "./api.js";
import { reason, toast } from "./dialogs.js";
import { button, empty, h, select, valueOf } from "./dom.js";
import { placeName, sentence } from "./words.js";

const STAYS = /** @type {[string, string][]} */ ([
  ["0", "No stay"],
  ...[5, 10, 30, 60, 120, 300].map((seconds) => [
    String(seconds),
    seconds < 100 ? `Stay ${seconds} s` : `Stay ${seconds / 60} min`,
  ]),
  ["until_told", "Stay until told"],
]);

export class JobForm {
  /** @type {{id: string, robot: string, stops: Stop[]} | null} */ #job = null;
  #complaint = "";
  #sending = false;
  /** For a job that gets no name, so that it does not run twice if it must be sent again. */
  #madeUp = "";
  #station;

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    this.#station = viewer.map.stations[0]?.name;
  }

  open() {
    if (!this.#job) this.#madeUp = `page-${Date.now().toString(36)}`;
    const job = (this.#job ??= { id: "", robot: "", stops: [] });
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

  /** @param {Event} event */
  async #submit(event) {
    event.preventDefault();
    this.#change(() => (this.#sending = true));
    try {
      const job = await call("POST", "/jobs", { ...this.#job, id: this.#job?.id.trim() || this.#madeUp });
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

  render() {
    const job = this.#job;
    if (!job) return null;
    const { stations } = this.viewer.map;
    /** @type {(names: string[]) => [string, string][]} */
    const choices = (names) => names.map((name) => [name, name]);
    return h(
      "form.card",
      { "aria-label": "New job", onsubmit: (/** @type {Event} */ event) => this.#submit(event) },
      h("h2", {}, "New job"),
      h(
        "ol",
        {},
        job.stops.map((stop, index) =>
          h(
            "li.line",
            { "data-key": `${index} of ${job.stops.length}` },
            h("b.name", {}, `${index + 1}. ${placeName(stop.at, stations)}`),
            select(
              STAYS,
              String(stop.stay),
              (value) => (stop.stay = value === "until_told" ? value : Number(value)),
              `Stay at stop ${index + 1}`,
            ),
            button("×", () => this.#change(() => job.stops.splice(index, 1)), ".quiet", {
              "aria-label": `Leave out stop ${index + 1}`,
            }),
          ),
        ),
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
        "label",
        {},
        "Robot",
        select(
          [["", "Any that fits"], ...choices(this.viewer.scene.fleet().map((one) => one.name))],
          job.robot,
          (value) => (job.robot = value),
          "Robot",
        ),
      ),
      h(
        "label",
        {},
        "Name, if you want one",
        h("input", {
          maxlength: 100,
          value: job.id,
          oninput: (/** @type {Event} */ event) => (job.id = valueOf(event)),
        }),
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
