import { bandOf, drawOperation } from "./gantt_bars.js";
import { drawMarker } from "./gantt_frame.js";

/** @typedef {import("./gantt_bars.js").Scene} TrailScene */

/**
 * The path of an operation's part: "casing/" for "casing/drill".
 * @param {Operation} operation
 */
function partOf({ name }) {
  return name.slice(0, name.lastIndexOf("/") + 1);
}

/**
 * The next operation of the same part, or else the first of the assembly that the part goes into.
 * @param {Operation[]} operations One order's, by start.
 * @param {number} place
 */
function successorOf(operations, place) {
  const part = partOf(operations[place]);
  for (let i = place + 1; i < operations.length; i++) {
    if (part.startsWith(partOf(operations[i]))) return operations[i];
  }
  return null;
}

/**
 * @param {TrailScene} scene
 * @param {Operation} operation
 */
export function drawOutline({ view, brush }, operation) {
  const { top, height } = bandOf(view, operation.machine);
  const x = view.nearX(operation.setupStart);
  brush.context.strokeStyle = brush.ink;
  brush.context.lineWidth = 1.25;
  brush.context.strokeRect(x, top, Math.max(1, view.nearX(operation.end) - x), height);
}

/**
 * One order's path through the shop, over the faded rest.
 * @param {TrailScene} scene
 * @param {Order} order
 */
export function drawTrail(scene, order) {
  const { view, brush } = scene;
  const { context } = brush;
  context.beginPath();
  order.operations.forEach((operation, place) => {
    const next = successorOf(order.operations, place);
    if (!next) return;
    // It waits in the next machine's queue.
    const x = view.nearX(operation.end);
    context.moveTo(x, view.middleOf(operation.machine));
    context.lineTo(x, view.middleOf(next.machine));
    context.lineTo(view.nearX(next.setupStart), view.middleOf(next.machine));
  });
  context.strokeStyle = brush.ink;
  context.lineWidth = 1;
  context.stroke();
  brush.setFont(11);
  for (const operation of order.operations) {
    drawOperation(scene, operation);
    drawOutline(scene, operation);
  }
  drawMarker(scene, { time: order.arrival, label: "Arrived", colour: brush.muted, side: "before" });
  if (order.due !== null) {
    drawMarker(scene, { time: order.due, label: "Due", colour: brush.late, side: "after" });
  }
}
