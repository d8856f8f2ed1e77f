import { resultOf } from "./details.js";
import { element, emptyCard, startCard } from "./dom.js";
import { metricOf, pointsOf } from "./lateness.js";

const MOST_WORST_ORDERS = 10;

/**
 * Late orders before early ones, and in each the furthest from 0 first.
 * @param {Point} a
 * @param {Point} b
 */
function worseFirst(a, b) {
  return Number(b.y > 0) - Number(a.y > 0) || Math.abs(b.y) - Math.abs(a.y);
}

/**
 * @param {Run} run
 * @param {(order: Order) => void} follow
 */
export function showWorstOrders(run, follow) {
  const { clock } = run;
  const metric = metricOf(run);
  const dated = run.orders.some((order) => order.due !== null);
  const title = dated ? "Furthest from their due dates" : "Longest in the shop";
  const candidates = run.orders.filter((order) => order.end >= run.summary.warm_up);
  const worst = pointsOf(candidates, metric).sort(worseFirst).slice(0, MOST_WORST_ORDERS);
  if (worst.length === 0) {
    emptyCard("worst", title, "No order can be measured.");
    return;
  }

  /** @param {number | null} time */
  const instant = (time) => (time === null ? "–" : clock.instant(time));
  /** @param {Order} order */
  const completion = (order) => (order.status === "completed" ? order.end : null);
  /** @param {Order} order */
  const stay = (order) => clock.duration(order.end - order.arrival);
  /** @param {Order} order */
  const link = (order) => {
    const button = element("button", "link name", order.id);
    button.addEventListener("click", () => follow(order));
    return button;
  };
  /** @param {Order} order */
  const result = (order) =>
    element("span", Number(order.lateness) > 0 ? "is-late" : "", resultOf(order, run));
  /** @type {[heading: string, look: string, cell: (order: Order) => Node | string][]} */
  const allColumns = [
    ["Order", "", link],
    ["Product", "", (order) => element("bdi", "name", order.product)],
    ["Arrived", "number detail", (order) => instant(order.arrival)],
    ["Due", "number detail", (order) => instant(order.due)],
    ["Completed", "number detail", (order) => instant(completion(order))],
    ["In the shop", dated ? "number detail" : "number", stay],
    ["Result", "number", result],
  ];
  const columns = allColumns.filter(([heading]) => dated || heading !== "Due");
  const headings = columns.map(([heading, look]) => element("th", look, heading));
  const rows = worst.map(({ order }) =>
    element("tr", "", ...columns.map(([, look, cell]) => element("td", look, cell(order))))
  );
  const table = element(
    "table",
    "",
    element("thead", "", element("tr", "", ...headings)),
    element("tbody", "", ...rows)
  );
  const finding = dated ? "The latest orders, then the earliest." : "By time from arrival.";
  startCard("worst", title, finding).append(element("div", "scrolls", table));
}
