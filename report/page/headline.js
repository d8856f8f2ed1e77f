import { byId, element, factList } from "./dom.js";
import { counted, percent, rounded } from "./numbers.js";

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
  const addTime = (key, label, note) => {
    const time = Number(summary[key]);
    const { size, symbol } = clock.unitFor(time);
    return add(key, label, time / size, symbol, note);
  };

  if (summary.percent_on_time !== null) {
    const note = late === 0 ? "no order late" : `${counted(late, "order")} late`;
    add("percent_on_time", "On time", summary.percent_on_time, "%", note);
  }
  if (measured) {
    addTime("mean_flow_time", "Lead time", `at most ${clock.duration(summary.max_flow_time)}`);
    const onFloor = rounded(summary.mean_floor_wip);
    const note = onFloor === rounded(summary.mean_wip) ? "open at once" : `${onFloor} on the floor`;
    add("mean_wip", "WIP", summary.mean_wip, "orders", note);
  }
  if (dated) {
    const over = summary.with_due_date < summary.measured ? "dated orders" : "all orders";
    addTime("mean_tardiness", "Tardiness", `mean of ${over}`);
    addTime("mean_earliness", "Earliness", `mean of ${over}`);
  } else {
    add("completed", "Completed", summary.completed, "", `of ${counted(summary.orders, "order")}`);
    if (summary.operations > 0 && !summary.period) {
      addTime("makespan", "Makespan", "to the last operation's end");
    }
  }
  if (summary.mean_pool_time > 0) addTime("mean_pool_time", "Pool time", "waiting for release");
  if (summary.mean_floor_time !== summary.mean_flow_time) {
    addTime("mean_floor_time", "Floor time", "a job, from its release");
  }
  if (summary.mean_assembly_delay > 0) {
    addTime("mean_assembly_delay", "Assembly delay", "waiting for other parts");
  }
  if (summary.rejects > 0) {
    const cause = summary.period ? "pieces scrapped" : "from worker fatigue";
    add("rejects", "Rejects", summary.rejects, "", cause);
  }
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

/**
 * The sentences on on-time delivery. There are none if no measured order has a due date.
 * @param {Run} run
 */
function deliveryOf({ summary, clock }) {
  const { with_due_date: dated, measured } = summary;
  if (dated === 0) return [];
  const late = lateCount(summary);
  const among = counted(dated, "order") + (dated < measured ? " with a due date" : "");
  const sentences = [`${rounded(dated - late)} of ${among} finished on time.`];
  if (late > 0) {
    const delay = clock.duration((summary.mean_tardiness * dated) / late);
    sentences.push(
      late === 1 ? `One was ${delay} late.` : `The late ones were ${delay} late on average.`
    );
  }
  if (rounded(summary.weighted_percent_tardy) !== rounded(summary.percent_tardy)) {
    const share = rounded(100 - summary.weighted_percent_tardy);
    sentences.push(`Weighted by late cost, ${share}% were on time.`);
  }
  return sentences;
}

/** @param {Run} run */
function verdictOf(run) {
  const { summary, clock } = run;
  const { orders, completed, cancelled, measured, with_due_date: dated } = summary;
  const sentences = deliveryOf(run);
  if (dated === 0 || dated < orders) {
    sentences.push(
      `${rounded(completed)} of ${counted(orders, "order")} completed` +
        (cancelled > 0 ? `, and ${rounded(cancelled)} cancelled.` : ".")
    );
  }
  if (summary.period && summary.unfinished > 0) {
    sentences.push(`${rounded(summary.unfinished)} still open at the end.`);
  }
  if (summary.warm_up > 0) {
    const warmUp = clock.duration(summary.warm_up);
    sentences.push(`${rounded(measured)} finished after the warm-up of ${warmUp}.`);
  }
  if (measured > 0) {
    if (dated === 0) sentences.push("None has a due date.");
    const leadTime = clock.duration(summary.mean_flow_time);
    sentences.push(`An order took ${leadTime} on average, from arrival to completion.`);
  }
  return sentences.join(" ");
}

/** @param {Run} run */
function warningsOf({ summary, omitted, omittedOutages }) {
  const warnings = [];
  if (summary.overload_reason) warnings.push(["The shop is overloaded:", summary.overload_reason]);
  for (const note of summary.notes ?? []) {
    warnings.push(["This report is not complete.", `${note}.`]);
  }
  if (summary.unfinished > 0 && !summary.period) {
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
  if (omittedOutages > 0) {
    warnings.push([
      `The schedule chart leaves out ${counted(omittedOutages, "machine stop")}.`,
      "These breakdowns and times off shift are in every figure.",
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

/**
 * @param {Summary["policy"]} policy
 * @returns {[string, string][]}
 */
function goalFacts({ goal, service }) {
  if (!goal) return [];
  const target = goal === "just-in-time" && service ? ` (service ${percent(service)})` : "";
  return [["Goal", goal + target]];
}

/**
 * @param {Summary} summary
 * @returns {Fact[]}
 */
function controlFacts({ plan, policy }) {
  if (plan) {
    return [
      ["Planned for", plan.objective],
      ["Method", plan.method],
    ];
  }
  return [
    ...goalFacts(policy),
    ["Release", ruleText(policy.release)],
    ["Routing", ruleText(policy.routing)],
    ["Dispatch", ruleText(policy.dispatch)],
  ];
}

/** @param {Run} run */
export function showHeadline(run) {
  const { summary, clock } = run;
  const name = summary.name || "Shop report";
  document.title = `${name} · Takt`;
  byId("name").textContent = name;
  byId("scope").textContent = [
    clock.period({ start: run.span.start, end: summary.end }, true),
    counted(run.machines.length, "machine"),
    counted(summary.operations, "operation"),
  ].join(" · ");
  /** @type {Fact[]} */
  const facts = [
    ...controlFacts(summary),
    summary.period ? ["Source", "the shop's history"] : ["Seed", run.seed],
  ];
  byId("policy").append(factList(facts.filter(([, value]) => value)));
  byId("verdict").textContent = `${verdictOf(run)} ${run.planVerdict}`.trim();
  byId("warnings").append(...warningsOf(run));
  const figures = figuresOf(run);
  byId("figures").append(...figures.map(figureTile));
  // Where one row is too narrow, two rows of nearly equal length.
  byId("figures").style.setProperty("--half", String(Math.ceil(figures.length / 2)));
  byId("figures").classList.toggle("many", figures.length > 5);
}
