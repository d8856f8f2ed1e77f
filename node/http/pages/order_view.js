// The page of one order: its terms, its jobs, its operations, its events and its actions.

import { machineLink, withQuery } from "./addresses.js";
import { doubtView } from "./alerts.js";
import { actionButton, changeButton, sentence } from "./changes.js";
import { call } from "./client.js";
import { eventTable } from "./events.js";
import { Gantt } from "./gantt.js";
import { openAmendment } from "./order_forms.js";
import { completionOf, isChangeable, latenessView, promiseView, statusView } from "./orders.js";
import { inShopUnits, lengthText, timeText } from "./times.js";
import { shop, status } from "./shop.js";
import { extentOf, lengthOf } from "./spans.js";
import { tableView } from "./tables.js";
import { find, labelledValue, make, makeWith, show, showText } from "./view.js";

/** @typedef {import("./shapes.js").OrderDetails} OrderDetails */

/** An order may have thousands of parts. The tables show this many jobs, operations and events. */
const MOST_ROWS = 200;

/** @type {Record<string, string>} */
const PLACES = {
  pool: "in the pool",
  awaiting_parts: "waiting for its parts",
  in_doubt: "in doubt",
};

const chart = new Gantt("order-chart", ({ operation }, room) => {
  const withoutPart = operation.slice(operation.lastIndexOf("/") + 1);
  return [operation, withoutPart].find((label) => label.length <= room) ?? "";
});

/** The order as it was last drawn. A button outlives the answer that it was made for. */
/** @type {OrderDetails} */
let shown;

/** @param {OrderDetails} order */
function actionViews(order) {
  if (!isChangeable(order)) return [];
  const subject = `order ${order.order}`;
  const path = `orders/${encodeURIComponent(order.order)}`;
  const cancel = changeButton("Cancel order", {
    subject,
    path: `${path}/cancel`,
    question: `Cancel ${subject}? Running operations will finish.`,
    outcome: `Order ${order.order} is cancelled.`,
  });
  cancel.classList.add("grave");
  const pause = order.status === "paused"
    ? changeButton("Resume", {
      subject,
      path: `${path}/resume`,
      outcome: `Order ${order.order} is resumed.`,
    })
    : changeButton("Pause", {
      subject,
      path: `${path}/pause`,
      outcome: `Order ${order.order} is paused. It starts no more operations.`,
    });
  return [actionButton("Amend", subject, "planner", () => openAmendment(shown)), pause, cancel];
}

/** @param {OrderDetails} order */
function factViews(order) {
  const quantity = order.yield === null ? "" : `, of which ${order.yield} are good`;
  const completion = order.end === null
    ? labelledValue("Forecast", timeText(completionOf(order)))
    : labelledValue(order.status === "completed" ? "Completed" : "Closed", timeText(order.end));
  const costs = make(
    "span",
    `${order.early_cost} early, ${order.late_cost} late`,
    make("small.muted.below", `per ${shop.time_unit}; ${order.reject_cost} per reject`)
  );
  return [
    labelledValue("Product", order.product ?? "one-off"),
    labelledValue("Quantity", order.quantity + quantity),
    labelledValue("Accepted", timeText(order.arrival)),
    labelledValue("Costs", costs),
    labelledValue("Due", timeText(order.due)),
    labelledValue("Promised (80%)", promiseView(order)),
    completion,
    labelledValue("Against due date", latenessView(order)),
  ];
}

/** @param {unknown[]} rows */
function cutNotes(rows) {
  const text = `Only the first ${MOST_ROWS} of ${rows.length} are shown.`;
  return rows.length > MOST_ROWS ? [make("p.muted.empty", text)] : [];
}

