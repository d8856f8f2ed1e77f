import { byId } from "./dom.js";
import { showForecasts } from "./forecast.js";
import { Gantt } from "./gantt.js";
import { watchControls } from "./gantt_controls.js";
import { watchPointer } from "./gantt_pointer.js";
import { showHeadline } from "./headline.js";
import { showSpread, showTrend } from "./lateness.js";
import { showMachineTime } from "./machine_time.js";
import { showPlannedTimes } from "./planned_times.js";
import { readRun } from "./run.js";
import { hideTooltip } from "./tooltip.js";
import { showTrace } from "./trace.js";
import { showWorkInProgress } from "./work_in_progress.js";
import { showWorstOrders } from "./worst_orders.js";

function showReport() {
  const data = JSON.parse(byId("data").textContent || "");
  const run = readRun(data);
  showHeadline(run);
  showPlannedTimes(run);
  showMachineTime(run);
  const chart = new Gantt(run);
  watchControls(chart);
  watchPointer(chart);
  showWorstOrders(run, (order) => {
    chart.reveal(order);
    byId("schedule").scrollIntoView();
    chart.frame.focus({ preventScroll: true });
  });
  if (data.trace) showTrace(data.trace, run);

  // With no forecasts to show, work in progress takes the whole row.
  const noForecasts = run.summary.mean_forecast_error === null;
  for (const id of ["progress", "forecast"]) byId(id).classList.toggle("wide", noForecasts);

  let plottedWidth = 0;
  const layOut = () => {
    chart.layOut();
    if (byId("spread").clientWidth === plottedWidth) return;
    plottedWidth = byId("spread").clientWidth;
    for (const show of [showSpread, showTrend, showWorkInProgress, showForecasts]) show(run);
  };
  /** @param {boolean} printing */
  const layOutFor = (printing) => {
    chart.printing = printing;
    document.body.classList.toggle("printing", printing);
    layOut();
  };
  layOut();
  window.addEventListener("resize", layOut);
  window.addEventListener("beforeprint", () => layOutFor(true));
  window.addEventListener("afterprint", () => layOutFor(false));
  window.addEventListener("scroll", hideTooltip);
}

showReport();
