import { firstReaching, lengthOf, piecesBetween } from "./spans.js";

/**
 * What one drawing of the chart needs.
 * @typedef {object} Scene
 * @property {Run} run
 * @property {import("./gantt_view.js").GanttView} view
 * @property {import("./gantt_brush.js").Brush} brush
 * @property {import("./gantt_colours.js").Colouring} colouring
 * @property {Order | null} followed
 */

const FADED = 0.2;
const BAR_SHARE = 0.76; // of a lane's height
const LEAST_LABELLED = { width: 18, height: 11 };

/**
 * The top and height of the bars on a machine's lane.
 * @param {Scene["view"]} view
 * @param {Machine} machine
 */
export function bandOf(view, machine) {
  const height = Math.max(1, Math.round(view.laneHeight * BAR_SHARE));
  return { top: Math.round(view.middleOf(machine) - height / 2), height };
}

/**
 * @param {Scene} scene
 * @param {Span[]} outages
 * @param {string | CanvasPattern} fill
 * @param {{top: number, height: number}} band
 */
function drawOutages({ view, brush }, outages, fill, { top, height }) {
  for (let i = firstReaching(outages, view.shown.start); i < outages.length; i++) {
    if (outages[i].start > view.shown.end) break;
    const x = view.nearX(outages[i].start);
    brush.box(fill, x, top, view.nearX(outages[i].end) - x, height);
  }
}

/**
 * Writes on a bar as much as fits of its order and operation.
 * @param {Scene} scene
 * @param {Operation} operation
 * @param {Span} piece
 */
function drawBarLabel({ view, brush, colouring }, { order, name, machine }, piece) {
  const x = Math.max(view.left, view.x(piece.start)) + 4;
  const room = Math.min(view.right, view.x(piece.end)) - x - 3;
  if (room < LEAST_LABELLED.width - 7) return;
  const label = [`${order.id} · ${name}`, order.id].find((text) => brush.widthOf(text) <= room);
  if (label) brush.write(label, colouring.of(order).ink, x, view.middleOf(machine) + 0.5);
}

/**
 * Draws an operation in full: its setup, its work, and a thread through any pause.
 * @param {Scene} scene
 * @param {Operation} operation
 */
export function drawOperation(scene, operation) {
  const { view, brush } = scene;
  const { stops } = operation.machine;
  const { fill } = scene.colouring.of(operation.order);
  const { top, height } = bandOf(view, operation.machine);
  const from = view.nearX(operation.setupStart);
  const whole = view.nearX(operation.end) - from;
  if (lengthOf(operation) === 0) brush.box(fill, from + whole - 1, top - 1, 2, height + 2);
  const stop = stops[firstReaching(stops, operation.setupStart)];
  if (stop && stop.start < operation.end && height > 4) {
    brush.box(fill, from, top + height / 2 - 1, Math.max(0, whole - 1), 2);
  }
  const setup = { start: operation.setupStart, end: operation.start };
  for (const piece of piecesBetween(setup, stops)) {
    const x = view.nearX(piece.start);
    brush.box(brush.setup, x, top + height / 4, view.nearX(piece.end) - x, height / 2);
  }
  const pieces = piecesBetween(operation, stops);
  for (const piece of pieces) {
    const x = view.nearX(piece.start);
    const full = view.nearX(piece.end) - x;
    const width = Math.max(0.5, full - Math.min(1, full / 8)); // leaves a seam between neighbours
    brush.box(fill, x, top, width, height);
    if (operation.attempt > 1) brush.box(brush.rework, x, top, width, height);
    if (operation.outcome === "unfinished") {
      brush.box(brush.paper, x + 1.5, top + 1.5, Math.max(0, width - 1.5), Math.max(0, height - 3));
    }
  }
  const plain = operation.attempt === 1 && operation.outcome !== "unfinished";
  if (plain && whole >= LEAST_LABELLED.width && height >= LEAST_LABELLED.height) {
    for (const piece of pieces) drawBarLabel(scene, operation, piece);
  }
}

/**
 * Operations thinner than a pixel are gathered into one stroke for each column of pixels, as
 * strong as the machine was busy. So the cost of drawing is bounded by the size of the canvas.
 * @param {Scene} scene
 * @param {Machine} machine
 */
function drawOperations(scene, machine) {
  const { view, brush, colouring } = scene;
  const { operations } = machine;
  const { top, height } = bandOf(view, machine);
  const strength = scene.followed ? FADED : 1;
  const scale = view.scale();
  /** @param {Operation} operation */
  const pixelsOf = (operation) => (operation.end - operation.setupStart) * scale;

  let i = firstReaching(operations, view.shown.start);
  while (i < operations.length && operations[i].setupStart <= view.shown.end) {
    const first = operations[i++];
    if (pixelsOf(first) >= 1 || first.end === first.setupStart) {
      brush.context.globalAlpha = strength;
      drawOperation(scene, first);
      continue;
    }
    const column = Math.floor(view.x(first.setupStart));
    const columnEnd = view.timeAt(column + 1);
    let busy = pixelsOf(first);
    while (i < operations.length && operations[i].setupStart < columnEnd) {
      if (pixelsOf(operations[i]) >= 1) break;
      busy += pixelsOf(operations[i++]);
    }
    brush.context.globalAlpha = strength * Math.min(1, 0.3 + busy);
    brush.box(colouring.of(first.order).fill, column, top, 1, height);
  }
  brush.context.globalAlpha = 1;
}

/** @param {Scene} scene */
export function drawBars(scene) {
  const { view, brush } = scene;
  brush.setFont(11);
  for (const lane of view.lanesInSight()) {
    const { machine } = lane;
    const top = Math.round(view.top(lane));
    const height = Math.round(view.top(lane) + view.laneHeight) - top;
    drawOutages(scene, machine.down, brush.down, bandOf(view, machine));
    drawOutages(scene, machine.off_shift, brush.offShift, { top, height });
    drawOutages(scene, machine.out_of_use, brush.outOfUse, bandOf(view, machine));
    drawOperations(scene, machine);
  }
}
