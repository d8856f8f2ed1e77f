/**
 * The index of the first of `spans`, which are in order, that ends at or after `time`.
 * @param {Span[]} spans
 * @param {number} time
 */
export function firstReaching(spans, time) {
  let low = 0;
  let high = spans.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (spans[middle].end < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The same time as `spans` cover, in order and without overlaps.
 * @param {Span[]} spans
 */
export function merged(spans) {
  /** @type {Span[]} */
  const result = [];
  for (const { start, end } of [...spans].sort((a, b) => a.start - b.start)) {
    const last = result[result.length - 1];
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}

/**
 * The pieces of `span` that lie outside `stops`, which are merged.
 * @param {Span} span
 * @param {Span[]} stops
 */
export function piecesBetween(span, stops) {
  /** @type {Span[]} */
  const pieces = [];
  let start = span.start;
  for (let i = firstReaching(stops, start); i < stops.length && stops[i].start < span.end; i++) {
    if (stops[i].start > start) pieces.push({ start, end: stops[i].start });
    start = stops[i].end;
  }
  if (start < span.end) pieces.push({ start, end: span.end });
  return pieces;
}

/**
 * The shortest span that contains all of `values`, of which there is at least one.
 * @param {number[]} values
 * @returns {Span}
 */
export function extentOf(values) {
  return {
    start: values.reduce((a, b) => Math.min(a, b)),
    end: values.reduce((a, b) => Math.max(a, b)),
  };
}

/** @param {Span} span */
export function lengthOf(span) {
  return span.end - span.start;
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}
