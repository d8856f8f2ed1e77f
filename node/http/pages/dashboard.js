// The dashboard: it shows the view that the address names, and keeps that view up to date.

import { currentAddress } from "./addresses.js";
import { keepRefreshing, showRefusal, signIn, signOut } from "./client.js";
import { sentence } from "./changes.js";
import { addDialogs } from "./dialogs.js";
import { historyView } from "./history_view.js";
import { machinesView } from "./machines_view.js";
import { openNewOrder, openOrderList } from "./order_forms.js";
import { orderView } from "./order_view.js";
import { connectSearchBox, ordersView } from "./orders_view.js";
import { overviewView } from "./overview_view.js";
import { suspensionText } from "./recovery.js";
import { reportsView } from "./reports_view.js";
import { connectSchedule, scheduleView } from "./schedule_view.js";
import { isAnonymous, loadShop, me, shop, status } from "./shop.js";
import { timeText } from "./times.js";
import { usersView } from "./users_view.js";
import { find, showText } from "./view.js";

const REFRESH_PAUSE = 1000;
const ROLES = ["viewer", "operator", "planner", "owner"];

/** @type {Map<string, import("./shapes.js").View>} */
const VIEWS = new Map([
  ["overview", overviewView],
  ["schedule", scheduleView],
  ["orders", ordersView],
  ["order", orderView],
  ["machines", machinesView],
  ["history", historyView],
  ["reports", reportsView],
  ["users", usersView],
]);

/** The view that is shown. It is null until the shop has answered. */
/** @type {?{hash: string, name: string, address: import("./addresses.js").Address}} */
let shown = null;
let loadedAt = -Infinity;
let loadsBegun = 0;
/** Where the page was scrolled to at each address, so that Back returns there. */
const scrollPlaces = new Map();

/** dashboard.css hides each control whose `data-needs` is not among the body's `data-roles`. */
function drawUser() {
  // A reader with no token is offered a planner's controls, and is asked for a token at the first.
  const role = isAnonymous() ? "planner" : me.role;
  document.body.dataset.roles = ROLES.slice(0, ROLES.indexOf(role) + 1).join(" ");
  showText("user", isAnonymous() ? "" : me.user === null ? "Owner" : `${me.user}, ${me.role}`);
  showText("sign", isAnonymous() ? "Sign in" : "Sign out");
  showText("add", ["viewer", "operator"].includes(role) ? "Quote an order" : "New order");
}

function drawHeader() {
  showText("name", shop.name);
  const zone = shop.zone ? ` (${shop.zone.name})` : "";
  const speed = shop.speed === 1 ? "" : `, at ${shop.speed} times real time`;
  showText("clock", timeText(status.now) + zone + speed);
  const reason = status.read_only;
  showText("read-only", reason ? `The shop can only be read at present. ${sentence(reason)}` : "");
  showText("suspended", suspensionText());
  drawUser();
}

/** @param {string} name */
function showOnly(name) {
  for (const other of VIEWS.keys()) find(`${other}-view`).hidden = other !== name;
  const tab = name === "order" ? "orders" : name;
  for (const link of find("tabs").querySelectorAll("a")) {
    link.setAttribute("aria-current", link.dataset.view === tab ? "page" : "false");
  }
}

/** Shows the view of the browser's address. */
function enterAddress() {
  const address = currentAddress();
  const isKnown = VIEWS.has(address.view) && (address.view !== "order" || address.subject !== "");
  const name = isKnown ? address.view : "overview";
  const before = shown;
  if (before) scrollPlaces.set(before.hash, scrollY);
  shown = { hash: location.hash, name, address };
  showOnly(name);
  VIEWS.get(name)?.enter?.(address);
  const title = `${name[0].toUpperCase()}${name.slice(1)} ${address.subject}`.trim();
  document.title = name === "overview" ? shop.name : `${title} · ${shop.name}`;
  // The chart and the search box change the address while a person works with them.
  const movesChart = before?.name === "schedule" && name === "schedule";
  if (!before || movesChart || document.activeElement === find("search")) return;
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  find("main").focus({ preventScroll: true });
  scrollTo(0, scrollPlaces.get(shown.hash) ?? 0);
}

/** @param {boolean} isUrgent whether to load the view even if its pause is not over */
async function loadView(isUrgent) {
  const hasMoved = shown?.hash !== location.hash;
  if (hasMoved) enterAddress();
  const view = shown && VIEWS.get(shown.name);
  if (!shown || !view || !(hasMoved || isUrgent || Date.now() - loadedAt >= view.pause)) return;
  const load = ++loadsBegun;
  loadedAt = -Infinity; // so that a load that fails is tried again at once
  await view.load(shown.address).then((draw) => {
    if (load !== loadsBegun) return;
    loadedAt = Date.now();
    draw();
  });
}

async function refresh(isUrgent = false) {
  if (document.hidden && shown) return;
  await loadShop();
  drawHeader();
  await loadView(isUrgent);
}

/** @param {Promise<void>} loading */
function reportFailure(loading) {
  loading.catch((error) => showRefusal(`This page is out of date: ${error.message}.`));
}

async function changeUser() {
  if (!isAnonymous()) {
    signOut();
    location.reload(); // leaves nothing on the screen that needed the token
  } else if (await signIn()) {
    await refresh(true);
    if (isAnonymous()) showRefusal("The shop does not know that token.");
  }
}

history.scrollRestoration = "manual";
addDialogs("the coordinator's folder");
connectSearchBox();
connectSchedule();
find("add").onclick = openNewOrder;
find("add-list").onclick = openOrderList;
find("sign").onclick = () => reportFailure(changeUser());
addEventListener("hashchange", () => shown && reportFailure(loadView(true)));
addEventListener("shopchange", () => reportFailure(refresh(true)));
keepRefreshing(refresh, REFRESH_PAUSE);
