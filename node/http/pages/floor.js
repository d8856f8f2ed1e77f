// Draws the stages and machines, and the problems that need a person's decision.

import { change } from "./client.js";
import { askToConfirm } from "./dialogs.js";
import { make } from "./view.js";

/** @typedef {import("./shapes.js").Agent} Agent */

/** @type {Record<string, string>} */
const STATES = { no_controller: "no controller", off_shift: "off shift", broken: "down" };
/** Each verdict, with its button's label and the end of the question that confirms it. */
const VERDICTS = [
  ["unstarted", "Not started", "never started. Route it again?"],
  ["retry", "Retry", "is to be done again, as a new attempt?"],
  ["done", "Mark done", "is done, and the job can go on?"],
  ["scrap", "Scrap", "is scrapped, and with it the whole order?"],
];

/** @param {string} name @param {Agent} agent */
function machineView(name, agent) {
  const waiting = agent.jobs - (agent.order === null ? 0 : 1);
  const ratio = Math.abs(agent.slowness - 1) < 0.1 ? "" : `, ${agent.slowness.toFixed(1)}× plan`;
  const state = STATES[agent.state] ?? agent.state;
  return make(
    `div.machine.${agent.state}`,
    make("div", make("strong", name), make("span.state", state + ratio)),
    make(
      "div",
      make("small", agent.order === null ? "–" : `order ${agent.order}`),
      make("span.queue", waiting > 0 ? `${waiting} queued` : "")
    )
  );
}

/**
 * @param {import("./shapes.js").Shop} shop
 * @param {Agent[]} agents
 */
export function stageViews(shop, agents) {
  const byAddress = new Map(agents.map((agent) => [agent.agent, agent]));
  return shop.stages.map(({ name, machines }) => {
    const stage = byAddress.get(`stage/${name}`);
    const remark = stage?.state === "silent"
      ? make("small.bad", "silent")
      : make("small.muted", stage?.jobs ? `${stage.jobs} waiting` : "");
    const views = machines.flatMap((machine) => {
      const agent = byAddress.get(`machine/${machine}`);
      return agent ? [machineView(machine, agent)] : [];
    });
    return make("div.stage", make("h3", name, remark), ...views);
  });
}

/**
 * @param {string} label
 * @param {string} question
 * @param {string} path
 * @param {object} body
 */
export function changeButton(label, question, path, body) {
  const button = make("button", label);
  button.dataset.does = `${path} ${JSON.stringify(body)}`;
  button.onclick = async () => {
    if (await askToConfirm(question, label)) await change(path, body);
  };
  return button;
}

/** @param {string} title @param {string} advice @param {Node[]} buttons */
function alertView(title, advice, buttons) {
  const text = make("div", make("h3", title), make("small", advice));
  return make("div.call", text, make("div.buttons", ...buttons));
}

/** @param {import("./shapes.js").Doubt} doubt */
function doubtView({ id, order, operation, machine, attempt }) {
  const buttons = VERDICTS.map(([verdict, label, claim]) =>
    changeButton(label, `${operation} of order ${order} ${claim}`, `doubts/${id}`, { verdict })
  );
  const advice = `Attempt ${attempt} failed, or its outcome is unknown. Look at the machine first.`;
  return alertView(`Order ${order}: ${operation} on ${machine}`, advice, buttons);
}

/** @param {Agent} agent */
function silenceView({ agent, state, fences }) {
  const [, role, name] = agent.match(/^(\w+)\/(.*)$/) ?? [];
  if (state === "fencing") return alertView(`Fencing ${name}`, "Every stage must answer.", []);
  if (role === "stage") {
    return alertView(`Stage ${name} is silent`, "Jobs for it wait until it is back.", []);
  }
  const question = `Take all jobs from ${name}? Any that may have started will wait for you.`;
  const path = `machines/${encodeURIComponent(name)}/fence`;
  const advice = "New work goes around it. It keeps its jobs until it is back, or fenced.";
  const fence = changeButton("Fence", question, path, { fences });
  return alertView(`${name} is silent`, advice, [fence]);
}

/** @param {import("./shapes.js").Status} status */
export function alertViews({ doubts, agents }) {
  const silent = agents.filter(({ state }) => state === "silent" || state === "fencing");
  return [...doubts.map(doubtView), ...silent.map(silenceView)];
}
