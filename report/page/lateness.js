import { orderDetails } from "./details.js";
import { emptyCard, legend, startCard } from "./dom.js";
import { counted, percent, precise, roundStep } from "./numbers.js";
import { Plot, roundedOut, timeAxis } from "./plot.js";
import { clamp, extentOf, lengthOf } from "./spans.js";
import { explainOnHover } from "./tooltip.js";

const MOST_BINS = 40;
const TREND_STEPS = 24;
const ORDERS_PER_TREND_STEP = 8;

/**
 * The value by which orders are compared: lateness, or flow time in a shop with no due dates.
 * @typedef {object} Metric
 * @property {string} name
 * @property {(order: Order) => number | null} of
 * @property {(value: number) => string} text
 * @property {(value: number) => string} look
 * @property {LegendEntry[]} legend
 */

/**
 * @param {Run} run
 * @returns {Metric}
 */
export function metricOf({ orders, clock }) {
  if (orders.every((order) => order.due === null)) {
    return {
      name: "Lead time",
      of: (order) => (order.status === "cancelled" ? null : order.end - order.arrival),
      text: (value) => clock.duration(value),
      look: () => "early",
      legend: [{ label: "Orders", look: "early" }],
    };
  }
  return {
    name: "Lateness",
    of: (order) => order.lateness,
    text: (value) => clock.lateness(value),
    look: (value) => (value > 0 ? "late" : "early"),
    legend: [
      { label: "On time or early", look: "early" },
      { label: "Late", look: "late" },
    ],
  };
}

/**
 * One point for each order that has a value of the metric: its end, and that value.
 * @param {Order[]} orders
 * @param {Metric} metric
 */
export function pointsOf(orders, metric) {
  return orders.flatMap((order) => {
    const y = metric.of(order);
    return y === null ? [] : [{ x: order.end, y, order }];
  });
}

/**
 * A bin includes its upper end, so that an order that is exactly on time does not count as late.
 * @param {number[]} values In rising order.
 */
function binsOf(values) {
  const extent = extentOf(values);
  const wanted = clamp(3 * Math.sqrt(values.length), 10, MOST_BINS);
  const width = roundStep((lengthOf(extent) || Math.abs(extent.end) || 1) / wanted);
  const first = Math.ceil(extent.start / width);
  const bins = Array.from({ length: Math.ceil(extent.end / width) - first + 1 }, (_, i) => ({
    start: (first + i - 1) * width,
    end: (first + i) * width,
    count: 0,
  }));
  for (const value of values) bins[Math.ceil(value / width) - first].count++;
  return bins;
}

/**
 * @param {number[]} values In rising order.
 * @param {Metric} metric
 */
function spreadInWords(values, { text }) {
  const [least, most] = [values[0], values[values.length - 1]];
  if (least === most) return `${counted(values.length, "order")}: ${text(least)}.`;
  const median = (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
  return `From ${text(least)} to ${text(most)}. The median is ${text(median)}.`;
}

/** @param {Run} run */
export function showSpread(run) {
  const metric = metricOf(run);
  const values = pointsOf(run.measured, metric).map((dot) => dot.y);
  if (values.length === 0) {
    emptyCard("spread", metric.name, "No completed order can be measured.");
    return;
  }
  values.sort((a, b) => a - b);
  const unit = run.clock.unitFor(Math.max(-values[0], values[values.length - 1]));
  const bins = binsOf(values.map((value) => value / unit.size));
  const margin = lengthOf(bins[0]) * Math.max(0.5, (8 - bins.length) / 2);
  const span = { start: bins[0].start - margin, end: bins[bins.length - 1].end + margin };
  const tallest = Math.max(...bins.map((bin) => bin.count));
  const card = startCard("spread", metric.name, spreadInWords(values, metric));
  const plot = new Plot(
    card,
    { span, title: `${metric.name}, ${unit.plural}` },
    { span: roundedOut({ start: 0, end: tallest }), title: "Orders", whole: true }
  );
  for (const { start, end, count } of bins.filter((bin) => bin.count > 0)) {
    const height = Math.max(1.5, plot.bottom - plot.y(count));
    const box = { x: plot.x(start) + 0.5, width: plot.x(end) - plot.x(start) - 1, height };
    plot.add("rect", { class: `bar ${metric.look(end)}`, y: plot.bottom - height, ...box });
  }
  card.append(legend(metric.legend));
  explainOnHover(plot.svg, ({ x }) => {
    const bin = bins.find(({ start, end }) => plot.x(start) < x && x <= plot.x(end));
    if (!bin) return null;
    return {
      title: `${counted(bin.count, "order")} (${percent(bin.count / values.length)})`,
      facts: [[metric.name, `${precise(bin.start)} to ${precise(bin.end)} ${unit.symbol}`]],
    };
  });
}

/**
 * The means of runs of consecutive dots, or none if the dots are too few to show a trend.
 * @param {Point[]} dots
 * @returns {Point[]}
 */
function trendOf(dots) {
  const steps = Math.min(TREND_STEPS, Math.floor(dots.length / ORDERS_PER_TREND_STEP));
  if (steps < 3) return [];
  const inOrder = [...dots].sort((a, b) => a.x - b.x);
  return Array.from({ length: steps }, (_, i) => {
    const some = inOrder.slice((i * dots.length) / steps, ((i + 1) * dots.length) / steps);
    return {
      x: some.reduce((sum, dot) => sum + dot.x, 0) / some.length,
      y: some.reduce((sum, dot) => sum + dot.y, 0) / some.length,
    };
  });
}

/** @param {Run} run */
export function showTrend(run) {
  const metric = metricOf(run);
  const title = `${metric.name} over time`;
  const points = pointsOf(run.completed, metric);
  if (points.length === 0) {
    emptyCard("trend", title, "No completed order can be measured.");
    return;
  }
  const unit = run.clock.unitFor(extentOf(points.map((dot) => Math.abs(dot.y))).end);
  const dots = points.map((dot) => ({ ...dot, y: dot.y / unit.size }));
  const card = startCard("trend", title, "Each dot is an order, at the time it was completed.");
  const plot = new Plot(card, timeAxis(run, "Completed"), {
    span: roundedOut(extentOf(dots.map((dot) => dot.y).concat(0))),
    title: `${metric.name}, ${unit.plural}`,
  });
  plot.shadeWarmUp(run.summary.warm_up);
  for (const { look } of metric.legend) {
    plot.dots(look, dots.filter((dot) => metric.look(dot.y) === look), dots.length);
  }
  const trend = trendOf(dots);
  plot.line("mean", trend);
  const meanEntry = trend.length > 0 ? [{ label: "Running mean", look: "mean" }] : [];
  card.append(legend([...metric.legend, ...meanEntry]));
  explainOnHover(plot.svg, (pointer) => {
    const dot = plot.nearest(dots, pointer);
    return dot && orderDetails(dot.order, run);
  });
}
