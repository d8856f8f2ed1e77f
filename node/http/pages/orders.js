// Draws orders: their status, their promise, and how their forecast compares with their due date.

import { orderLink } from "./addresses.js";
import { tableView } from "./tables.js";
import { inShopUnits, lengthText, timeText } from "./times.js";
import { make } from "./view.js";

/** @typedef {import("./shapes.js").Order} Order */

/** @type {Record<string, string>} */
const STATUSES = { pool: "in the pool", floor: "on the floor" };

/**
 * Whether a planner can still amend, pause or cancel it.
 * @param {Order} order
 */
export function isChangeable({ status }) {
  return ["pool", "floor", "paused"].includes(status);
}

/**
 * When it was completed, or is forecast to be. It is null if it will not be.
 * @param {Order} order
 */
export function completionOf(order) {
  if (order.status === "completed") return order.end;
  return isChangeable(order) ? order.forecast : null;
}

/**
 * Returns the completion minus the due date, or null if there is no such pair. Routing may aim at
 * the due date itself, so a difference counts as 0 if it is below both half a minute and 1% of the
 * order's allowance.
 * @param {Order} order
 */
function lateness(order) {
  const { arrival, due } = order;
  const completion = completionOf(order);
  if (due === null || completion === null) return null;
  const tolerance = Math.min(inShopUnits(30), (due - arrival) / 100);
  return Math.abs(completion - due) < tolerance ? 0 : completion - due;
}

/** @param {Order} order */
export function latenessView(order) {
  const late = lateness(order);
  if (late === null) return order.at_risk ? make("span.bad", "at risk") : make("span", "–");
  if (late === 0) return make("span", order.at_risk ? "on time, with no margin" : "on time");
  if (late < 0) return make("span", `${lengthText(-late)} early`);
  return make("strong.bad", `${lengthText(late)} late`);
}

/** @param {Order} order */
export function statusView({ status }) {
  return make(`span.chip.${status}`, STATUSES[status] ?? status);
}

/** @param {Pick<Order, "product" | "quantity">} order */
export function productText({ product, quantity }) {
  return (product ?? "one-off") + (quantity !== 1 ? ` × ${quantity}` : "");
}

/**
 * The promised date, above its interval.
 * @param {Order} order
 */
export function promiseView({ promise }) {
  if (!promise) return make("span", "–");
  const [before, after] = [promise.earliest, promise.latest].map((time) =>
    lengthText(Math.abs(time - promise.date))
  );
  const interval = before === after ? `± ${after}` : `−${before} +${after}`;
  const remark = promise.estimate ? `${interval}, estimated` : interval;
  return make("span", timeText(promise.date), make("small.muted.below", remark));
}

/** @param {Order[]} orders @param {string} emptyText */
export function orderTable(orders, emptyText) {
  const widest = Math.max(0, ...orders.map((order) => Math.abs(lateness(order) ?? 0))) || 1;
  const marginView = (/** @type {Order} */ order) => {
    const late = lateness(order) ?? 0;
    const bar = make(late > 0 ? "span.margin-bar.bad" : "span.margin-bar");
    bar.style.width = `${Math.round((46 * Math.abs(late)) / widest)}%`;
    return bar;
  };
  return tableView(
    [
      ["Order", ".name", ({ order }) => orderLink(order)],
      ["Product", ".not-on-phone", productText],
      ["Status", ".not-on-phone", statusView],
      ["Due", ".time", ({ due }) => timeText(due)],
      ["Promised (80%)", ".time.wide-only", promiseView],
      ["Completion", ".time.not-on-phone", (order) => timeText(completionOf(order))],
      ["Against due date", ".time", latenessView],
      ["", ".margin.wide-only", marginView],
    ],
    orders,
    ({ order }) => order,
    emptyText
  );
}
