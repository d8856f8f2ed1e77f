// Calls the page's own API with the token, and shows any error on the page.

import { openDialog } from "./dialogs.js";
import { find } from "./view.js";

const READ_TIMEOUT = 4000;
const CHANGE_TIMEOUT = 30000;
const FILE_TIMEOUT = 120000;
const REFUSAL_SHOWN_FOR = 8000;

/** The page's own folder. A proxy may serve several pages under one host, each with its token. */
const FOLDER = location.pathname.replace(/[^/]*$/, "");
const TOKEN_KEY = FOLDER === "/" ? "takt-token" : `takt-token:${FOLDER}`;

let refusal = { text: "", until: 0 };
/** @type {Promise<boolean> | undefined} */
let signingIn;

function storedToken() {
  return localStorage.getItem(TOKEN_KEY) ?? "";
}

/** Asks for a token, and returns whether one was given. Calls at the same time share the dialog. */
export function signIn() {
  if (signingIn) return signingIn;
  signingIn = openDialog("token-dialog").then((agreed) => {
    const field = /** @type {HTMLInputElement} */ (find("token"));
    if (agreed) localStorage.setItem(TOKEN_KEY, field.value.trim());
    field.value = "";
    signingIn = undefined;
    return agreed;
  });
  return signingIn;
}

export function signOut() {
  localStorage.removeItem(TOKEN_KEY);
}

/**
 * Sends one request, and returns the whole response.
 * @param {string} path
 * @param {object | undefined} body
 * @param {string} token
 * @param {number} timeout in milliseconds
 */
async function send(path, body, token, timeout) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), timeout);
  try {
    // A relative address would inherit a login from the page's address, which `fetch` refuses.
    const response = await fetch(`${location.origin}${FOLDER}api/v1/${path}`, {
      method: body ? "POST" : "GET",
      // `Authorization` is left to the login of a proxy.
      headers: { "X-Takt-Token": encodeURI(token) },
      body: body && JSON.stringify(body),
      signal: abort.signal,
    });
    const needsToken = response.headers.get("WWW-Authenticate")?.startsWith("Bearer");
    return { status: response.status, needsToken, content: await response.blob() };
  } catch {
    throw new Error("Takt does not answer");
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Returns the reason in an error of Takt's. A proxy's own errors have none.
 * @param {Blob} content
 * @returns {Promise<string | undefined>}
 */
async function reasonIn(content) {
  try {
    return JSON.parse(await content.text()).error;
  } catch {
    return undefined;
  }
}

/**
 * Returns the content of the answer. If the token is refused, it asks for one and tries again.
 * @param {string} path
 * @param {object | undefined} body
 * @param {number} timeout in milliseconds
 * @returns {Promise<Blob>}
 */
async function request(path, body, timeout) {
  const token = storedToken();
  const { status, needsToken, content } = await send(path, body, token, timeout);
  if (status === 200) return content;
  if (needsToken) {
    if (storedToken() === token) signOut();
    if (storedToken() || (await signIn())) return request(path, body, timeout);
  }
  const text = (await reasonIn(content)) ?? `a proxy gave the status ${status}`;
  throw Object.assign(new Error(text), { status });
}

/**
 * Returns the JSON answer. It throws an error with the reason, and with the HTTP `status` if there
 * was a response.
 * @param {string} path below api/v1/
 * @param {object} [body] if given, the request is a POST
 * @returns {Promise<any>}
 */
export async function call(path, body) {
  const content = await request(path, body, body ? CHANGE_TIMEOUT : READ_TIMEOUT);
  return JSON.parse(await content.text());
}

/**
 * Returns a file that may take long to make, such as a report. It throws as `call` does.
 * @param {string} path below api/v1/
 */
export function fetchFile(path) {
  return request(path, undefined, FILE_TIMEOUT);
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
