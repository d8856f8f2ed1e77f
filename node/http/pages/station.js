// The station: it shows one machine's job, and the buttons with which its operator reports.

import { call, change, keepRefreshing } from "./client.js";
import { addDialogs, askToConfirm } from "./dialogs.js";
import { labelledValue, find, make, show, durationText } from "./view.js";

/**
 * @typedef {object} Board
 * @property {string} machine
 * @property {"offered" | "loaded" | "running" | "done" | "failed"} phase of the job
 * @property {boolean} down
 * @property {boolean} can_start
 * @property {string} notice
 * @property {?{id: number, order: string, operation: string, family: string, attempt: number,
 *   setup_seconds: number, seconds: number}} job
 * @property {?{execution: string, can_work: boolean, pieces: number, target: number}} mtconnect
 */

const PHASES = {
  offered: "Ready to start",
  loaded: "Start the program",
  running: "Running",
  done: "Idle",
  failed: "Idle",
};

/** @type {Board} */
let board = {
  machine: "",
  phase: "done",
  down: false,
  can_start: false,
  notice: "",
  job: null,
  mtconnect: null,
};

function currentJob() {
  return board.phase === "done" || board.phase === "failed" ? null : board.job;
}

function isDown() {
  return board.down || board.mtconnect?.can_work === false;
}

function machineView() {
  if (!board.mtconnect) return [];
  const { execution, pieces, target } = board.mtconnect;
  const state = labelledValue("Machine", execution.toLowerCase().replace(/_/g, " "));
  if (target === 1) return [state];
  return [labelledValue("Pieces", target > 0 ? `${pieces} of ${target}` : String(pieces)), state];
}

function jobView() {
  const job = currentJob();
  if (!job) {
    const text = isDown() ? "No job comes while the machine is down" : "Waiting for the next job";
    return [make("p.operation.muted", text)];
  }
  const details = [labelledValue("Planned time", durationText(job.seconds))];
  if (job.setup_seconds > 0) {
    details.unshift(labelledValue("Setup", durationText(job.setup_seconds)));
  }
  if (job.family) details.unshift(labelledValue("Set up for", job.family));
  if (job.attempt > 1) details.push(labelledValue("Attempt", String(job.attempt)));
  const title = [make("p.muted", "Order"), make("p.order", job.order)];
  details.push(...machineView());
  return [make("div", ...title, make("p.operation", job.operation)), make("dl", ...details)];
}

/** @param {Board} [update] */
function draw(update) {
  board = update ?? board;
  document.title = find("name").textContent = board.machine;
  const mustWait = board.phase === "offered" && !board.can_start;
  const isBegun = board.phase === "loaded" || board.phase === "running";
  find("phase").textContent = isDown() ? "Machine down" : mustWait ? "Wait" : PHASES[board.phase];
  find("phase").className = isDown() ? "down" : mustWait ? "" : board.phase;
  find("notice").textContent = board.notice;
  find("notice").hidden = !board.notice;
  find("down").textContent = board.down ? "Machine up again" : "Machine down";
  find("start").toggleAttribute("disabled", board.down || !board.can_start);
  find("done").toggleAttribute("disabled", board.down || !isBegun);
  find("fail").toggleAttribute("disabled", !currentJob());
  show("job", jobView());
}

/** @param {string} action */
async function press(action) {
  const id = board.job?.id;
  const question = "Report this job as failed? It then waits for a decision on the dashboard.";
  if (action === "fail" && !(await askToConfirm(question, "Job failed"))) return;
  draw(await change("station", { action, id }));
}

addDialogs("this station's folder");
for (const action of ["start", "done", "fail"]) find(action).onclick = () => press(action);
find("down").onclick = () => press(board.down ? "up" : "down");
keepRefreshing(async () => draw(await call("station")), 400);
