// Draws what a station shows: its job, the jobs that come next, and which buttons apply.

import { durationText, find, labelledValue, make, show, showText } from "./view.js";

/**
 * These types are as station-openapi.json describes them.
 * @typedef {{order: string, operation: string, family: string, seconds: number, product: ?string,
 *   quantity: ?number, due: ?string, overdue: boolean}} NextJob
 * @typedef {NextJob & {id: number, attempt: number, setup_seconds: number}} Job
 *
 * @typedef {object} Board
 * @property {string} machine
 * @property {?Job} job
 * @property {"offered" | "loaded" | "running" | "done" | "failed"} phase of the job
 * @property {boolean} paused
 * @property {boolean} down
 * @property {boolean} can_start
 * @property {string} notice
 * @property {?{seconds: ?number, started_by: ?string}} work
 * @property {NextJob[]} next
 * @property {?{order: string, operation: ?string, state: "waiting" | "unavailable"}} pick
 * @property {?{execution: string, can_work: boolean, pieces: number, target: number}} mtconnect
 */

const PHASES = {
  offered: "Ready to start",
  loaded: "Start the program",
  running: "Running",
  done: "Idle",
  failed: "Idle",
};
/** An order with more characters gets a smaller font. */
const LONG_ORDER = 16;
const DATE = new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", day: "numeric", month: "short" });

/** @param {Board} board */
export function currentJob(board) {
  return board.phase === "done" || board.phase === "failed" ? null : board.job;
}

/** @param {Board} board */
export function hasBegun(board) {
  return board.phase === "loaded" || board.phase === "running";
}

/** @param {Board} board */
function isDown(board) {
  return board.down || board.mtconnect?.can_work === false;
}

/** @param {Board} board */
function canPick(board) {
  return !hasBegun(board) && !isDown(board);
}

/** @param {string} due on the shop's wall clock, as "2026-03-02 14:00" */
function dueText(due) {
  const [day, time] = due.split(" ");
  const date = new Date(`${day}T00:00Z`);
  if (Number.isNaN(date.getTime())) return due;
  const year = date.getUTCFullYear();
  return `${DATE.format(date)}${year === new Date().getFullYear() ? "" : ` ${year}`}, ${time}`;
}

/** @param {Job} job */
function orderFacts({ product, quantity, due, overdue }) {
  const facts = [];
  if (product) facts.push(labelledValue("Product", product));
  if (quantity) facts.push(labelledValue("Quantity", String(quantity)));
  if (due) {
    facts.push(labelledValue(overdue ? "Was due" : "Due", dueText(due), overdue ? ".overdue" : ""));
  }
  return facts;
}

/** @param {Job} job @param {Board} board */
function workFacts(job, { work, mtconnect }) {
  const facts = [];
  if (job.family) facts.push(labelledValue("Set up for", job.family));
  if (job.setup_seconds > 0) facts.push(labelledValue("Setup", durationText(job.setup_seconds)));
  facts.push(labelledValue("Planned time", durationText(job.seconds)));
  if (work && work.seconds !== null) {
    facts.push(labelledValue("Worked", durationText(Math.floor(work.seconds))));
  }
  if (job.attempt > 1) facts.push(labelledValue("Attempt", String(job.attempt)));
  if (!mtconnect) return facts;
  const { execution, pieces, target } = mtconnect;
  if (target !== 1) {
    facts.push(labelledValue("Pieces", target > 0 ? `${pieces} of ${target}` : String(pieces)));
  }
  return [...facts, labelledValue("Machine", execution.toLowerCase().replace(/_/g, " "))];
}

/** @param {Board} board */
function jobView(board) {
  const job = currentJob(board);
  if (!job) {
    const text = isDown(board)
      ? "No job comes while the machine is down"
      : "Waiting for the next job";
    return [make("p.operation.muted", text)];
  }
  const order = make(job.order.length > LONG_ORDER ? "p.order.long" : "p.order", job.order);
  return [
    make("div", make("p.muted", "Order"), order, make("p.operation", job.operation)),
    make("dl", ...orderFacts(job)),
    make("dl.minor", ...workFacts(job, board)),
  ];
}

/** @param {NextJob} job @param {Board} board */
function nextJobView(job, board) {
  const { pick } = board;
  const pieces = job.quantity ? `${job.quantity} × ${job.product ?? "piece"}` : job.product;
  const isPicked = pick?.state === "waiting" && pick.order === job.order &&
    (pick.operation ?? job.operation) === job.operation;
  const button = make(
    isPicked ? "button.picked" : "button",
    make("span.order", job.order),
    make(job.overdue ? "span.due.overdue" : "span.due", job.due ? dueText(job.due) : ""),
    make("span.what", pieces ? `${job.operation} · ${pieces}` : job.operation)
  );
  Object.assign(button.dataset, { order: job.order, operation: job.operation });
  button.toggleAttribute("disabled", !canPick(board));
  return make("li", button);
}

/** @param {Board} board */
function pickText(board) {
  if (!board.pick) {
    if (hasBegun(board)) return "You can pick another job when this one has ended.";
    return isDown(board) ? "" : "Tap or scan a job to do it now.";
  }
  const { order, operation, state } = board.pick;
  const name = operation ? `${order} (${operation})` : order;
  if (state === "waiting") return `Fetching order ${name}…`;
  return `Order ${name} is not available here. No job of it waits for this machine.`;
}

/**
 * Returns the text and the class of the label in the header.
 * @param {Board} board
 */
function phaseLabel(board) {
  if (isDown(board)) return ["Machine down", "down"];
  if (board.paused) return ["Paused", "paused"];
  if (board.phase === "offered" && !board.can_start) return ["Wait", ""];
  return [PHASES[board.phase], board.phase];
}

/** @param {Board} board */
function drawControls(board) {
  const isWorkable = hasBegun(board) && !board.down;
  find("start").textContent = board.paused ? "Resume" : "Start";
  find("down").textContent = board.down ? "Machine up again" : "Machine down";
  const enabled = {
    start: !board.down && (board.can_start || board.paused),
    done: isWorkable,
    pause: isWorkable && !board.paused,
    scrap: isWorkable && board.job?.quantity !== 1,
    fail: currentJob(board) !== null,
    other: canPick(board),
  };
  for (const [id, isEnabled] of Object.entries(enabled)) {
    find(id).toggleAttribute("disabled", !isEnabled);
  }
}

/** @param {Board} board */
export function drawBoard(board) {
  document.title = find("name").textContent = board.machine;
  [find("phase").textContent, find("phase").className] = phaseLabel(board);
  showText("notice", board.notice);
  drawControls(board);
  show("job", jobView(board));
  const jobs = board.next.map((job) => nextJobView(job, board));
  show("next", jobs.length > 0 ? jobs : [make("li.muted", "No other job is waiting.")]);
  showText("pick", pickText(board));
  find("pick").className = board.pick?.state ?? "";
}
