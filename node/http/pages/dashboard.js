// The dashboard: it fetches the state of the shop from the coordinator and draws it every second.

import { call, change, keepRefreshing, showRefusal } from "./client.js";
import { addDialogs, openDialog } from "./dialogs.js";
import { alertViews, isResting, stageViews } from "./floor.js";
import { lateness, timeText, orderRows } from "./orders.js";
import { labelledValue, find, make, show } from "./view.js";

/** @typedef {import("./shapes.js").Order} Order */

const MAX_ORDERS = 500;

async function openOrders() {
  /** @type {Order[]} */
  const orders = [];
  for (let from = 0; from !== undefined && orders.length < MAX_ORDERS; ) {
    const page = await call(`orders?open=true&from=${from}`);
    orders.push(...page.orders);
    from = page.more;
  }
  return orders;
}

/**
 * @param {import("./shapes.js").Shop} shop
 * @param {import("./shapes.js").Status} status
 * @param {Order[]} orders
 */
function figures(shop, { open, completed, pooled_jobs: pooled, agents }, orders) {
  const machines = agents.filter(({ agent }) => agent.startsWith("machine/"));
  const inState = (/** @type {string[]} */ ...states) =>
    machines.filter((machine) => states.includes(machine.state) && !isResting(machine)).length;
  const warning = (/** @type {string} */ label, /** @type {number} */ count) =>
    labelledValue(label, String(count), count > 0 ? ".bad" : "");
  return [
    labelledValue("Open orders", String(open)),
    warning("Forecast to be late", orders.filter((order) => lateness(shop, order) > 0).length),
    labelledValue("Jobs in the pool", String(pooled)),
    labelledValue("Machines busy", `${inState("busy")} of ${machines.length}`),
    warning("Down or silent", inState("broken", "no_controller", "silent", "fencing", "fenced")),
    labelledValue("Orders completed", String(completed)),
  ];
}

async function refresh() {
  /** @type {import("./shapes.js").Shop} */
  const shop = await call("shop");
  /** @type {import("./shapes.js").Status} */
  const status = await call("status");
  const orders = await openOrders();

  document.title = find("name").textContent = shop.name;
  const speedText = shop.speed === 1 ? "" : `, at ${shop.speed} times real time`;
  find("clock").textContent = timeText(shop, status.now) + speedText;
  show("figures", figures(shop, status, orders));
  const alerts = alertViews(shop, status);
  find("attention").hidden = alerts.length === 0;
  show("calls", alerts);
  show("stages", stageViews(shop, status.agents));
  show("orders", orderRows(shop, orders));
  const cut = orders.length >= MAX_ORDERS ? `Only the oldest ${orders.length} are shown.` : "";
  find("orders-note").textContent = orders.length === 0 ? "No order is open." : cut;
  const choices = shop.products.map((product) => make("option", product));
  choices.forEach((choice, index) => choice.setAttribute("value", shop.products[index]));
  show("products", choices);
}

async function addOrder() {
  const form = /** @type {HTMLFormElement} */ (find("order-form"));
  if (!(await openDialog("order-dialog"))) return;
  const terms = [...new FormData(form)].filter(([, value]) => value !== "");
  const answer = await change("orders", Object.fromEntries(terms));
  if (answer?.repeated) {
    showRefusal(`Nothing was added: there is already an order ${answer.order}.`);
  } else if (answer) {
    form.reset();
  }
}

addDialogs("the coordinator's folder");
find("add").onclick = addOrder;
keepRefreshing(refresh, 1000);
