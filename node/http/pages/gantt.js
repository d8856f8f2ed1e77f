// A Gantt chart with a row for each machine. Each bar is a link to its order.

import { machineLink, orderAddress, withQuery } from "./addresses.js";
import { clock, machines, machinesByStage, status } from "./shop.js";
import { clamp, lengthOf } from "./spans.js";
import { periodText } from "./times.js";
import { find, make, makeWith, show } from "./view.js";

/** @typedef {import("./shapes.js").Operation} Operation */
/**
 * @typedef {object} Contents
 * @property {Span} span the time that the chart covers
 * @property {import("./shapes.js").Timeline} timeline
 * @property {(machine: string) => boolean} [includes] by default, every machine has a row
 * @property {?number} [due] a due date to mark
 */

/** Neighbours that are thinner than this are joined, which limits the bars in a row. */
const THIN_PIXELS = 5;
const JOINED_PIXELS = 24;
/** A time off shift is drawn only if it is longer than this share of the chart. */
const LEAST_BAND = 1 / 400;
const LETTER_PIXELS = 7.6;

/**
 * Places an element on the time axis. It returns none if the element is outside `span`.
 * @param {Span} span
 * @param {number} start
 * @param {number} end
 * @param {HTMLElement} element
 */
function placed(span, start, end, element) {
  if (end < span.start || start > span.end) return [];
  const [left, right] = [start, end].map(
    (time) => 100 * clamp((time - span.start) / lengthOf(span), 0, 1)
  );
  element.style.left = `${left.toFixed(2)}%`;
  if (end > start) element.style.width = `${(right - left).toFixed(2)}%`;
  return [element];
}

/**
 * Splits one machine's operations into those that each bar stands for.
 * @param {Operation[]} operations sorted by start
 * @param {number} pixel the time that one pixel covers
 */
function joinThinNeighbours(operations, pixel) {
  const isThin = (/** @type {Operation} */ each) => lengthOf(each) < THIN_PIXELS * pixel;
  /** @type {Operation[][]} */
  const groups = [];
  for (const operation of operations) {
    const group = groups[groups.length - 1];
    const joins =
      group && isThin(operation) && isThin(group[0]) && operation.kind === group[0].kind &&
      operation.start - group[group.length - 1].end < 2 * pixel &&
      operation.end - group[0].start < JOINED_PIXELS * pixel;
    if (joins) group.push(operation);
    else groups.push([operation]);
  }
  return groups;
}

/** @param {Operation} operation */
function describe({ order, operation, machine, start, end, kind, at_risk: isAtRisk }) {
  const risk = isAtRisk ? ", at risk" : "";
  return `Order ${order}${risk}: ${operation} on ${machine}, ${kind}, ${periodText(start, end)}`;
}

/** @param {Span} span @param {string} name @param {import("./shapes.js").Timeline} timeline */
function outOfUseViews(span, name, { off_shift: offShift = [] }) {
  const agent = machines().get(name);
  const band = (/** @type {string} */ text, /** @type {string} */ title) =>
    makeWith(`span.out-of-use.${text}`, { role: "img", "aria-label": title }, ` ${text} `);
  return [
    ...offShift
      .filter(({ machine }) => machine === name)
      .filter(({ from, to }) => to - from > LEAST_BAND * lengthOf(span))
      .flatMap(({ from, to }) => placed(span, from, to, make("span.off-shift"))),
    ...(agent?.maintenance ?? []).flatMap(({ from, to }) =>
      placed(span, from, to, band("maintenance", `Maintenance, ${periodText(from, to)}`))
    ),
    ...(agent?.drained ? placed(span, status.now, Infinity, band("drained", "Drained")) : []),
  ];
}

/** The grid, the lines for now and the due date, and a veil where operations are left out. */
function overlayView(/** @type {Contents} */ contents, /** @type {Tick[]} */ ticks) {
  const { span, timeline: { complete: { from, to } }, due } = contents;
  const line = (/** @type {number} */ at, /** @type {string} */ style, label = "") =>
    placed(span, at, at, make(`span.line${style}`, make("span", label)));
  const veil = (/** @type {number} */ start, /** @type {number} */ end) =>
    start < end ? placed(span, start, end, make("span.veil", "Not all is shown here")) : [];
  return makeWith(
    "div.overlay",
    { "aria-hidden": "true" },
    ...ticks.flatMap(({ at, label, strong }) => line(at, strong ? ".tick.strong" : ".tick", label)),
    ...(from !== null && from > 0 ? veil(span.start, from) : []), // nothing is before time 0
    ...veil(to ?? span.end, span.end),
    ...(typeof due === "number" ? line(due, ".due", "due") : []),
    ...line(status.now, ".now", "now")
  );
}

