import { element, emptyCard, startCard } from "./dom.js";
import { counted, rounded } from "./numbers.js";
import { lengthText } from "./trace_lengths.js";

/**
 * Records of the trace, as docs/traces.md defines them.
 * @typedef {object} DecisionOption
 * @property {string} machine
 * @property {string} [operation] Only in a choice between operations.
 * @property {number} time
 * @property {number | null} stay
 * @property {number | null} age
 * @property {number | null} [wall_age]
 *
 * @typedef {object} Decision
 * @property {"routing" | "operation_choice"} type
 * @property {number} time
 * @property {string} order
 * @property {string} [operation]
 * @property {string} stage
 * @property {number} duration
 * @property {number} [wall_duration]
 * @property {DecisionOption[]} options
 * @property {string} chosen
 *
 * @typedef {{whole: boolean, decisions: Decision[]}} DecisionSample
 */

const MOST_OFFERED_ORDERS = 20;

/**
 * A length as the other sections of the trace show it: in real time, if the record has that.
 * @param {number | null} shop
 * @param {number | null | undefined} wall
 * @param {Run} run
 */
function tracedLength(shop, wall, { clock }) {
  return shop === null ? "–" : lengthText(wall ?? (shop * clock.milliseconds) / 1000);
}

/**
 * @param {Decision} decision
 * @param {DecisionOption} option
 */
function isChosen({ chosen }, option) {
  return (option.operation ?? option.machine) === chosen;
}

/**
 * How the choice compares with the other options. The rule's own reasons are not in the trace.
 * @param {Decision} decision
 * @param {Run} run
 */
function comparisonOf(decision, { clock }) {
  const { options } = decision;
  if (options.length === 1) return "It was the only option.";
  const measure = options.every(({ stay }) => stay !== null) ? "stay" : "time";
  const noun = measure === "stay" ? "expected stay" : "processing time";
  /** @param {DecisionOption[]} some */
  const least = (some) => Math.min(...some.map((option) => Number(option[measure])));
  const chosen = least(options.filter((option) => isChosen(decision, option)));
  const other = least(options.filter((option) => !isChosen(decision, option)));
  if (other === Infinity) return "It was the only operation that could be chosen.";
  if (chosen < other) return `It had the shortest ${noun}, by ${clock.duration(other - chosen)}.`;
  if (chosen === other) return `It tied for the shortest ${noun}.`;
  return `It was chosen although another ${noun} was ${clock.duration(chosen - other)} shorter.`;
}

/**
 * @param {Decision} decision
 * @param {Run} run
 */
function optionTable(decision, run) {
  const { clock } = run;
  const names = decision.type === "routing" ? ["Machine"] : ["Operation", "Machine"];
  const head = element(
    "tr",
    "",
    ...names.map((text) => element("th", "", text)),
    ...["Time", "Stay", "Age"].map((text) => element("th", "number", text))
  );
  const rows = decision.options.map((option) =>
    element(
      "tr",
      isChosen(decision, option) ? "chosen" : "",
      ...[option.operation ?? [], option.machine]
        .flat()
        .map((name) => element("td", "", element("bdi", "name", name))),
      element("td", "number", clock.duration(option.time)),
      element("td", "number", option.stay === null ? "–" : clock.duration(option.stay)),
      element("td", "number", tracedLength(option.age, option.wall_age, run))
    )
  );
  const table = element("table", "", element("thead", "", head), element("tbody", "", ...rows));
  return element("div", "scrolls", table);
}

/**
 * @param {Decision} decision
 * @param {Run} run
 */
function decisionBox(decision, run) {
  const chosen = element("bdi", "", decision.chosen);
  const title =
    decision.operation === undefined
      ? [chosen, " came next"]
      : [element("bdi", "", decision.operation), " went to ", chosen];
  const taken = tracedLength(decision.duration, decision.wall_duration, run);
  const finding = element(
    "p",
    "finding",
    `${run.clock.instant(decision.time)}, at stage `,
    element("bdi", "", decision.stage),
    `${taken === "0" ? "" : `, after ${taken}`}. ${comparisonOf(decision, run)}`
  );
  const heading = element("h3", "", ...title);
  return element("div", "decision", heading, finding, optionTable(decision, run));
}

/**
 * @param {DecisionSample} sample
 * @param {Run} run
 * @returns {Map<string, Decision[]>} By the order's id, in order of arrival.
 */
function decisionsByOrder({ decisions }, { orders }) {
  const byOrder = new Map(orders.map(({ id }) => [id, /** @type {Decision[]} */ ([])]));
  for (const decision of decisions) byOrder.get(decision.order)?.push(decision);
  return new Map([...byOrder].filter(([, found]) => found.length > 0));
}

/**
 * @param {string} id
 * @param {DecisionSample} sample
 * @param {Run} run
 */
function reasonForNoDecision(id, sample, { orders }) {
  if (!orders.some((order) => order.id === id)) return "Type the id of an order.";
  if (sample.whole) return "No stage made a decision for this order.";
  return "This order is not in the sample. The trace file has all its decisions.";
}

/**
 * Shows the decisions for the order that is typed here, or that the Gantt chart follows.
 * @param {DecisionSample} sample
 * @param {Run} run
 */
export function showDecisions(sample, run) {
  const title = "Why a job went where it did";
  const byOrder = decisionsByOrder(sample, run);
  const ids = [...byOrder.keys()];
  if (ids.length === 0) {
    emptyCard("decisions", title, "No stage made a decision.");
    return;
  }
  const scope = sample.whole
    ? ""
    : ` This is a sample: ${counted(sample.decisions.length, "decision")} for ` +
      `${rounded(ids.length)} of ${counted(run.orders.length, "order")}.`;
  const finding =
    `The routing rule is ${run.summary.policy.routing.rule}. Time is the processing time. ` +
    "Stay is the expected time until the operation would be done. " +
    `Age is how old the machine's forecast or status was.${scope}`;

  const offered = Object.assign(element("datalist", ""), { id: "traced-orders" });
  const list = Object.assign(element("div", ""), { id: "decision-list" });
  const input = Object.assign(element("input", ""), { id: "traced-order", type: "search" });
  input.autocomplete = "off";
  const due = element("span", "note");
  input.setAttribute("list", offered.id);
  /** @param {string} id */
  const show = (id) => {
    const like = ids.filter((each) => each.toLowerCase().includes(id.toLowerCase()));
    const shown = (like.length > 0 ? like : ids).slice(0, MOST_OFFERED_ORDERS);
    offered.replaceChildren(...shown.map((each) => new Option("", each)));
    const date = run.orders.find((order) => order.id === id)?.due ?? null;
    due.textContent = date === null ? "" : `Due: ${run.clock.instant(date)}`;
    const boxes = byOrder.get(id)?.map((decision) => decisionBox(decision, run));
    const reason = () => element("p", "empty", reasonForNoDecision(id, sample, run));
    list.replaceChildren(...(boxes || [reason()]));
  };
  /** @param {string} id */
  const choose = (id) => {
    input.value = id;
    show(id);
  };
  input.addEventListener("input", () => show(input.value));
  document.addEventListener("followorder", (event) => {
    choose(/** @type {CustomEvent<string>} */ (event).detail);
  });
  const controls = element("div", "controls", element("label", "", "Order ", input), offered, due);
  startCard("decisions", title, finding).append(controls, list);
  choose(ids[0]);
}
