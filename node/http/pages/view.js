// Drawing functions for both pages. Users' text is added only as text nodes, and never as HTML.

/** The length of each of a shop's time units. */
export const SECONDS = { second: 1, minute: 60, hour: 3600, day: 86400 };

/** @param {string} id */
export function find(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} selector a tag with any classes, such as "td.time"
 * @param {...(Node | string)} children
 */
export function make(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  made.append(...children);
  return made;
}

/**
 * Replaces only the children that differ, so that a button is not replaced while it is pressed.
 * Handlers are not compared, so buttons with different actions must differ in an attribute.
 * @param {string} id
 * @param {Node[]} children
 */
export function show(id, children) {
  const parent = find(id);
  children.forEach((child, index) => {
    const old = parent.childNodes[index];
    if (!old) parent.append(child);
    else if (!old.isEqualNode(child)) old.replaceWith(child);
  });
  while (parent.childNodes.length > children.length) parent.lastChild?.remove();
}

/** @param {string} label @param {string} value @param {string} [style] */
export function labelledValue(label, value, style = "") {
  return make("div", make("dt", label), make(`dd${style}`, value));
}

/**
 * Formats a duration, such as "45 s", "12 min" or "3.5 h".
 * @param {number} seconds
 */
export function durationText(seconds) {
  if (seconds < 90) return `${Number(seconds.toFixed(seconds < 10 ? 1 : 0))} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  const [length, name] = seconds < 172800 ? [3600, "h"] : [86400, "d"];
  return `${Number((seconds / length).toFixed(1))} ${name}`;
}
