// The active cell, and the range from it to the far corner.
import { range } from "./dom.js";
import { columns, keyAt, rows } from "./sheet.js";
import { cellAt, grid } from "./view.js";
import { reveal } from "./viewport.js";

export let active = [0, 0];
let corner = active;
let marked = new Set();
const listeners = [];

export const onSelect = (listener) => listeners.push(listener);
export const farCorner = () => corner;

const within = ([row, column]) => [
  Math.min(Math.max(row, 0), rows.length - 1),
  Math.min(Math.max(column, 0), columns.length - 1),
];

const span = (axis) => range(Math.min(active[axis], corner[axis]), Math.max(active[axis], corner[axis]));
export const selectedRows = () => span(0);
export const selectedColumns = () => span(1);
export const selectedCells = () => selectedRows().flatMap((row) => selectedColumns().map((column) => [row, column]));
export const selectedKeys = () => [...new Set(selectedCells().map((cell) => keyAt(...cell)))];

export function select(from, to = from, { scroll = true } = {}) {
  cellAt(...active).removeAttribute("id");
  [active, corner] = [within(from), within(to)];
  cellAt(...active).id = `cell-${active.join("-")}`;
  grid.setAttribute("aria-activedescendant", cellAt(...active).id);
  const next = new Set(selectedCells().map((cell) => cellAt(...cell)));
  for (const cell of marked) if (!next.has(cell)) cell.ariaSelected = null;
  for (const cell of next) if (!marked.has(cell)) cell.ariaSelected = "true";
  marked = next;
  if (scroll) reveal(...corner);
  listeners.forEach((listener) => listener());
}

export const selectBlock = (from, to) => select(from, to, { scroll: false });
