// The dialogs that quote and add an order, amend one, and enter a list of orders.

import { orderAddress } from "./addresses.js";
import { Form, announce, sentence } from "./changes.js";
import { call } from "./client.js";
import { counted } from "./numbers.js";
import { latenessView, promiseView } from "./orders.js";
import { shop } from "./shop.js";
import { tableView } from "./tables.js";
import { TimeField, timeText } from "./times.js";
import { find, labelledValue, make, makeWith, show, showText } from "./view.js";

/** @typedef {import("./shapes.js").Order} Order */

const NUMBERS = /** @type {const} */ (["quantity", "early_cost", "late_cost", "reject_cost"]);
const MOST_DELAYED_ROWS = 50;

const newOrderForm = new Form("order-form");
const amendForm = new Form("amend-form");
const listForm = new Form("list-form");

/**
 * Returns the quantity and the costs that are filled in.
 * @param {Form} form
 */
function numbersOf(form) {
  const filled = NUMBERS.filter((name) => form.value(name) !== "");
  return Object.fromEntries(filled.map((name) => [name, Number(form.value(name))]));
}

/** @param {Order} order */
function promiseSentence({ promise }) {
  return promise ? ` It is promised for ${timeText(promise.date)}.` : "";
}

/**
 * Following a link in this tab would close the dialog, and lose what was typed.
 * @param {string} order
 */
function linkInNewTab(order) {
  return makeWith("a", { href: orderAddress(order), target: "_blank" }, order);
}

/** @param {import("./shapes.js").DelayedOrder[]} delayed */
function delayViews(delayed) {
  const shown = delayed.slice(0, MOST_DELAYED_ROWS);
  const table = tableView(
    [
      ["Order", ".name", ({ order }) => linkInNewTab(order)],
      ["Due", ".time", ({ due }) => timeText(due)],
      ["Without it", ".time", ({ before }) => timeText(before)],
      ["With it", ".time", ({ after }) => make("span.bad", timeText(after))],
    ],
    shown,
    ({ order }) => order,
    ""
  );
  const cut = shown.length < delayed.length ? ` These ${shown.length} are due first.` : "";
  const warning = `It would make ${counted(delayed.length, "other order")} late.${cut}`;
  const scrolling = { tabindex: "0", role: "group", "aria-label": "Orders that would be late" };
  return [make("p", make("strong.bad", warning)), makeWith("div.scrolling", scrolling, table)];
}

/** @param {import("./shapes.js").Quote} quote */
function quoteViews(quote) {
  const dates = [
    labelledValue("Date to promise (80%)", promiseView(quote)),
    labelledValue("Forecast", timeText(quote.forecast)),
  ];
  if (quote.due !== null) dates.push(labelledValue("Against due date", latenessView(quote)));
  const notes = (quote.notes ?? []).map((note) => make("p", sentence(note)));
  // The list is also empty if the shop could not work it out, and a note then says so.
  const harmless = notes.length > 0 ? [] : [make("p", "It would make no other order late.")];
  const effect = quote.makes_late.length > 0 ? delayViews(quote.makes_late) : harmless;
  return [make("dl.facts", ...dates), ...effect, ...notes];
}

/** @param {?import("./shapes.js").Quote} quote */
function showQuote(quote) {
  show("quote", quote ? quoteViews(quote) : []);
  find("accept").textContent = quote ? "Accept order" : "Add order";
  if (quote) find("accept").scrollIntoView({ block: "nearest" });
}

function showOperationsToTick() {
  const boxes = (shop.operations[newOrderForm.input("product").value] ?? []).map((name) =>
    make("label.tick", makeWith("input", { type: "checkbox", name: "done", value: name }), name)
  );
  find("done").replaceChildren(...boxes);
}

/** @param {TimeField} due */
function newOrderTerms(due) {
  const form = newOrderForm;
  const done = new FormData(form.element).getAll("done");
  return {
    order: form.value("order") || undefined,
    product: form.input("product").value,
    due: due.text() || undefined,
    due_in: form.value("due_in") || undefined,
    done: done.length > 0 ? done : undefined,
    ...numbersOf(form),
  };
}

