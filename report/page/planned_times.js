import { byId, element, emptyCard, startCard } from "./dom.js";
import { counted, percent, rounded } from "./numbers.js";

/** More rows than this are folded away. */
const SHOWN_TIME_ROWS = 10;
/** A ratio within this share of 1 counts as on plan. */
const CLOSE_TO_PLAN = 0.1;

/** @param {number | null} ratio */
function againstPlan(ratio) {
  if (ratio === null) return "no planned time";
  if (Math.abs(ratio - 1) < 0.005) return "as planned";
  return `${rounded(Math.round(100 * Math.abs(ratio - 1)))}% ${ratio > 1 ? "longer" : "shorter"}`;
}

/** @param {number | null} ratio */
function isOffPlan(ratio) {
  return ratio !== null && Math.abs(ratio - 1) > CLOSE_TO_PLAN;
}

/**
 * A bar from the middle, which reaches an end at half or twice the planned time.
 * @param {number | null} ratio
 */
function ratioBar(ratio) {
  const reach = 50 * Math.min(1, Math.abs(Math.log2(ratio ?? 1)));
  const longer = (ratio ?? 1) > 1;
  const bar = element("span", longer ? "late" : "early");
  bar.style.width = `${reach}%`;
  bar.style.marginLeft = `${longer ? 50 : 50 - reach}%`;
  return element("span", "ratio-bar", bar);
}

/**
 * @param {string[]} names
 * @param {TimeTotals} totals
 * @param {Run} run
 */
function timesRow(names, { count, planned, actual, ratio }, { clock }) {
  const { size, symbol } = clock.unitFor(planned / count);
  /** @param {number} total */
  const mean = (total) => `${rounded(total / count / size)} ${symbol}`;
  return element(
    "tr",
    "",
    ...names.map((name) => element("td", "", element("bdi", "name", name))),
    element("td", "number", rounded(count)),
    element("td", "number", mean(planned)),
    element("td", "number", mean(actual)),
    element("td", "detail", ratioBar(ratio)),
    element("td", isOffPlan(ratio) ? "number off-plan" : "number", againstPlan(ratio))
  );
}

/**
 * @param {string[]} headings Those of the columns of names.
 * @param {HTMLElement[]} rows
 */
function timesTable(headings, rows) {
  const head = element(
    "tr",
    "",
    ...headings.map((heading) => element("th", "", heading)),
    ...["Count", "Planned", "Actual"].map((heading) => element("th", "number", heading)),
    element("th", "detail"),
    element("th", "number", "Against plan")
  );
  const body = element("tbody", "", ...rows.slice(0, SHOWN_TIME_ROWS));
  const frame = element("div", "scrolls", element("table", "", element("thead", "", head), body));
  if (rows.length > SHOWN_TIME_ROWS) {
    const more = element("button", "link", `Show all ${rounded(rows.length)}`);
    more.addEventListener("click", () => {
      for (const row of rows.slice(SHOWN_TIME_ROWS)) body.append(row);
      more.remove();
    });
    frame.append(more);
  }
  return frame;
}

/**
 * Only the report of a running shop has this section.
 * @param {Run} run
 */
export function showPlannedTimes(run) {
  const times = run.summary.planned_against_actual;
  if (!times) return;
  const title = "Planned against actual times";
  byId("planned-times").hidden = false;
  if (times.total.count === 0) {
    emptyCard("planned-times", title, "No operation was finished in this period.");
    return;
  }
  const { operations, machines, total } = times;
  const wrong = operations.filter((group) => isOffPlan(group.ratio)).length;
  const finding =
    `All work together: ${againstPlan(total.ratio)}. ` +
    `${rounded(wrong)} of ${counted(operations.length, "standard time")} missed by more than ` +
    `${percent(CLOSE_TO_PLAN)}. Times are means per job, with setups, and without stops.`;
  const byOperation = operations.map((one) => timesRow([one.product, one.operation], one, run));
  const byMachine = machines.map((one) => timesRow([one.machine], one, run));
  startCard("planned-times", title, finding).append(
    element(
      "div",
      "two-tables",
      timesTable(["Product", "Operation"], byOperation),
      timesTable(["Machine"], byMachine)
    )
  );
}
