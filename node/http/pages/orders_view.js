// The list of orders, and the search box. The server searches and pages, so the size of the order
// book does not matter here.

import { currentAddress, orderAddress, withQuery } from "./addresses.js";
import { call } from "./client.js";
import { rounded } from "./numbers.js";
import { orderTable } from "./orders.js";
import { status } from "./shop.js";
import { cursorLinks } from "./tables.js";
import { find, makeWith, show, showText } from "./view.js";

const PAGE_ROWS = 50;
const TYPING_PAUSE = 250;

/** @type {Record<string, {label: string, query: object, empty: string}>} */
const FILTERS = {
  open: { label: "Open", query: { open: true }, empty: "No order is open." },
  "at-risk": { label: "At risk", query: { at_risk: true }, empty: "No order is at risk." },
  all: { label: "All", query: {}, empty: "The shop has had no order yet." },
};

const searchBox = /** @type {HTMLInputElement} */ (find("search"));
let typingTimer = 0;

/** @param {string} chosen @param {string | undefined} search */
function filterLinks(chosen, search) {
  const counts = new Map([["open", status.open], ["at-risk", status.at_risk]]);
  return Object.entries(FILTERS).map(([name, { label }]) => {
    const count = search ? undefined : counts.get(name);
    const href = withQuery("#/orders", { show: name, search });
    const text = count === undefined ? label : `${label} (${rounded(count)})`;
    return makeWith("a.button", { href, "aria-current": String(name === chosen) }, text);
  });
}

function showSearchResults() {
  const { view, query } = currentAddress();
  const filter = view === "orders" && query.search ? query.show : "all";
  const address = withQuery("#/orders", { show: filter, search: searchBox.value.trim() });
  if (view === "orders") location.replace(address);
  else location.hash = address;
}

/** Enter opens the order that has exactly this id, which suits a barcode scanner too. */
async function openTypedOrder() {
  const id = searchBox.value.trim();
  const found = id && (await call(withQuery("orders", { id })).catch(() => null));
  if (found?.orders?.length === 1) {
    searchBox.blur();
    location.hash = orderAddress(id);
  } else {
    showSearchResults();
  }
}

export function connectSearchBox() {
  searchBox.oninput = () => {
    clearTimeout(typingTimer);
    typingTimer = setTimeout(showSearchResults, TYPING_PAUSE);
  };
  find("search-form").onsubmit = (event) => {
    event.preventDefault();
    clearTimeout(typingTimer);
    openTypedOrder();
  };
  const followAddress = () => {
    if (document.activeElement === searchBox) return;
    clearTimeout(typingTimer);
    searchBox.value = currentAddress().query.search ?? "";
  };
  addEventListener("hashchange", followAddress);
  followAddress();
}

/** @type {import("./shapes.js").View} */
export const ordersView = {
  pause: 2000,
  async load({ query: { show: wanted, search, from } }) {
    const name = Object.keys(FILTERS).includes(wanted) ? wanted : "open";
    const filter = FILTERS[name];
    const query = { ...filter.query, search, from, limit: PAGE_ROWS };
    const page = await call(withQuery("orders", query));
    return () => {
      showText("orders-title", search ? `Orders that match “${search}”` : "Orders");
      show("order-filters", filterLinks(name, search));
      const empty = search ? "No id or product in this list contains that." : filter.empty;
      show("orders", [orderTable(page.orders, from ? "There are no more orders." : empty)]);
      const addressAt = (/** @type {string | number | undefined} */ cursor) =>
        withQuery("#/orders", { show: name, search, from: cursor });
      show("order-pages", cursorLinks(addressAt, from, page.more));
    };
  },
};
