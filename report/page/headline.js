import { byId, element, factList } from "./dom.js";
import { counted, rounded } from "./numbers.js";

/**
 * `key` is that of summary.json from which the value comes.
 * @typedef {{key: string, label: string, value: number, unit: string, note: string}} Figure
 */

/** @param {Summary} summary */
function lateCount(summary) {
  return Math.round((summary.percent_tardy / 100) * summary.with_due_date);
}

/**
 * The figures that mean something for this run.
 * @param {Run} run
 * @returns {Figure[]}
 */
function figuresOf({ summary, clock }) {
  const dated = summary.with_due_date > 0;
  const measured = summary.measured > 0;
  const late = lateCount(summary);
  /** @type {Figure[]} */
  const figures = [];
  /** @type {(key: string, label: string, value: number, unit: string, note: string) => number} */
  const add = (key, label, value, unit, note) => figures.push({ key, label, value, unit, note });
  /** @type {(key: keyof Summary, label: string, note: string) => number} */
  const addTime = (key, label, note) => add(key, label, Number(summary[key]), clock.symbol, note);

  if (dated) {
    const note = late === 0 ? "no order late" : `${counted(late, "order")} late`;
    add("percent_tardy", "On time", 100 - summary.percent_tardy, "%", note);
    addTime("mean_earliness", "Early by", "mean of all orders");
    addTime("mean_tardiness", "Late by", "mean of all orders");
  } else {
    add("completed", "Completed", summary.completed, "", `of ${counted(summary.orders, "order")}`);
    if (summary.operations > 0) addTime("makespan", "Makespan", "to the last operation's end");
  }
  if (measured) addTime("mean_flow_time", "Flow time", "arrival to completion");
  if (summary.mean_pool_time > 0) addTime("mean_pool_time", "Pool time", "waiting for release");
  if (summary.mean_floor_time !== summary.mean_flow_time) {
    addTime("mean_floor_time", "Floor time", "a job, from its release");
  }
  if (summary.mean_assembly_delay > 0) {
    addTime("mean_assembly_delay", "Assembly delay", "waiting for other parts");
  }
  if (summary.rejects > 0) add("rejects", "Rejects", summary.rejects, "", "from worker fatigue");
  add("utilisation", "Utilisation", 100 * summary.utilisation, "%", "of time on shift");
  return figures;
}

/** @param {Figure} figure */
function figureTile({ key, label, value, unit, note }) {
  const amount = element("span", "amount", rounded(value));
  const tile = element(
    "div",
    "figure",
    element("dt", "", label),
    element("dd", "value", amount, element("span", "unit", unit)),
    element("dd", "note", note)
  );
  tile.dataset.key = key;
  return tile;
}

/** @param {Run} run */
function verdictOf({ summary, clock }) {
  const { orders, completed, cancelled, with_due_date: dated } = summary;
  const sentences = [
    `${rounded(completed)} of ${counted(orders, "order")} completed` +
      (cancelled > 0 ? `, and ${rounded(cancelled)} cancelled.` : "."),
  ];
  if (summary.warm_up > 0) {
    const warmUp = clock.duration(summary.warm_up);
    sentences.push(`${rounded(summary.measured)} finished after the warm-up of ${warmUp}.`);
  }
  if (dated > 0) {
    const among = dated < summary.measured ? `the ${rounded(dated)} with a due date` : "those";
    sentences.push(`Of ${among}, ${rounded(dated - lateCount(summary))} met the due date.`);
    const miss = clock.duration(summary.mean_et);
    if (summary.mean_et > 0) sentences.push(`Early or late, the mean miss was ${miss}.`);
  } else if (summary.measured > 0) {
    sentences.push("None has a due date.");
  }
  return sentences.join(" ");
}

/** @param {Run} run */
function warningsOf({ summary, omitted }) {
  const warnings = [];
  if (summary.overload_reason) warnings.push(["The shop is overloaded:", summary.overload_reason]);
  if (summary.unfinished > 0) {
    warnings.push([
      `${counted(summary.unfinished, "order")} unfinished when the run stopped.`,
      "The means below cover completed orders only.",
    ]);
  }
  if (omitted > 0) {
    warnings.push([
      `The schedule chart leaves out the last ${counted(omitted, "operation")}.`,
      "They are in schedule.csv, and in every figure.",
    ]);
  }
  return warnings.map(([lead, rest]) =>
    element("p", "warning", element("strong", "", lead), ` ${rest}`)
  );
}

/** @param {Rule} choice */
function ruleText({ rule, ...parameters }) {
  const list = Object.entries(parameters).map(([key, value]) => `${key} ${value}`);
  return list.length > 0 ? `${rule} (${list.join(", ")})` : rule;
}

/** @param {Run} run */
export function showHeadline(run) {
  const { summary, clock } = run;
  const name = summary.name || "Shop report";
  document.title = `${name} · Takt`;
  byId("name").textContent = name;
  byId("scope").textContent = [
    clock.period({ start: 0, end: summary.end }, true),
    counted(run.machines.length, "machine"),
    counted(summary.operations, "operation"),
  ].join(" · ");
  byId("policy").append(
    factList([
      ["Release", ruleText(summary.policy.release)],
      ["Routing", ruleText(summary.policy.routing)],
      ["Dispatch", ruleText(summary.policy.dispatch)],
      ["Seed", run.seed],
    ])
  );
  byId("verdict").textContent = verdictOf(run);
  byId("warnings").append(...warningsOf(run));
  const figures = figuresOf(run);
  byId("figures").append(...figures.map(figureTile));
  // Where one row is too narrow, two rows of nearly equal length.
  byId("figures").style.setProperty("--half", String(Math.ceil(figures.length / 2)));
  byId("figures").classList.toggle("many", figures.length > 5);
}
