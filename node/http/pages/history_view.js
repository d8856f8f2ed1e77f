// The history: who did what, and when. With no filter it follows the newest events. With a filter
// it reads forwards, as the API does.

import { withQuery } from "./addresses.js";
import { Form } from "./changes.js";
import { call } from "./client.js";
import { eventTable } from "./events.js";
import { cursorLinks, pageLinks } from "./tables.js";
import { TimeField } from "./times.js";
import { find, show, showText } from "./view.js";

const PAGE_ROWS = 50;

const form = new Form("history-form");

/** @param {number} upTo the number of the page's newest event, or NaN to follow the history */
async function loadNewestFirst(upTo) {
  const { first, last } = await call("history?limit=1");
  const newest = upTo < last ? Math.max(1, upTo) : last;
  const since = Math.max(0, newest - PAGE_ROWS);
  const { events } = await call(withQuery("history", { since, limit: newest - since || 1 }));
  const addressAt = (/** @type {number} */ number) =>
    withQuery("#/history", { "up-to": number < last ? number : null });
  const links = pageLinks([
    ["Newest", newest < last ? addressAt(last) : null],
    ["Newer", newest < last ? addressAt(newest + PAGE_ROWS) : null],
    ["Older", since >= Math.max(first, 1) ? addressAt(since) : null],
  ]);
  return { events: events.reverse(), links };
}

/** @param {Record<string, string>} query */
async function loadOldestFirst({ order, from, to, since }) {
  const page = await call(withQuery("history", { order, from, to, since, limit: PAGE_ROWS }));
  const addressAt = (/** @type {string | number | undefined} */ cursor) =>
    withQuery("#/history", { order, from, to, since: cursor });
  return { events: page.events, links: cursorLinks(addressAt, since, page.more) };
}

/** @type {import("./shapes.js").View} */
export const historyView = {
  pause: 2000,
  enter({ query }) {
    form.reset();
    const [from, to] = ["from", "to"].map((name) => new TimeField(form.element, name));
    form.input("order").value = query.order ?? "";
    from.setText(query.from ?? "");
    to.setText(query.to ?? "");
    form.onSubmit(async () => {
      const filter = { order: form.value("order"), from: from.text(), to: to.text() };
      await call(withQuery("history", { ...filter, limit: 1 })); // shows a refusal in the form
      location.hash = withQuery("#/history", filter);
    });
  },
  async load({ query }) {
    const isFiltered = Boolean(query.order || query.from || query.to);
    const { events, links } = await (isFiltered
      ? loadOldestFirst(query)
      : loadNewestFirst(parseInt(query["up-to"], 10)));
    return () => {
      find("history-clear").hidden = !isFiltered;
      showText("history-order", isFiltered ? "Oldest first" : "Newest first");
      show("events", [eventTable(events, { withOrder: true })]);
      show("event-pages", links);
    };
  },
};
