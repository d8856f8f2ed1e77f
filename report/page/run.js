import { Clock } from "./clock.js";
import { merged } from "./spans.js";

/**
 * @template Word
 * @param {Words<Word>} column
 * @param {number} row
 */
function wordAt(column, row) {
  return column.words[column.rows[row]];
}

/**
 * @param {RunData["orders"]} table
 * @returns {Order[]}
 */
function readOrders(table) {
  return table.id.map((id, row) => {
    const status = wordAt(table.status, row);
    const due = table.due[row];
    const end = table.end[row];
    const hasLateness =
      due !== null && (status === "completed" || (status === "unfinished" && end > due));
    return {
      id,
      product: wordAt(table.product, row),
      status,
      quantity: table.quantity[row],
      arrival: table.arrival[row],
      release: table.release[row],
      due,
      forecast: table.forecast[row],
      promise: table.promise[row],
      end,
      lateness: hasLateness ? end - due : null,
      operations: [],
    };
  });
}

/** @param {RunData} data */
function readMachines({ machines: names, stages, outages, summary }) {
  /** @type {Machine[]} */
  const machines = names.map((name) => ({
    name,
    stages: [],
    times: summary.machines[name],
    operations: [],
    down: [],
    off_shift: [],
    out_of_use: [],
    stops: [],
  }));
  stages.machines.forEach((places, stage) => {
    for (const place of places) machines[place].stages.push(stages.name[stage]);
  });
  outages.machine.forEach((place, row) => {
    const span = { start: outages.start[row], end: outages.end[row] };
    machines[place][wordAt(outages.cause, row)].push(span);
  });
  for (const machine of machines) {
    machine.down = merged(machine.down);
    machine.off_shift = merged(machine.off_shift);
    machine.stops = merged(machine.down.concat(machine.off_shift, machine.out_of_use));
  }
  return machines;
}

/**
 * Gives each operation to its order and its machine.
 * @param {RunData} data
 * @param {Order[]} orders
 * @param {Machine[]} machines
 */
function readOperations({ operations: table, stages }, orders, machines) {
  table.order.forEach((order, row) => {
    const operation = {
      order: orders[order],
      name: wordAt(table.name, row),
      stage: stages.name[table.stage[row]],
      machine: machines[table.machine[row]],
      setup: table.setup[row],
      setupStart: table.setupStart[row],
      start: table.start[row],
      end: table.end[row],
      attempt: table.attempt[row],
      outcome: wordAt(table.outcome, row),
    };
    operation.order.operations.push(operation);
    operation.machine.operations.push(operation);
  });
}

/**
 * Puts each machine under the first stage that it serves. Where stages outnumber machines, as in
 * most benchmark instances, they say little, and all machines form one group with no name.
 * @param {string[]} stages
 * @param {Machine[]} machines
 * @returns {Group[]}
 */
function groupByStage(stages, machines) {
  const shared = machines.filter((machine) => machine.stages.length > 1);
  if (stages.length > machines.length && shared.length > machines.length / 2) {
    return [{ name: "", machines }];
  }
  return [...stages, ""]
    .map((name) => ({ name, machines: machines.filter((one) => (one.stages[0] || "") === name) }))
    .filter((group) => group.machines.length > 0);
}

/**
 * @param {RunData} data
 * @returns {Run}
 */
export function readRun(data) {
  const { period } = data.summary;
  // In a running shop's summary, the warm-up only repeats the start of the period.
  const summary = period ? { ...data.summary, warm_up: 0 } : data.summary;
  const orders = readOrders(data.orders);
  const machines = readMachines(data);
  readOperations(data, orders, machines);
  const completed = orders.filter((order) => order.status === "completed");
  return {
    summary,
    seed: data.seed,
    planVerdict: data.planVerdict,
    clock: new Clock(summary.time_unit, data.startDate, data.zone),
    span: { start: period?.from ?? 0, end: Math.max(summary.end, summary.makespan) || 1 },
    machines,
    groups: groupByStage(data.stages.name, machines),
    orders,
    completed,
    measured: completed.filter((order) => order.end >= summary.warm_up),
    omitted: data.operations.omitted,
    omittedOutages: data.outages.omitted,
  };
}
