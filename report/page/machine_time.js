import { MACHINE_STATES, machineDetails, timesDetails } from "./details.js";
import { element, legend, startCard } from "./dom.js";
import { percent } from "./numbers.js";
import { explainOnHover } from "./tooltip.js";

/** With more machines than this, each stage is one bar that opens to show its machines. */
const MOST_MACHINE_BARS = 36;

/** @param {MachineTimes} times */
function wholeOf(times) {
  return MACHINE_STATES.reduce((sum, [state]) => sum + times[state], 0);
}

/**
 * @param {Machine[]} machines
 * @returns {MachineTimes}
 */
function timesTogether(machines) {
  const sum = { working: 0, setup: 0, down: 0, idle: 0, off_shift: 0, utilisation: 0 };
  for (const { times } of machines) {
    for (const [state] of MACHINE_STATES) sum[state] += times[state];
  }
  sum.utilisation = (sum.working + sum.setup) / (wholeOf(sum) - sum.off_shift) || 0;
  return sum;
}

/**
 * @param {"div" | "summary"} tag
 * @param {MachineTimes} times
 * @param {Details} details
 */
function timeBar(tag, times, details) {
  const shares = MACHINE_STATES.filter(([state]) => times[state] > 0).map(([state]) => {
    const share = element("span", state);
    share.style.width = `${(100 * times[state]) / wholeOf(times)}%`;
    return share;
  });
  const row = element(
    tag,
    "time-bar",
    element("bdi", "name", details.title),
    element("span", "shares", ...shares),
    element("span", "number", `${Math.round(100 * times.utilisation)}%`)
  );
  explainOnHover(row, () => details);
  return row;
}

/** @param {Run} run */
function timeBars(run) {
  /** @param {Group} group */
  const machineBars = ({ machines }) =>
    machines.map((machine) => timeBar("div", machine.times, machineDetails(machine, run)));
  if (run.machines.length <= MOST_MACHINE_BARS || run.groups.length === 1) {
    return run.groups.flatMap(machineBars);
  }
  return run.groups.map((group) => {
    const times = timesTogether(group.machines);
    const stageBar = timeBar("summary", times, timesDetails(group.name, times, run));
    return element("details", "", stageBar, ...machineBars(group));
  });
}

/** @param {Run} run */
export function showMachineTime(run) {
  const total = run.summary.machine_time;
  const [busiest] = [...run.machines].sort((a, b) => b.times.utilisation - a.times.utilisation);
  const finding =
    "The figure beside each bar is utilisation: working and setup, over the time on shift. " +
    (run.machines.length > 1 && total.utilisation > 0
      ? `The busiest machine is ${busiest.name}, at ${percent(busiest.times.utilisation)}.`
      : "");
  const entries = MACHINE_STATES.map(([state, label]) => ({
    label: `${label} ${percent(total[state] / wholeOf(total) || 0)}`,
    look: state,
  }));
  startCard("machine-time", "Machine time", finding).append(
    element("div", "total", timeBar("div", total, timesDetails("All machines", total, run))),
    legend(entries),
    element("div", "time-bars", ...timeBars(run))
  );
}