/** @param {OrderDetails} order */
function jobTable({ jobs, product }) {
  return tableView(
    [
      ["Part", ".name", ({ part }) => part || (product ?? "one-off")],
      ["Where", "", ({ place }) => make(`span.chip.${place}`, PLACES[place] ?? place)],
      ["Operation", "", ({ operation }) => operation || "–"],
      ["Stage", ".not-on-phone", ({ stage }) => stage ?? "–"],
      ["Machine", "", ({ machine }) => (machine ? machineLink(machine) : "–")],
      ["Quantity", ".time.not-on-phone", ({ quantity }) => String(quantity)],
    ],
    jobs.slice(0, MOST_ROWS),
    ({ part }) => part ?? "",
    ""
  );
}

/** @param {OrderDetails} order */
function operationTable({ operations }) {
  return tableView(
    [
      ["Operation", ".name", ({ operation }) => operation],
      ["Machine", "", ({ machine }) => machineLink(machine)],
      ["State", "", ({ kind }) => make(`span.chip.${kind}`, kind)],
      ["Start", ".time", ({ start }) => timeText(start)],
      ["End", ".time.not-on-phone", ({ end }) => timeText(end)],
      ["Length", ".time.not-on-phone", ({ start, end }) => lengthText(end - start)],
    ],
    operations.slice(0, MOST_ROWS),
    ({ operation }) => operation,
    "No operation has started, and none is projected."
  );
}

/** @param {OrderDetails} order */
function drawChart({ operations, due }) {
  find("order-chart").hidden = operations.length === 0;
  if (operations.length === 0) return;
  const work = extentOf(operations.flatMap(({ start, end }) => [start, end]));
  // The chart reaches to now and to the due date, unless that would squeeze the bars.
  const isNear = (/** @type {number} */ time) =>
    time > work.start - lengthOf(work) && time < work.end + lengthOf(work);
  const span = extentOf([work.start, work.end, ...[status.now, due ?? NaN].filter(isNear)]);
  const margin = Math.max(lengthOf(span) / 25, inShopUnits(1));
  const used = new Set(operations.map(({ machine }) => machine));
  const unmarked = operations.map((operation) => ({ ...operation, at_risk: false }));
  chart.draw({
    span: { start: span.start - margin, end: span.end + margin },
    timeline: { operations: unmarked, complete: { from: null, to: null } },
    includes: (machine) => used.has(machine),
    due,
  });
}

/** @param {OrderDetails} order */
function draw(order) {
  shown = order;
  const risk = order.at_risk ? [make("span.chip.at-risk", "at risk")] : [];
  show("order-status", [statusView(order), ...risk]);
  show("order-actions", actionViews(order));
  show("order-facts", factViews(order));
  const doubts = status.doubts.filter((doubt) => doubt.order === order.order);
  find("order-doubts").hidden = doubts.length === 0;
  show("order-calls", doubts.map(doubtView));
  find("order-jobs-card").hidden = order.jobs.length === 0;
  show("order-jobs", [jobTable(order), ...cutNotes(order.jobs)]);
  drawChart(order);
  show("order-operations", [operationTable(order), ...cutNotes(order.operations)]);
  const events = eventTable(order.events.slice(-MOST_ROWS).reverse(), { withOrder: false });
  const href = withQuery("#/history", { order: order.order });
  const rest = makeWith("a.more", { href }, "These are the newest events. See all");
  show("order-events", order.events.length > MOST_ROWS ? [events, rest] : [events]);
}

/** @type {import("./shapes.js").View} */
export const orderView = {
  pause: 1500,
  enter({ subject }) {
    showText("order-title", `Order ${subject}`);
    for (const id of ["order-status", "order-actions", "order-facts"]) show(id, []);
    showText("order-missing", "");
    find("order-details").hidden = true;
  },
  async load({ subject }) {
    try {
      const order = await call(`orders/${encodeURIComponent(subject)}`);
      return () => {
        showText("order-missing", "");
        find("order-details").hidden = false;
        draw(order);
      };
    } catch (error) {
      const { status: code, message } = /** @type {import("./shapes.js").ApiError} */ (error);
      if (code !== 404) throw error;
      return () => showText("order-missing", sentence(message));
    }
  },
};
