// The types that the page's modules share. All times are in the scenario's unit.

/**
 * @typedef {"working" | "setup" | "down" | "off_shift" | "idle"} MachineState
 * @typedef {Record<MachineState | "utilisation", number>} MachineTimes
 * @typedef {{rule: string} & Record<string, string | number>} Rule
 * @typedef {{goal?: string, service?: number}} Goal
 * @typedef {{start: number, end: number}} Span
 * @typedef {"down" | "off_shift" | "out_of_use"} OutageCause
 * @typedef {{x: number, y: number}} Point
 */

/**
 * The part of summary.json that the page reads.
 * @typedef {object} Summary
 * @property {string} name
 * @property {"second" | "minute" | "hour" | "day"} time_unit
 * @property {Record<"release" | "routing" | "dispatch", Rule> & Goal} policy
 * @property {{method: string, objective: string}} [plan] Only from `takt plan`.
 * @property {number} orders
 * @property {number} completed
 * @property {number} cancelled
 * @property {number} unfinished
 * @property {number} measured
 * @property {number} with_due_date
 * @property {number} operations
 * @property {number} reworks
 * @property {number} rejects
 * @property {number} makespan
 * @property {number} warm_up
 * @property {number} end
 * @property {number} mean_flow_time
 * @property {number} mean_floor_time
 * @property {number} mean_pool_time
 * @property {number} mean_assembly_delay
 * @property {number} mean_earliness
 * @property {number} mean_tardiness
 * @property {number} mean_et
 * @property {number} percent_tardy
 * @property {number} weighted_percent_tardy
 * @property {number | null} percent_on_time
 * @property {number} max_flow_time
 * @property {number} mean_wip
 * @property {number} mean_floor_wip
 * @property {number} utilisation
 * @property {number | null} mean_forecast_error
 * @property {number | null} percent_as_promised
 * @property {number} mean_promise_width
 * @property {string | null} overload_reason
 * @property {MachineTimes} machine_time
 * @property {Record<string, MachineTimes>} machines
 * @property {{from: number, to: number}} [period] Only a running shop has this and the rest.
 * @property {string[]} [notes]
 * @property {PlannedTimes} [planned_against_actual]
 */

/**
 * @typedef {{count: number, planned: number, actual: number, ratio: number | null}} TimeTotals
 * @typedef {object} PlannedTimes
 * @property {TimeTotals} total
 * @property {(TimeTotals & {product: string, operation: string})[]} operations
 * @property {(TimeTotals & {machine: string})[]} machines
 */

/**
 * @typedef {object} Order
 * @property {string} id
 * @property {string} product
 * @property {"completed" | "cancelled" | "unfinished"} status
 * @property {number} quantity
 * @property {number} arrival
 * @property {number | null} release
 * @property {number | null} due
 * @property {number | null} forecast
 * @property {number[] | null} promise Its date, earliest and latest.
 * @property {number} end When it left the shop, or the run stopped.
 * @property {number | null} lateness Negative if early. An overdue unfinished order has its least.
 * @property {Operation[]} operations By start.
 */

/**
 * @typedef {object} Operation
 * @property {Order} order
 * @property {string} name
 * @property {string} stage
 * @property {Machine} machine
 * @property {number} setup
 * @property {number} setupStart
 * @property {number} start
 * @property {number} end
 * @property {number} attempt
 * @property {"done" | "rework" | "unfinished"} outcome
 */

/**
 * Each list is in order of time, and has no overlaps.
 * @typedef {object} Machine
 * @property {string} name
 * @property {string[]} stages
 * @property {MachineTimes} times
 * @property {Operation[]} operations
 * @property {Span[]} down
 * @property {Span[]} off_shift
 * @property {Span[]} out_of_use Drained or in maintenance, in a running shop.
 * @property {Span[]} stops All kinds of outage together.
 */

/**
 * Machines that are shown together. Every machine is in one group.
 * @typedef {{name: string, machines: Machine[]}} Group
 */

/**
 * @typedef {object} Run
 * @property {Summary} summary
 * @property {string} seed
 * @property {string} planVerdict How good the plan of `takt plan` is; otherwise empty.
 * @property {import("./clock.js").Clock} clock
 * @property {Span} span From time 0 to the run's end, or a running shop's period; never empty.
 * @property {Machine[]} machines
 * @property {Group[]} groups
 * @property {Order[]} orders
 * @property {Order[]} completed
 * @property {Order[]} measured Completed at or after the warm-up.
 * @property {number} omitted Operations that the page has no room for.
 * @property {number} omittedOutages The same for breakdowns and times off shift.
 */

/**
 * @typedef {{at: number, label: string, strong?: boolean}} Tick
 * @typedef {[label: string, value: string]} Fact
 * @typedef {{title: string, facts: Fact[]}} Details
 * @typedef {{label: string, look: string, colour?: string}} LegendEntry `look` is a CSS class.
 */

/**
 * What report_page.cpp writes: tables, a column at a time, whose rows refer to others by index.
 * @typedef {object} RunData
 * @property {Summary} summary
 * @property {string} seed
 * @property {string} planVerdict
 * @property {number | null} startDate Milliseconds since 1970 on the shop's own wall clock.
 * @property {{name: string, start: number} | null} zone
 * @property {string[]} machines
 * @property {{name: string[], machines: number[][]}} stages
 * @property {{id: string[], product: Words<string>, status: Words<Order["status"]>}
 *   & Record<"quantity" | "arrival" | "end", number[]>
 *   & Record<"promise", (number[] | null)[]>
 *   & Record<"release" | "due" | "forecast", (number | null)[]>} orders
 * @property {{omitted: number, name: Words<string>, outcome: Words<Operation["outcome"]>}
 *   & Record<"order" | "stage" | "machine" | "attempt", number[]>
 *   & Record<"setup" | "setupStart" | "start" | "end", number[]>} operations
 * @property {{omitted: number, cause: Words<OutageCause>}
 *   & Record<"machine" | "start" | "end", number[]>} outages
 */

/**
 * A column of text that repeats.
 * @template Word
 * @typedef {{words: Word[], rows: number[]}} Words
 */
