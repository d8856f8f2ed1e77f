// The named users. Only the shop's own token may see or change them.

import { Form, announce, changeButton } from "./changes.js";
import { call } from "./client.js";
import { openDialog } from "./dialogs.js";
import { me } from "./shop.js";
import { tableView } from "./tables.js";
import { find, make, show, showText } from "./view.js";

/** @typedef {{name: string, role: string}} User */

const form = new Form("user-form");

/** The token is removed from the page when the dialog closes, since it is shown only once. */
async function showNewToken(/** @type {string} */ name, /** @type {string} */ token) {
  const field = /** @type {HTMLInputElement} */ (find("new-token"));
  showText("new-token-title", `The token of ${name}`);
  field.value = token;
  const closed = openDialog("new-token-dialog");
  field.select();
  await closed;
  field.value = "";
}

async function addUser() {
  const answer = await call("users", { name: form.value("name"), role: form.value("role") });
  const { name, role, token } = answer;
  form.reset();
  const kept = token ? "" : ", and keeps the old token";
  announce(`${name} has the role ${role}${kept}.`, answer.notes);
  if (token) showNewToken(name, token);
}

/** @param {User} user */
function removeButton({ name }) {
  const button = changeButton("Remove", {
    subject: name,
    path: `users/${encodeURIComponent(name)}/remove`,
    question: `Remove ${name}? The token of this user will stop working.`,
    outcome: `${name} is removed.`,
    role: "owner",
  });
  return make("div.buttons", button);
}

/** @param {User[]} users */
function userTable(users) {
  return tableView(
    [
      ["Name", ".name", ({ name }) => name],
      ["Role", "", ({ role }) => role],
      ["", ".actions", removeButton],
    ],
    users,
    ({ name }) => name,
    "There is no named user yet."
  );
}

/** @type {import("./shapes.js").View} */
export const usersView = {
  pause: 2000,
  enter() {
    form.onSubmit(addUser);
  },
  async load() {
    const view = me.role === "owner"
      ? userTable((await call("users")).users)
      : make("p.muted.empty", "To manage users, sign in with the shop's own token.");
    return () => show("users", [view]);
  },
};
