// Says why the shop is suspended, and what its last recovery did. The buttons are in alerts.js.

import { sentence } from "./changes.js";
import { status } from "./shop.js";
import { inShopUnits, timeText } from "./times.js";
import { SECONDS, labelledValue, make } from "./view.js";

/** It is empty unless the shop is suspended. */
export function suspensionText() {
  if (!status.suspended) return "";
  const cause = status.recovery.in_progress
    ? "A recovery is in progress"
    : "The coordinator must be recovered";
  return `${cause}, so the shop takes no order and shows none.`;
}

/** The report is shown for a day. */
export function lastRecoveryViews() {
  const { last } = status.recovery;
  if (!last || status.suspended || status.now - last.time > inShopUnits(SECONDS.day)) return [];
  const facts = [
    ["Recovered", last.recovered.join(", ")],
    ["Orders rebuilt", last.orders_may_be_missing ? String(last.rebuilt_orders) : ""],
    ["Jobs rebuilt", String(last.rebuilt_jobs)],
    ["Jobs put in doubt", String(last.doubted_jobs)],
    ["Left out and fenced", last.fenced.join(", ")],
    ["Cancelled, as not rebuilt", last.abandoned_orders.join(", ")],
  ].filter(([, value]) => value !== "");
  const unknown = last.unknown.map((text) => make("li", sentence(text)));
  return [
    make("h2", `Recovery of ${timeText(last.time)}`),
    make("dl.facts", ...facts.map(([label, value]) => labelledValue(label, value))),
    ...(unknown.length > 0 ? [make("h3", "What it could not know"), make("ul", ...unknown)] : []),
  ];
}
