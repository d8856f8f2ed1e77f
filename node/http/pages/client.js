// Calls the page's own API with the token, and shows any error on the page.

import { openDialog } from "./dialogs.js";
import { find } from "./view.js";

const TIMEOUT = 4000;
const REFUSAL_SHOWN_FOR = 8000;

let refusal = { text: "", until: 0 };

/**
 * Returns the JSON answer, or throws. If the token is refused, it asks for one and tries again.
 * @param {string} path
 * @param {object} [body] if given, the request is a POST
 * @returns {Promise<any>}
 */
export async function call(path, body) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), TIMEOUT);
  const response = await fetch(`api/v1/${path}`, {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Bearer ${encodeURI(localStorage.getItem("takt-token") ?? "")}` },
    body: body && JSON.stringify(body),
    signal: abort.signal,
  }).catch(() => {
    throw new Error("Takt does not answer");
  });
  const answer = await response.json();
  clearTimeout(timer);
  if (response.status === 401 && (await openDialog("token-dialog"))) {
    const field = /** @type {HTMLInputElement} */ (find("token"));
    localStorage.setItem("takt-token", field.value.trim());
    field.value = "";
    return call(path, body);
  }
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** @param {string} text */
function showError(text) {
  find("trouble").textContent = text;
  find("trouble").hidden = !text;
}

/** @param {string} text */
export function showRefusal(text) {
  refusal = { text, until: Date.now() + REFUSAL_SHOWN_FOR };
  showError(text);
}

/**
 * Posts a change. If that fails, it shows the reason on the page and returns undefined.
 * @param {string} path
 * @param {object} body
 */
export function change(path, body) {
  return call(path, body).catch((error) =>
    showRefusal(`That did not go through: ${error.message}.`)
  );
}

/**
 * Calls `refresh` forever, and marks the page as out of date while it fails.
 * @param {() => Promise<void>} refresh
 * @param {number} pause in milliseconds
 */
export async function keepRefreshing(refresh, pause) {
  let trouble = "";
  await refresh().catch((error) => {
    trouble = `This page is out of date: ${error.message}. It keeps trying.`;
  });
  document.body.classList.toggle("stale", trouble !== "");
  showError(trouble || (Date.now() < refusal.until ? refusal.text : ""));
  setTimeout(() => keepRefreshing(refresh, pause), pause);
}
