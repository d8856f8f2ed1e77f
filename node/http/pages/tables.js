// Draws tables, and the links between the pages of a long list.

import { make, makeWith } from "./view.js";

/**
 * A column: its heading, its classes as for `make`, and the contents of its cell in one row.
 * @template Row
 * @typedef {[string, string, (row: Row) => Node | string | (Node | string)[]]} Column
 */

/**
 * @template Row
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 * @param {(row: Row) => string} keyOf
 * @param {string} emptyText what to say if there is no row
 */
export function tableView(columns, rows, keyOf, emptyText) {
  if (rows.length === 0) return make("p.muted.empty", emptyText);
  const headings = columns.map(([heading, style]) =>
    heading ? makeWith(`th${style}`, { scope: "col" }, heading) : make(`td${style}`)
  );
  const rowView = (/** @type {Row} */ row) => {
    const cells = columns.map(([, style, cell]) => make(`td${style}`, ...[cell(row)].flat()));
    return makeWith("tr", { "data-key": keyOf(row) }, ...cells);
  };
  return make("table", make("thead", make("tr", ...headings)), make("tbody", ...rows.map(rowView)));
}

/** @param {[label: string, address: ?string][]} links one with no address is disabled */
export function pageLinks(links) {
  if (links.every(([, address]) => address === null)) return [];
  return links.map(([label, href]) =>
    makeWith("a.button", href === null ? { "aria-disabled": "true" } : { href }, label)
  );
}

/** The API pages only forwards. This remembers, for each page's address, the page before it. */
const previousPages = new Map();

/**
 * @param {(cursor?: string | number) => string} addressAt gives the first page for no cursor
 * @param {string | undefined} cursor of the page that is shown
 * @param {?number} [more] the cursor of the next page
 */
export function cursorLinks(addressAt, cursor, more) {
  const here = addressAt(cursor);
  const next = typeof more === "number" ? addressAt(more) : null;
  if (next) previousPages.set(next, here);
  return pageLinks([
    ["First", cursor ? addressAt() : null],
    ["Previous", previousPages.get(here) ?? null],
    ["Next", next],
  ]);
}
