// The figures of a span of time.

/** @import { Heat } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { download, Fetched } from "./api.js";
import { button, empty, h, section, select, valueOf } from "./dom.js";
import { orComplain } from "./orders.js";
import { duration, isoOf, percent, secondsOf, sentence } from "./words.js";

/**
 * @typedef {{from: string, done: number, cancelled: number, failed: number, per_hour: number | null,
 *   lead_median: number | null, lead_95: number | null}} JobFigures
 * @typedef {{name: string} & Record<typeof ACTIVITIES[number][0], number>} RobotUse
 * @typedef {{name: string, stops: number, staying: number, waiting: number}} StationUse
 * @typedef {Heat & {from: string, to: string, jobs: JobFigures, period_seconds: number, periods: JobFigures[],
 *   counted_seconds: number, robots: RobotUse[], stations: StationUse[],
 *   chargers: {name: string, stops: number, charging: number}[]}} Figures
 */

const SPANS = /** @type {[string, string][]} */ ([
  ["900", "Last 15 minutes"],
  ["3600", "Last hour"],
  ["28800", "Last 8 hours"],
  ["86400", "Last 24 hours"],
  ["604800", "Last 7 days"],
  ["2592000", "Last 30 days"],
  ["chosen", "From and to…"],
]);

const ACTIVITIES = /** @type {const} */ ([
  ["driving", "driving"],
  ["staying", "staying"],
  ["waiting", "waiting"],
  ["charging", "charging"],
  ["awaiting_charger", "heat"],
  ["idle", "track"],
  ["unavailable", "fault"],
]);

const MOST_LISTED = 40;
const WHEN = new Intl.DateTimeFormat(undefined, { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });

/** @param {string} activity */
function wordsFor(activity) {
  return activity.replace("_", " a ");
}

/** @param {number} seconds since 1970 */
function localInput(seconds) {
  return isoOf(seconds - 60 * new Date(1000 * seconds).getTimezoneOffset()).slice(0, 16);
}

/**
 * @param {string} name
 * @param {[number, string, string][]} parts the share, the tone and the meaning of each
 * @param {string} figure
 */
function bar(name, parts, figure) {
  const words = parts.map(([share, , meaning]) => `${meaning} ${percent(share)}`).join(", ");
  return h(
    "div.use",
    { "data-key": name },
    h("span.name", { title: name }, name),
    h(
      "span.bar",
      { role: "img", "aria-label": words, title: words },
      parts.map(([share, tone]) => h(`i.${tone}`, { style: { width: `${100 * (share || 0)}%` } })),
    ),
    h("span.small", {}, figure),
  );
}

/**
 * @param {Figures} figures
 * @param {(period: JobFigures) => number | null} height
 * @param {(value: number) => string} words
 */
function columns({ periods, from, to }, height, words) {
  const most = Math.max(...periods.map((period) => height(period) ?? 0));
  const label = (/** @type {JobFigures} */ period) =>
    `${WHEN.format(Date.parse(period.from))}: ${height(period) === null ? "none" : words(height(period) ?? 0)}`;
  return [
    h("div.small", {}, words(most)),
    h(
      "div.columns",
      { role: "img", "aria-label": periods.map(label).join("; ") },
      periods.map((period) =>
        h("span", { title: label(period) }, h("i", { style: { height: percent((height(period) ?? 0) / most) } })),
      ),
    ),
    h(
      "div.line.small",
      {},
      [from, to].map((time) => h("span", {}, WHEN.format(Date.parse(time)))),
    ),
  ];
}

export class History {
  #span = "3600";
  #chosen = ["", ""];

  /**
   * @param {Viewer} viewer
   * @param {() => number} now the site's time
   */
  constructor(viewer, now) {
    this.viewer = viewer;
    this.now = now;
    /** @type {Fetched<Figures>} */
    this.figures = new Fetched(10000, () => viewer.render());
  }

