// Users' text reaches the page only through these functions and `textContent`, never as markup.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
export function svgElement(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/**
 * The value of one of the style sheet's custom properties, for drawing on a canvas.
 * @param {string} name
 */
export function styleValue(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** @param {Fact[]} facts */
export function factList(facts) {
  const rows = facts.map(([label, value]) =>
    element("div", "", element("dt", "", label), element("dd", "", element("bdi", "", value)))
  );
  return element("dl", "facts", ...rows);
}

/** @param {LegendEntry[]} entries */
export function legend(entries) {
  const items = entries.map(({ label, look, colour }) => {
    const swatch = element("span", `swatch ${look}`);
    if (colour) swatch.style.backgroundColor = colour;
    return element("li", "", swatch, element("bdi", "name", label));
  });
  return element("ul", "legend", ...items);
}

/**
 * Starts a card afresh, with its title and a sentence on what it shows.
 * @param {string} id
 * @param {string} title
 * @param {string} finding
 */
export function startCard(id, title, finding) {
  const card = byId(id);
  card.replaceChildren(element("h2", "", title), element("p", "finding", finding));
  return card;
}

/**
 * Fills a card that has nothing to show with the reason.
 * @param {string} id
 * @param {string} title
 * @param {string} reason
 */
export function emptyCard(id, title, reason) {
  byId(id).replaceChildren(element("h2", "", title), element("p", "empty", reason));
}
