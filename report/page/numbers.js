import { lengthOf } from "./spans.js";

const ONE_DECIMAL = new Intl.NumberFormat("en", { maximumFractionDigits: 1 });
const TWO_FIGURES = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });
const IN_FULL = new Intl.NumberFormat("en", { maximumSignificantDigits: 12 });
const SIX_DECIMALS = new Intl.NumberFormat("en", { maximumFractionDigits: 6 });
const THREE_DECIMALS = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });

/**
 * To one decimal, or to two figures if it is below 1, so that a small value is never shown as 0.
 * @param {number} value
 */
export function rounded(value) {
  return (Math.abs(value) < 1 ? TWO_FIGURES : ONE_DECIMAL).format(value);
}

/**
 * Finely enough to tell neighbouring instants apart.
 * @param {number} value
 */
export function precise(value) {
  return THREE_DECIMALS.format(value);
}

/** @param {number} quantity It is shown exactly. */
export function quantityText(quantity) {
  return SIX_DECIMALS.format(quantity);
}

/** @param {number} share From 0 to 1. */
export function percent(share) {
  return `${rounded(100 * share)}%`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${rounded(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * The least of 1, 2 or 5 times a power of ten that is at least `length`.
 * @param {number} length
 */
export function roundStep(length) {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * ([1, 2, 5].find((factor) => factor * power >= length) || 10);
}

/**
 * The multiples of `step` within `span`.
 * @param {Span} span
 * @param {number} step
 */
export function multiplesWithin(span, step) {
  const slack = 1e-9; // so that rounding loses no multiple at an end
  const first = Math.ceil(span.start / step - slack);
  const count = Math.floor(span.end / step + slack) - first + 1;
  return Array.from({ length: count }, (_, i) => (first + i) * step);
}

/**
 * No more than about `most` ticks, at round numbers.
 * @param {Span} span
 * @param {number} most
 * @param {number} [finest] The least step.
 * @returns {Tick[]}
 */
export function numberTicks(span, most, finest = 0) {
  const step = Math.max(finest, roundStep(lengthOf(span) / most));
  return multiplesWithin(span, step).map((at) => ({
    at,
    label: IN_FULL.format(at).replace("-", "−"),
  }));
}
