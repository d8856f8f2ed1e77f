// The address of each view, such as "#/order/A7" or "#/orders?search=pump". It is kept in the
// fragment, so that it works under any path.

import { makeWith } from "./view.js";

/** @typedef {{view: string, subject: string, query: Record<string, string>}} Address */
/** @typedef {Record<string, string | number | boolean | null | undefined>} Query */

/**
 * Adds a query to a path. It leaves out the empty values.
 * @param {string} path
 * @param {Query} query
 */
export function withQuery(path, query) {
  const pairs = Object.entries(query)
    .filter(([, value]) => (value ?? "") !== "")
    .map(([key, value]) => `${key}=${encodeURIComponent(String(value))}`);
  return pairs.length > 0 ? `${path}?${pairs.join("&")}` : path;
}

/** @param {string} text */
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** @returns {Address} */
export function currentAddress() {
  const [, view, subject, query] = location.hash.match(/^#\/(\w*)\/?([^?]*)\??(.*)$/) ?? [];
  return {
    view: view || "overview",
    subject: decoded(subject ?? ""),
    query: Object.fromEntries(new URLSearchParams(query)),
  };
}

/** @param {string} id */
export function orderAddress(id) {
  return `#/order/${encodeURIComponent(id)}`;
}

/** @param {string} id */
export function orderLink(id) {
  return makeWith("a", { href: orderAddress(id), "data-key": id }, id);
}

/** @param {string} name */
export function machineLink(name) {
  return makeWith("a", { href: `#/machines/${encodeURIComponent(name)}` }, name);
}
