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
 * @param {string} selector as for `make`
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
export function makeWith(selector, attributes, ...children) {
  const made = make(selector, ...children);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

/** @param {Node} node */
function keyOf(node) {
  return `${node.nodeName} ${node instanceof HTMLElement ? node.dataset.key ?? "" : ""}`;
}

/** @param {Node} old @param {Node} wanted a node with the same key */
function update(old, wanted) {
  if (old.isEqualNode(wanted)) return;
  if (!(old instanceof HTMLElement && wanted instanceof HTMLElement)) {
    old.nodeValue = wanted.nodeValue;
  } else if (old.onclick || wanted.onclick || old.matches("button, input, option")) {
    old.replaceWith(wanted);
  } else {
    for (const name of new Set([...old.getAttributeNames(), ...wanted.getAttributeNames()])) {
      const value = wanted.getAttribute(name);
      if (value === old.getAttribute(name)) continue;
      if (value === null) old.removeAttribute(name);
      // The Content-Security-Policy forbids setting `style` as an attribute.
      else if (name === "style") old.style.cssText = wanted.style.cssText;
      else old.setAttribute(name, value);
    }
    updateChildren(old, [...wanted.childNodes]);
  }
}

/** @param {HTMLElement} parent @param {Node[]} children */
function updateChildren(parent, children) {
  /** @type {Map<string, ChildNode[]>} */
  const unused = new Map();
  for (const old of [...parent.childNodes].reverse()) {
    const key = keyOf(old);
    if (!unused.get(key)?.push(old)) unused.set(key, [old]);
  }
  const kept = children.map((child) => unused.get(keyOf(child))?.pop());
  for (const old of [...unused.values()].flat()) old.remove();
  let next = parent.firstChild;
  children.forEach((child, index) => {
    const old = kept[index];
    if (old && old === next) next = old.nextSibling;
    else parent.insertBefore(old ?? child, next);
    if (old) update(old, child);
  });
}

/**
 * Changes only what differs, so that the focus, a selection and a pressed button survive. Rows
 * that come and go should have a `data-key`, by which they are matched. Handlers are not compared,
 * so buttons with different actions must differ in an attribute.
 * @param {string} id
 * @param {Node[]} children
 */
export function show(id, children) {
  updateChildren(find(id), children);
}

/** @param {string} id @param {string} text if it is empty, the element is hidden */
export function showText(id, text) {
  show(id, [new Text(text)]);
  find(id).hidden = !text;
}

/** @param {string} label @param {Node | string} value @param {string} [style] */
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
