// Writes the shop's times, and reads those that a person enters. Dates are in the shop's time zone.

import { clock, shop, status } from "./shop.js";
import { SECONDS, durationText, make, makeWith } from "./view.js";

/** @param {number} time */
function yearOf(time) {
  return clock.dateAt(time).getUTCFullYear();
}

/** @param {number} time */
function isThisYear(time) {
  return yearOf(time) === yearOf(status.now);
}

/**
 * Writes a time, with its year if that is not the present one.
 * @param {?number} [time]
 */
export function timeText(time) {
  if (typeof time !== "number") return "–";
  if (!clock.hasDates) return `${shop.time_unit} ${time.toFixed(Math.abs(time) < 100 ? 1 : 0)}`;
  const text = clock.instant(time);
  return isThisYear(time) ? text : text.replace(/ (?=\S+$)/, ` ${yearOf(time)} `);
}

/** @param {number} start @param {number} end */
export function periodText(start, end) {
  if (!clock.hasDates) return `${timeText(start)} to ${timeText(end)}`;
  return clock.period({ start, end }, !isThisYear(start) || !isThisYear(end));
}

/** @param {?number} length in the shop's time unit */
export function lengthText(length) {
  return durationText(Math.round((length ?? 0) * SECONDS[shop.time_unit] * 10) / 10);
}

/** @param {number} seconds */
export function inShopUnits(seconds) {
  return seconds / SECONDS[shop.time_unit];
}

/** Names the shop's time zone, if the browser is in another one. */
function zoneViews() {
  const own = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  return shop.zone && shop.zone.name !== own ? [make("small.muted", ` (${shop.zone.name})`)] : [];
}

/** The inputs for one time: a date and a time of day, or a number if the shop has no dates. */
export class TimeField {
  /**
   * Fills an empty fieldset of the form, which has this `name` and a `data-label`.
   * @param {HTMLFormElement} form
   * @param {string} name
   */
  constructor(form, name) {
    const group = /** @type {HTMLFieldSetElement} */ (form.elements.namedItem(name));
    const label = group.dataset.label ?? "";
    const input = (/** @type {string} */ type, /** @type {string} */ part) =>
      /** @type {HTMLInputElement} */ (
        makeWith("input", { type, name: `${name}_${type}`, "aria-label": label + part })
      );
    this.main = clock.hasDates ? input("date", ", date") : input("text", "");
    this.main.required = "required" in group.dataset;
    this.timeOfDay = input("time", ", time of day");
    if (clock.hasDates) this.main.max = "9999-12-31";
    else this.main.placeholder = `${shop.time_unit}s since the start`;
    const inputs = clock.hasDates ? [this.main, this.timeOfDay] : [this.main];
    group.replaceChildren(make("legend", label, ...zoneViews()), ...inputs);
  }

  /** @param {?number} time */
  setTime(time) {
    if (time === null) this.setText("");
    else if (!clock.hasDates) this.setText(time.toFixed(1));
    else this.setText(clock.dateAt(time).toISOString().slice(0, 16).replace("T", " "));
  }

  /** @param {string} text as `text` returns it */
  setText(text) {
    const [main, timeOfDay = ""] = clock.hasDates ? text.split(" ") : [text];
    this.main.value = main;
    this.timeOfDay.value = timeOfDay;
  }

  /** The time as the API reads it, or "" if it is empty. It throws if only the date is missing. */
  text() {
    if (this.timeOfDay.value && !this.main.value) throw new Error("give a date with the time");
    return `${this.main.value} ${this.timeOfDay.value}`.trim();
  }
}
