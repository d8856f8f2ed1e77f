// The dialog in which an operator reports how much is good, and how much was scrapped.

import { openDialog } from "./dialogs.js";
import { find } from "./view.js";

/** @typedef {"made" | "scrapped"} Count */

/** @param {Count} count */
function field(count) {
  return /** @type {HTMLInputElement} */ (find(count));
}

/** @param {?number} quantity */
function isFraction(quantity) {
  return quantity !== null && !Number.isInteger(quantity);
}

/**
 * A quantity has six decimals at most. This removes the error of a sum of binary fractions.
 * @param {number} sum
 */
function exact(sum) {
  return Number(sum.toFixed(6));
}

/**
 * @param {number} amount
 * @param {?number} quantity
 */
function amountText(amount, quantity) {
  return `${amount} ${isFraction(quantity) ? "unit" : "piece"}${amount === 1 ? "" : "s"}`;
}

/**
 * Returns NaN unless the field holds a number. A tablet's keyboard may have only a decimal comma.
 * @param {Count} count
 * @param {?number} quantity Only a job of a fraction takes fractions.
 */
function valueOf(count, quantity) {
  const text = field(count).value.trim();
  const form = isFraction(quantity) ? /^\d{1,9}([.,]\d{0,6})?$/ : /^\d{1,9}$/;
  return form.test(text) ? Number(text.replace(",", ".")) : NaN;
}

/**
 * Says what the report would do, or why it cannot be sent.
 * @param {?number} quantity
 */
function check(quantity) {
  const [made, scrapped] = [valueOf("made", quantity), valueOf("scrapped", quantity)];
  let wrong = "";
  if (Number.isNaN(made + scrapped)) {
    wrong = isFraction(quantity) ? "Write both as numbers." : "Write both as whole numbers.";
  } else if (quantity && exact(made + scrapped) > quantity) {
    wrong = `This job has only ${amountText(quantity, quantity)}.`;
  } else if (made === 0) {
    wrong = "No piece is good. Go back, and press Job failed.";
  }
  find("quantity-note").textContent = wrong || `Later steps get ${amountText(made, quantity)}.`;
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
    const value = valueOf(count, quantity);
    if (quantity && value <= quantity) field(other).value = String(exact(quantity - value));
    check(quantity);
  };
  /** @param {number} change */
  const step = (change) => {
    const value = Math.max(exact((valueOf(count, quantity) || 0) + change), 0);
    field(count).value = String(Math.min(value, quantity ?? value));
    follow();
  };
  field(count).inputMode = isFraction(quantity) ? "decimal" : "numeric";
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
  find("quantity-title").textContent =
    `Order ${order}${quantity ? `: ${amountText(quantity, quantity)}` : ""}`;
  field("made").value = String(quantity ?? "");
  field("scrapped").value = "0";
  connect("made", "scrapped", quantity);
  connect("scrapped", "made", quantity);
  check(quantity);
  if (!(await openDialog("quantity-dialog"))) return null;
  return { made: valueOf("made", quantity), scrapped: valueOf("scrapped", quantity) };
}
