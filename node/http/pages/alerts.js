// Draws the alerts for what needs a person.

import { orderLink } from "./addresses.js";
import { changeButton } from "./changes.js";
import { hasProblem } from "./floor.js";
import { machines, status } from "./shop.js";
import { lengthText } from "./times.js";
import { make, makeWith } from "./view.js";

/** @typedef {import("./shapes.js").Agent} Agent */

/** Each verdict, with its button's label and the end of the question that confirms it. */
const VERDICTS = [
  ["unstarted", "Not started", "never started. Route it again?"],
  ["retry", "Retry", "is to be done again, as a new attempt?"],
  ["done", "Mark done", "is done, and the job can go on?"],
  ["scrap", "Scrap", "is scrapped, and with it the whole order?"],
];

/**
 * @param {string | (Node | string)[]} title
 * @param {string} advice
 * @param {Node[]} buttons
 * @param {...Node} details
 */
function alertView(title, advice, buttons, ...details) {
  const heading = make("h3", ...[title].flat());
  const text = make("div", heading, ...details, make("small", advice));
  const key = { "data-key": heading.textContent ?? "" };
  return makeWith("div.call", key, text, make("div.buttons", ...buttons));
}

/** @param {import("./shapes.js").Doubt} doubt */
export function doubtView({ id, order, operation, machine, attempt }) {
  const subject = `${operation} of order ${order}`;
  const buttons = VERDICTS.map(([verdict, label, claim]) =>
    changeButton(label, {
      subject,
      path: `doubts/${id}`,
      body: { verdict },
      question: `${subject} ${claim}`,
      outcome: `The decision about ${subject} is stored.`,
      role: "operator",
    })
  );
  const advice = `Attempt ${attempt} failed, or its outcome is unknown. Look at the machine first.`;
  return alertView(["Order ", orderLink(order), `: ${operation} on ${machine}`], advice, buttons);
}

/** @param {Agent} agent */
function silenceView({ agent, state, fences }) {
  const [, role, name] = agent.match(/^(\w+)\/(.*)$/) ?? [];
  if (state === "fencing") return alertView(`Fencing ${name}`, "Every stage must answer.", []);
  if (role === "stage") {
    return alertView(`Stage ${name} is silent`, "Jobs for it wait until it is back.", []);
  }
  const fence = changeButton("Fence", {
    subject: name,
    path: `machines/${encodeURIComponent(name)}/fence`,
    body: { fences },
    question: `Take all jobs from ${name}? Any that may have started will wait for you.`,
    outcome: `The fence of ${name} has begun.`,
  });
  const advice = "New work goes around it. It keeps its jobs until it is back, or fenced.";
  return alertView(`${name} is silent`, advice, [fence]);
}

/** @param {[string, Agent]} machine */
function problemView([name, { state, problem }]) {
  const cause = make("p", `Cause: ${problem}`);
  if (state !== "no_controller")
    return alertView(`${name} has a problem`, "Look at the machine.", [], cause);
  const advice = "It starts no job until contact is back. Takt keeps trying.";
  return alertView(`No contact with ${name}`, advice, [], cause);
}

/** @param {[string, Agent]} machine */
function overrunView([name, { order, elapsed, expected }]) {
  const job = order === null ? ["A job"] : ["Order ", orderLink(order)];
  const advice =
    `It has run for ${lengthText(elapsed)}, against an expected ${lengthText(expected)}. ` +
    "See whether the machine is stuck, or has finished without reporting it.";
  return alertView([...job, ` is taking too long on ${name}`], advice, []);
}

/** @param {import("./shapes.js").Copy} copy */
function standbyView({ agent, host, problem }) {
  const cause = make("p", `Cause: ${problem ?? "it does not answer"}`);
  const advice = "The shop works without it, but it could not take over now.";
  return alertView(`${agent} is not ready on ${host}`, advice, [], cause);
}

/** The alerts with buttons come first, so that the others do not move them as they come and go. */
export function alertViews() {
  const silent = status.agents.filter(({ state }) => state === "silent" || state === "fencing");
  return [
    ...status.doubts.map(doubtView),
    ...silent.map(silenceView),
    ...[...machines()].filter(([, agent]) => hasProblem(agent)).map(problemView),
    ...[...machines()].filter(([, agent]) => agent.overrun).map(overrunView),
    ...status.copies.filter(({ state }) => !["active", "ready"].includes(state)).map(standbyView),
  ];
}
