// The station: it turns its operator's taps and scans into calls of the API.

import { call, change, keepRefreshing, showRefusal, signIn, signOut } from "./client.js";
import { addDialogs, askToConfirm, openDialog } from "./dialogs.js";
import { currentJob, drawBoard } from "./station-board.js";
import { askForQuantity } from "./station-quantity.js";
import { listenToScanner } from "./station-scanner.js";
import { find } from "./view.js";

/** @typedef {import("./station-board.js").Board} Board */

/** The action for each code that is not an order. No code fails a job. */
const COMMAND_CODES = new Map([
  ["TAKT-START", "start"],
  ["TAKT-PAUSE", "pause"],
  ["TAKT-DONE", "done"],
]);

/** @type {Board | undefined} */
let board;
/** Counts the answers to presses, so that an older answer to a refresh is not drawn over them. */
let presses = 0;
let isSignedIn = false;

/** @param {Board} update */
function draw(update) {
  board = update;
  drawBoard(update);
}

async function refresh() {
  const before = presses;
  const [update, caller] = [await call("station"), await call("me")];
  if (presses === before) draw(update);
  isSignedIn = caller.user !== null || caller.role === "owner";
  find("user").textContent = isSignedIn ? `Sign out ${caller.user ?? ""}` : "Sign in";
}

/** @param {object} body */
async function send(body) {
  const update = await change("station", body);
  presses += 1;
  if (!update) return;
  showRefusal("");
  draw(update);
}

/**
 * Sends an action for the job that is on the page. To start a paused job is to resume it.
 * @param {string} action
 */
async function press(action) {
  const job = board && currentJob(board);
  if (!job) showRefusal("This machine has no job.");
  else if (board?.down && action !== "fail") showRefusal("Press Machine up again first.");
  else await send({ action: action === "start" && board?.paused ? "resume" : action, id: job.id });
}

async function reportFailure() {
  const id = board?.job?.id;
  const question = "Report this job as failed? It then waits for a decision on the dashboard.";
  if (await askToConfirm(question, "Job failed")) await send({ action: "fail", id });
}

async function reportScrap() {
  const job = board?.job;
  const counts = job && (await askForQuantity(job));
  if (counts) await send({ action: "done", id: job?.id, ...counts });
}

/**
 * Reads "ORDER" or "ORDER|OPERATION". A tab may stand for the bar. An order that has a bar in its
 * own id is recognised if it is on the page.
 * @param {string} code
 * @returns {{order: string, operation?: string}}
 */
function readJobCode(code) {
  const known = [board?.job, ...(board?.next ?? [])];
  if (known.some((job) => job?.order === code)) return { order: code };
  const cut = code.lastIndexOf(code.includes("\t") ? "\t" : "|");
  if (cut < 0) return { order: code };
  return { order: code.slice(0, cut), operation: code.slice(cut + 1) || undefined };
}

async function pickTypedOrder() {
  const field = /** @type {HTMLInputElement} */ (find("order"));
  field.value = "";
  if (await openDialog("order-dialog")) {
    await send({ action: "pick", ...readJobCode(field.value.trim()) });
  }
}

/**
 * The code of a job picks it, or starts it if it is on the page. It never ends a job.
 * @param {string} scanned
 */
async function takeScan(scanned) {
  if (!board || document.querySelector("dialog[open]")) return;
  const code = scanned.trim();
  const command = COMMAND_CODES.get(code.toUpperCase());
  const { order, operation } = readJobCode(code);
  const job = currentJob(board);
  const isShown = job?.order === order && (operation ?? job.operation) === job.operation;
  if (command) await press(command);
  else if (!isShown) await send({ action: "pick", order, operation });
  else if (board.phase === "offered" || board.paused) await press("start");
}

/**
 * A glove often touches twice. The second tap could undo the first, or hit what has appeared.
 * @param {MouseEvent} event
 */
function ignoreSecondTap(event) {
  if (event.detail <= 1 || /** @type {HTMLElement} */ (event.target).closest(".counter")) return;
  event.stopPropagation();
  event.preventDefault();
}

addDialogs("this station's folder");
for (const action of ["start", "done", "pause"]) find(action).onclick = () => press(action);
find("scrap").onclick = reportScrap;
find("fail").onclick = reportFailure;
find("down").onclick = () => send({ action: board?.down ? "up" : "down" });
find("other").onclick = pickTypedOrder;
find("user").onclick = () => (isSignedIn ? signOut() : signIn());
find("next").onclick = ({ target }) => {
  const button = /** @type {HTMLElement} */ (target).closest("button");
  if (button && !button.disabled) send({ action: "pick", ...button.dataset });
};
addEventListener("click", ignoreSecondTap, { capture: true });
listenToScanner(takeScan);
keepRefreshing(refresh, 400);
