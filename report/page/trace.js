import { byId, element, emptyCard, startCard } from "./dom.js";
import { counted, percent, rounded } from "./numbers.js";
import { showDecisions } from "./trace_decisions.js";
import { lengthText } from "./trace_lengths.js";

/**
 * What trace_statistics.cpp writes. Its lengths are in seconds, which are real on the wall clock.
 * @typedef {Record<"count" | "median" | "p95" | "p99" | "longest", number>} Lengths
 * @typedef {{from: number, to: number, count: number}} Bin
 * @typedef {object} Trace
 * @property {number | null} speed Only a run on the wall clock has one.
 * @property {{kind: string, count: number, lost: number, resends: number,
 *   latency: Lengths | null}[]} traffic The last row is the total.
 * @property {Lengths | null} duration
 * @property {Bin[]} durationBins
 * @property {Lengths | null} age
 * @property {Bin[]} ageBins
 * @property {{stage: string, duration: Lengths, age: Lengths | null}[]} stages
 * @property {import("./trace_decisions.js").DecisionSample} sample
 */

const LENGTH_HEADINGS = ["Median", "95%", "99%", "Longest"];
/** A table of stages shows this many, with the longest times. */
const MOST_TRACED_STAGES = 8;

/** @param {Lengths | null} lengths */
function lengthCells(lengths) {
  if (!lengths) return LENGTH_HEADINGS.map(() => "–");
  return [lengths.median, lengths.p95, lengths.p99, lengths.longest].map(lengthText);
}

/**
 * A table with a column of names, and then columns of figures.
 * @param {string[]} headings
 * @param {string[][]} rows
 */
function figureTable([heading, ...headings], rows) {
  const head = element(
    "tr",
    "",
    element("th", "", heading),
    ...headings.map((text) => element("th", "number", text))
  );
  const body = rows.map(([name, ...figures]) =>
    element(
      "tr",
      "",
      element("td", "", element("bdi", "name", name)),
      ...figures.map((text) => element("td", "number", text))
    )
  );
  const table = element("table", "", element("thead", "", head), element("tbody", "", ...body));
  return element("div", "scrolls", table);
}

/** @param {Trace} trace */
function showLatency({ traffic, speed }) {
  const title = "Latency of messages";
  const all = traffic[traffic.length - 1];
  if (all.count === 0) {
    emptyCard("latency", title, "The agents sent each other no message.");
    return;
  }
  const sentences = [`${counted(all.count, "message")} between agents.`];
  if (all.lost > 0) sentences.push(`${percent(all.lost / all.count)} of them were lost.`);
  if (speed !== null) {
    sentences.push("Latencies, decision times and ages are in real time, whatever the speed.");
  } else if (all.latency?.longest === 0) {
    sentences.push("They took no time, because the scenario gives the network no delay.");
  }
  const rows = traffic.map(({ kind, count, lost, resends, latency }) => [
    kind,
    ...[count, lost, resends].map(rounded),
    ...lengthCells(latency),
  ]);
  const table = figureTable(["Kind", "Count", "Lost", "Resends", ...LENGTH_HEADINGS], rows);
  table.querySelector("tbody tr:last-child")?.classList.add("total");
  startCard("latency", title, sentences.join(" ")).append(table);
}

/** @param {Bin[]} bins */
function binBars(bins) {
  const most = Math.max(...bins.map((bin) => bin.count));
  const cells = bins.flatMap(({ from, to, count }) => {
    const bar = element("span", "early");
    bar.style.width = count === 0 ? "0" : `max(2px, ${(100 * count) / most}%)`;
    const range = to === 0 ? "0" : `${from === 0 ? "up" : lengthText(from)} to ${lengthText(to)}`;
    return [element("span", "", range), bar, element("span", "number", rounded(count))];
  });
  return element("div", "trace-bins", ...cells);
}

/**
 * @param {Trace} trace
 * @param {"duration" | "age"} measure
 */
function stageTable({ stages }, measure) {
  const measured = stages.flatMap(({ stage, [measure]: lengths }) =>
    lengths ? [{ stage, lengths }] : []
  );
  const rows = measured
    .sort((a, b) => b.lengths.p95 - a.lengths.p95)
    .slice(0, MOST_TRACED_STAGES)
    .map(({ stage, lengths }) => [stage, rounded(lengths.count), ...lengthCells(lengths)]);
  const isCut = rows.length < measured.length;
  const heading = isCut ? `Highest ${rows.length} of ${rounded(measured.length)} stages` : "Stage";
  return figureTable([heading, "Count", ...LENGTH_HEADINGS], rows);
}

/** @param {Lengths} lengths */
function spreadText({ median, longest }) {
  return `The median is ${lengthText(median)}, and the longest ${lengthText(longest)}.`;
}

/** @param {Trace} trace */
function showDecisionTime(trace) {
  const title = "Time to decide";
  if (!trace.duration) {
    emptyCard("decision-time", title, "No stage made a decision.");
    return;
  }
  const decisions = counted(trace.duration.count, "decision");
  if (trace.duration.longest === 0) {
    emptyCard("decision-time", title, `${decisions} took no time: none waited for a forecast.`);
    return;
  }
  const finding =
    `${decisions}, each from asking for forecasts until the choice. ` +
    `One that asks nothing takes no time. ${spreadText(trace.duration)}`;
  startCard("decision-time", title, finding).append(
    binBars(trace.durationBins),
    stageTable(trace, "duration")
  );
}

/** @param {Trace} trace */
function showInformationAge(trace) {
  const title = "Age of what a decision knew";
  if (!trace.age) {
    emptyCard("information-age", title, "No decision used a machine's forecast or status.");
    return;
  }
  const finding =
    `${counted(trace.age.count, "option")}, each from when its machine sent the forecast or the ` +
    `status until the choice. ${spreadText(trace.age)}`;
  startCard("information-age", title, finding).append(
    binBars(trace.ageBins),
    stageTable(trace, "age")
  );
}

/**
 * Only the report of a run with `--trace` has these sections.
 * @param {Trace} trace
 * @param {Run} run
 */
export function showTrace(trace, run) {
  for (const id of ["latency", "decision-time", "information-age", "decisions"]) {
    byId(id).hidden = false;
  }
  showLatency(trace);
  showDecisionTime(trace);
  showInformationAge(trace);
  showDecisions(trace.sample, run);
}
