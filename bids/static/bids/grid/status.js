// How the unsent work stands: at the cell, above the grid and on the toolbar.
import { discard, edits, history, overrule } from "./book.js";
import { isBlocked, remark, verdict } from "./checks.js";
import { button, byId, counted } from "./dom.js";
import { clearNotice, notice } from "./notices.js";
import { active, select } from "./selection.js";
import { cellOf, keyAt, setup } from "./sheet.js";
import { cellAt, grid } from "./view.js";

const callout = byId("grid-callout");
let recent = [];

const ofKind = (kind) => [...edits.keys()].filter((key) => remark(key)?.kind === kind);
const order = ([row, column]) => row * 10_000 + column;
const cellOfRemark = (key) => cellOf(key, remark(key).field);

export function noteRecent(keys) {
  recent = keys;
}

/** The remark stands at the active cell's bid, or else at the error that was last made. */
export function placeCallout() {
  const here = keyAt(...active);
  const key = remark(here) ? here : recent.find((each) => remark(each)?.kind === "error");
  callout.hidden = !key;
  if (!key) return;
  const { kind, message } = remark(key);
  if (callout.textContent !== message) callout.textContent = message;
  callout.className = `callout note ${kind === "error" ? "bad" : "warn"}`;
  const [box, frame] = [cellAt(...cellOfRemark(key)).getBoundingClientRect(), grid.getBoundingClientRect()];
  // Above the cell, as typing goes on to the right and downward.
  const left = Math.max(Math.min(box.left, innerWidth - callout.offsetWidth - 8), 4);
  Object.assign(callout.style, { left: `${left}px`, top: `${box.top - callout.offsetHeight - 3}px` });
  callout.hidden = box.top < frame.top || box.bottom > frame.bottom || box.left > frame.right || box.right < frame.left;
}

export function nextError() {
  const cells = [...edits.keys()].filter(isBlocked).map(cellOfRemark).sort((a, b) => order(a) - order(b));
  if (cells.length) select(cells.find((cell) => order(cell) > order(active)) ?? cells[0]);
  grid.focus();
}

function showHeldBack() {
  const settle = (label, action, kind) => button(label, () => (action(ofKind(kind)), grid.focus()));
  const [late, conflicts] = [ofKind("late").length, ofKind("conflict").length];
  if (!late) clearNotice("late");
  else notice("late", "warn", `A gate closed on ${counted(late, "unsent edit")}. The rest of your work is kept. `, settle("Drop the late edits", discard, "late"));
  if (!conflicts) clearNotice("conflict");
  else {
    const text = `Someone else changed ${counted(conflicts, "bid")} that you are editing. The rest of your work is kept. `;
    notice("conflict", "warn", text, button("Show", nextError), settle("Keep mine", overrule, "conflict"), settle("Take theirs", discard, "conflict"));
  }
}

export function showStatus() {
  placeCallout();
  if (!setup.editable) return;
  const blocked = [...edits.keys()].filter(isBlocked).length;
  const command = (name) => document.querySelector(`[data-command="${name}"]`);
  const checked = verdict.pending ? ", checking…" : "";
  byId("grid-count").textContent = edits.size ? `${counted(edits.size, "unsent change")}${checked}` : "Nothing unsent";
  Object.assign(command("next-error"), { hidden: !blocked, textContent: `${blocked} to mend` });
  command("review").disabled = command("discard").disabled = !edits.size;
  command("undo").disabled = !history().undo;
  command("redo").disabled = !history().redo;
  showHeldBack();
}

grid.addEventListener("scroll", placeCallout);
window.addEventListener("scroll", placeCallout);
