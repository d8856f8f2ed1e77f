import { multiplesWithin, numberTicks, precise, rounded, roundStep } from "./numbers.js";
import { lengthOf } from "./spans.js";

// A Date here contains the shop's own wall clock, as if that were UTC.

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const MONTH = 30.44 * DAY;
const A_MONDAY = 4 * DAY;

const UNITS = {
  second: { symbol: "s", milliseconds: SECOND },
  minute: { symbol: "min", milliseconds: MINUTE },
  hour: { symbol: "h", milliseconds: HOUR },
  day: { symbol: "d", milliseconds: DAY },
};
const DATE_STEPS = [
  ...[1, 2, 5, 10, 15, 30].map((count) => count * SECOND),
  ...[1, 2, 5, 10, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 3, 7, 14].map((count) => count * DAY),
];
const WEEKDAY_NAMES = "Sun Mon Tue Wed Thu Fri Sat".split(" ");
const MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const TICK_PIXELS = 84;

/**
 * How finely to write the instants in a stretch of time.
 * @param {number} length
 */
function figuresFor(length) {
  return length < 20 ? precise : rounded;
}

/** @param {Date} date */
function dayText(date) {
  const weekday = WEEKDAY_NAMES[date.getUTCDay()];
  return `${weekday} ${date.getUTCDate()} ${MONTH_NAMES[date.getUTCMonth()]}`;
}

/**
 * @param {Date} date
 * @param {boolean} withSeconds
 */
function timeOfDayText(date, withSeconds) {
  return date.toISOString().split("T")[1].slice(0, withSeconds ? 8 : 5);
}

/** @param {number} milliseconds At least an hour. */
function inTwoUnits(milliseconds) {
  const [large, small] =
    milliseconds < 2 * DAY ? [UNITS.hour, UNITS.minute] : [UNITS.day, UNITS.hour];
  const count = Math.round(milliseconds / small.milliseconds);
  const ratio = large.milliseconds / small.milliseconds;
  const rest = count % ratio === 0 ? "" : ` ${count % ratio} ${small.symbol}`;
  return `${rounded(Math.floor(count / ratio))} ${large.symbol}${rest}`;
}

/**
 * @param {Span} dates In milliseconds, as are the ticks and `least`, the least step.
 * @param {number} least
 * @returns {Tick[]}
 */
function monthTicks(dates, least) {
  const step = [1, 2, 3, 6].find((n) => n * MONTH >= least) || 12 * roundStep(least / MONTH / 12);
  const months = { start: dates.start / MONTH - 1, end: dates.end / MONTH + 1 };
  return multiplesWithin(months, step)
    .map((month) => new Date(Date.UTC(1970, month)))
    .map((date) => ({
      at: date.getTime(),
      label: `${MONTH_NAMES[date.getUTCMonth()]} ${date.getUTCFullYear()}`,
    }))
    .filter(({ at }) => at >= dates.start && at <= dates.end);
}

/**
 * @param {Span} dates In milliseconds, as are the ticks and `least`, the least step.
 * @param {number} least
 * @returns {Tick[]}
 */
function dateTicks(dates, least) {
  const step = DATE_STEPS.find((length) => length >= least);
  if (!step) return monthTicks(dates, least);
  const sinceMonday = { start: dates.start - A_MONDAY, end: dates.end - A_MONDAY };
  return multiplesWithin(sinceMonday, step).map((multiple) => {
    const at = multiple + A_MONDAY;
    if (at % DAY === 0) return { at, label: dayText(new Date(at)), strong: step < DAY };
    return { at, label: timeOfDayText(new Date(at), step < MINUTE) };
  });
}

/** Puts the run's times into words: as dates if the scenario has a start, or else as numbers. */
export class Clock {
  /**
   * @param {Summary["time_unit"]} unit
   * @param {number | null} startDate
   * @param {{name: string, start: number} | null} zone
   */
  constructor(unit, startDate, zone) {
    this.zoneStart = zone?.start ?? 0;
    this.zoned =
      zone && new Intl.DateTimeFormat("sv", {
        timeZone: zone.name, dateStyle: "short", timeStyle: "medium",
      });
    this.symbol = UNITS[unit].symbol;
    this.plural = `${unit}s`;
    this.milliseconds = UNITS[unit].milliseconds;
    this.hasDates = startDate !== null;
    this.startDate = startDate || 0;
  }

