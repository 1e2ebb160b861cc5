// The keyboard and the mouse, as a spreadsheet has them.
import { begin, end, isEditing, keepsArrows } from "./editor.js";
import { active, farCorner, select, selectBlock } from "./selection.js";
import { columns, rows } from "./sheet.js";
import { grid, positionOf } from "./view.js";

const FAR = 10_000;
const MOVES = {
  ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1],
  PageUp: [-16, 0], PageDown: [16, 0], Home: [0, -FAR], End: [0, FAR],
};
const SHORTCUTS = {
  "Ctrl+z": "undo", "Ctrl+y": "redo", "Ctrl+Shift+z": "redo", "Ctrl+d": "fill-down",
  delete: "clear", backspace: "clear", c: "contracted", s: "shift", y: "copy-day", p: "panel", w: "widen", f8: "next-error", "?": "keys",
};
let tabbedFrom = null;
let leaving = false;

function move(event) {
  const [down, right] = MOVES[event.key];
  const reach = event.ctrlKey || event.metaKey ? FAR : 1;
  const toCorner = reach === FAR && Math.abs(right) === FAR;
  const [row, column] = event.shiftKey ? farCorner() : active;
  const target = [row + (toCorner ? right : down * reach), column + right * reach];
  tabbedFrom = null;
  select(event.shiftKey ? active : target, target);
}

function tab(backward) {
  tabbedFrom ??= active[1];
  const place = active[0] * columns.length + active[1] + (backward ? -1 : 1);
  if (place < 0 || place >= rows.length * columns.length) return false;
  if (Math.floor(place / columns.length) !== active[0]) tabbedFrom = null;
  select([Math.floor(place / columns.length), place % columns.length]);
  return true;
}

function enter(backward) {
  select([active[0] + (backward ? -1 : 1), tabbedFrom ?? active[1]]);
  tabbedFrom = null;
}

/** True where the key was the grid's, and the browser should do nothing with it. */
function press(event, commands) {
  const { key, shiftKey } = event;
  const control = event.ctrlKey || event.metaKey;
  if (isEditing()) {
    if (!(["Enter", "Tab", "Escape"].includes(key) || (key in MOVES && !keepsArrows()))) return false;
    end({ keep: key !== "Escape" });
    if (key === "Escape") return true;
  }
  if (key === "Tab") return !leaving && tab(shiftKey);
  if (key !== "Shift") leaving = key === "Escape";
  const command = commands[SHORTCUTS[`${control ? (shiftKey ? "Ctrl+Shift+" : "Ctrl+") : ""}${key.toLowerCase()}`]];
  if (event.altKey || (control && key === "Enter")) return false;
  if (key in MOVES) move(event);
  else if (key === "Enter") enter(shiftKey);
  else if (key === "F2") begin({ amending: true });
  else if (control && key === "a") selectBlock([0, 0], [FAR, FAR]);
  else if (control && key === " ") selectBlock([0, active[1]], [FAR, farCorner()[1]]);
  else if (shiftKey && key === " ") selectBlock([active[0], 0], [farCorner()[0], FAR]);
  else if (command) command();
  else {
    // The key goes on to the editor, which now has the focus.
    if (!control && /^[\d.,+-]$/.test(key)) begin({ amending: false });
    return false;
  }
  return true;
}

function point(event) {
  const heading = event.target.closest("[data-column]");
  if (heading) {
    const first = Number(heading.dataset.column);
    return selectBlock([0, event.shiftKey ? active[1] : first], [FAR, first + Number(heading.ariaColSpan ?? 1) - 1]);
  }
  const cell = positionOf(event.target);
  if (!cell) return;
  const extending = event.shiftKey || event.type === "mouseover";
  tabbedFrom = null;
  if (cell[1] < 0) selectBlock([extending ? active[0] : cell[0], 0], [cell[0], FAR]);
  else select(extending ? active : cell, cell);
}

export function listenToControls(commands) {
  let dragging = false;
  grid.parentNode.addEventListener("keydown", (event) => press(event, commands) && event.preventDefault());
  grid.addEventListener("blur", () => (leaving = false));
  grid.addEventListener("mousedown", (event) => {
    end({ keep: true });
    dragging = event.button === 0 && positionOf(event.target) !== null;
    if (event.button === 0) point(event);
  });
  grid.addEventListener("mouseover", (event) => dragging && positionOf(event.target)?.[1] >= 0 && point(event));
  window.addEventListener("mouseup", () => (dragging = false));
  grid.addEventListener("dblclick", (event) => positionOf(event.target)?.[1] >= 0 && begin({ amending: true }));
}
