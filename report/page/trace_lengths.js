import { rounded } from "./numbers.js";

/** @type {[symbol: string, seconds: number][]} */
const LENGTH_UNITS = [
  ["d", 86400],
  ["h", 3600],
  ["min", 60],
  ["s", 1],
  ["ms", 1e-3],
];

/**
 * A trace has lengths from microseconds to days, so each is written in the largest unit that fits.
 * @param {number} seconds
 */
export function lengthText(seconds) {
  if (seconds === 0) return "0";
  const [symbol, size] = LENGTH_UNITS.find((unit) => seconds >= unit[1]) || ["µs", 1e-6];
  return `${rounded(seconds / size)} ${symbol}`;
}
