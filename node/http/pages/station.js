// The station: it shows one machine's job, and the buttons with which its operator reports.

import { call, change, keepRefreshing } from "./client.js";
import { addDialogs, askToConfirm } from "./dialogs.js";
import { labelledValue, find, make, show, durationText } from "./view.js";

/**
 * @typedef {object} Board
 * @property {string} machine
 * @property {"offered" | "running" | "done" | "failed"} phase of the job
 * @property {boolean} down
 * @property {?{id: number, order: string, operation: string, family: string, attempt: number,
 *   setup_seconds: number, seconds: number}} job
 */

const PHASES = { offered: "Ready to start", running: "Running", done: "Idle", failed: "Idle" };

/** @type {Board} */
let board = { machine: "", phase: "done", down: false, job: null };

function currentJob() {
  return board.phase === "offered" || board.phase === "running" ? board.job : null;
}

function jobView() {
  const job = currentJob();
  if (!job) {
    const text = board.down ? "No job comes while the machine is down" : "Waiting for the next job";
    return [make("p.operation.muted", text)];
  }
  const details = [labelledValue("Planned time", durationText(job.seconds))];
  if (job.setup_seconds > 0) {
    details.unshift(labelledValue("Setup", durationText(job.setup_seconds)));
  }
  if (job.family) details.unshift(labelledValue("Set up for", job.family));
  if (job.attempt > 1) details.push(labelledValue("Attempt", String(job.attempt)));
  const title = [make("p.muted", "Order"), make("p.order", job.order)];
  return [make("div", ...title, make("p.operation", job.operation)), make("dl", ...details)];
}

/** @param {Board} [update] */
function draw(update) {
  board = update ?? board;
  document.title = find("name").textContent = board.machine;
  find("phase").textContent = board.down ? "Machine down" : PHASES[board.phase];
  find("phase").className = board.down ? "down" : board.phase;
  find("down").textContent = board.down ? "Machine up again" : "Machine down";
  find("start").toggleAttribute("disabled", board.down || board.phase !== "offered");
  find("done").toggleAttribute("disabled", board.down || board.phase !== "running");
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
