// What is done to many cells at once.
import { list } from "./api.js";
import { change, fieldsOf, isWithdrawal, saved, shown, stored } from "./book.js";
import { matchIn, mismatch, slotsOf } from "./days.js";
import { counted } from "./dom.js";
import { lockOn } from "./editor.js";
import { say } from "./notices.js";
import { readCell, shifted } from "./numbers.js";
import { selectedCells, selectedColumns, selectedKeys, selectedRows } from "./selection.js";
import { DIRECTIONS, columns, isOpen, keyAt, keyOf, placeOf, rows, setup } from "./sheet.js";

const isFree = (key) => isOpen(placeOf(key).row) && !saved.get(key)?.locked;
export const holdsBid = (key) => shown(key).volume !== "" && !isWithdrawal(key);

/** Make the changes that the gates allow, and say what was done. */
export function apply(changes, verb, more = "") {
  const free = changes.filter(([key]) => isFree(key));
  const count = (found) => new Set(found.map(([key]) => key)).size;
  const left = count(changes) - count(free);
  change(free);
  const skipped = left ? `${left} past their gate or locked were left as they are.` : "";
  say([`${verb} ${counted(count(free), "bid")}.`, skipped, more].filter(Boolean).join(" "));
}

export function fill(text, verb) {
  apply(selectedCells().map(([row, column]) => [keyAt(row, column), readCell(columns[column].field, text)]), verb);
}

export function clear() {
  const [cell, another] = selectedCells();
  if (another || isOpen(cell[0])) return fill("", "Cleared");
  const lock = lockOn(...cell);
  return lock ? say(lock) : change([[keyAt(...cell), { volume: "" }]]);
}

/** The top row of the selection goes down it; a single row takes the one above. */
export function fillDown() {
  const chosen = selectedRows();
  const [source, ...targets] = chosen.length > 1 ? chosen : [chosen[0] - 1, ...chosen];
  if (source < 0) return;
  const changes = selectedColumns().flatMap((column) => {
    const { volume, price, contracted } = shown(keyAt(source, column));
    const fields = columns[column].field === "volume" ? { volume, contracted } : { price };
    return targets.map((row) => [keyAt(row, column), fields]);
  });
  apply(changes, "Filled");
}

export function toggleContracted() {
  const keys = selectedKeys().filter(holdsBid);
  const contracted = !keys.filter(isFree).every((key) => shown(key).contracted);
  apply(keys.map((key) => [key, { contracted }]), contracted ? "Marked as contracted:" : "Marked as not contracted:");
}

export function shiftPrices(amount, unit) {
  const priced = selectedKeys().filter((key) => holdsBid(key) && /^-?\d+\.\d\d$/.test(shown(key).price));
  apply(priced.map((key) => [key, { price: shifted(shown(key).price, amount, unit) }]), "Shifted the price of");
}

function copied(key, bid, keepContracted) {
  if (!bid) return { volume: "" };
  // A reduction and a note belong to the day on which they were made.
  const fields = { ...fieldsOf(bid), volume: String(bid.volume), note: stored(key).note };
  return { ...fields, contracted: keepContracted ? bid.contracted : stored(key).contracted };
}

/** Make these groups' bids those of another day. Gives what kept it from that, if anything. */
export async function copyDay(day, groups, keepContracted) {
  const bids = await list("/bids", { day });
  if (!bids) return "That day could not be read.";
  const found = new Map(bids.map((bid) => [keyOf(Date.parse(bid.start), bid), bid]));
  if (!bids.some((bid) => groups.includes(bid.group))) return `There are no bids to copy on ${day}.`;
  const source = slotsOf(day);
  const places = groups.flatMap((group) => DIRECTIONS.map((direction) => ({ group, direction })));
  const changes = rows.flatMap((slot, row) =>
    places.flatMap((place) => {
      const [key, bid] = [keyOf(row, place), found.get(keyOf(matchIn(source, slot).at, place))];
      return bid || holdsBid(key) ? [[key, copied(key, bid, keepContracted)]] : [];
    }),
  );
  apply(changes, `From ${day}, copied`, mismatch(source, rows));
  return "";
}

export const allGroups = () => setup.groups.map(({ name }) => name);
export const selectedGroups = () => [...new Set(selectedColumns().map((column) => columns[column].group))];
