import { percent, quantityText } from "./numbers.js";
import { lengthOf, piecesBetween } from "./spans.js";

/** @type {[MachineState, string][]} */
export const MACHINE_STATES = [
  ["working", "Working"],
  ["setup", "Setup"],
  ["down", "Down"],
  ["idle", "Idle"],
  ["off_shift", "Off shift"],
];

/**
 * An order's outcome, in a few words.
 * @param {Order} order
 * @param {Run} run
 */
export function resultOf({ status, lateness }, { clock }) {
  if (lateness === null) return status;
  return status === "completed"
    ? clock.lateness(lateness)
    : `unfinished, already ${clock.lateness(lateness)}`;
}

/**
 * @param {Order} order
 * @param {Run} run
 * @returns {Details}
 */
export function orderDetails(order, run) {
  const { clock } = run;
  /** @type {Fact[]} */
  const facts = [["Product", order.product]];
  if (order.quantity !== 1) facts.push(["Quantity", quantityText(order.quantity)]);
  /** @type {[string, number | null][]} */
  const instants = [
    ["Arrived", order.arrival],
    ["Released", order.release === order.arrival ? null : order.release],
    ["Due", order.due],
    ["Forecast", order.forecast],
    ["Promised", order.promise?.[0] ?? null],
    ["80% from", order.promise?.[1] ?? null],
    ["80% until", order.promise?.[2] ?? null],
    ["Completed", order.status === "completed" ? order.end : null],
  ];
  for (const [label, time] of instants) {
    if (time !== null) facts.push([label, clock.instant(time)]);
  }
  facts.push(["Result", resultOf(order, run)]);
  return { title: `Order ${order.id}`, facts };
}

/**
 * @param {Operation} operation
 * @param {Run} run
 * @returns {Details}
 */
export function operationDetails(operation, run) {
  const { clock } = run;
  const { order, machine } = operation;
  const pieces = piecesBetween(operation, machine.stops);
  const worked = pieces.reduce((sum, piece) => sum + lengthOf(piece), 0);
  /** @type {Fact[]} */
  const facts = [
    ["Product", order.product],
    ["Machine", `${machine.name} (${operation.stage})`],
    ["Ran", clock.period(operation)],
    ["Work", clock.duration(worked)],
  ];
  if (operation.setup > 0) facts.push(["Setup", clock.duration(operation.setup)]);
  if (worked < lengthOf(operation)) {
    facts.push(["Paused", clock.duration(lengthOf(operation) - worked)]);
  }
  if (operation.attempt > 1) facts.push(["Rework", `attempt ${operation.attempt}`]);
  if (operation.outcome === "rework") facts.push(["Outcome", "failed, and needs rework"]);
  if (operation.outcome === "unfinished") {
    facts.push(["Outcome", run.summary.period ? "not finished" : "cut short by the run's end"]);
  }
  facts.push(["Order", resultOf(order, run)]);
  return { title: `Order ${order.id} · ${operation.name}`, facts };
}

/**
 * @param {string} title
 * @param {MachineTimes} times
 * @param {Run} run
 * @returns {Details}
 */
export function timesDetails(title, times, { clock }) {
  /** @type {Fact[]} */
  const facts = [["Utilisation", percent(times.utilisation)]];
  for (const [state, label] of MACHINE_STATES) {
    if (times[state] > 0) facts.push([label, clock.duration(times[state])]);
  }
  return { title, facts };
}

/**
 * @param {Machine} machine
 * @param {Run} run
 */
export function machineDetails(machine, run) {
  const details = timesDetails(machine.name, machine.times, run);
  details.facts.unshift(["Serves", machine.stages.join(", ")]);
  return details;
}