  #query() {
    const [from, to] = this.#span === "chosen" ? this.#chosen.map(secondsOf) : [this.now() - Number(this.#span), NaN];
    return new URLSearchParams(
      Object.entries({ from, to })
        .filter(([, time]) => isFinite(time))
        .map(([name, time]) => [name, isoOf(time)]),
    );
  }

  /**
   * @param {string} path
   * @param {string} name
   * @param {string} [label]
   */
  #csv(path, name, label = "CSV") {
    return button(label, () => orComplain(download(`${path}format=csv&${this.#query()}`, `${name}.csv`)), ".slim", {
      "aria-label": `${name} as CSV`,
    });
  }

  /** @param {string} name */
  #table(name) {
    return this.#csv(`/history/figures?table=${name}&`, name);
  }

  render() {
    const figures = this.figures.of(`/history/figures?${this.#query()}`, `${this.#span} ${this.#chosen}`);
    const { trouble } = this.figures;
    return [
      this.#spanPicker(),
      trouble && h("p.complaint", {}, sentence(trouble)),
      figures
        ? [
            ...this.#jobs(figures),
            this.#robots(figures),
            this.#stations(figures),
            this.#chargers(figures),
            this.#waiting(figures),
          ]
        : !trouble && empty("Counting…"),
      section(
        "All of this span",
        null,
        h(
          "div.buttons",
          {},
          this.#csv("/jobs?by=ended&", "jobs", "Jobs as CSV"),
          this.#csv("/history/events?", "events", "Events as CSV"),
        ),
      ),
    ];
  }

  #spanPicker() {
    const choose = (/** @type {string} */ span) => {
      this.#span = span;
      this.#chosen = [this.now() - 8 * 3600, this.now() + 60].map(localInput);
      this.viewer.render();
    };
    const edit = (/** @type {number} */ end) => (/** @type {Event} */ event) => {
      this.#chosen[end] = valueOf(event);
      this.viewer.render();
    };
    return h(
      "section.span",
      {},
      select(SPANS, this.#span, choose, "Span"),
      this.#span === "chosen" &&
        ["From", "To"].map((label, end) =>
          h("label", {}, label, h("input", { type: "datetime-local", value: this.#chosen[end], onchange: edit(end) })),
        ),
    );
  }

  /** @param {Figures} figures */
  #jobs(figures) {
    const { done, failed, cancelled, per_hour, lead_median, lead_95 } = figures.jobs;
    const tiles = [
      [done, "jobs done"],
      [Math.round(per_hour ?? 0), "an hour"],
      [`${failed} · ${cancelled}`, "failed, cancelled"],
      [lead_median === null ? "–" : duration(lead_median), "median lead"],
      [lead_95 === null ? "–" : duration(lead_95), "95% within"],
      [duration(figures.counted_seconds), "running"],
    ];
    return [
      h(
        "section.tiles",
        { "data-key": "tiles" },
        tiles.map(([value, label]) => h("div", {}, h("b", {}, value), h("span.small", {}, label))),
      ),
      section(
        "Jobs an hour",
        this.#table("periods"),
        done
          ? columns(
              figures,
              (period) => period.per_hour,
              (value) => String(Math.round(value)),
            )
          : empty("No job was done in this span."),
      ),
      done > 0 &&
        section(
          "Median lead time",
          null,
          columns(figures, (period) => period.lead_median, duration),
        ),
    ];
  }

  /** @param {Figures} figures */
  #robots({ robots }) {
    const whole = (/** @type {RobotUse} */ use) => ACTIVITIES.reduce((sum, [activity]) => sum + use[activity], 0);
    const work = (/** @type {RobotUse} */ use) => (use.driving + use.staying) / whole(use);
    const counted = robots.filter(whole).sort((a, b) => work(a) - work(b));
    return section(
      "Use of robots",
      this.#table("robots"),
      counted.slice(0, MOST_LISTED).map((use) =>
        bar(
          use.name,
          ACTIVITIES.map(([activity, tone]) => [use[activity] / whole(use), tone, wordsFor(activity)]),
          percent(work(use)),
        ),
      ),
      counted.length > MOST_LISTED && empty(`These are the least used. The CSV has all ${counted.length}.`),
      counted.length
        ? h(
            "div.keys.small",
            {},
            ACTIVITIES.map(([activity, tone]) => h("span", {}, h(`i.dot.${tone}`), wordsFor(activity))),
          )
        : empty("The site did not run in this span."),
    );
  }

  /** @param {Figures} figures */
  #stations({ stations, counted_seconds }) {
    const used = stations.filter((use) => use.stops || use.staying).sort((a, b) => b.staying - a.staying);
    return section(
      "Use of stations",
      this.#table("stations"),
      used
        .slice(0, MOST_LISTED)
        .map((use) =>
          bar(
            use.name,
            [[use.staying / counted_seconds, "staying", "in use"]],
            `${percent(use.staying / counted_seconds)} · ${use.stops}×`,
          ),
        ),
      !used.length && empty("No job stopped at a station in this span."),
    );
  }

  /** @param {Figures} figures */
  #chargers({ chargers, counted_seconds }) {
    return (
      chargers.length > 0 &&
      section(
        "Use of chargers",
        this.#table("chargers"),
        chargers
          .slice(0, MOST_LISTED)
          .map(({ name, stops, charging }) =>
            bar(
              name,
              [[charging / counted_seconds, "charging", "charging"]],
              `${percent(charging / counted_seconds)} · ${stops}×`,
            ),
          ),
      )
    );
  }

  /** @param {Figures} figures */
  #waiting({ waiting }) {
    const seconds = waiting.reduce((sum, cell) => sum + cell.seconds, 0);
    return section(
      "Where robots wait",
      this.#table("waiting"),
      empty(
        seconds
          ? `They waited for ${duration(seconds)} in all. The map is reddest where they waited longest.`
          : "No robot waited in this span.",
      ),
    );
  }
}
