import { orderDetails } from "./details.js";
import { emptyCard, legend, startCard } from "./dom.js";
import { Plot, roundedOut } from "./plot.js";
import { extentOf } from "./spans.js";
import { explainOnHover } from "./tooltip.js";

/** @param {Run} run */
export function showForecasts(run) {
  const title = "Forecast against reality";
  const { summary, clock } = run;
  // Counted from arrival: as instants, all would lie on the diagonal of a long run.
  const times = run.measured.flatMap((order) =>
    order.forecast === null
      ? []
      : [{ x: order.forecast - order.arrival, y: order.end - order.arrival, order }]
  );
  if (summary.mean_forecast_error === null || times.length === 0) {
    const reason =
      run.measured.length === 0
        ? "No completed order can be measured."
        : `Routing by ${summary.policy.routing.rule} made no forecast of completion.`;
    emptyCard("forecast", title, reason);
    return;
  }
  const error = clock.duration(summary.mean_forecast_error);
  const kept =
    summary.percent_as_promised === null
      ? ""
      : ` ${Math.round(summary.percent_as_promised)}% of orders ended in their promised` +
        ` 80% interval, which was ${clock.duration(summary.mean_promise_width)} wide.`;
  const lead = `The first forecast was off by ${error} on average.${kept}`;
  const card = startCard("forecast", title, lead);
  const { size, plural } = clock.unitFor(extentOf(times.map(({ x, y }) => Math.max(x, y))).end);
  const dots = times.map(({ x, y, order }) => ({ x: x / size, y: y / size, order }));
  const span = roundedOut(extentOf(dots.flatMap(({ x, y }) => [x, y]).concat(0)));
  const plot = new Plot(
    card,
    { span, title: `Forecast completion, ${plural} from arrival` },
    { span, title: `Real completion, ${plural} from arrival` }
  );
  plot.dots("early", dots.filter(({ x, y }) => y <= x), dots.length);
  plot.dots("late", dots.filter(({ x, y }) => y > x), dots.length);
  plot.line("mean", [span.start, span.end].map((value) => ({ x: value, y: value })));
  card.append(
    legend([
      { label: "As forecast or sooner", look: "early" },
      { label: "Later", look: "late" },
      { label: "Exact", look: "mean" },
    ])
  );
  explainOnHover(plot.svg, (pointer) => {
    const dot = plot.nearest(dots, pointer);
    return dot && orderDetails(dot.order, run);
  });
}
