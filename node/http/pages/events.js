// Puts the events of the history into words.

import { machineLink, orderLink } from "./addresses.js";
import { productText } from "./orders.js";
import { tableView } from "./tables.js";
import { lengthText, periodText, timeText } from "./times.js";
import { make } from "./view.js";

/** @typedef {import("./shapes.js").HistoryEvent} HistoryEvent */

const ALARMING = [
  "operation_failed", "job_in_doubt", "machine_down", "order_scrapped", "agent_recovered",
];

/** @param {HistoryEvent} event */
function termsParts({ type, product, quantity, due }) {
  if (type !== "order_accepted" && type !== "order_amended") return [];
  const pieces = productText({ product: product ?? null, quantity: quantity ?? 1 });
  return typeof due === "number" ? [pieces, `due ${timeText(due)}`] : [pieces];
}

/** @param {HistoryEvent} event */
function detailsText(event) {
  const { type, operation, attempt, quantity, scrapped, from, to, actual, detail } = event;
  const plannedWithSetup = (event.setup ?? 0) + (event.planned ?? 0);
  const parts = [
    operation,
    (attempt ?? 1) > 1 && `attempt ${attempt}`,
    type === "operation_finished" && typeof quantity === "number" && `${quantity} good`,
    scrapped && `${scrapped} scrapped`,
    ...termsParts(event),
    actual !== undefined && `took ${lengthText(actual)}, planned ${lengthText(plannedWithSetup)}`,
    typeof from === "number" && typeof to === "number" && periodText(from, to),
    detail && (type === "order_amended" ? `changed: ${detail}` : detail),
  ];
  return parts.filter(Boolean).join(" · ");
}

/** @param {HistoryEvent} event */
function typeViews(event) {
  const text = event.type[0].toUpperCase() + event.type.slice(1).replace(/_/g, " ");
  return [
    make(ALARMING.includes(event.type) ? "strong.short.bad" : "span.short", text),
    make("small.muted.below.narrow-only", detailsText(event)),
  ];
}

/** @param {HistoryEvent[]} events @param {{withOrder: boolean}} options */
export function eventTable(events, { withOrder }) {
  /** @type {import("./tables.js").Column<HistoryEvent>[]} */
  const columns = [
    ["No.", ".muted.short.wide-only", ({ number }) => String(number)],
    ["Time", ".short", ({ time }) => timeText(time)],
    ["Event", "", typeViews],
    ["Order", ".name", ({ order }) => (order ? orderLink(order) : "")],
    ["Machine", ".word.not-on-phone", ({ machine }) => (machine ? machineLink(machine) : "")],
    ["Details", ".muted.wide-only", detailsText],
    ["By", ".word", ({ user }) => user ?? ""],
  ];
  return tableView(
    columns.filter(([heading]) => withOrder || heading !== "Order"),
    events,
    ({ number }) => String(number),
    "There is no such event."
  );
}
