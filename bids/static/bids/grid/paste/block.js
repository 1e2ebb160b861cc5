// A block laid out like the grid, with or without headings above it and times before it.
import { commonMark, readCell, readNumber } from "../numbers.js";
import { columns, keyOf } from "../sheet.js";
import { checkDay, isWholeDay, namesDay, namesTime, rowNumbered, rowsByCount, rowsByTime } from "./when.js";
import { Unclear, directionIn, fieldIn, groupIn, readContracted, withoutEmptyColumns } from "./words.js";

const NUMBERING = /^(quarter.?hour|qh|kwartier|quart|mtu|#|nr?\.?$)/i;

const isHeading = (line) =>
  line.some((cell) => groupIn(cell) || directionIn(cell) || fieldIn(cell)) &&
  !line.some((cell) => namesTime(cell) || readNumber(cell, ".").number);

/** The grid's row for each line, and how many leading columns said so. */
function targetRows(headings, body, top) {
  const column = (place) => body.map((line) => line[place] ?? "");
  const leading = [0, 1, 2, 3];
  const timed = leading.filter((place) => column(place).some(namesTime));
  const dated = leading.filter((place) => column(place).some(namesDay) && !timed.includes(place));
  for (const place of dated) column(place).forEach(checkDay);
  const width = Math.max(-1, ...timed, ...dated) + 1;
  const counts = (place) => column(place).every((cell, line) => Number(cell) === Number(body[0][place]) + line);
  if (leading.some((place) => place < width && ![...timed, ...dated].includes(place) && !counts(place))) {
    throw new Unclear("Put the day and the time before the volumes and prices.");
  }
  const headed = headings.some((line) => NUMBERING.test(line[width] ?? ""));
  const numbered = headed || (!timed.length && isWholeDay(body.length) && body[0].length > width + 1 && body[0][width] === "1" && counts(width));
  if (timed.length) return [rowsByTime(column(timed[0])), width + numbered];
  if (numbered && !isWholeDay(body.length)) return [column(width).map(rowNumbered), width + 1];
  return [rowsByCount(body.length, numbered ? 0 : top), width + numbered];
}

/** Columns go where their headings say, and otherwise by their place from the cursor. */
function targetColumns(headings, width, left) {
  // A merged heading is copied as its text followed by empty cells.
  const over = (line, place) => line.slice(0, place + 1).findLast(Boolean) ?? "";
  const titles = Array.from({ length: width }, (_, place) => headings.map((line) => over(line, place)).join(" ").trim());
  const named = titles.some(groupIn);
  const first = width === columns.length ? 0 : left;
  const targets = titles.map((title, place) => {
    const [group, beneath] = [groupIn(title), columns[first + place]];
    if (named && !group) throw new Unclear(`The heading “${title}” names none of your bid groups.`);
    const rest = title.toLowerCase().replace(group?.toLowerCase() ?? "", "");
    const target = { group: group ?? beneath?.group, direction: directionIn(rest) ?? beneath?.direction, field: fieldIn(rest) ?? beneath?.field };
    if (!Object.values(target).every(Boolean)) throw new Unclear(`${width} columns from the cursor run past the last bid group.`);
    return target;
  });
  if (new Set(targets.map((target) => JSON.stringify(target))).size < width) {
    throw new Unclear("Two columns would land on the same one. Head each with its group, up or down, and volume or price.");
  }
  return targets;
}

export function readBlock(pasted, [top, left]) {
  // Where times place the lines an empty one says nothing; elsewhere it clears its row.
  const timed = pasted.some((line) => line.some(namesTime));
  const filled = timed ? pasted.filter((line) => line.some(Boolean)) : pasted;
  const lines = isHeading(filled[0]) ? withoutEmptyColumns(filled) : filled;
  if (lines.every(isHeading)) throw new Unclear("There are only headings. Copy the numbers beneath them too.");
  const headings = lines.slice(0, lines.findIndex((line) => !isHeading(line)));
  const body = lines.slice(headings.length);
  const [places, skipped] = targetRows(headings, body, top);
  const [titles, values] = [headings, body].map((part) => part.map((line) => line.slice(skipped)));
  const targets = targetColumns(titles, Math.max(...values.map((line) => line.length)), left);
  const mark = commonMark(values.flat());
  const read = ({ field }, text) => (field === "contracted" ? readContracted(text) : readCell(field, text, mark));
  const changes = values.flatMap((line, place) =>
    line.map((text, column) => [keyOf(places[place], targets[column]), read(targets[column], text)]),
  );
  return { changes, mark };
}