/**
 * Returns the bar that an arrow key leads to. Up and down keep the place on the time axis.
 * @param {HTMLElement[]} bars
 * @param {HTMLElement} bar
 * @param {string} key
 */
function barBeside(bars, bar, key) {
  const step = key === "ArrowLeft" || key === "ArrowUp" ? -1 : 1;
  if (key === "ArrowLeft" || key === "ArrowRight") {
    const row = bars.filter((other) => other.parentNode === bar.parentNode);
    return row[row.indexOf(bar) + step];
  }
  const rows = [...new Set(bars.map((other) => other.parentNode))];
  const distance = (/** @type {HTMLElement} */ other) =>
    Math.abs(other.offsetLeft - bar.offsetLeft);
  const lane = rows[rows.indexOf(bar.parentNode) + step];
  const row = bars.filter((other) => other.parentNode === lane);
  return row.sort((a, b) => distance(a) - distance(b))[0];
}

export class Gantt {
  /**
   * The chart is one stop for the Tab key, and the arrow keys move between its bars.
   * @param {string} id
   * @param {(operation: Operation, room: number) => string} labelOf `room` is in letters
   */
  constructor(id, labelOf) {
    this.element = find(id);
    this.labelOf = labelOf;
    this.element.onkeydown = (event) => {
      if (!event.key.startsWith("Arrow") || event.altKey || event.shiftKey) return;
      event.preventDefault();
      const bars = this.bars();
      const bar = bars.find((each) => each === document.activeElement);
      (bar ? barBeside(bars, bar, event.key) : bars[0])?.focus();
    };
  }

  bars() {
    return /** @type {HTMLElement[]} */ ([...this.element.querySelectorAll("a.bar")]);
  }

  /** The width of the time axis, in pixels. */
  width() {
    const names = parseFloat(getComputedStyle(this.element).getPropertyValue("--names"));
    return Math.max(100, this.element.clientWidth - names);
  }

  /** @param {Span} span @param {Operation[]} group @param {number} pixel */
  barViews(span, group, pixel) {
    const [first] = group;
    const { end } = group[group.length - 1];
    const isAtRisk = group.some((operation) => operation.at_risk);
    const bar = makeWith(`a.bar.${first.kind}${isAtRisk ? ".at-risk" : ""}`, {
      tabindex: "-1",
      draggable: "false",
      "data-key": `${first.order} ${first.operation}`,
    });
    if (group.length === 1) {
      bar.dataset.order = first.order;
      bar.setAttribute("href", orderAddress(first.order));
      bar.title = describe(first);
      const pixels = (Math.min(end, span.end) - Math.max(first.start, span.start)) / pixel;
      const label = this.labelOf(first, (pixels - (isAtRisk ? 14 : 5)) / LETTER_PIXELS);
      if (label) bar.append(label);
    } else {
      const length = Math.max(end - first.start, pixel);
      const closer = { from: first.start - length, span: 3 * length };
      bar.setAttribute("href", withQuery("#/schedule", closer));
      bar.title = `${group.length} short operations${isAtRisk ? ", some at risk" : ""}: zoom in`;
    }
    bar.setAttribute("aria-label", bar.title);
    return placed(span, first.start, end, bar);
  }

  /** @param {Contents} contents */
  draw(contents) {
    const { span, timeline, includes = () => true } = contents;
    const width = this.width();
    const pixel = lengthOf(span) / width;
    const rowView = (/** @type {string} */ name) => {
      const operations = timeline.operations.filter(({ machine }) => machine === name);
      const bars = joinThinNeighbours(operations, pixel).flatMap((group) =>
        this.barViews(span, group, pixel)
      );
      const link = machineLink(name);
      link.tabIndex = -1;
      const lane = make("div.lane", ...bars, ...outOfUseViews(span, name, timeline));
      const attributes = { role: "group", "aria-label": name, "data-key": name };
      return makeWith("div.row", attributes, link, lane);
    };
    const stages = machinesByStage().flatMap(({ name, machines: names }) => {
      const rows = names.filter(includes).map(rowView);
      return rows.length > 0 ? [make("div.rows", make("strong", name), ...rows)] : [];
    });
    show(this.element.id, [overlayView(contents, clock.ticks(span, width)), ...stages]);
  }
}
