// Draws the table that compares each open order's forecast with its due date.

import { changeButton } from "./floor.js";
import { SECONDS, durationText, make } from "./view.js";

/** @typedef {import("./shapes.js").Order} Order */
/** @typedef {import("./shapes.js").Shop} Shop */

/** @type {Intl.DateTimeFormat | undefined} */
let dates;

/** @param {Shop} shop @param {number} time */
export function timeText(shop, time) {
  // A calendar with no time zone is read and written as UTC.
  dates = dates ?? new Intl.DateTimeFormat("en-GB", {
    timeZone: shop.zone?.name ?? "UTC",
    day: "numeric", month: "short", hour: "2-digit", minute: "2-digit",
  });
  const zero = shop.zone?.start ?? Date.parse(`${shop.start?.replace(" ", "T")}Z`);
  const date = new Date(zero + time * SECONDS[shop.time_unit] * 1000);
  if (!Number.isNaN(date.getTime())) return dates.format(date);
  return `${shop.time_unit} ${time.toFixed(Math.abs(time) < 100 ? 1 : 0)}`;
}

/**
 * Returns the forecast minus the due date. Routing may aim at the due date itself, so a difference
 * counts as 0 if it is below both half a minute and 1% of the order's allowance.
 * @param {Shop} shop
 * @param {Order} order
 */
export function lateness(shop, { arrival, due, forecast }) {
  if (due === null) return 0;
  const tolerance = Math.min(30 / SECONDS[shop.time_unit], (due - arrival) / 100);
  return Math.abs(forecast - due) < tolerance ? 0 : forecast - due;
}

/** @param {Shop} shop @param {number} late */
function latenessText(shop, late) {
  if (late === 0) return "on time";
  return `${durationText(Math.abs(late) * SECONDS[shop.time_unit])} ${late > 0 ? "late" : "early"}`;
}

/** @param {Shop} shop @param {Order} order */
function promiseCell(shop, { promise }) {
  if (!promise) return make("td.time.wide-only", "–");
  const off = (/** @type {number} */ time) =>
    durationText(Math.abs(time - promise.date) * SECONDS[shop.time_unit]);
  const [before, after] = [off(promise.earliest), off(promise.latest)];
  const interval = make("div.muted", before === after ? `± ${after}` : `−${before} +${after}`);
  return make("td.time.wide-only", timeText(shop, promise.date), interval);
}

/** @param {Shop} shop @param {Order} order @param {number} widest */
function orderRow(shop, order, widest) {
  const late = lateness(shop, order);
  const style = late > 0 ? ".bad" : "";
  const bar = make(`span.bar${style}`);
  bar.style.width = `${Math.round((48 * Math.abs(late)) / widest)}%`;
  const label = latenessText(shop, late);
  const question = `Cancel order ${order.order}? Running operations will finish.`;
  const path = `orders/${encodeURIComponent(order.order)}/cancel`;
  const cancel = changeButton("Cancel order", question, path, {});
  cancel.className = "quiet";
  cancel.textContent = "Cancel";
  const count = order.quantity > 1 ? ` × ${order.quantity}` : "";
  return make(
    "tr",
    make("td", make("strong", order.order)),
    make("td.not-on-phone", (order.product ?? "one-off") + count),
    make("td.muted.not-on-phone", order.status),
    make("td.time", order.due === null ? "–" : timeText(shop, order.due)),
    promiseCell(shop, order),
    make("td.time.wide-only", timeText(shop, order.forecast)),
    make(`td.time${style}`, order.due === null ? `ends ${timeText(shop, order.forecast)}` : label),
    make("td.margin", bar),
    make("td", cancel)
  );
}

/**
 * The rows are sorted by due date, so that they do not move when forecasts change.
 * @param {Shop} shop
 * @param {Order[]} orders
 */
export function orderRows(shop, orders) {
  const widest = Math.max(...orders.map((order) => Math.abs(lateness(shop, order)))) || 1;
  const due = (/** @type {Order} */ order) => order.due ?? Number.MAX_VALUE;
  return [...orders].sort((a, b) => due(a) - due(b)).map((order) => orderRow(shop, order, widest));
}
