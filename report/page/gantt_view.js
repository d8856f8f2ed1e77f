import { clamp, firstReaching, lengthOf } from "./spans.js";

export const AXIS_HEIGHT = 30;
const LANE_HEIGHT = { least: 16, most: 30 };
const GROUP_GAP = 0.3; // of a lane
const END_MARGIN = 10;
const DEEPEST_ZOOM = 1e7;
const OPENING_BARS = 60; // on the machine that has most
const REACH_PIXELS = 3;

/**
 * One machine's row. `row` is the distance from the first, in lane heights.
 * @typedef {{machine: Machine, group: Group, row: number}} Lane
 */

/**
 * What the chart opens on: the whole run or, if its bars would be too thin to tell apart, the
 * first stretch after the warm-up.
 * @param {Run} run
 * @returns {Span}
 */
function openingSpan({ machines, span, summary }) {
  const busiest = machines.reduce((most, { operations }) => Math.max(most, operations.length), 0);
  if (busiest <= 2 * OPENING_BARS) return span;
  const length = (lengthOf(span) * OPENING_BARS) / busiest;
  const start = Math.min(Math.max(summary.warm_up, span.start), span.end - length);
  return { start, end: start + length };
}

/** Which part of the schedule is in sight, and where on the canvas each time and machine lies. */
export class GanttView {
  /** @param {Run} run */
  constructor(run) {
    /** @type {Lane[]} */
    this.lanes = [];
    let row = GROUP_GAP / 2;
    for (const group of run.groups) {
      for (const machine of group.machines) this.lanes.push({ machine, group, row: row++ });
      row += GROUP_GAP;
    }
    this.rows = row - GROUP_GAP / 2;
    this.laneOf = new Map(this.lanes.map((lane) => [lane.machine, lane]));
    /** All the time that can be brought into sight. */
    this.whole = run.span;
    this.shown = openingSpan(run);
    this.scrolled = 0;
    this.laneHeight = LANE_HEIGHT.most;
    this.left = 0;
    this.right = 1;
    this.width = 1;
    this.height = 1;
  }

  /**
   * @param {number} width
   * @param {number} left Where the labels end and time begins.
   * @param {number} tallest The most height that the chart may take.
   * @param {boolean} squeezed Whether all lanes must fit, however thin.
   */
  layOut(width, left, tallest, squeezed) {
    const fitting = (tallest - AXIS_HEIGHT) / this.rows;
    this.laneHeight = clamp(fitting, squeezed ? 0 : LANE_HEIGHT.least, LANE_HEIGHT.most);
    this.width = width;
    this.left = left;
    this.right = width - END_MARGIN;
    this.height = Math.min(tallest, this.fullHeight());
  }

  fullHeight() {
    return Math.round(AXIS_HEIGHT + this.rows * this.laneHeight);
  }

  /** Pixels for each unit of time. */
  scale() {
    return (this.right - this.left) / lengthOf(this.shown);
  }

  /** @param {number} time */
  x(time) {
    return this.left + (time - this.shown.start) * this.scale();
  }

  /**
   * As `x`, but never far off the canvas, where deep zoom would lose precision.
   * @param {number} time
   */
  nearX(time) {
    return clamp(this.x(time), this.left - 4, this.width + 4);
  }

  /** @param {number} x */
  timeAt(x) {
    return this.shown.start + (x - this.left) / this.scale();
  }

  /** @param {Lane} lane */
  top(lane) {
    return AXIS_HEIGHT + lane.row * this.laneHeight - this.scrolled;
  }

  /** @param {Machine} machine */
  middleOf(machine) {
    return this.top(/** @type {Lane} */ (this.laneOf.get(machine))) + this.laneHeight / 2;
  }

  lanesInSight() {
    return this.lanes.filter(
      (lane) => this.top(lane) + this.laneHeight > AXIS_HEIGHT && this.top(lane) < this.height
    );
  }

  /** @param {number} y */
  laneAt(y) {
    if (y < AXIS_HEIGHT) return undefined;
    return this.lanes.find((lane) => y >= this.top(lane) && y < this.top(lane) + this.laneHeight);
  }

  /**
   * The operation under a point, or one within a few pixels: some are too thin to hit.
   * @param {Point} point
   */
  operationAt({ x, y }) {
    const lane = this.laneAt(y);
    if (!lane || x < this.left) return null;
    const { operations } = lane.machine;
    const next = firstReaching(operations, this.timeAt(x));
    let found = null;
    let least = REACH_PIXELS;
    for (const operation of operations.slice(Math.max(0, next - 1), next + 2)) {
      const [from, to] = [this.x(operation.setupStart), this.x(operation.end)];
      const instant = operation.setupStart === operation.end; // wins over its neighbours
      const away = Math.max(from - x, x - to, 0) - (instant ? REACH_PIXELS - 1 : 0);
      if (away < least) [found, least] = [operation, away];
    }
    return found;
  }

  /**
   * Shows as nearly as it can `length` of time, with `time` at `share` of the way across.
   * @param {number} time
   * @param {number} share
   * @param {number} length
   */
  show(time, share, length) {
    const { whole } = this;
    const kept = clamp(length, lengthOf(whole) / DEEPEST_ZOOM, lengthOf(whole));
    const start = clamp(time - share * kept, whole.start, whole.end - kept);
    this.shown = { start, end: start + kept };
  }

  /**
   * @param {number} factor Above 1 to zoom in.
   * @param {number} [x] The place that stays still.
   */
  zoom(factor, x = (this.left + this.right) / 2) {
    const share = clamp((x - this.left) / (this.right - this.left), 0, 1);
    const length = lengthOf(this.shown);
    this.show(this.shown.start + share * length, share, length / factor);
  }

  /** @param {number} pixels Above 0 to see later times. */
  pan(pixels) {
    this.show(this.timeAt(this.left + pixels), 0, lengthOf(this.shown));
  }
}
