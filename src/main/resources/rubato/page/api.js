// Calls the server, with the token that this browser keeps.

/** @import { Patch } from "./types.js" */

const KEPT_AS = `rubato-token ${location.pathname}`;

/** A stream that has said nothing for so many milliseconds is lost. */
const SILENCE = 5000;

export class Refusal extends Error {
  /**
   * @param {string} detail
   * @param {string} code "offline" if there was no answer
   */
  constructor(detail, code) {
    super(detail);
    this.code = code;
  }
}

/** This tab's. The browser keeps one only once it has worked, so a stale link signs nobody out. */
let token = localStorage.getItem(KEPT_AS);

export function signOut() {
  localStorage.removeItem(KEPT_AS);
  location.reload();
}

/**
 * Takes a token, or a link with one, if the server knows it.
 *
 * @param {string} given
 */
export async function signIn(given) {
  const before = token;
  token = given.replace(/^.*#token=/, "").replace(/[^!-~]/g, "");
  try {
    await call("GET", "/site");
    localStorage.setItem(KEPT_AS, token);
  } catch (failure) {
    token = before;
    throw failure;
  }
}

export function hasToken() {
  return token !== null;
}

/**
 * @param {string} method
 * @param {string} path
 * @param {{body?: unknown, signal?: AbortSignal}} [more]
 */
async function request(method, path, { body, signal } = {}) {
  const response = await fetch(`api/v1${path}`, {
    method,
    signal,
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body: body === undefined ? null : JSON.stringify(body),
  }).catch(() => {
    throw new Refusal("Rubato has not answered, so look whether this took effect once it is back", "offline");
  });
  if (response.ok) return response;
  const problem = await response
    .json()
    .catch(() => ({ detail: `the server answered ${response.status}`, code: "offline" }));
  throw new Refusal(problem.detail, problem.code);
}

/**
 * @param {string} method
 * @param {string} path
 * @param {unknown} [body]
 */
export async function call(method, path, body) {
  return (await request(method, path, { body, signal: AbortSignal.timeout(50000) })).json();
}

/**
 * A path with names in it, as in named`/jobs/${id}`.
 *
 * @param {TemplateStringsArray} parts
 * @param {string[]} names
 */
export function named(parts, ...names) {
  return String.raw(parts, ...names.map(encodeURIComponent));
}

/**
 * @param {string} path
 * @param {string} name of the file
 */
export async function download(path, name) {
  const href = URL.createObjectURL(await (await request("GET", path)).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * Hands over patches until the stream ends, or the page is hidden. A browser has only six
 * connections to a server, so tabs that nobody looks at must give theirs up.
 *
 * @param {(patch: Patch) => void} take
 */
export async function watch(take) {
  const end = new AbortController();
  document.addEventListener("visibilitychange", () => document.hidden && end.abort(), { signal: end.signal });
  let timer = setTimeout(() => end.abort(), SILENCE);
  try {
    const { body } = await request("GET", "/live", { signal: end.signal });
    const reader = /** @type {ReadableStream} */ (body).pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      const messages = (rest + read.value).split("\n\n");
      rest = messages.pop() ?? "";
      for (const message of messages.filter((one) => one.startsWith("data: "))) {
        clearTimeout(timer);
        timer = setTimeout(() => end.abort(), SILENCE);
        take(JSON.parse(message.slice("data: ".length)));
      }
    }
  } finally {
    clearTimeout(timer);
    end.abort();
  }
}

/**
 * What the server has said to some question, which is asked again when it is old or has changed.
 *
 * @template T
 */
export class Fetched {
  /** @type {T | null} */ value = null;
  trouble = "";
  #path = "";
  #key = "";
  #askedAt = -Infinity;
  #asking = false;

  /**
   * @param {number} millis for which an answer is good
   * @param {() => void} onChange
   */
  constructor(millis, onChange) {
    this.millis = millis;
    this.onChange = onChange;
  }

  /**
   * @param {string} path
   * @param {string} [key] what makes it another question, if not its path
   */
  of(path, key = path) {
    if (key !== this.#key) {
      this.#key = key;
      this.value = null;
      this.expire();
    }
    this.#path = path;
    if (!this.#asking && performance.now() - this.#askedAt > this.millis) this.#ask();
    return this.value;
  }

  expire() {
    this.#askedAt = -Infinity;
  }

  async #ask() {
    const key = this.#key;
    this.#asking = true;
    this.#askedAt = performance.now();
    try {
      const value = await call("GET", this.#path);
      if (key === this.#key) this.value = value;
      this.trouble = "";
    } catch (failure) {
      this.trouble =
        failure instanceof Refusal && failure.code !== "offline" ? failure.message : "Rubato does not answer";
    }
    this.#asking = false;
    this.onChange();
  }
}
