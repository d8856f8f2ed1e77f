// The list of machines, on which a planner takes a machine out of use, now or later.

import { orderLink } from "./addresses.js";
import { Form, actionButton, announce, changeButton } from "./changes.js";
import { call } from "./client.js";
import { stateText, useViews } from "./floor.js";
import { machines, machinesByStage, shop, status } from "./shop.js";
import { tableView } from "./tables.js";
import { TimeField, periodText } from "./times.js";
import { find, make, makeWith, show, showText } from "./view.js";

/** @typedef {{name: string, agent: import("./shapes.js").Agent}} Row */

const form = new Form("maintenance-form");
let mustScroll = false;

/** @param {string} name @param {string} action */
function pathOf(name, action) {
  return `machines/${encodeURIComponent(name)}/${action}`;
}

/** @param {string} name */
function openMaintenance(name) {
  form.reset();
  showText("maintenance-title", `Plan maintenance of ${name}`);
  const [from, to] = ["from", "to"].map((field) => new TimeField(form.element, field));
  from.main.onchange = () => {
    if (from.main.type === "date" && to.main.value < from.main.value) to.setText(from.main.value);
  };
  form.onSubmit(async () => {
    const answer = await call(pathOf(name, "maintenance"), { from: from.text(), to: to.text() });
    form.close();
    announce(`The maintenance of ${name} is planned.`, answer.notes);
  });
  form.open();
}

/** @param {Row} row */
function maintenanceViews({ name, agent }) {
  return agent.maintenance.filter(({ to }) => to > status.now).map(({ from, to }) => {
    const period = periodText(from, to);
    const subject = `the maintenance of ${name}, ${period}`;
    const cancel = changeButton("Remove", {
      subject,
      path: pathOf(name, "maintenance"),
      body: { from, to, cancel: true },
      question: `Remove ${subject}?`,
      outcome: `The maintenance of ${name} is cancelled.`,
    });
    cancel.classList.add("quiet");
    return makeWith("div.planned", { "data-key": period }, make("span", period), cancel);
  });
}

/** @param {Row} row */
function actionViews({ name, agent }) {
  const use = agent.drained || agent.in_maintenance
    ? changeButton("Resume", {
      subject: name,
      path: pathOf(name, "resume"),
      question: `Put ${name} back into use now?`,
      outcome: `${name} is back in use.`,
    })
    : changeButton("Drain", {
      subject: name,
      path: pathOf(name, "drain"),
      question: `Drain ${name}? It finishes a job that has begun, and starts no other.`,
      outcome: `${name} is drained until you resume it.`,
    });
  const plan = actionButton("Plan maintenance", name, "planner", () => openMaintenance(name));
  return make("div.buttons", use, plan);
}

/** @param {Row} row */
function stateViews({ agent }) {
  const order = agent.order === null ? [] : [make("small", "order ", orderLink(agent.order))];
  const state = make(`span.chip.${agent.state}`, stateText(agent));
  return make("div.chips", state, ...order, ...useViews(agent));
}

/** @param {Row} row */
function nameViews({ name }) {
  const stages = shop.stages.filter((stage) => stage.machines.includes(name));
  return [name, make("small.muted.below", stages.map((stage) => stage.name).join(", "))];
}

/** @type {import("./shapes.js").View} */
export const machinesView = {
  pause: 0,
  enter() {
    mustScroll = true;
  },
  async load({ subject }) {
    return () => {
      const agents = machines();
      const rows = machinesByStage()
        .flatMap((stage) => stage.machines)
        .map((name) => /** @type {Row} */ ({ name, agent: agents.get(name) }));
      const table = tableView(
        [
          ["Machine", ".name", nameViews],
          ["State", "", stateViews],
          ["Jobs", ".short.wide-only", ({ agent }) => String(agent.jobs)],
          ["Maintenance", "", maintenanceViews],
          ["", ".actions", actionViews],
        ],
        rows,
        ({ name }) => name,
        ""
      );
      const chosen = rows.findIndex(({ name }) => name === subject);
      table.querySelectorAll("tbody tr")[chosen]?.classList.add("chosen");
      show("machines", [table]);
      const row = find("machines").querySelector(".chosen");
      if (mustScroll) row?.scrollIntoView({ block: "nearest" });
      mustScroll = false;
    };
  },
};
