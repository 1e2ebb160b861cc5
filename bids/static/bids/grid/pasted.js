// What a block of text from a spreadsheet means for the grid. In doubt it is refused, with the reason.
import { commonMark, readCell, readNumber } from "./numbers.js";
import { columns, keyOf, rowStarting, rows, setup } from "./sheet.js";

export class Unclear extends Error {}

const TIME = /^(\d{1,2})[:hu](\d\d)(?::00)?\s*(am|pm)?\s*(cest|cet)?(?:\s*[-–]\s*\d{1,2}[:hu]\d\d.*)?$/i;
const WORDS = {
  direction: { down: /\b(down(ward)?|neer(waarts)?|baisse)\b|↓/i, up: /\b(up(ward)?|op(waarts)?|hausse)\b|↑/i },
  field: { price: /\b(price|prijs|prix|eur)\b|€/i, volume: /\b(volume|vol|mw)\b/i },
};
const FLAGS = { yes: true, ja: true, oui: true, true: true, 1: true, no: false, nee: false, non: false, false: false, 0: false };
const LIST_COLUMNS = ["day", "time", "quarter_hour", "start", "group", "direction", "volume", "price", "contracted"];

const wordIn = (text, words) => Object.keys(words).find((word) => words[word].test(text.replaceAll("_", " ")));
const isDay = (count) => [92, 96, 100].includes(count);

