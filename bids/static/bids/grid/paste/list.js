// One bid to a line, under the column names of an upload.
import { commonMark, readCell } from "../numbers.js";
import { groupNamed, keyOf, setup } from "../sheet.js";
import { checkDay, rowNumbered, rowsAt } from "./when.js";
import { Unclear, directionIn, readContracted } from "./words.js";

const NUMBERS = ["volume", "price", "fat_activation", "fat_deactivation"];
const KNOWN = ["day", "time", "quarter_hour", "start", "group", "direction", "contracted", "delivery_points", "note", ...NUMBERS];

function rowOf({ day, time, start, quarter_hour }) {
  if (day) checkDay(day);
  const named = [quarter_hour && [rowNumbered(quarter_hour)], time && rowsAt(time), start && rowsAt(start)].filter(Boolean);
  if (!named.length) throw new Unclear("It has no time.");
  const agreed = named[0].filter((row) => named.every((found) => found.includes(row)));
  if (!agreed.length) throw new Unclear("Its time and its quarter-hour number differ.");
  if (agreed.length > 1) throw new Unclear(`${time || start} comes twice on this day. Add CEST or CET.`);
  return agreed[0];
}

function changeOf(entry, mark) {
  const direction = directionIn(entry.direction);
  const group = entry.group ?? (setup.groups.length === 1 ? setup.groups[0].name : "");
  if (!direction) throw new Unclear(`“${entry.direction ?? ""}” is neither up nor down.`);
  if (!groupNamed(group)) throw new Unclear(`You have no bid group “${group}”.`);
  if (!entry.volume) throw new Unclear("It has no volume. 0 withdraws a bid.");
  const fields = Object.assign(
    readContracted(entry.contracted),
    ...NUMBERS.filter((name) => entry[name]).map((name) => readCell(name, entry[name], mark)),
    entry.delivery_points && { delivery_points: entry.delivery_points.split(/[\s;|]+/).sort() },
    entry.note && { note: entry.note },
  );
  return [keyOf(rowOf(entry), { group, direction }), fields];
}

export function readList(names, lines) {
  const unknown = names.find((name) => !KNOWN.includes(name));
  if (unknown !== undefined) throw new Unclear(`The grid has no place for the column “${unknown}”. Upload the file instead.`);
  if (new Set(names).size < names.length) throw new Unclear("Two columns have the same heading.");
  const mark = commonMark(lines.flatMap((line) => line.filter((_, place) => NUMBERS.includes(names[place]))));
  const changes = new Map();
  lines.forEach((line, place) => {
    const entry = Object.fromEntries(names.map((name, at) => [name, line[at]]));
    if (!entry.volume && !entry.price) return;
    try {
      if (line.length > names.length) throw new Unclear("It has more cells than there are headings.");
      const [key, fields] = changeOf(entry, mark);
      if (changes.has(key)) throw new Unclear("An earlier line holds the same bid.");
      changes.set(key, fields);
    } catch (error) {
      throw error instanceof Unclear ? new Unclear(`Line ${place + 2}: ${error.message}`) : error;
    }
  });
  return { changes: [...changes], mark };
}
