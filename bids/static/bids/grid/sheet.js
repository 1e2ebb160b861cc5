// Which bid lies at which row and column, and which rows can still change.
import { now } from "../../afrr/js/clock.js";
import { slotsOf } from "./days.js";
import { byId } from "./dom.js";

export const setup = JSON.parse(byId("grid-setup").textContent);
export const DIRECTIONS = ["up", "down"];

export const rows = slotsOf(setup.day).map((slot, row) => {
  const { start, label, closes, lowers_until } = setup.rows[row];
  return { ...slot, start, label, closes: Date.parse(closes), lowersUntil: Date.parse(lowers_until) };
});

export const columns = setup.groups.flatMap(({ name }) =>
  DIRECTIONS.flatMap((direction) => ["volume", "price"].map((field) => ({ group: name, direction, field }))),
);

export const keyOf = (row, { direction, group }) => `${row}|${direction}|${group}`;
export const keyAt = (row, column) => keyOf(row, columns[column]);

export function placeOf(key) {
  const [row, direction, ...group] = key.split("|");
  return { row: Number(row), direction, group: group.join("|") };
}

const groupPlaces = new Map(setup.groups.map(({ name }, place) => [name, place]));
export const groupNamed = (name) => setup.groups[groupPlaces.get(name)];

/** The row and column of a bid's volume, or of its price. */
export function cellOf(key, field = "volume") {
  const { row, direction, group } = placeOf(key);
  return [row, 4 * groupPlaces.get(group) + 2 * DIRECTIONS.indexOf(direction) + (field === "price")];
}

const rowsByStart = new Map(rows.map((row, index) => [row.at, index]));
export const rowStarting = (instant) => rowsByStart.get(Date.parse(instant));

export const isOpen = (row) => now() < rows[row].closes;
export const canLower = (row) => !isOpen(row) && now() < rows[row].lowersUntil;
export const firstOpen = () => Math.max(rows.findIndex((_, row) => isOpen(row)), 0);

export function nameOf(key) {
  const { row, direction, group } = placeOf(key);
  return `${group} ${direction}, ${rows[row].label}`;
}
