import { machineDetails, operationDetails } from "./details.js";
import { firstReaching, lengthOf } from "./spans.js";
import { explainOnHover, hideTooltip, pointWithin } from "./tooltip.js";

/** @typedef {import("./gantt.js").Gantt} PointedChart */

const DRAG_PIXELS = 4;
const WHEEL_PIXELS_TO_DOUBLE = 200;
const WHEEL_LINE_PIXELS = 32;

/**
 * @param {PointedChart} chart
 * @param {Point} point
 * @returns {Details | null}
 */
function detailsUnder({ view, run }, point) {
  const lane = view.laneAt(point.y);
  if (!lane) return null;
  const { machine } = lane;
  if (point.x < view.left) return machineDetails(machine, run);
  const operation = view.operationAt(point);
  const time = view.timeAt(point.x);
  /** @type {[string, Span[]][]} */
  const kinds = [
    ["Off shift", machine.off_shift],
    ["Breakdown", machine.down],
    ["Drained or in maintenance", machine.out_of_use],
  ];
  for (const [kind, outages] of kinds) {
    const outage = outages[firstReaching(outages, time)];
    if (!outage || outage.start > time) continue;
    /** @type {Fact[]} */
    const facts = [
      ["When", run.clock.period(outage)],
      ["Length", run.clock.duration(lengthOf(outage))],
    ];
    if (operation && operation.setupStart < time && time < operation.end) {
      facts.push(["Holds up", `order ${operation.order.id} · ${operation.name}`]);
    }
    return { title: `${kind} · ${machine.name}`, facts };
  }
  return operation && operationDetails(operation, run);
}

/**
 * One pointer drags the chart, and two pinch it.
 * @param {PointedChart} chart
 */
function watchDrags(chart) {
  const { canvas, view, frame } = chart;
  /** @type {Map<number, Point>} */
  const held = new Map();
  const drag = { active: false, moved: false };
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    held.set(event.pointerId, pointWithin(event, canvas));
    canvas.setPointerCapture(event.pointerId);
    drag.moved = false;
  });
  canvas.addEventListener("pointermove", (event) => {
    const last = held.get(event.pointerId);
    if (!last) return;
    const now = pointWithin(event, canvas);
    if (!drag.moved && Math.hypot(now.x - last.x, now.y - last.y) < DRAG_PIXELS) return;
    drag.active = drag.moved = true;
    const other = [...held.values()].find((point) => point !== last);
    if (other) {
      const [before, after] = [last, now].map(({ x }) => Math.abs(x - other.x) + DRAG_PIXELS);
      view.zoom(after / before, other.x);
    } else {
      view.pan(last.x - now.x);
      frame.scrollTop += last.y - now.y;
    }
    held.set(event.pointerId, now);
    chart.drawSoon();
  });
  /** @param {PointerEvent} event */
  const release = (event) => {
    held.delete(event.pointerId);
    drag.active = false;
  };
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", release);
  return drag;
}

/**
 * The plain wheel is left to scroll the machines and the page.
 * @param {PointedChart} chart
 * @param {WheelEvent} event
 */
function turnWheel(chart, event) {
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PIXELS;
  if (event.ctrlKey || event.metaKey) {
    const factor = 2 ** ((-event.deltaY * unit) / WHEEL_PIXELS_TO_DOUBLE);
    chart.view.zoom(factor, pointWithin(event, chart.canvas).x);
  } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
    chart.view.pan((event.deltaX || event.deltaY) * unit);
  } else {
    return;
  }
  event.preventDefault();
  hideTooltip();
  chart.drawSoon();
}

/** @param {PointedChart} chart */
export function watchPointer(chart) {
  const { canvas, view } = chart;
  const drag = watchDrags(chart);
  explainOnHover(canvas, (point) => {
    chart.hover(drag.active ? null : view.operationAt(point));
    return drag.active ? null : detailsUnder(chart, point);
  });
  canvas.addEventListener("mouseleave", () => chart.hover(null));
  canvas.addEventListener("click", (event) => {
    if (drag.moved) return;
    const operation = view.operationAt(pointWithin(event, canvas));
    chart.follow(operation && operation.order !== chart.followed ? operation.order : null);
  });
  canvas.addEventListener("wheel", (event) => turnWheel(chart, event), { passive: false });
  chart.frame.addEventListener("scroll", () => {
    hideTooltip();
    chart.drawSoon();
  });
}
