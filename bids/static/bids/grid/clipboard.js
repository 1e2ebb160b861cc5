// Copying to and pasting from a spreadsheet.
import { isWithdrawal, shown } from "./book.js";
import { button, byId, counted } from "./dom.js";
import { clearNotice, notice, say } from "./notices.js";
import { textOf } from "./numbers.js";
import { readPasted } from "./paste/read.js";
import { Unclear } from "./paste/words.js";
import { selectBlock, selectedCells, selectedColumns, selectedRows } from "./selection.js";
import { cellOf, columns, keyAt, setup } from "./sheet.js";
import { apply, clear, fill } from "./tools.js";
import { grid } from "./view.js";

const markChoice = byId("decimal-mark");
const remembered = document.cookie.match(/\bdecimals=(comma|point)/)?.[1];
markChoice.value = remembered ?? ((1.5).toLocaleString().includes(",") ? "comma" : "point");

function remember() {
  document.cookie = `decimals=${markChoice.value}; path=/; max-age=31536000; samesite=lax`;
}

function cellText(row, column) {
  const key = keyAt(row, column);
  const value = isWithdrawal(key) ? "" : shown(key)[columns[column].field];
  // Text that was not read as a number must not become a formula in the spreadsheet.
  if (value.fault) return textOf(value).replace(/^[=+\-@]/, "'$&");
  return markChoice.value === "comma" ? value.replace(".", ",") : value;
}

function copy(event) {
  const lines = selectedRows().map((row) => selectedColumns().map((column) => cellText(row, column)).join("\t"));
  event.clipboardData.setData("text/plain", `${lines.join("\r\n")}\r\n`);
  say(`Copied ${counted(selectedCells().length, "cell")}, with a decimal ${markChoice.value}.`);
}

function selectAround(changes) {
  const cells = changes.flatMap(([key, fields]) => ["volume", "price"].filter((field) => field in fields).map((field) => cellOf(key, field)));
  const extreme = (pick) => [0, 1].map((axis) => pick(...cells.map((cell) => cell[axis])));
  if (cells.length) selectBlock(extreme(Math.min), extreme(Math.max));
}

function paste(event) {
  const text = event.clipboardData.getData("text/plain");
  clearNotice("paste");
  if (!text) return;
  if (!/[\t\n\r;]/.test(text.replace(/\r?\n$/, ""))) return fill(text, "Pasted into");
  try {
    const { changes, mark } = readPasted(text, [selectedRows()[0], selectedColumns()[0]]);
    if (mark) {
      markChoice.value = mark === "," ? "comma" : "point";
      remember();
    }
    apply(changes, "Pasted into", mark ? `Read with a decimal ${markChoice.value}.` : "");
    selectAround(changes);
  } catch (error) {
    if (!(error instanceof Unclear)) throw error;
    notice("paste", "bad", `Nothing was pasted. ${error.message} `, button("Close", () => clearNotice("paste")));
  }
}

function inGrid(type, handle) {
  document.addEventListener(type, (event) => {
    if (document.activeElement !== grid) return;
    event.preventDefault();
    handle(event);
  });
}

export function listenToClipboard() {
  markChoice.addEventListener("change", remember);
  inGrid("copy", copy);
  if (!setup.editable) return;
  inGrid("paste", paste);
  inGrid("cut", (event) => {
    copy(event);
    clear();
  });
}
