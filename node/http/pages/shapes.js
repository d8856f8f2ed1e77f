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
 *
 * @typedef {{agent: string, state: string, jobs: number, fences: number, order: ?string,
 *   slowness: number, elapsed: ?number, expected: ?number, overrun: boolean,
 *   problem: ?string, on_shift: boolean, driver_up: boolean}} Agent
 * @typedef {{id: string, order: string, operation: string, machine: string,
 *   attempt: number}} Doubt
 * @typedef {{now: number, open: number, completed: number, pooled_jobs: number, agents: Agent[],
 *   doubts: Doubt[]}} Status
 * @typedef {{order: string, product: ?string, quantity: number, status: string, due: ?number,
 *   arrival: number, forecast: number,
 *   promise: ?{date: number, earliest: number, latest: number}}} Order
 */

export {};
