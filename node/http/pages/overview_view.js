// The first view: the shop's figures, what needs a person, the orders at risk, and the machines.

import { alertViews } from "./alerts.js";
import { call } from "./client.js";
import { isResting, stageViews } from "./floor.js";
import { rounded } from "./numbers.js";
import { orderTable } from "./orders.js";
import { lastRecoveryViews } from "./recovery.js";
import { machines, status } from "./shop.js";
import { find, labelledValue, makeWith, show, showText } from "./view.js";

const AT_RISK_ROWS = 5;
const OPEN_ROWS = 10;

function figures() {
  const all = [...machines().values()];
  const inState = (/** @type {string[]} */ ...states) =>
    all.filter((machine) => states.includes(machine.state) && !isResting(machine)).length;
  const down = inState("broken", "no_controller", "silent", "fencing", "fenced", "journal_fault");
  const link = (/** @type {number} */ count, /** @type {string} */ href) =>
    makeWith("a", { href }, rounded(count));
  const style = (/** @type {number} */ count) => (count > 0 ? ".bad" : "");
  const { open, at_risk: atRisk, pooled_jobs: pooled, completed } = status;
  return [
    labelledValue("Open orders", link(open, "#/orders")),
    labelledValue("Orders at risk", link(atRisk, "#/orders?show=at-risk"), style(atRisk)),
    labelledValue("Jobs in the pool", rounded(pooled)),
    labelledValue("Machines busy", `${inState("busy")} of ${all.length}`),
    labelledValue("Down or silent", link(down, "#/machines"), style(down)),
    labelledValue("Orders completed", rounded(completed)),
  ];
}

/** @param {number} shown @param {number} count */
function restText(shown, count) {
  return count > shown ? `These are the oldest ${shown}. See all ${rounded(count)}` : "";
}

/** @type {import("./shapes.js").View} */
export const overviewView = {
  pause: 0,
  async load() {
    const { suspended } = status;
    const { orders: open } =
      suspended ? { orders: [] } : await call(`orders?open=true&limit=${OPEN_ROWS}`);
    const { orders: atRisk } =
      status.at_risk > 0 ? await call(`orders?at_risk=true&limit=${AT_RISK_ROWS}`) : { orders: [] };
    return () => {
      for (const id of ["figures", "at-risk-card", "open-orders-card"]) find(id).hidden = suspended;
      if (!suspended) show("figures", figures());
      const report = lastRecoveryViews();
      find("last-recovery").hidden = report.length === 0;
      show("last-recovery", report);
      const alerts = alertViews();
      find("attention").hidden = alerts.length === 0;
      show("calls", alerts);
      show("stages", stageViews());
      show("at-risk", [orderTable(atRisk, "No order is forecast to be late.")]);
      showText("more-at-risk", restText(AT_RISK_ROWS, status.at_risk));
      show("open-orders", [orderTable(open, "No order is open.")]);
      showText("more-open", restText(OPEN_ROWS, status.open));
    };
  },
};
