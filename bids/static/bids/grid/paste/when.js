// Which rows of the grid pasted lines are for.
import { rowStarting, rows, setup } from "../sheet.js";
import { Unclear } from "./words.js";

const DAY = /^(\d{4}-\d\d-\d\d|\d\d?[/.-]\d\d?[/.-]\d{4})(?:[T ]|$)/;
const TIME = /^(\d\d?)[:hu](\d\d)(?::00)?\s*(am|pm)?\s*(cest|cet)?(?:\s*[-–]\s*\d\d?[:hu]\d\d.*)?$/i;
const INSTANT = /^\d{4}-\d\d-\d\d[T ][\d:]+(Z|[+-]\d\d:\d\d)$/;

export const namesTime = (text) => TIME.test(text.replace(DAY, "")) || INSTANT.test(text);
export const namesDay = (text) => DAY.test(text);
export const isWholeDay = (count) => [92, 96, 100].includes(count);

export function checkDay(text) {
  const given = text.match(DAY)?.[1];
  const parts = (day) => day.split(/\D/).map(Number);
  const orders = [parts(setup.day).join(), parts(setup.day).reverse().join()];
  if (!given || !orders.includes(parts(given).join())) throw new Unclear(`It is dated “${text}”, and the grid shows ${setup.day}. Write a day year first or day first.`);
}

function rowsOnTheWall(text) {
  const [, hours, minutes, half, zone] = text.match(TIME) ?? [];
  const hour = half ? (hours % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : hours;
  const wall = `${String(hour).padStart(2, "0")}:${minutes}`;
  const found = [...rows.keys()].filter((row) => rows[row].wall === wall);
  return found.length > 1 && zone ? [found[zone.toUpperCase() === "CET" ? 1 : 0]] : found;
}

/** The row that a time names, or the two in October's repeated hour. */
export function rowsAt(text) {
  if (namesDay(text) && !INSTANT.test(text)) checkDay(text);
  const found = INSTANT.test(text) ? [rowStarting(text.replace(" ", "T"))] : rowsOnTheWall(text.replace(DAY, ""));
  if (found[0] === undefined) throw new Unclear(`This day has no quarter-hour that starts at “${text}”.`);
  return found;
}

export function rowNumbered(text) {
  if (!/^\d+$/.test(text) || !rows[text - 1]) throw new Unclear(`This day has no quarter-hour number “${text}”.`);
  return text - 1;
}

export function rowsByTime(times) {
  const found = times.map((text, place) => {
    const candidates = rowsAt(text);
    if (candidates.length === 1) return candidates[0];
    if (times.indexOf(text) === times.lastIndexOf(text)) {
      throw new Unclear(`${text} comes twice on this day. Give it twice, or add CEST or CET.`);
    }
    return candidates[times.indexOf(text) === place ? 0 : 1];
  });
  const stray = found.findIndex((row, place) => place && row <= found[place - 1]);
  if (stray > 0) throw new Unclear(`“${times[stray]}” is out of order. Each row is named by its start, from early to late.`);
  return found;
}

/** As many rows as the day has are the whole day, wherever the cursor is. */
export function rowsByCount(count, top) {
  if (count === rows.length) return [...rows.keys()];
  if (isWholeDay(count) && (top === 0 || top + count > rows.length)) {
    throw new Unclear(`You pasted ${count} rows, and this day has ${rows.length} quarter-hours. Copy a column of times with them.`);
  }
  if (top + count > rows.length) throw new Unclear(`${count} rows from ${rows[top].label} run past the end of the day.`);
  return Array.from({ length: count }, (_, step) => top + step);
}
