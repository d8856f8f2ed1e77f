import { byId } from "./dom.js";
import { byLateness, byProduct } from "./gantt_colours.js";

/** @typedef {import("./gantt.js").Gantt} ControlledChart */

const ZOOM_STEP = 2;
const PAN_SHARE = 0.2;
const MOST_SUGGESTIONS = 12;

/** @param {ControlledChart} chart */
function watchButtonsAndKeys(chart) {
  const { view } = chart;
  const commands = [
    { button: "zoom-in", keys: ["+", "="], act: () => view.zoom(ZOOM_STEP) },
    { button: "zoom-out", keys: ["-"], act: () => view.zoom(1 / ZOOM_STEP) },
    { button: "zoom-whole", keys: ["0"], act: () => view.show(0, 0, Infinity) },
    { button: "unfollow", keys: ["Escape"], act: () => chart.follow(null) },
    { button: "earlier", keys: ["ArrowLeft"], act: () => view.pan(-PAN_SHARE * view.width) },
    { button: "later", keys: ["ArrowRight"], act: () => view.pan(PAN_SHARE * view.width) },
  ];
  for (const { button, act } of commands) {
    byId(button).addEventListener("click", () => {
      act();
      chart.drawSoon();
    });
  }
  byId("schedule").addEventListener("keydown", (event) => {
    const command = commands.find(({ keys }) => keys.includes(event.key));
    const typing = event.target instanceof HTMLInputElement;
    if (!command || typing || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    byId(command.button).click();
  });
  byId("squeeze").addEventListener("click", () => {
    chart.squeezed = !chart.squeezed;
    byId("squeeze").setAttribute("aria-pressed", String(chart.squeezed));
    chart.layOut();
  });
}

/** @param {ControlledChart} chart */
function watchColourChoice(chart) {
  const choices = Object.entries({ "by-product": byProduct, "by-lateness": byLateness });
  for (const [id, colouringOf] of choices) {
    byId(id).addEventListener("click", () => {
      for (const [other] of choices) byId(other).setAttribute("aria-pressed", String(other === id));
      chart.colourBy(colouringOf(chart.run));
      chart.drawSoon();
    });
  }
  byId("colour-choice").hidden = chart.run.orders.every((order) => order.lateness === null);
}

/**
 * The orders whose ids contain `text`, in any case, with an exact match first.
 * @param {Order[]} orders
 * @param {string} text
 */
function ordersMatching(orders, text) {
  const wanted = text.trim().toLowerCase();
  const matches = orders.filter((order) => order.id.toLowerCase().includes(wanted));
  const exact =
    matches.find((order) => order.id === text) ||
    matches.find((order) => order.id.toLowerCase() === wanted);
  return exact ? [exact, ...matches.filter((order) => order !== exact)] : matches;
}

/** @param {ControlledChart} chart */
function watchSearch(chart) {
  const input = /** @type {HTMLInputElement} */ (byId("search"));
  const { orders } = chart.run;
  input.addEventListener("input", () => {
    const matches = ordersMatching(orders, input.value).slice(0, MOST_SUGGESTIONS);
    byId("suggestions").replaceChildren(...matches.map(({ id }) => new Option("", id)));
    byId("no-match").hidden = matches.length > 0;
    if (input.value === "") chart.follow(null);
  });
  const search = () => {
    const [order] = input.value === "" ? [] : ordersMatching(orders, input.value);
    if (order) chart.reveal(order);
  };
  input.addEventListener("change", search);
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") search();
  });
}

/** @param {ControlledChart} chart */
export function watchControls(chart) {
  watchButtonsAndKeys(chart);
  watchColourChoice(chart);
  watchSearch(chart);
}
