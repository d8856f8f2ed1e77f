// Draws the stages, with a card for each machine.

import { machineLink, orderLink } from "./addresses.js";
import { machines, shop, status } from "./shop.js";
import { lengthText, periodText } from "./times.js";
import { make } from "./view.js";

/** @typedef {import("./shapes.js").Agent} Agent */

/** @type {Record<string, string>} */
const STATES = {
  no_controller: "no contact",
  off_shift: "off shift",
  broken: "down",
  journal_fault: "journal fault",
};
/** In these states, the figures of a machine are only the last ones that were received. */
const UNREACHABLE = ["silent", "fencing", "fenced", "journal_fault"];

/**
 * Whether a machine is stopped or switched off outside its shifts, which needs no person. A dead
 * driver needs one at any hour.
 * @param {Agent} machine
 */
export function isResting({ state, problem, on_shift: isOnShift, driver_up: hasDriver }) {
  if (isOnShift) return false;
  return state === "no_controller" ? hasDriver : state === "broken" && !problem;
}

/**
 * Compares the time of the running operation with its expected time. The bar is full at the
 * expected time. After that, its second colour shows the share of the time that was not expected.
 * @param {Agent} agent
 */
function progressViews({ state, elapsed, expected }) {
  if (elapsed === null || !expected || UNREACHABLE.includes(state)) return [];
  const share = Math.min(elapsed, expected) / Math.max(elapsed, expected);
  const bar = make("span");
  bar.style.width = `${Math.round(100 * share)}%`;
  const text = `${lengthText(elapsed)}, expected ${lengthText(expected)}`;
  return [make("p.times", text), make(elapsed > expected ? "p.progress.over" : "p.progress", bar)];
}

/** @param {Agent} machine */
export function hasProblem(machine) {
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

/** @param {Agent} machine */
export function stateText(machine) {
  const state = isResting(machine) ? "off_shift" : machine.state;
  return STATES[state] ?? state;
}

/**
 * Says why a planner has taken the machine out of use, and whether the machine knows that yet.
 * @param {Agent} machine
 */
export function useViews({ drained, in_maintenance: isInMaintenance, confirmed }) {
  return [
    ...(drained ? [make("span.chip.out", "drained")] : []),
    ...(isInMaintenance ? [make("span.chip.out", "in maintenance")] : []),
    ...(confirmed ? [] : [make("small.muted", "The machine has not yet confirmed the change.")]),
  ];
}

/** @param {Agent} machine */
function nextMaintenanceViews({ maintenance }) {
  const next = maintenance.find(({ from }) => from > status.now);
  return next ? [make("p.remark.muted", `Maintenance ${periodText(next.from, next.to)}`)] : [];
}

/** @param {string} name @param {Agent} agent */
function machineView(name, agent) {
  const waiting = agent.jobs - (agent.elapsed === null ? 0 : 1);
  const hasNoRatio = Math.abs(agent.slowness - 1) < 0.1 || agent.journal_fault !== null;
  const ratio = hasNoRatio ? "" : `, ${agent.slowness.toFixed(1)}× plan`;
  const state = isResting(agent) ? "off_shift" : agent.state;
  const isTroubled = agent.overrun || hasProblem(agent);
  return make(
    `div.machine.${state}${isTroubled ? ".troubled" : ""}`,
    make("div", make("strong", machineLink(name)), make("span.state", stateText(agent) + ratio)),
    make(
      "div",
      make("small", ...(agent.order === null ? ["–"] : ["order ", orderLink(agent.order)])),
      make("span.queue", waiting > 0 ? `${waiting} queued` : "")
    ),
    ...progressViews(agent),
    ...remarkViews(agent),
    ...useViews(agent),
    ...nextMaintenanceViews(agent)
  );
}

export function stageViews() {
  const agents = machines();
  return shop.stages.map(({ name, machines: names }) => {
    const stage = status.agents.find(({ agent }) => agent === `stage/${name}`);
    const remark = stage && UNREACHABLE.includes(stage.state)
      ? make("small.bad", stateText(stage))
      : make("small.muted", stage?.jobs ? `${stage.jobs} waiting` : "");
    const views = names.flatMap((machine) => {
      const agent = agents.get(machine);
      return agent ? [machineView(machine, agent)] : [];
    });
    return make("div.stage", make("h3", name, remark), ...views);
  });
}
