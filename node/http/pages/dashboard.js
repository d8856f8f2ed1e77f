// The dashboard: it fetches the state of the shop from the coordinator and draws it every second.

import { call, change, keepFresh, refuse } from "./client.js";
import { addDialogs, converse } from "./dialogs.js";
import { callViews, stageViews } from "./floor.js";
import { lateness, moment, orderRows } from "./orders.js";
import { fact, find, make, show } from "./view.js";

/** @typedef {import("./shapes.js").Order} Order */

const MOST_ORDERS = 500;

async function openOrders() {
  /** @type {Order[]} */
  const orders = [];
  for (let from = 0; from !== undefined && orders.length < MOST_ORDERS; ) {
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
    machines.filter(({ state }) => states.includes(state)).length;
  const worry = (/** @type {string} */ label, /** @type {number} */ count) =>
    fact(label, String(count), count > 0 ? ".bad" : "");
  return [
    fact("Open orders", String(open)),
    worry("Forecast to be late", orders.filter((order) => lateness(shop, order) > 0).length),
    fact("Jobs in the pool", String(pooled)),
    fact("Machines busy", `${inState("busy")} of ${machines.length}`),
    worry("Down or silent", inState("broken", "no_controller", "silent", "fencing", "fenced")),
    fact("Orders completed", String(completed)),
  ];
}

async function refresh() {
  /** @type {import("./shapes.js").Shop} */
  const shop = await call("shop");
  /** @type {import("./shapes.js").Status} */
  const status = await call("status");
  const orders = await openOrders();

  document.title = find("name").textContent = shop.name;
  const pace = shop.speed === 1 ? "" : `, at ${shop.speed} times the speed of life`;
  find("clock").textContent = moment(shop, status.now) + pace;
  show("figures", figures(shop, status, orders));
  const calls = callViews(status);
  find("attention").hidden = calls.length === 0;
  show("calls", calls);
  show("stages", stageViews(shop, status.agents));
  show("orders", orderRows(shop, orders));
  const cut = orders.length >= MOST_ORDERS ? `Only the oldest ${orders.length} are shown.` : "";
  find("orders-note").textContent = orders.length === 0 ? "No order is open." : cut;
  const choices = shop.products.map((product) => make("option", product));
  choices.forEach((choice, place) => choice.setAttribute("value", shop.products[place]));
  show("products", choices);
}

async function addOrder() {
  const form = /** @type {HTMLFormElement} */ (find("order-form"));
  if (!(await converse("order-dialog"))) return;
  const terms = [...new FormData(form)].filter(([, value]) => value !== "");
  const answer = await change("orders", Object.fromEntries(terms));
  if (answer?.repeated) refuse(`Nothing was added: there is already an order ${answer.order}.`);
  else if (answer) form.reset();
}

addDialogs("the coordinator's folder");
find("add").onclick = addOrder;
keepFresh(refresh, 1000);
