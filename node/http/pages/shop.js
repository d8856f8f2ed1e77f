// What every view needs: the shop's layout, its latest status, and who is looking at it.

import { call } from "./client.js";
import { Clock } from "./clock.js";

/** @typedef {import("./shapes.js").Agent} Agent */

const MACHINE = "machine/";

/** These are set by the first `loadShop`, before any view is drawn. */
/** @type {import("./shapes.js").Shop} */
export let shop;
/** @type {import("./shapes.js").Status} */
export let status;
/** @type {import("./shapes.js").Me} */
export let me;
/** @type {Clock} */
export let clock;

async function loadLayout() {
  shop = await call("shop");
  const [day, time = "00:00"] = shop.start?.split(" ") ?? [];
  clock = new Clock(shop.time_unit, day ? Date.parse(`${day}T${time}Z`) : null, shop.zone);
}

/** @param {import("./shapes.js").Status} [of] */
function coordinatorStarts(of) {
  return of?.agents[0].starts;
}

export async function loadShop() {
  me = await call("me");
  const before = coordinatorStarts(status);
  await call("status").then(async (latest) => {
    // The layout can change only when the coordinator starts again.
    if (coordinatorStarts(latest) !== before) await loadLayout();
    status = latest;
  });
}

/** Whether the page is read without a token, which a loopback address allows. */
export function isAnonymous() {
  return me.user === null && me.role === "viewer";
}

/** @returns {Map<string, Agent>} the machines' agents, by the machine's name */
export function machines() {
  const agents = status.agents.filter(({ agent }) => agent.startsWith(MACHINE));
  return new Map(agents.map((agent) => [agent.agent.slice(MACHINE.length), agent]));
}

/** Lists each machine once, under the first stage that it serves. */
export function machinesByStage() {
  const unlisted = new Set(machines().keys());
  return shop.stages
    .map((stage) => ({ ...stage, machines: stage.machines.filter((m) => unlisted.delete(m)) }))
    .filter((stage) => stage.machines.length > 0);
}