function split(text) {
  const lines = text.replace(/(\r\n|\n|\r)$/, "").split(/\r\n|\n|\r/);
  const separator = text.includes("\t") ? "\t" : text.includes(";") ? ";" : /,direction\b|direction,/i.test(lines[0]) ? "," : "\t";
  return lines.map((line) => line.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")));
}

/** The rows that a time names: none, one, or two in October's repeated hour. */
function rowsAt(text) {
  const [, hours, minutes, half, zone] = text.match(TIME) ?? [];
  const hour = half ? (hours % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : hours;
  const wall = `${String(hour).padStart(2, "0")}:${minutes}`;
  const found = [...rows.keys()].filter((row) => rows[row].wall === wall);
  if (!found.length) throw new Unclear(`This day has no quarter-hour that starts at “${text}”.`);
  return found.length > 1 && zone ? [found[zone.toUpperCase() === "CET" ? 1 : 0]] : found;
}

function rowsByTime(times) {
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

function rowsByCount(count, top) {
  if (count === rows.length) return [...rows.keys()];
  if (isDay(count) && (top === 0 || top + count > rows.length)) {
    throw new Unclear(`You pasted ${count} rows, and this day has ${rows.length} quarter-hours. Copy a column of times with them.`);
  }
  if (top + count > rows.length) throw new Unclear(`${count} rows from ${rows[top].label} run past the end of the day.`);
  return Array.from({ length: count }, (_, step) => top + step);
}

function groupIn(text) {
  const names = setup.groups.map(({ name }) => name).sort((a, b) => b.length - a.length);
  const words = ` ${text.toLowerCase().replace(/[:,/()]/g, " ")} `;
  return names.find((name) => words.includes(` ${name.toLowerCase()} `));
}

/** Columns go where their headings say, and otherwise by their place from the cursor. */
function targetColumns(headings, width, left) {
  // A merged heading is copied as its text followed by empty cells.
  const over = (line, place) => line.slice(0, place + 1).findLast(Boolean) ?? "";
  const titles = Array.from({ length: width }, (_, place) => headings.map((line) => over(line, place)).join(" "));
  const named = titles.some(groupIn);
  const first = width === columns.length ? 0 : left;
  const targets = titles.map((title, place) => {
    const [group, beneath] = [groupIn(title), columns[first + place]];
    if (named && !group) throw new Unclear(`The heading “${title.trim()}” names none of your bid groups.`);
    const rest = group ? title.toLowerCase().replace(group.toLowerCase(), "") : title;
    const said = { group, direction: wordIn(rest, WORDS.direction), field: wordIn(rest, WORDS.field) };
    const target = Object.fromEntries(Object.entries(said).map(([name, value]) => [name, value ?? beneath?.[name]]));
    if (!Object.values(target).every(Boolean)) throw new Unclear(`${width} columns from the cursor run past the last bid group.`);
    return target;
  });
  if (new Set(targets.map((target) => JSON.stringify(target))).size < width) {
    throw new Unclear("Two columns would land on the same one. Head each with its group, up or down, and volume or price.");
  }
  return targets;
}

function readBlock(lines, [top, left]) {
  const isHeading = (line) => line.some((cell) => /\p{L}{2}|€/u.test(cell)) && !line.some((cell) => TIME.test(cell) || readNumber(cell, ".").number);
  const saysSomething = (line) => line.some((cell) => groupIn(cell) || wordIn(cell, WORDS.direction) || wordIn(cell, WORDS.field));
  const headings = lines.slice(0, Math.max(lines.findIndex((line) => !(isHeading(line) && saysSomething(line))), 0));
  const body = lines.slice(headings.length);
  const firsts = body.map((line) => line[0]);
  const timed = firsts.some((cell) => TIME.test(cell));
  const numbered = isDay(body.length) && body[0].length > 1 && firsts.every((cell, place) => cell === String(place + 1));
  const targetRows = timed ? rowsByTime(firsts) : rowsByCount(body.length, numbered ? 0 : top);
  const cut = (line) => line.slice(timed || numbered ? 1 : 0);
  const values = body.map(cut);
  const targets = targetColumns(headings.map(cut), Math.max(...values.map((line) => line.length)), left);
  const mark = commonMark(values.flat());
  const changes = values.flatMap((line, place) =>
    line.map((text, column) => [keyOf(targetRows[place], targets[column]), readCell(targets[column].field, text, mark)]),
  );
  return { changes, mark };
}

function listedRow(entry) {
  const days = [setup.day, ...["/", "-", "."].map((mark) => setup.day.split("-").reverse().map(Number).join(mark))];
  if (entry.day && !days.includes(entry.day) && !days.includes(entry.day.replace(/\b0/g, ""))) {
    throw new Unclear(`It is for ${entry.day}, and the grid shows ${setup.day}.`);
  }
  const offset = /(Z|[+-]\d\d:\d\d)$/.test(entry.start ?? "");
  const found = entry.time ? rowsAt(entry.time) : [offset ? rowStarting(entry.start) : entry.quarter_hour - 1];
  if (found.length > 1) throw new Unclear(`${entry.time} comes twice on this day. Add CEST or CET.`);
  if (!rows[found[0]]) throw new Unclear("It names no quarter-hour of this day.");
  return found[0];
}

function listedChange(entry, mark) {
  const direction = wordIn(entry.direction ?? "", WORDS.direction);
  const group = entry.group ?? (setup.groups.length === 1 ? setup.groups[0].name : "");
  const contracted = FLAGS[entry.contracted?.toLowerCase()];
  if (!direction) throw new Unclear(`“${entry.direction ?? ""}” is neither up nor down.`);
  if (!setup.groups.some(({ name }) => name === group)) throw new Unclear(`You have no bid group “${group}”.`);
  if (entry.contracted && typeof contracted !== "boolean") throw new Unclear(`“${entry.contracted}” is neither yes nor no.`);
  if (!entry.volume) throw new Unclear("It has no volume. 0 withdraws a bid.");
  const price = entry.price ? readCell("price", entry.price, mark) : {};
  const fields = { ...readCell("volume", entry.volume, mark), ...price, ...(entry.contracted && { contracted }) };
  return [keyOf(listedRow(entry), { group, direction }), fields];
}

/** One bid to a line under the API's column names, as in an upload. */
function readList(names, lines) {
  const unknown = names.find((name) => !LIST_COLUMNS.includes(name));
  if (unknown !== undefined) throw new Unclear(`The grid has no place for the column “${unknown}”. Upload the file instead.`);
  const mark = commonMark(lines.flat());
  const changes = new Map();
  lines.forEach((line, place) => {
    if (!line.some(Boolean)) return;
    try {
      if (line.length > names.length) throw new Unclear("It has more cells than there are headings.");
      const [key, fields] = listedChange(Object.fromEntries(names.map((name, at) => [name, line[at]])), mark);
      if (changes.has(key)) throw new Unclear("An earlier line holds the same bid.");
      changes.set(key, fields);
    } catch (error) {
      throw error instanceof Unclear ? new Unclear(`Line ${place + 2}: ${error.message}`) : error;
    }
  });
  return { changes: [...changes], mark };
}

/** `{ changes, mark }` for text pasted with the cursor at a row and column. */
export function readPasted(text, cursor) {
  const lines = split(text);
  const names = lines[0].map((name) => name.toLowerCase().replace(/\s*[([].*/, "").replace(/[ -]/g, "_"));
  return names.includes("direction") ? readList(names, lines.slice(1)) : readBlock(lines, cursor);
}
