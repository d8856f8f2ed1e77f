import { AXIS_HEIGHT } from "./gantt_view.js";
import { clamp } from "./spans.js";

/** @typedef {import("./gantt_bars.js").Scene} FrameScene */

const LABEL_GAP = 12;
const LEAST_LINE_HEIGHT = 11;
const LEAST_WIDTH_FOR_STAGES = 560;
const SHARED_MARK = " +";

/** @param {Machine} machine */
function machineLabel({ name, stages }) {
  return stages.length > 1 ? name + SHARED_MARK : name;
}

/**
 * The widths of the columns of stage and machine names. A narrow chart has no room for stages.
 * @param {FrameScene["brush"]} brush
 * @param {Run} run
 * @param {number} width
 */
export function labelColumns(brush, run, width) {
  /** @param {string[]} names */
  const columnFor = (names) => {
    const widest = names.reduce((most, name) => Math.max(most, brush.widthOf(name)), 0);
    return widest > 0 ? Math.ceil(Math.min(widest, width / 5)) + LABEL_GAP : 0;
  };
  brush.setFont(12, true);
  const stages = width < LEAST_WIDTH_FOR_STAGES ? 0 : columnFor(run.groups.map(({ name }) => name));
  brush.setFont(12);
  return { stages, machines: columnFor(run.machines.map(machineLabel)) };
}

/**
 * What lies under the bars: the warm-up, and a line at each tick.
 * @param {FrameScene} scene
 * @param {Tick[]} ticks
 */
export function drawGrid({ view, brush, run }, ticks) {
  if (run.summary.warm_up > view.shown.start) {
    brush.box(brush.warmUp, view.left, 0, view.nearX(run.summary.warm_up) - view.left, view.height);
  }
  for (const { at, strong } of ticks) {
    brush.box(strong ? brush.rule : brush.grid, Math.round(view.x(at)), 0, 1, view.height);
  }
}

/**
 * @param {FrameScene} scene
 * @param {number} stagesWidth
 */
export function drawLabels({ view, brush, run }, stagesWidth) {
  brush.box(brush.paper, 0, 0, view.left, view.height);
  brush.box(brush.paper, view.right + 1, 0, view.width, view.height);
  const { laneHeight } = view;
  brush.setFont(12);
  if (laneHeight >= LEAST_LINE_HEIGHT) {
    for (const { machine } of view.lanesInSight()) {
      const label = run.groups[0].name ? machineLabel(machine) : machine.name;
      const room = view.left - stagesWidth - LABEL_GAP;
      brush.write(label, brush.muted, stagesWidth, view.middleOf(machine), room);
    }
  }
  brush.setFont(12, true);
  let lastY = -Infinity;
  for (const { name, machines } of run.groups) {
    const [first, last] = [0, machines.length - 1].map((i) => view.middleOf(machines[i]));
    if (last + laneHeight < AXIS_HEIGHT || first - laneHeight > view.height) continue;
    brush.box(brush.rule, 0, Math.round(last + 0.65 * laneHeight), view.right, 1);
    // A stage's name stays in sight as long as one of its machines does.
    const inset = Math.max(0, (LEAST_LINE_HEIGHT - laneHeight) / 2);
    const y = clamp(AXIS_HEIGHT + LEAST_LINE_HEIGHT, first + inset, last);
    if (stagesWidth === 0 || y - lastY < LEAST_LINE_HEIGHT) continue;
    brush.write(name, brush.ink, 0, y, stagesWidth - LABEL_GAP);
    lastY = y;
  }
}

/**
 * @param {FrameScene} scene
 * @param {Tick[]} ticks
 */
export function drawAxis({ view, brush, run }, ticks) {
  brush.box(brush.paper, 0, 0, view.width, AXIS_HEIGHT);
  brush.box(brush.rule, 0, AXIS_HEIGHT - 1, view.right, 1);
  for (const { at, label, strong } of ticks) {
    const x = Math.round(view.x(at));
    brush.box(brush.muted, x, AXIS_HEIGHT - 6, 1, 5);
    brush.setFont(11.5, strong);
    const width = brush.widthOf(label);
    const start = Math.min(x - width / 2, view.width - width);
    brush.write(label, strong ? brush.ink : brush.muted, start, AXIS_HEIGHT / 2 - 2);
  }
  brush.setFont(11.5);
  if (!run.clock.hasDates) {
    const { plural, symbol } = run.clock;
    const unit = brush.widthOf(plural) <= view.left - LABEL_GAP ? plural : symbol;
    brush.write(unit, brush.muted, 0, AXIS_HEIGHT / 2 - 2);
  }
}

/**
 * A dashed line at `time`, with a tag at the foot of the chart.
 * @param {FrameScene} scene
 * @param {{time: number, label: string, colour: string, side: "before" | "after"}} marker
 */
export function drawMarker({ view, brush }, { time, label, colour, side }) {
  if (time < view.shown.start || time > view.shown.end) return;
  const x = Math.round(view.x(time));
  for (let y = AXIS_HEIGHT; y < view.height; y += 7) brush.box(colour, x - 0.5, y, 1.5, 4);
  brush.setFont(11, true);
  const width = brush.widthOf(label) + 10;
  const start = clamp(side === "before" ? x - width : x, view.left, view.right - width);
  brush.box(colour, start, view.height - 17, width, 17);
  brush.write(label, brush.paper, start + 5, view.height - 8);
}
