// Typing into a cell.
import { change, saved, shown } from "./book.js";
import { make } from "./dom.js";
import { say } from "./notices.js";
import { readCell, textOf } from "./numbers.js";
import { active } from "./selection.js";
import { canLower, columns, isOpen, keyAt, nameOf, setup } from "./sheet.js";
import { cellAt, grid } from "./view.js";
import { reveal } from "./viewport.js";

const input = make("input", { className: "cell-editor", autocomplete: "off", maxLength: 40, hidden: true });
grid.after(input);
let editing = null;

export const isEditing = () => editing !== null;
/** After F2 or a double click the arrows move within the text, as in a spreadsheet. */
export const keepsArrows = () => editing?.amending;

/** Why a cell cannot be typed in, or null. */
export function lockOn(row, column) {
  if (!setup.editable) return "You can read these bids, but not change them.";
  if (saved.get(keyAt(row, column))?.locked) return "This bid was activated for redispatching, and is locked.";
  if (isOpen(row)) return null;
  if (!canLower(row)) return "The gate of this quarter-hour has closed.";
  const lowerable = columns[column].field === "volume" && saved.has(keyAt(row, column));
  return lowerable ? null : "The gate has closed. You can only lower a volume, with a reason.";
}

function place() {
  if (!editing) return;
  const { left, top, width, height } = cellAt(...editing.cell).getBoundingClientRect();
  Object.assign(input.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
}

export function begin({ amending }) {
  const lock = lockOn(...active);
  if (lock) return say(lock);
  const [key, { field }] = [keyAt(...active), columns[active[1]]];
  editing = { key, field, amending, cell: active };
  reveal(...active);
  Object.assign(input, { hidden: false, value: amending ? textOf(shown(key)[field]) : "" });
  input.ariaLabel = `${nameOf(key)}, ${field}`;
  place();
  input.focus({ preventScroll: true });
}

export function end({ keep }) {
  if (!editing) return;
  const { key, field } = editing;
  editing = null;
  if (document.activeElement === input) grid.focus({ preventScroll: true });
  input.hidden = true;
  say("");
  if (keep) change([[key, readCell(field, input.value)]]);
}

input.addEventListener("blur", () => end({ keep: true }));
grid.addEventListener("scroll", place);
window.addEventListener("scroll", place);
