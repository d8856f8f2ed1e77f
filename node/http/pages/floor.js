// Draws the stages and machines, and the alerts for what needs a person.

import { change } from "./client.js";
import { askToConfirm } from "./dialogs.js";
import { SECONDS, durationText, make } from "./view.js";

/** @typedef {import("./shapes.js").Agent} Agent */
/** @typedef {import("./shapes.js").Shop} Shop */

/** @type {Record<string, string>} */
const STATES = { no_controller: "no contact", off_shift: "off shift", broken: "down" };
/** In these states, the figures of a machine are only the last ones that were received. */
const UNREACHABLE = ["silent", "fencing", "fenced"];
/** Each verdict, with its button's label and the end of the question that confirms it. */
const VERDICTS = [
  ["unstarted", "Not started", "never started. Route it again?"],
  ["retry", "Retry", "is to be done again, as a new attempt?"],
  ["done", "Mark done", "is done, and the job can go on?"],
  ["scrap", "Scrap", "is scrapped, and with it the whole order?"],
];

/**
 * Whether a machine is stopped or switched off outside its shifts, which needs no person. A dead
 * driver needs one at any hour.
 * @param {Agent} machine
 */
export function isResting({ state, problem, on_shift: isOnShift, driver_up: hasDriver }) {
  if (isOnShift) return false;
  return state === "no_controller" ? hasDriver : state === "broken" && !problem;
}

/** @param {Shop} shop @param {?number} length in the shop's time unit */
function lengthText(shop, length) {
  return durationText(Math.round((length ?? 0) * SECONDS[shop.time_unit] * 10) / 10);
}

/**
 * Compares the time of the running operation with its expected time. The bar is full at the
 * expected time. After that, its second colour shows the share of the time that was not expected.
 * @param {Shop} shop
 * @param {Agent} agent
 */
function progressViews(shop, { state, elapsed, expected }) {
  if (elapsed === null || !expected || UNREACHABLE.includes(state)) return [];
  const share = Math.min(elapsed, expected) / Math.max(elapsed, expected);
  const bar = make("span");
  bar.style.width = `${Math.round(100 * share)}%`;
  const text = `${lengthText(shop, elapsed)}, expected ${lengthText(shop, expected)}`;
  return [make("p.times", text), make(elapsed > expected ? "p.progress.over" : "p.progress", bar)];
}

/** @param {Agent} machine */
function hasProblem(machine) {
  return machine.problem !== null && !isResting(machine);
}

/** @param {Agent} machine */
function remarkViews(machine) {
  const views = machine.overrun ? [make("p.remark", make("strong", "Taking too long"))] : [];
  if (isResting(machine)) {
    views.push(make("p.remark", machine.problem ? `No contact: ${machine.problem}` : "Stopped"));
  } else if (machine.problem) {
    views.push(make("p.remark", make("strong", "Problem: "), machine.problem));
  }
  return views;
}

/** @param {Shop} shop @param {string} name @param {Agent} agent */
function machineView(shop, name, agent) {
  const waiting = agent.jobs - (agent.order === null ? 0 : 1);
  const ratio = Math.abs(agent.slowness - 1) < 0.1 ? "" : `, ${agent.slowness.toFixed(1)}× plan`;
  const state = isResting(agent) ? "off_shift" : agent.state;
  const isTroubled = agent.overrun || hasProblem(agent);
  return make(
    `div.machine.${state}${isTroubled ? ".troubled" : ""}`,
    make("div", make("strong", name), make("span.state", (STATES[state] ?? state) + ratio)),
    make(
      "div",
      make("small", agent.order === null ? "–" : `order ${agent.order}`),
      make("span.queue", waiting > 0 ? `${waiting} queued` : "")
    ),
    ...progressViews(shop, agent),
    ...remarkViews(agent)
  );
}

/**
 * @param {Shop} shop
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
      return agent ? [machineView(shop, machine, agent)] : [];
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

/**
 * @param {string} title
 * @param {string} advice
 * @param {Node[]} buttons
 * @param {...Node} details
 */
function alertView(title, advice, buttons, ...details) {
  const text = make("div", make("h3", title), ...details, make("small", advice));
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

/** @param {Agent} machine */
function nameOf({ agent }) {
  return agent.slice("machine/".length);
}

/** @param {Agent} machine */
function problemView(machine) {
  const [name, cause] = [nameOf(machine), make("p", `Cause: ${machine.problem}`)];
  if (machine.state !== "no_controller")
    return alertView(`${name} has a problem`, "Look at the machine.", [], cause);
  const advice = "It starts no job until contact is back. Takt keeps trying.";
  return alertView(`No contact with ${name}`, advice, [], cause);
}

/** @param {Shop} shop @param {Agent} machine */
function overrunView(shop, machine) {
  const job = machine.order === null ? "A job" : `Order ${machine.order}`;
  const advice =
    `It has run for ${lengthText(shop, machine.elapsed)}, against an expected ` +
    `${lengthText(shop, machine.expected)}. See whether the machine is stuck, or has finished ` +
    "without reporting it.";
  return alertView(`${job} is taking too long on ${nameOf(machine)}`, advice, []);
}

/**
 * The alerts with buttons come first, so that the others do not move them as they come and go.
 * @param {Shop} shop
 * @param {import("./shapes.js").Status} status
 */
export function alertViews(shop, { doubts, agents }) {
  const silent = agents.filter(({ state }) => state === "silent" || state === "fencing");
  return [
    ...doubts.map(doubtView),
    ...silent.map(silenceView),
    ...agents.filter(hasProblem).map(problemView),
    ...agents.filter(({ overrun }) => overrun).map((machine) => overrunView(shop, machine)),
  ];
}
