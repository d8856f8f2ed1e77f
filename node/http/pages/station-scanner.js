// Reads a barcode scanner that acts as a keyboard: it types a code quickly, and then Enter.
// All times are in milliseconds.

/** The greatest mean time between the keys of a scan. A person is slower. */
const MAX_KEY_INTERVAL = 80;
/** A key after such a pause begins a new code. A shorter one may be the radio link's. */
const NEW_CODE_AFTER = 1000;
/** A scanner that rests on a label repeats it. A code counts again only after such a pause. */
const REPEAT_COUNTS_AFTER = 1500;

/**
 * Calls `onScan` with each scanned code. A scan never presses the button that has the focus, and
 * never changes a field for a number. A field for text gets the keys as usual.
 * @param {(code: string) => void} onScan
 */
export function listenToScanner(onScan) {
  /** `field` is the field that had the focus when the code began, and `before` was its value. */
  let typed = { code: "", from: 0, until: -Infinity, before: "", field: focusedField() };
  let last = { code: "", at: -Infinity };

  /** @param {KeyboardEvent} event */
  function endCode(event) {
    const { code, from, field, before } = typed;
    const now = event.timeStamp;
    typed.code = "";
    // Some scanners end a code with two presses of Enter.
    if (code || field || now - last.at < NEW_CODE_AFTER) event.preventDefault();
    if (!code || now - from > MAX_KEY_INTERVAL * code.length) return;
    if (field) {
      field.value = before;
      field.dispatchEvent(new Event("input"));
    }
    const isRepeat = code === last.code && from - last.at < REPEAT_COUNTS_AFTER;
    last = { code, at: now };
    if (!isRepeat) onScan(code);
  }

  /** @param {KeyboardEvent} event */
  function addKey(event) {
    const key = event.key === "Tab" ? "\t" : event.key;
    const isShortcut = event.metaKey || (event.ctrlKey && !event.altKey);
    const operatesPage = key === " " || key === "\t";
    if ([...key].length !== 1 || isShortcut) return;
    const isInCode = typed.code !== "" && event.timeStamp - typed.until < MAX_KEY_INTERVAL * 3;
    if (operatesPage && !isInCode) return;
    if (operatesPage || !typed.field) event.preventDefault();
    typed.code += key;
    typed.until = event.timeStamp;
  }

  addEventListener("keydown", (event) => {
    const field = focusedField();
    if (event.key === undefined || (field && field.inputMode !== "numeric")) return;
    if (!typed.code || event.timeStamp - typed.until > NEW_CODE_AFTER) {
      typed = { code: "", from: event.timeStamp, until: 0, before: field?.value ?? "", field };
    }
    if (event.key === "Enter") endCode(event);
    else addKey(event);
  }, { capture: true });
}

function focusedField() {
  return document.activeElement instanceof HTMLInputElement ? document.activeElement : null;
}
