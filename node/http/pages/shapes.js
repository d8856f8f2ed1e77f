// The types of the API's answers, as openapi.json describes them.

/**
 * @typedef {object} Shop
 * @property {string} name
 * @property {"second" | "minute" | "hour" | "day"} time_unit
 * @property {?string} start
 * @property {?{name: string, start: number}} zone
 * @property {number} speed
 * @property {{name: string, machines: string[]}[]} stages
 * @property {string[]} products
 * @property {Record<string, string[]>} operations of each product
 *
 * @typedef {Error & {status?: number}} ApiError what `call` throws
 * @typedef {"viewer" | "operator" | "planner" | "owner"} Role
 * @typedef {{user: ?string, role: Role}} Me
 * @typedef {{from: number, to: number}} Period
 * @typedef {{agent: string, state: string, starts: number, jobs: number, fences: number,
 *   order: ?string, slowness: number, elapsed: ?number, expected: ?number, overrun: boolean,
 *   problem: ?string, on_shift: boolean, driver_up: boolean, drained: boolean,
 *   in_maintenance: boolean, maintenance: Period[], confirmed: boolean, dropped: number,
 *   parked: number, parked_orders: string[], settings_version: ?number,
 *   journal_fault: ?{reason: string, text: string}}} Agent
 * @typedef {{id: string, order: string, operation: string, machine: string,
 *   attempt: number, unverified: boolean}} Doubt
 * @typedef {{agent: string, host: string, state: string, problem: ?string}} Copy
 * @typedef {{time: number, recovered: string[], fenced: string[], rebuilt_orders: number,
 *   rebuilt_jobs: number, doubted_jobs: number, orders_may_be_missing: boolean,
 *   abandoned_orders: string[], unknown: string[]}} RecoveryReport
 * @typedef {{in_progress: boolean, awaited: string[], last: ?RecoveryReport}} Recovery
 * @typedef {{now: number, open: number, completed: number, pooled_jobs: number, at_risk: number,
 *   read_only: ?string, agents: Agent[], doubts: Doubt[], copies: Copy[], suspended: boolean,
 *   recovery: Recovery, settings_version: number}} Status its counts are null while
 *   it is `suspended`
 *
 * @typedef {object} Order
 * @property {string} order
 * @property {?string} product
 * @property {number} quantity
 * @property {?number} yield
 * @property {string} status
 * @property {number} arrival
 * @property {?number} due
 * @property {?number} forecast
 * @property {?number} end
 * @property {boolean} at_risk
 * @property {?{date: number, earliest: number, latest: number, estimate: boolean}} promise
 * @property {number} early_cost
 * @property {number} late_cost
 * @property {number} reject_cost
 *
 * @typedef {{order: string, due: number, before: number, after: number}} DelayedOrder
 * @typedef {Order & {makes_late: DelayedOrder[], notes?: string[]}} Quote
 * @typedef {{part: ?string, place: string, operation: ?string, stage: ?string, machine: ?string,
 *   quantity: number}} Job
 * @typedef {{order: string, operation: string, machine: string, start: number, end: number,
 *   kind: "finished" | "failed" | "running" | "projected", at_risk: boolean}} Operation
 * @typedef {{number: number, time: number, type: string, order?: string, operation?: string,
 *   machine?: string, product?: string, user?: string, quantity?: number, scrapped?: number,
 *   due?: number, attempt?: number, detail?: string, from?: number, to?: number, setup?: number,
 *   planned?: number, actual?: number}} HistoryEvent
 * @typedef {Order & {jobs: Job[], operations: Operation[], events: HistoryEvent[]}} OrderDetails
 * @typedef {{operations: Operation[], complete: {from: ?number, to: ?number},
 *   off_shift?: (Period & {machine: string})[]}} Timeline
 */

/**
 * One view of the dashboard. It fills the element whose id is its name followed by "-view".
 * @typedef {object} View
 * @property {number} pause the least time between two loads, in milliseconds
 * @property {(address: import("./addresses.js").Address) => void} [enter] is called when the
 *   address changes, before `load`
 * @property {(address: import("./addresses.js").Address) => Promise<() => void>} load fetches what
 *   the view shows. It returns the function that draws it, which is dropped if it is out of date.
 */

export {};
