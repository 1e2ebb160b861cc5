// What is about to change, with neighbours that change alike on one line.
import { edits, isWithdrawal, saved, shown, stored } from "./book.js";
import { counted, make } from "./dom.js";
import { placeOf, rows } from "./sheet.js";

const kindOf = (key) => {
  if (edits.get(key).reduction) return "lowered after the gate";
  return isWithdrawal(key) ? "withdrawn" : saved.has(key) ? "changed" : "new";
};

export function totals(keys) {
  const counts = Map.groupBy(keys, kindOf);
  return [...counts].map(([kind, found]) => `${found.length} ${kind}`).join(", ");
}

function spread(values) {
  const sorted = values.filter((value) => value !== "").sort((a, b) => a - b);
  return sorted[0] === sorted.at(-1) ? (sorted[0] ?? "") : `${sorted[0]} to ${sorted.at(-1)}`;
}

function beforeAndAfter(keys, field) {
  const [before, after] = [stored, shown].map((read) => spread(keys.map((key) => read(key)[field])));
  const changed = keys.some((key) => field in edits.get(key).fields);
  return changed && before ? [make("span", { className: "muted" }, `${before} → `), after] : [after];
}

function also(key) {
  const { fields } = edits.get(key);
  return [
    shown(key).contracted ? "contracted" : "contracted" in fields && "no longer contracted",
    "delivery_points" in fields && counted(fields.delivery_points.length, "point"),
    saved.has(key) && ("fat_activation" in fields || "fat_deactivation" in fields) && "other FAT",
  ].filter(Boolean);
}

function runsOf(keys) {
  const alike = Map.groupBy(keys, (key) => [placeOf(key).group, placeOf(key).direction, kindOf(key), also(key)].join("|"));
  return [...alike.values()].flatMap((found) => {
    const runs = [];
    found.forEach((key, place) => {
      if (!place || placeOf(key).row !== placeOf(found[place - 1]).row + 1) runs.push([]);
      runs.at(-1).push(key);
    });
    return runs;
  });
}

export function summaryRows(keys) {
  return runsOf(keys).map((run) => {
    const { group, direction, row } = placeOf(run[0]);
    const period = `${rows[row].label}–${rows[row + run.length]?.label ?? "24:00"}`;
    const cell = (className, ...content) => make("td", { className }, ...content);
    return make(
      "tr",
      {},
      cell("", `${group} ${direction}`),
      cell("nowrap", period),
      cell("", [kindOf(run[0]), ...also(run[0])].join(", ")),
      cell("num", ...beforeAndAfter(run, "volume")),
      cell("num", ...beforeAndAfter(run, "price")),
    );
  });
}
