import { svgElement } from "./dom.js";
import { numberTicks, roundStep } from "./numbers.js";
import { lengthOf } from "./spans.js";

const PLOT_HEIGHT = 250;
const LEAST_PLOT_WIDTH = 220; // a narrower card, as in a hidden frame, scales the plot down
const PLOT_MARGIN = { top: 26, right: 14, bottom: 42 };
const VALUE_TICKS = 6;
const DIGIT_PIXELS = 7;
const HOVER_PIXELS = 12;

/**
 * `span` widened to round numbers at both ends, and never empty.
 * @param {Span} span
 * @returns {Span}
 */
export function roundedOut({ start, end }) {
  if (start === end) return { start, end: start + 1 };
  const step = roundStep((end - start) / VALUE_TICKS) / 2;
  return { start: Math.floor(start / step) * step, end: Math.ceil(end / step) * step };
}

/**
 * @typedef {object} Axis
 * @property {Span} span
 * @property {string} title
 * @property {(span: Span, pixels: number) => Tick[]} [ticks] Round numbers, if absent.
 * @property {boolean} [whole] Whether it counts things.
 */

/**
 * The axis of the whole run's time.
 * @param {Run} run
 * @param {string} title
 * @returns {Axis}
 */
export function timeAxis({ span, clock }, title) {
  return {
    span,
    title: clock.hasDates ? title : `${title}, ${clock.plural}`,
    ticks: (shown, pixels) => clock.ticks(shown, pixels),
  };
}

/** A pair of axes in SVG, as wide as the card that it is added to, and the marks on them. */
export class Plot {
  /**
   * @param {HTMLElement} card
   * @param {Axis} across
   * @param {Axis} up
   */
  constructor(card, across, up) {
    this.across = across.span;
    this.up = up.span;
    const label = `${up.title}, against ${across.title}`;
    this.svg = svgElement("svg", { class: "plot", role: "img", "aria-label": label });
    card.append(this.svg);
    const width = Math.max(LEAST_PLOT_WIDTH, this.svg.getBoundingClientRect().width);
    this.svg.setAttribute("viewBox", `0 0 ${width} ${PLOT_HEIGHT}`);

    const levels = numberTicks(up.span, VALUE_TICKS, up.whole ? 1 : 0);
    this.left = 12 + DIGIT_PIXELS * Math.max(2, ...levels.map((tick) => tick.label.length));
    this.right = width - PLOT_MARGIN.right;
    this.top = PLOT_MARGIN.top;
    this.bottom = PLOT_HEIGHT - PLOT_MARGIN.bottom;
    this.drawLevels(levels, up.title);
    this.drawBase(across);
  }

  /** @param {number} value */
  x(value) {
    const share = (value - this.across.start) / lengthOf(this.across);
    return this.left + share * (this.right - this.left);
  }

  /** @param {number} value */
  y(value) {
    return this.bottom - ((value - this.up.start) / lengthOf(this.up)) * (this.bottom - this.top);
  }

  /** @param {number} x */
  valueAt(x) {
    return this.across.start + ((x - this.left) / (this.right - this.left)) * lengthOf(this.across);
  }

  /**
   * @param {string} tag
   * @param {Record<string, string | number>} attributes
   * @param {string} [text]
   */
  add(tag, attributes, text) {
    this.svg.append(svgElement(tag, attributes, text));
  }

  /**
   * @param {string} look A CSS class.
   * @param {Point[]} points In the axes' values.
   */
  line(look, points) {
    const pixels = points.map(({ x, y }) => `${this.x(x).toFixed(1)},${this.y(y).toFixed(1)}`);
    this.add("polyline", { class: look, points: pixels.join(" ") });
  }

  /**
   * Dots, as one path with at most one per pixel, so that any number of them is cheap.
   * @param {string} look
   * @param {Point[]} points
   * @param {number} crowd How many dots the whole plot has; more are drawn smaller.
   */
  dots(look, points, crowd) {
    const moves = new Set(
      points.map(({ x, y }) => `M${Math.round(this.x(x))} ${Math.round(this.y(y))}h0`)
    );
    const size = Math.max(2, 8 - 1.6 * Math.log10(crowd));
    this.add("path", { class: `dots ${look}`, "stroke-width": size, d: [...moves].join("") });
  }

  /**
   * The one of `points` whose dot is under the pointer.
   * @template {Point} Dot
   * @param {Dot[]} points
   * @param {Point} pointer
   */
  nearest(points, pointer) {
    let found = null;
    let least = HOVER_PIXELS ** 2;
    for (const point of points) {
      const square = (this.x(point.x) - pointer.x) ** 2 + (this.y(point.y) - pointer.y) ** 2;
      if (square < least) [found, least] = [point, square];
    }
    return found;
  }

  /** @param {number} warmUp Its end, on an axis of time. */
  shadeWarmUp(warmUp) {
    if (warmUp <= 0) return;
    const width = Math.min(this.x(warmUp), this.right) - this.left;
    const height = this.bottom - this.top;
    this.add("rect", { class: "warm-up", x: this.left, y: this.top, width, height });
    this.add("text", { class: "remark", x: this.left + 5, y: this.top + 13 }, "warm-up");
  }

  /**
   * @param {Tick[]} levels
   * @param {string} title
   */
  drawLevels(levels, title) {
    for (const { at, label } of levels) {
      const y = Math.round(this.y(at)) + 0.5;
      const look = at === 0 ? "base" : "grid";
      this.add("line", { class: look, x1: this.left, x2: this.right, y1: y, y2: y });
      this.add("text", { x: this.left - 7, y: y + 4, "text-anchor": "end" }, label);
    }
    this.add("text", { x: 0, y: 12 }, title);
  }

  /** @param {Axis} axis */
  drawBase({ span, title, ticks = (shown, pixels) => numberTicks(shown, pixels / 60) }) {
    for (const { at, label, strong } of ticks(span, this.right - this.left)) {
      const x = Math.round(this.x(at)) + 0.5;
      this.add("line", { class: "base", x1: x, x2: x, y1: this.bottom, y2: this.bottom + 4 });
      const halfWidth = (label.length * DIGIT_PIXELS) / 2;
      const inside = Math.min(x, this.right + PLOT_MARGIN.right - halfWidth);
      const look = strong ? "centred strong" : "centred";
      this.add("text", { class: look, x: inside, y: this.bottom + 18 }, label);
    }
    const middle = (this.left + this.right) / 2;
    this.add("text", { class: "centred", x: middle, y: PLOT_HEIGHT - 4 }, title);
  }
}
