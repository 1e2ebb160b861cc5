// The grid's cells. Rows out of sight are not laid out (see grid.css), which keeps a wide day fast.
import { edits, isWithdrawal, saved, shown } from "./book.js";
import { remark } from "./checks.js";
import { risksOf } from "./congestion.js";
import { byId, make } from "./dom.js";
import { textOf } from "./numbers.js";
import { canLower, cellOf, columns, isOpen, rows } from "./sheet.js";

export const grid = byId("grid");
const FIXED = 5;
const body = byId("grid-body");

function emptyRow() {
  const cell = (className, role = "gridcell") => make("div", { className, role });
  const fixed = ["time", "owed up", "cover up", "owed down", "cover down"].map((name, place) =>
    cell(`fixed ${name}`, place ? "gridcell" : "rowheader"),
  );
  return make("div", { className: "line", role: "row" }, ...fixed, ...columns.map(({ field }) => cell(field)));
}

const model = emptyRow();
[...model.children].forEach((cell, place) => (cell.ariaColIndex = place + 1));
const lines = rows.map(({ label, wall }) => {
  const line = model.cloneNode(true);
  line.firstChild.textContent = label;
  line.classList.toggle("hour", wall.endsWith(":00"));
  return line;
});
const cells = lines.map((line) => [...line.children]);

export const showRows = () => body.append(...lines);
export const cellAt = (row, column) => cells[row][FIXED + column];
export const coverCells = (row, direction) => cells[row].slice(direction === "up" ? 1 : 3);

/** The row and column of an element; a column below 0 is the row's heading. */
export function positionOf(element) {
  const cell = element.closest?.("#grid-body .line > div");
  const row = cell ? lines.indexOf(cell.parentNode) : -1;
  return row < 0 ? null : [row, cells[row].indexOf(cell) - FIXED];
}

export function write(cell, text, className) {
  if (cell.textContent !== text) cell.textContent = text;
  if (cell.className !== className) cell.className = className;
}

export function paint(key) {
  const [row, column] = cellOf(key);
  const [values, bid, said] = [shown(key), saved.get(key), remark(key)];
  const changed = edits.get(key)?.fields ?? {};
  const marked = said?.field === "price" ? "price" : "volume";
  ["volume", "price"].forEach((field, offset) => {
    const isVolume = field === "volume";
    const edited = isVolume ? Object.keys(changed).some((name) => name !== "price") : field in changed;
    const whole = said?.kind === "late" || said?.kind === "conflict";
    const classes = [
      field,
      edited && "edited",
      isVolume && values.contracted && "contracted",
      isVolume && bid?.reduction && "reduced",
      !isVolume && isWithdrawal(key) && "gone",
      !isVolume && values.volume && risksOf(key).length && "congested",
      bid?.available === false && "unavailable",
      said && (whole ? edited : field === marked) && said.kind,
    ];
    write(cellAt(row, column + offset), textOf(values[field]), classes.filter(Boolean).join(" "));
  });
}

/** Lock the rows whose gate has passed. True if any row's state changed. */
export function paintGates() {
  let changed = false;
  lines.forEach((line, row) => {
    const state = isOpen(row) ? "open" : canLower(row) ? "lowering" : "closed";
    if (line.dataset.state !== state) {
      line.dataset.state = state;
      changed = true;
    }
  });
  return changed;
}
