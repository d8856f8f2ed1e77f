import { orderDetails } from "./details.js";
import { byId, factList, legend } from "./dom.js";
import { drawBars } from "./gantt_bars.js";
import { Brush } from "./gantt_brush.js";
import { byProduct } from "./gantt_colours.js";
import { drawAxis, drawGrid, drawLabels, drawMarker, labelColumns } from "./gantt_frame.js";
import { drawOutline, drawTrail } from "./gantt_trail.js";
import { AXIS_HEIGHT, GanttView } from "./gantt_view.js";
import { percent } from "./numbers.js";
import { clamp, lengthOf } from "./spans.js";

const CHART_HEIGHT = { least: 320, most: 760, printed: 720 };
const PRINT_SHARPNESS = 3;

/**
 * The legend's entries for the marks that this run has.
 * @param {Run} run
 * @returns {LegendEntry[]}
 */
function marksOf({ machines, summary, groups }) {
  /** @param {(operation: Operation) => boolean} test */
  const any = (test) => machines.some((machine) => machine.operations.some(test));
  /** @param {OutageCause} kind */
  const anyOutage = (kind) => machines.some((machine) => machine[kind].length > 0);
  const shared = groups[0].name !== "" && machines.some((machine) => machine.stages.length > 1);
  return [
    { label: "Setup", look: "setup thin", used: any((operation) => operation.setup > 0) },
    { label: "Rework", look: "rework", used: any((operation) => operation.attempt > 1) },
    { label: "Unfinished", look: "unfinished", used: any((one) => one.outcome === "unfinished") },
    { label: "Breakdown", look: "down", used: anyOutage("down") },
    { label: "Off shift", look: "off_shift", used: anyOutage("off_shift") },
    { label: "Drained or in maintenance", look: "out_of_use", used: anyOutage("out_of_use") },
    { label: "Warm-up", look: "warm-up", used: summary.warm_up > 0 },
    { label: "Serves other stages too", look: "shared", used: shared },
  ].filter((entry) => entry.used);
}

/**
 * The schedule chart. Its canvas is only as large as the part in sight, and stays put while its
 * frame scrolls, so neither the number of machines nor the zoom changes the cost of a drawing.
 */
export class Gantt {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.frame = byId("gantt-frame");
    this.canvas = /** @type {HTMLCanvasElement} */ (byId("gantt"));
    this.brush = new Brush(this.canvas);
    this.view = new GanttView(run);
    this.colouring = byProduct(run);
    /** @type {Order | null} */
    this.followed = null;
    /** @type {Operation | null} */
    this.hovered = null;
    this.squeezed = false;
    this.printing = false;
    this.stagesWidth = 0;
    this.drawingSoon = false;
    this.colourBy(this.colouring);
    if (run.summary.period) {
      byId("zoom-whole").textContent = "Whole period";
      byId("zoom-whole").title = "Whole period (0)";
    }
  }

  /** Fits the chart to the window, or to the paper, and draws it. */
  layOut() {
    const { view, frame, printing } = this;
    const tallest = printing
      ? CHART_HEIGHT.printed
      : clamp(window.innerHeight - 230, CHART_HEIGHT.least, CHART_HEIGHT.most);
    // Twice, since the heights decide whether a scroll bar takes some of the width.
    for (let pass = 0; pass < 2; pass++) {
      const columns = labelColumns(this.brush, this.run, frame.clientWidth);
      const left = columns.stages + columns.machines;
      this.stagesWidth = columns.stages;
      view.layOut(frame.clientWidth, left, tallest, this.squeezed || printing);
      frame.style.height = this.canvas.style.height = `${view.height}px`;
      byId("gantt-sheet").style.height = `${view.fullHeight()}px`;
    }
    byId("squeeze").hidden = !this.squeezed && view.fullHeight() <= view.height;
    this.draw();
  }

  draw() {
    const { view, brush, run } = this;
    view.scrolled = this.frame.scrollTop;
    brush.reset(view.width, view.height, this.printing ? PRINT_SHARPNESS : window.devicePixelRatio);
    const ticks = run.clock.ticks(view.shown, view.right - view.left);
    drawGrid(this, ticks);
    drawBars(this);
    if (this.followed) {
      drawTrail(this, this.followed);
    } else if (run.summary.warm_up > 0) {
      const time = run.summary.warm_up;
      drawMarker(this, { time, label: "Warm-up ends", colour: brush.muted, side: "before" });
    }
    if (this.hovered) drawOutline(this, this.hovered);
    drawLabels(this, this.stagesWidth);
    drawAxis(this, ticks);
    const share = lengthOf(view.shown) / lengthOf(view.whole);
    const whole = run.summary.period ? "period" : "run";
    const part = share < 0.999 ? ` · ${percent(share)} of the ${whole}` : "";
    byId("gantt-period").textContent = run.clock.period(view.shown) + part;
  }

  /** Draws once before the next frame, however often it is called. */
  drawSoon() {
    if (this.drawingSoon) return;
    this.drawingSoon = true;
    requestAnimationFrame(() => {
      this.drawingSoon = false;
      this.draw();
    });
  }

  /** @param {import("./gantt_colours.js").Colouring} colouring */
  colourBy(colouring) {
    this.colouring = colouring;
    byId("gantt-legend").replaceChildren(legend(colouring.legend), legend(marksOf(this.run)));
  }

  /** @param {Operation | null} operation */
  hover(operation) {
    if (operation === this.hovered) return;
    this.hovered = operation;
    this.canvas.classList.toggle("pointing", operation !== null);
    this.drawSoon();
  }

  /** @param {Order | null} order */
  follow(order) {
    this.followed = order;
    byId("followed").hidden = !order;
    if (order) {
      const { title, facts } = orderDetails(order, this.run);
      byId("followed-title").textContent = title;
      byId("followed-facts").replaceChildren(factList(facts));
      document.dispatchEvent(new CustomEvent("followorder", { detail: order.id }));
    }
    this.drawSoon();
  }

  /**
   * Follows an order, and brings its whole stay into sight.
   * @param {Order} order
   */
  reveal(order) {
    const { view } = this;
    const stay = { start: order.arrival, end: Math.max(order.end, order.due || 0) };
    view.show((stay.start + stay.end) / 2, 0.5, 1.2 * lengthOf(stay) || lengthOf(view.whole));
    if (order.operations.length > 0) {
      const middles = order.operations.map((operation) => view.middleOf(operation.machine));
      const highest = middles.reduce((a, b) => Math.min(a, b));
      this.frame.scrollTop = view.scrolled + highest - AXIS_HEIGHT - 2 * view.laneHeight;
    }
    this.follow(order);
  }
}
