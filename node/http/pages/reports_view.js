// Downloads the report of a period, and the snapshot of the shop.

import { withQuery } from "./addresses.js";
import { Form, announce } from "./changes.js";
import { fetchFile } from "./client.js";
import { clock, status } from "./shop.js";
import { TimeField } from "./times.js";
import { SECONDS, find, makeWith } from "./view.js";

/** The browser reads the file after the click has returned. */
const FILE_KEPT_FOR = 60000;

const reportForm = new Form("report-form");
const snapshotForm = new Form("snapshot-form");

/** @param {string} path @param {string} name */
async function download(path, name) {
  const href = URL.createObjectURL(await fetchFile(path));
  makeWith("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), FILE_KEPT_FOR);
  announce(`${name} is in your downloads.`);
}

/** @param {TimeField} from @param {TimeField} to */
function periodButtons(from, to) {
  const today = () => clock.dateAt(status.now);
  const dayText = (/** @type {number} */ daysAgo) =>
    new Date(today().getTime() - daysAgo * SECONDS.day * 1000).toISOString().slice(0, 10);
  const sinceMonday = () => (today().getUTCDay() + 6) % 7;
  /** @type {Record<string, () => string[]>} */
  const periods = {
    Today: () => [dayText(0), ""],
    Yesterday: () => [dayText(1), dayText(1)],
    "This week": () => [dayText(sinceMonday()), ""],
    "Last week": () => [dayText(sinceMonday() + 7), dayText(sinceMonday() + 1)],
    "All time": () => ["", ""],
  };
  return Object.entries(periods).map(([label, days]) => {
    const button = makeWith("button", { type: "button" }, label);
    button.onclick = () => [from, to].forEach((field, index) => field.setText(days()[index]));
    return button;
  });
}

/** @type {import("./shapes.js").View} */
export const reportsView = {
  pause: Infinity,
  enter() {
    reportForm.reset();
    const [from, to] = ["from", "to"].map((name) => new TimeField(reportForm.element, name));
    find("report-periods").replaceChildren(...(clock.hasDates ? periodButtons(from, to) : []));
    reportForm.onSubmit((file) =>
      download(withQuery("report", { from: from.text(), to: to.text(), file }), file)
    );
    snapshotForm.onSubmit(() => {
      const repool = snapshotForm.input("repool").checked || null;
      return download(withQuery("snapshot", { repool }), "snapshot.yaml");
    });
  },
  load: async () => () => {},
};
