// The schedule: a Gantt chart of the past and the projected future, which a person zooms and moves.
// The address holds its `span` and its start, `from`. With no start, the chart follows the clock.

import { currentAddress, withQuery } from "./addresses.js";
import { call } from "./client.js";
import { Gantt } from "./gantt.js";
import { status } from "./shop.js";
import { clamp, lengthOf } from "./spans.js";
import { inShopUnits, periodText } from "./times.js";
import { SECONDS, find, showText } from "./view.js";

/** @typedef {import("./shapes.js").Timeline} Timeline */

/** The share of the chart that is in the past while it follows the clock. */
const PAST_SHARE = 0.25;
/** At first, a row has room for this many operations of the median length. */
const OPERATIONS_IN_VIEW = 30;
const LEAST_SECONDS = 10;
const MOST_SECONDS = 366 * SECONDS.day;
const DRAG_PIXELS = 6;
const ELLIPSIS_LETTERS = 1.6;
const HINT = "Choose a bar to open its order. Drag the chart to move it.";

/**
 * Shortens an order's id from its beginning, since ids differ mostly at their ends.
 * @param {import("./shapes.js").Operation} operation
 * @param {number} room in letters
 */
function barLabel({ order }, room) {
  const letters = [...order];
  if (letters.length <= room) return order;
  const kept = Math.floor(room - ELLIPSIS_LETTERS);
  return kept >= 2 ? `…${letters.slice(-kept).join("")}` : "";
}

const chart = new Gantt("chart", barLabel);

/** @type {Span} */
let span = { start: 0, end: 1 };
/** @type {Timeline | undefined} */
let timeline;
/** @type {number | undefined} */
let usualLength;
/** @type {?{x: number, span: Span, hasMoved: boolean}} */
let drag = null;

/** @param {Span} wanted @returns {Promise<Timeline>} */
function fetchTimeline({ start, end }) {
  return call(withQuery("timeline", { from: start.toFixed(6), to: end.toFixed(6) }));
}

/** Chooses a length that suits this shop's operations, once it has some. */
async function findUsualLength() {
  const week = inShopUnits(7 * SECONDS.day);
  const { operations } = await fetchTimeline({ start: status.now - week, end: status.now + week });
  if (operations.length === 0) return;
  const lengths = operations.map(lengthOf).sort((a, b) => a - b);
  usualLength = OPERATIONS_IN_VIEW * lengths[Math.floor(lengths.length / 2)];
}

/** @param {number} length @param {number} start or NaN, to follow the clock */
function spanOf(length, start) {
  const allowed = clamp(length, inShopUnits(LEAST_SECONDS), inShopUnits(MOST_SECONDS));
  const reach = inShopUnits(50 * MOST_SECONDS);
  const following = status.now - PAST_SHARE * allowed;
  const from = Number.isNaN(start) ? following : clamp(start, -reach, reach);
  return { start: from, end: from + allowed };
}

/** Describes the bar that is pointed at or focused, and marks the other bars of its order. */
function showPointedBar() {
  const pointed = /** @type {?HTMLElement} */ (
    chart.element.querySelector(".bar:focus-visible") ?? chart.element.querySelector(".bar:hover")
  );
  showText("chart-details", pointed?.title ?? HINT);
  const order = pointed?.dataset.order;
  for (const bar of chart.bars()) {
    bar.classList.toggle("same-order", order !== undefined && bar.dataset.order === order);
  }
}

function draw() {
  if (!timeline) return;
  showText("chart-period", periodText(span.start, span.end));
  chart.draw({ span, timeline });
  showPointedBar();
}

/** @param {number} length @param {number} start as for `spanOf` */
function moveTo(length, start) {
  span = spanOf(length, start);
  draw();
  const [from, shown] = [span.start, lengthOf(span)].map((time) => Number(time.toFixed(6)));
  const query = { from: Number.isNaN(start) ? null : from, span: shown };
  location.replace(withQuery("#/schedule", query));
}

/** @param {number} factor */
function zoom(factor) {
  const length = lengthOf(spanOf(factor * lengthOf(span), 0));
  const follows = !currentAddress().query.from;
  moveTo(length, follows ? NaN : span.start + (lengthOf(span) - length) / 2);
}

/** @param {number} share of the chart's width */
function shift(share) {
  moveTo(lengthOf(span), span.start + share * lengthOf(span));
}

function connectDragging() {
  const { element } = chart;
  element.onpointerdown = (event) => {
    if (event.button === 0) drag = { x: event.clientX, span, hasMoved: false };
  };
  element.onpointermove = (event) => {
    if (event.buttons === 0) drag = null;
    if (!drag || (!drag.hasMoved && Math.abs(event.clientX - drag.x) < DRAG_PIXELS)) return;
    drag.hasMoved = true;
    element.setPointerCapture(event.pointerId); // which also keeps the click from the bar
    const length = lengthOf(drag.span);
    span = spanOf(length, drag.span.start - ((event.clientX - drag.x) * length) / chart.width());
    draw();
  };
  element.onpointerup = element.onpointercancel = () => {
    if (drag?.hasMoved) shift(0);
    drag = null;
  };
}

export function connectSchedule() {
  find("earlier").onclick = () => shift(-0.5);
  find("later").onclick = () => shift(0.5);
  find("zoom-in").onclick = () => zoom(0.5);
  find("zoom-out").onclick = () => zoom(2);
  find("to-now").onclick = () => moveTo(lengthOf(span), NaN);
  for (const type of ["pointerover", "pointerleave", "focusin", "focusout"]) {
    chart.element.addEventListener(type, showPointedBar);
  }
  connectDragging();
}

/** @type {import("./shapes.js").View} */
export const scheduleView = {
  pause: 3000,
  async load({ query }) {
    if (!query.span && usualLength === undefined) await findUsualLength();
    const length = parseFloat(query.span) || (usualLength ?? inShopUnits(SECONDS.day));
    const wanted = spanOf(length, parseFloat(query.from));
    const answer = await fetchTimeline(wanted);
    return () => {
      if (drag?.hasMoved) return;
      [span, timeline] = [wanted, answer];
      draw();
    };
  },
};
