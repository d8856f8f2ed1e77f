// The dialogs that both pages have: one asks for the token, and one asks a question.

import { find, make } from "./view.js";

/**
 * @param {string} selector as for `make`
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
function makeWith(selector, attributes, ...children) {
  const made = make(selector, ...children);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

/**
 * @param {string} id
 * @param {Node[]} contents
 * @param {Node[]} buttons each closes the dialog
 */
function makeDialog(id, contents, buttons) {
  const form = makeWith("form", { method: "dialog" }, ...contents, make("div.buttons", ...buttons));
  return makeWith("dialog", { id }, form);
}

/** @param {string} folder */
function tokenDialog(folder) {
  const where = make("span", "It is in the file ", make("code", "token"), `, in ${folder}.`);
  const field = makeWith("input", {
    id: "token",
    type: "password",
    autocomplete: "off",
    required: "",
  });
  const contents = [make("h2", "This needs the token"), make("label", where, field)];
  return makeDialog("token-dialog", contents, [
    makeWith("button.main", { value: "yes" }, "Go on"),
    makeWith("button", { value: "", formnovalidate: "" }, "Back"),
  ]);
}

function questionDialog() {
  const contents = [makeWith("p", { id: "question" })];
  return makeDialog("question-dialog", contents, [
    makeWith("button.main", { id: "agree", value: "yes" }),
    makeWith("button", { value: "", autofocus: "" }, "Back"),
  ]);
}

/**
 * Adds both dialogs to the page. A page calls it once, before its first call to the API.
 * @param {string} tokenFolder where a person finds the token, such as "this station's folder"
 */
export function addDialogs(tokenFolder) {
  document.body.append(tokenDialog(tokenFolder), questionDialog());
}

/**
 * Opens a dialog, and returns whether it was closed with its main button.
 * @param {string} id
 * @returns {Promise<boolean>}
 */
export function openDialog(id) {
  const dialog = /** @type {HTMLDialogElement} */ (find(id));
  dialog.returnValue = "";
  if (!dialog.open) dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
  });
}

/** @param {string} question @param {string} buttonLabel */
export function askToConfirm(question, buttonLabel) {
  find("question").textContent = question;
  find("agree").textContent = buttonLabel;
  return openDialog("question-dialog");
}
