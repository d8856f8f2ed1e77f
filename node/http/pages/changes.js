// Sends a person's changes, from buttons and from forms, and tells the person what came of them.

import { change } from "./client.js";
import { askToConfirm } from "./dialogs.js";
import { find, make, makeWith, show } from "./view.js";

const MESSAGE_SHOWN_FOR = 10000;

let messageTimer = 0;

/**
 * Makes a sentence of a reason or a note from the API.
 * @param {string} text
 */
export function sentence(text) {
  return text.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase()).replace(/[^.?]$/, "$&.");
}

function dismissMessage() {
  show("message", []);
}

/**
 * Says what was done, and has the page loaded again. A message with notes stays until it is closed.
 * @param {string} outcome
 * @param {string[]} [notes] from the API
 */
export function announce(outcome, notes = []) {
  const close = make("button.quiet", "Close");
  close.onclick = dismissMessage;
  const lines = [outcome, ...notes.map(sentence)].map((line) => make("p", line));
  show("message", [make("div", ...lines), close]);
  clearTimeout(messageTimer);
  if (notes.length === 0) messageTimer = setTimeout(dismissMessage, MESSAGE_SHOWN_FOR);
  dispatchEvent(new Event("shopchange"));
}

/**
 * @param {string} label
 * @param {string} subject what it acts on, for a screen reader
 * @param {import("./shapes.js").Role} role the least role to which it is offered
 * @param {() => unknown} act
 */
export function actionButton(label, subject, role, act) {
  const button = makeWith("button", { "data-needs": role, "data-key": label }, label);
  button.setAttribute("aria-label", `${label}: ${subject}`);
  button.onclick = act;
  return button;
}

/**
 * @typedef {object} Change
 * @property {string} subject what it acts on
 * @property {string} path
 * @property {object} [body]
 * @property {string} [question] if there is one, the person must confirm
 * @property {string} outcome what to say when it is done
 * @property {import("./shapes.js").Role} [role] by default, "planner"
 */

/** @param {string} label @param {Change} change */
export function changeButton(label, { subject, path, body = {}, question, outcome, role }) {
  const button = actionButton(label, subject, role ?? "planner", async () => {
    if (question && !(await askToConfirm(question, label))) return;
    const answer = await change(path, body);
    if (answer) announce(answer.repeated ? "That had already been done." : outcome, answer.notes);
  });
  button.dataset.does = `${path} ${JSON.stringify(body)}`;
  return button;
}

/** A form whose request is sent while it stays open, so that a refusal loses nothing. */
export class Form {
  /** @param {string} id of a form that has an element of the class "problem" */
  constructor(id) {
    this.element = /** @type {HTMLFormElement} */ (find(id));
    this.dialog = this.element.closest("dialog");
    this.problem = /** @type {HTMLElement} */ (this.element.querySelector(".problem"));
    this.element.querySelector(".back")?.addEventListener("click", () => this.close());
  }

  /** @param {string} name */
  input(name) {
    return /** @type {HTMLInputElement} */ (this.element.elements.namedItem(name));
  }

  /** @param {string} name */
  value(name) {
    return this.input(name).value.trim();
  }

  /** @param {(button: string) => Promise<void> | void} send gets the pressed button's value */
  onSubmit(send) {
    this.element.onsubmit = async (event) => {
      event.preventDefault();
      if (this.element.hasAttribute("aria-busy")) return;
      this.element.setAttribute("aria-busy", "true");
      this.problem.textContent = "";
      try {
        await send(event.submitter?.getAttribute("value") ?? "");
      } catch (error) {
        const { status, message } = /** @type {import("./shapes.js").ApiError} */ (error);
        this.problem.textContent = status === 401 ? "This needs a token." : sentence(message);
        this.problem.scrollIntoView({ block: "nearest" });
      }
      this.element.removeAttribute("aria-busy");
    };
  }

  reset() {
    this.element.reset();
    this.problem.textContent = "";
  }

  open() {
    this.dialog?.showModal();
  }

  close() {
    this.dialog?.close();
  }
}
