import { styleValue } from "./dom.js";
import { roundStep } from "./numbers.js";

/**
 * A bar's colour, and that of text on it.
 * @typedef {{fill: string, ink: string}} Paint
 * @typedef {{of: (order: Order) => Paint, legend: LegendEntry[]}} Colouring
 */

/** @type {(fill: string) => Paint} */
const dark = (fill) => ({ fill, ink: "#ffffff" });
/** @type {(fill: string) => Paint} */
const light = (fill) => ({ fill, ink: "#14202e" });

// After Okabe and Ito, and Paul Tol: apart under the common kinds of colour blindness. Red is kept
// for breakdowns.
const PRODUCT_PAINTS = [
  dark("#0072b2"),
  light("#e69f00"),
  dark("#009e73"),
  light("#cc79a7"),
  light("#56b4e9"),
  dark("#332288"),
  light("#ddcc77"),
  dark("#882255"),
  light("#99ddcc"),
  dark("#6b6b1f"),
];
const NEUTRAL_PAINT = light("#aab4c0");

/** @type {(label: string, paint: Paint) => LegendEntry} */
const entryFor = (label, paint) => ({ label, look: "", colour: paint.fill });

/**
 * Colours repeat where there are more products than colours, and the legend then says so.
 * @param {Run} run
 * @returns {Colouring}
 */
export function byProduct({ orders }) {
  const products = [...new Set(orders.map((order) => order.product))];
  // Where every order is of one product, as with one-offs, it is orders that need telling apart.
  const byOrder = products.length === 1 && orders.length > 1;
  products.sort(new Intl.Collator("en", { numeric: true }).compare);
  const names = byOrder ? orders.map((order) => order.id) : products;
  const paints = new Map(names.map((name, i) => [name, PRODUCT_PAINTS[i % PRODUCT_PAINTS.length]]));
  const repeated = `Colours repeat among the ${byOrder ? "orders" : "products"}`;
  return {
    of: (order) => paints.get(byOrder ? order.id : order.product) || NEUTRAL_PAINT,
    legend:
      paints.size > PRODUCT_PAINTS.length
        ? [{ label: repeated, look: "assorted" }]
        : [...paints].map(([name, paint]) => entryFor(name, paint)),
  };
}

/**
 * Two shades each of early and late, parted at a round figure near the mean miss.
 * @param {Run} run
 * @returns {Colouring}
 */
export function byLateness({ summary, clock, orders }) {
  const far = roundStep(summary.mean_earliness + summary.mean_tardiness || 1);
  const [farEarly, early] = [dark(styleValue("early")), light("#9ccbea")];
  const [late, farLate] = [light("#f6c177"), dark(styleValue("late"))];
  const legend = [
    entryFor(`Over ${clock.lateness(-far)}`, farEarly),
    entryFor("On time", early),
    entryFor("Late", late),
    entryFor(`Over ${clock.lateness(far)}`, farLate),
  ];
  if (orders.some((order) => order.lateness === null)) {
    legend.push(entryFor("No result", NEUTRAL_PAINT));
  }
  return {
    of: ({ lateness }) => {
      if (lateness === null) return NEUTRAL_PAINT;
      if (lateness > 0) return lateness > far ? farLate : late;
      return lateness < -far ? farEarly : early;
    },
    legend,
  };
}
