import { emptyCard, legend, startCard } from "./dom.js";
import { counted, rounded } from "./numbers.js";
import { Plot, roundedOut, timeAxis } from "./plot.js";
import { clamp, lengthOf } from "./spans.js";
import { explainOnHover } from "./tooltip.js";

const SLICES = 400;

/**
 * The mean number of `stays` under way in each of the equal slices of the run.
 * @param {Span[]} stays
 * @param {Span} whole
 */
function meanCounts(stays, whole) {
  // A stay is a step up and a step down, each shared between its slice and the next.
  const steps = new Float64Array(SLICES + 2);
  /** @type {(time: number, change: number) => void} */
  const step = (time, change) => {
    const at = clamp((time - whole.start) / lengthOf(whole), 0, 1) * SLICES;
    steps[Math.floor(at)] += change * (1 - (at % 1));
    steps[Math.floor(at) + 1] += change * (at % 1);
  };
  for (const { start, end } of stays) {
    step(start, 1);
    step(end, -1);
  }
  let count = 0;
  return Array.from({ length: SLICES }, (_, slice) => {
    count += steps[slice];
    return Math.abs(Math.round(count * 1e6) / 1e6); // without the sums' rounding errors
  });
}

/**
 * The outline of the area under `counts`.
 * @param {number[]} counts
 * @param {Span} whole
 */
function areaUnder(counts, whole) {
  const slice = lengthOf(whole) / SLICES;
  const tops = counts.flatMap((y, i) => [i, i + 1].map((n) => ({ x: whole.start + n * slice, y })));
  return [{ x: whole.start, y: 0 }, ...tops, { x: whole.end, y: 0 }];
}

/** @param {Run} run */
function progressInWords({ summary }) {
  if (summary.end <= summary.warm_up) return "The run ended in its warm-up.";
  const mean = counted(summary.mean_wip, "order");
  return `On average ${mean} in the shop${summary.warm_up > 0 ? ", after the warm-up" : ""}.`;
}

/** @param {Run} run */
export function showWorkInProgress(run) {
  const title = "Work in progress";
  const { orders, span } = run;
  if (orders.length === 0) {
    emptyCard("progress", title, "No order arrived.");
    return;
  }
  /** @param {Order} order */
  const released = ({ release, end }) => (release === null ? end : release);
  /** @param {(order: Order) => number} startOf */
  const countsFrom = (startOf) =>
    meanCounts(orders.map((order) => ({ start: startOf(order), end: order.end })), span);
  const floor = countsFrom(released);
  const all = countsFrom((order) => order.arrival);
  const hasPool = orders.some((order) => released(order) > order.arrival);

  const card = startCard("progress", title, progressInWords(run));
  const plot = new Plot(card, timeAxis(run, "Time"), {
    span: roundedOut({ start: 0, end: Math.max(1, ...all) }),
    title: "Orders",
    whole: true,
  });
  if (hasPool) plot.line("area pool", areaUnder(all, span));
  plot.line("area floor", areaUnder(floor, span));
  plot.shadeWarmUp(run.summary.warm_up);
  const poolEntry = hasPool ? [{ label: "In the pool, not yet released", look: "pool" }] : [];
  card.append(legend([{ label: "On the floor", look: "floor" }, ...poolEntry]));
  explainOnHover(plot.svg, ({ x }) => {
    const slice = Math.floor(((plot.valueAt(x) - span.start) / lengthOf(span)) * SLICES);
    if (slice < 0 || slice >= SLICES) return null;
    return {
      title: `Around ${run.clock.instant(plot.valueAt(x))}`,
      facts: [
        ["On the floor", rounded(floor[slice])],
        ["In the pool", rounded(all[slice] - floor[slice])],
      ],
    };
  });
}