/** @param {ReturnType<newOrderTerms>} terms */
async function addOrder(terms) {
  if (!terms.order) {
    newOrderForm.input("order").focus();
    throw new Error("give the order an id");
  }
  const answer = await call("orders", terms);
  if (answer.repeated) {
    throw new Error(`nothing was added: there is already an order ${answer.order}`);
  }
  newOrderForm.close();
  announce(`Order ${answer.order} is added.${promiseSentence(answer)}`, answer.notes);
}

export function openNewOrder() {
  const form = newOrderForm;
  show("products", shop.products.map((name) => makeWith("option", { value: name }, name)));
  form.reset();
  const due = new TimeField(form.element, "due");
  showOperationsToTick();
  showQuote(null);
  form.input("product").onchange = showOperationsToTick;
  // A quote holds only for the terms that it was asked for. The id is usually typed after it.
  let edits = 0;
  form.element.oninput = ({ target }) => {
    if (target === form.input("order")) return;
    edits += 1;
    showQuote(null);
  };
  form.onSubmit(async (button) => {
    if (button === "add") {
      await addOrder(newOrderTerms(due));
      return;
    }
    const editsBefore = edits;
    const quote = await call("quotes", newOrderTerms(due));
    if (edits === editsBefore) showQuote(quote);
  });
  form.open();
}

/** Sends only the terms that the person changes, so that another person's changes stay. */
export function openAmendment(/** @type {Order} */ order) {
  const form = amendForm;
  form.reset();
  showText("amend-title", `Amend order ${order.order}`);
  const due = new TimeField(form.element, "due");
  due.setTime(order.due);
  const oldDue = due.text();
  for (const name of NUMBERS) form.input(name).value = String(order[name]);
  form.onSubmit(async () => {
    /** @type {Record<string, ?(string | number)>} */
    const changes = numbersOf(form);
    for (const name of NUMBERS) if (changes[name] === order[name]) delete changes[name];
    if (form.value("due_in")) changes.due_in = form.value("due_in");
    if (due.text() !== oldDue && (due.text() || !changes.due_in)) changes.due = due.text() || null;
    if (Object.keys(changes).length === 0) throw new Error("change at least one of the terms");
    const answer = await call(`orders/${encodeURIComponent(order.order)}/amend`, changes);
    form.close();
    const outcome = answer.repeated ? "already had these terms" : "is amended";
    announce(`Order ${order.order} ${outcome}.${promiseSentence(answer)}`, answer.notes);
  });
  form.open();
}

/** @param {File} file @returns {Promise<string>} */
function asBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(";base64,")[1] ?? "");
    reader.onerror = () => reject(new Error("the file cannot be read; choose it again"));
    reader.readAsDataURL(file);
  });
}

/**
 * Puts the warnings first, and leaves out the name of the file, which the message has already.
 * @param {string[]} notes
 * @param {string} name
 */
function notesOnList(notes, name) {
  const prefix = `${name}: `;
  const bare = notes.map((note) => (note.startsWith(prefix) ? note.slice(prefix.length) : note));
  const warnings = bare.filter((note) => note.includes("warning: "));
  const others = bare.filter((note) => !warnings.includes(note));
  return [...warnings.map((note) => note.replace(/^warning/, "Warning")), ...others];
}

export function openOrderList() {
  const form = listForm;
  form.reset();
  form.onSubmit(async () => {
    const [file] = /** @type {FileList} */ (form.input("file").files);
    const answer = await call("order-lists", {
      name: file.name,
      file: await asBase64(file),
      update: form.input("update").checked,
      date_order: form.value("date_order") || undefined,
    });
    form.close();
    const { orders, added, amended } = answer;
    const unchanged = orders.length - added - amended;
    const counts = `${added} added, ${amended} amended, ${unchanged} unchanged`;
    const outcome = `${file.name} has ${counted(orders.length, "order")}: ${counts}.`;
    announce(outcome, notesOnList(answer.notes ?? [], file.name));
  });
  form.open();
}
