// Builds and updates elements. Text only ever becomes text nodes, so no name can be markup.

/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | (Leaf | Leaf[])[]} Child */

const HANDLERS = /** @type {const} */ (["onclick", "oninput", "onchange", "onsubmit"]);

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {Child[]} children */
function nodes(children) {
  return children
    .flat(2)
    .filter((child) => child instanceof Node || (child !== false && child !== "" && child != null))
    .map((child) => (child instanceof Node ? child : document.createTextNode(String(child))));
}

/**
 * @param {string} kind a tag and its classes, such as "button.primary"
 * @param {Record<string, unknown>} attributes with handlers, and `style` as an object
 * @param {Child[]} children
 */
export function h(kind, attributes = {}, ...children) {
  const [tag, ...classes] = kind.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "style") Object.assign(element.style, value);
    else if (name.startsWith("on")) Object.assign(element, { [name]: value });
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...nodes(children));
  return element;
}

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {string} [classes] such as ".primary"
 * @param {Record<string, unknown>} [attributes]
 */
export function button(label, action, classes = "", attributes = {}) {
  return h(`button${classes}`, { type: "button", "data-key": label, onclick: action, ...attributes }, label);
}

/**
 * @param {[string, string][]} options values and their labels
 * @param {string} chosen
 * @param {(value: string) => unknown} action
 * @param {string} label
 */
export function select(options, chosen, action, label) {
  return h(
    "select",
    { "aria-label": label, onchange: (/** @type {Event} */ event) => action(valueOf(event)) },
    options.map(([value, text]) => h("option", { value, selected: value === chosen, "data-key": value }, text)),
  );
}

/**
 * The same under its label.
 *
 * @type {typeof select}
 */
export function labelled(options, chosen, action, label) {
  return h("label", { "data-key": label }, label, select(options, chosen, action, label));
}

/**
 * Options whose labels are their values.
 *
 * @param {string[]} names
 * @returns {[string, string][]}
 */
export function choices(names) {
  return names.map((name) => [name, name]);
}

/** @param {Event} event */
export function valueOf(event) {
  return /** @type {HTMLInputElement} */ (event.target).value;
}

/** @param {Node} node */
function identity(node) {
  return node.nodeName + " " + (node instanceof HTMLElement ? (node.dataset.key ?? "") : "");
}

/**
 * Gives an element new children, and keeps those that it has where they match. So focus, typing and
 * a click that has begun outlast an update. A `data-key` keeps an element with its robot or job.
 *
 * @param {Node} parent
 * @param {Child[]} children
 */
export function show(parent, ...children) {
  /** @type {Map<string, ChildNode[]>} */
  const old = new Map();
  for (const node of parent.childNodes) old.set(identity(node), [...(old.get(identity(node)) ?? []), node]);
  const wanted = nodes(children).map((fresh) => update(old.get(identity(fresh))?.shift(), fresh));
  for (const node of [...old.values()].flat()) node.remove();
  wanted.forEach((node, index) => {
    if (parent.childNodes[index] !== node) parent.insertBefore(node, parent.childNodes[index] ?? null);
  });
}

/**
 * @param {Node | undefined} kept
 * @param {Node} fresh
 */
function update(kept, fresh) {
  if (!kept) return fresh;
  if (!(kept instanceof HTMLElement && fresh instanceof HTMLElement)) {
    if (kept.nodeValue !== fresh.nodeValue) kept.nodeValue = fresh.nodeValue;
    return kept;
  }
  for (const name of new Set([...kept.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (value === kept.getAttribute(name) || name === "open") continue;
    if (name === "style") kept.style.cssText = fresh.style.cssText;
    else if (value === null) kept.removeAttribute(name);
    else kept.setAttribute(name, value);
  }
  for (const name of HANDLERS) Object.assign(kept, { [name]: fresh[name] });
  show(kept, [...fresh.childNodes]);
  return kept;
}

/**
 * @param {string} title
 * @param {Child} extra what stands beside the title
 * @param {Child[]} children
 */
export function section(title, extra, ...children) {
  return h("section", { "data-key": title }, h("div.heading", {}, h("h2", {}, title), extra), ...children);
}

/** @param {string} why */
export function empty(why) {
  return h("p.empty", {}, why);
}
