// The dialogs that both pages have: one asks for the token, and one asks a question.

import { find, make, makeWith } from "./view.js";

/**
 * @param {string} id
 * @param {HTMLElement[]} contents the first names the dialog
 * @param {Node[]} buttons each closes the dialog
 */
function makeDialog(id, contents, buttons) {
  const form = makeWith("form", { method: "dialog" }, ...contents, make("div.buttons", ...buttons));
  contents[0].id = contents[0].id || `${id}-title`;
  return makeWith("dialog", { id, "aria-labelledby": contents[0].id }, form);
}

/** @param {string} folder */
function tokenDialog(folder) {
  const where = make(
    "span",
    "Use your own token, or the one in the file ",
    make("code", "token"),
    `, in ${folder}.`
  );
  const field = makeWith("input", {
    id: "token",
    type: "password",
    autocomplete: "off",
    required: "",
  });
  const contents = [make("h2", "This needs a token"), make("label", where, field)];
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