  /**
   * Beside dates, a long time reads better as "2 d 10 h" than as thousands of minutes.
   * @param {number} length
   */
  duration(length) {
    const milliseconds = length * this.milliseconds;
    if (this.hasDates && this.milliseconds < HOUR && milliseconds >= 2 * HOUR) {
      return inTwoUnits(milliseconds);
    }
    return `${rounded(length)} ${this.symbol}`;
  }

  /**
   * A unit in which to show times up to `longest`, with its length in the scenario's unit. Beside
   * dates, many minutes are shown as hours or days.
   * @param {number} longest
   */
  unitFor(longest) {
    const larger = /** @type {const} */ (["day", "hour"]).find((name) => {
      const size = UNITS[name].milliseconds / this.milliseconds;
      return this.hasDates && size > 1 && longest >= 2 * size;
    });
    if (!larger) return { size: 1, symbol: this.symbol, plural: this.plural };
    const { symbol, milliseconds } = UNITS[larger];
    return { size: milliseconds / this.milliseconds, symbol, plural: `${larger}s` };
  }

  /** @param {number} lateness */
  lateness(lateness) {
    if (lateness === 0) return "on the dot";
    return `${this.duration(Math.abs(lateness))} ${lateness > 0 ? "late" : "early"}`;
  }

  /** @param {number} time */
  instant(time) {
    if (!this.hasDates) return `${figuresFor(time)(time)} ${this.symbol}`;
    const date = this.dateAt(time);
    return `${dayText(date)} ${timeOfDayText(date, this.milliseconds === SECOND)}`;
  }

  /**
   * @param {Span} span
   * @param {boolean} [withYear]
   */
  period({ start, end }, withYear = false) {
    if (!this.hasDates) {
      return `${[start, end].map(figuresFor(end - start)).join(" to ")} ${this.symbol}`;
    }
    const [from, to] = [start, end].map((time) => this.dateAt(time));
    const [firstDay, lastDay] = [from, to].map((date) =>
      withYear ? `${dayText(date)} ${date.getUTCFullYear()},` : dayText(date)
    );
    const seconds = to.getTime() - from.getTime() < 10 * MINUTE;
    const sameDay = firstDay === lastDay && to.getTime() - from.getTime() < DAY;
    const ending = `${sameDay ? "" : `${lastDay} `}${timeOfDayText(to, seconds)}`;
    return `${firstDay} ${timeOfDayText(from, seconds)} to ${ending}`;
  }

  /**
   * Ticks for an axis of time that is `pixels` long.
   * @param {Span} span
   * @param {number} pixels
   * @returns {Tick[]}
   */
  ticks(span, pixels) {
    const most = Math.max(2, pixels / TICK_PIXELS);
    if (!this.hasDates) return numberTicks(span, most);
    const [start, end] = [span.start, span.end].map((time) => this.dateAt(time).getTime());
    return dateTicks({ start, end }, (lengthOf(span) * this.milliseconds) / most).map((tick) => ({
      ...tick,
      at: this.timeAt(tick.at),
    }));
  }

  /** @param {number} time */
  dateAt(time) {
    return new Date(Math.round(this.startDate + time * this.milliseconds + this.clockChange(time)));
  }

  /** @param {number} date */
  timeAt(date) {
    const unchanged = (date - this.startDate) / this.milliseconds;
    return unchanged - this.clockChange(unchanged) / this.milliseconds;
  }

  /**
   * How far the clocks have been put forward since time 0, in milliseconds.
   * @param {number} time
   */
  clockChange(time) {
    if (!this.zoned) return 0;
    const passed = time * this.milliseconds;
    const shown = Date.parse(`${this.zoned.format(this.zoneStart + passed).replace(" ", "T")}Z`);
    return Math.round((shown - this.startDate - passed) / MINUTE) * MINUTE || 0;
  }
}
