// Draws the alerts for what needs a person.

import { orderLink } from "./addresses.js";
import { changeButton, sentence } from "./changes.js";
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
  ["finished", "Job finished", "is done, and so is all the rest of its job?"],
  ["scrap", "Scrap", "is scrapped, and with it the whole order?"],
];
/** After a recovery there may be hundreds. The page of each order shows its own. */
const MOST_DOUBTS_SHOWN = 10;
/** A request for more would be too large. */
const MOST_DOUBTS_DECIDED = 2000;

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
export function doubtView({ id, order, operation, machine, attempt, unverified }) {
  const subject = `${operation} of order ${order}`;
  const verdicts = VERDICTS.filter(([verdict]) => unverified || verdict !== "finished");
  const buttons = verdicts.map(([verdict, label, claim]) =>
    changeButton(label, {
      subject,
      path: `doubts/${id}`,
      body: { verdict },
      question: `${subject} ${claim}`,
      outcome: `The decision about ${subject} is stored.`,
      role: "operator",
    })
  );
  if (unverified) {
    const remark =
      "A recovery could not tell how far this job has come. " +
      `Find it first, starting at ${machine}.`;
    return alertView(["Order ", orderLink(order), `: ${operation}`], remark, buttons);
  }
  const advice = `Attempt ${attempt} failed, or its outcome is unknown. Look at the machine first.`;
  return alertView(["Order ", orderLink(order), `: ${operation} on ${machine}`], advice, buttons);
}

/** Offers one verdict for all the jobs of a recovery, and says how many doubts are not shown. */
function manyDoubtsViews() {
  const { doubts } = status;
  const ids = doubts.filter((d) => d.unverified).map(({ id }) => id).slice(0, MOST_DOUBTS_DECIDED);
  const isCut = doubts.length > MOST_DOUBTS_SHOWN;
  if (ids.length < 2 && !isCut) return [];
  const subject = `the ${ids.length} jobs of the recovery`;
  const buttons = [
    ["unstarted", "None started", "has not started the operation that is in doubt"],
    ["finished", "All finished", "is finished, with all its operations"],
  ].map(([verdict, label, claim]) =>
    changeButton(label, {
      subject,
      path: "doubts",
      body: { ids, verdict },
      question: `Is it true that each of ${subject} ${claim}?`,
      outcome: `The decision about ${subject} is stored.`,
    })
  );
  const advice = [
    isCut && `The oldest ${MOST_DOUBTS_SHOWN} are shown. The page of an order shows its own.`,
    ids.length > 1 && "Decide the exceptions first, and then all the others at once.",
  ].filter(Boolean).join(" ");
  return [alertView(`${doubts.length} jobs are in doubt`, advice, ids.length > 1 ? buttons : [])];
}

/**
 * Only a machine can be recovered while other machines are silent. Otherwise they must be fenced.
 * @param {string} agent
 * @param {string} verb
 * @param {(machine: Agent) => boolean} isNeeded whether the recovery needs that machine's answer
 */
function recoverButton(agent, verb, isNeeded) {
  const without = [...machines()]
    .filter(([, machine]) => machine.state === "silent" && isNeeded(machine))
    .map(([name]) => name);
  const names = without.join(", ");
  const question = names ? `Fence ${names}, and recover ${agent}?` : `Recover ${agent}?`;
  return changeButton(names ? `${verb} without ${names}` : verb, {
    subject: agent,
    path: "recovery",
    body: { agent, without },
    question: `${question} Any job that may have started will wait for you.`,
    outcome: `The recovery of ${agent} has begun.`,
  });
}

/** @param {Agent} agent */
function journalFaultView({ agent, journal_fault: fault }) {
  const needsAll = status.agents.some((a) => a.journal_fault && !a.agent.startsWith("machine/"));
  const buttons = status.recovery.in_progress
    ? []
    : [recoverButton(agent, "Recover", () => needsAll)];
  const advice = "It serves nothing until it is recovered.";
  const cause = make("p", sentence(fault?.text ?? ""));
  return alertView(`The journal of ${agent} cannot be trusted`, advice, buttons, cause);
}

function recoveryViews() {
  const { in_progress: isInProgress, awaited } = status.recovery;
  if (!isInProgress) return [];
  const isAwaited = (/** @type {Agent} */ { agent }) => awaited.includes(agent);
  const isStuck = [...machines().values()].some((m) => m.state === "silent" && isAwaited(m));
  const faulty = status.agents.find(({ journal_fault: fault }) => fault)?.agent ?? "coordinator";
  const buttons = isStuck ? [recoverButton(faulty, "Go on", isAwaited)] : [];
  const advice = awaited.length === 0
    ? "It waits until no earlier command can still reach a machine."
    : `It waits for ${awaited.join(", ")}. Start each one that is silent.`;
  return [alertView("A recovery is in progress", advice, buttons)];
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

/** @param {Agent} stage */
function parkedView({ agent, parked, parked_orders: orders }) {
  const name = agent.replace(/^stage\//, "");
  const jobs = parked === 1 ? "1 job is" : `${parked} jobs are`;
  const links = orders.flatMap((order, index) => [index > 0 ? ", " : "", orderLink(order)]);
  const advice =
    "No machine of the stage can do this work. Install the last deployment on every computer. " +
    "If that does not help, put the machine back into the stage, or cancel the orders.";
  return alertView(`${jobs} parked at ${name}`, advice, [], make("p", "Orders include ", ...links));
}

/** One alert for all agents, because each computer runs many. */
function settingsViews() {
  const causes = status.agents.flatMap(({ agent, settings_version: version, dropped }) => [
    ...(version === null || version === status.settings_version
      ? []
      : [`${agent} has version ${version}`]),
    ...(dropped > 0 ? [`${agent} has dropped messages: ${dropped}`] : []),
  ]);
  if (causes.length === 0) return [];
  const advice =
    `The coordinator has version ${status.settings_version} of the settings. ` +
    "Install the last deployment on every computer. Jobs may wait until then.";
  return [alertView("The agents' settings differ", advice, [], make("p", causes.join("; ")))];
}

/** The alerts with buttons come first, so that the others do not move them as they come and go. */
export function alertViews() {
  const silent = status.agents.filter(({ state }) => state === "silent" || state === "fencing");
  const faulty = status.agents.filter(({ state }) => state === "journal_fault");
  if (status.suspended) return [...recoveryViews(), ...faulty.map(journalFaultView)];
  return [
    ...faulty.map(journalFaultView),
    ...manyDoubtsViews(),
    ...status.doubts.slice(0, MOST_DOUBTS_SHOWN).map(doubtView),
    ...silent.map(silenceView),
    ...[...machines()].filter(([, agent]) => hasProblem(agent)).map(problemView),
    ...[...machines()].filter(([, agent]) => agent.overrun).map(overrunView),
    ...status.copies.filter(({ state }) => !["active", "ready"].includes(state)).map(standbyView),
    ...status.agents.filter(({ parked }) => parked > 0).map(parkedView),
    ...settingsViews(),
  ];
}
