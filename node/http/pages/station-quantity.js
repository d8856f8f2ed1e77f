// The dialog in which an operator reports how many pieces are good, and how many were scrapped.

import { openDialog } from "./dialogs.js";
import { find } from "./view.js";

/** @typedef {"made" | "scrapped"} Count */

/** @param {Count} count */
function field(count) {
  return /** @type {HTMLInputElement} */ (find(count));
}

/**
 * Returns NaN unless the field holds a whole number.
 * @param {Count} count
 */
function valueOf(count) {
  const text = field(count).value.trim();
  return /^\d{1,9}$/.test(text) ? Number(text) : NaN;
}

/**
 * Says what the report would do, or why it cannot be sent.
 * @param {?number} quantity
 */
function check(quantity) {
  const [made, scrapped] = [valueOf("made"), valueOf("scrapped")];
  let wrong = "";
  if (Number.isNaN(made + scrapped)) wrong = "Write both as whole numbers.";
  else if (quantity && made + scrapped > quantity) wrong = `This job has only ${quantity} pieces.`;
  else if (made === 0) wrong = "No piece is good. Go back, and press Job failed.";
  find("quantity-note").textContent =
    wrong || `Later steps get ${made} ${made === 1 ? "piece" : "pieces"}.`;
  find("quantity-note").className = wrong ? "wrong" : "";
  find("report").toggleAttribute("disabled", wrong !== "");
}

/**
 * Makes a count follow its buttons, and the other count follow it.
 * @param {Count} count
 * @param {Count} other
 * @param {?number} quantity
 */
function connect(count, other, quantity) {
  const follow = () => {
    if (quantity && valueOf(count) <= quantity) field(other).value = `${quantity - valueOf(count)}`;
    check(quantity);
  };
  /** @param {number} change */
  const step = (change) => {
    const value = Math.max((valueOf(count) || 0) + change, 0);
    field(count).value = String(Math.min(value, quantity ?? value));
    follow();
  };
  field(count).oninput = follow;
  field(count).onfocus = () => field(count).select();
  find(`${count}-less`).onclick = () => step(-1);
  find(`${count}-more`).onclick = () => step(1);
}

/**
 * Returns the two counts, or null if the operator goes back.
 * @param {import("./station-board.js").Job} job
 */
export async function askForQuantity({ order, quantity }) {
  find("quantity-title").textContent = `Order ${order}${quantity ? `: ${quantity} pieces` : ""}`;
  field("made").value = String(quantity ?? "");
  field("scrapped").value = "0";
  connect("made", "scrapped", quantity);
  connect("scrapped", "made", quantity);
  check(quantity);
  if (!(await openDialog("quantity-dialog"))) return null;
  return { made: valueOf("made"), scrapped: valueOf("scrapped") };
}
