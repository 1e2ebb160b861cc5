// Which bids stand on a point in a zone whose CRI is raised.
import { shown } from "./book.js";
import { placeOf, rowStarting, setup } from "./sheet.js";

let raised = new Map();
let known = "[]";

/** True if anything differs from before. */
export function takeCongestion(entries) {
  const before = known;
  known = JSON.stringify(entries);
  raised = Map.groupBy(entries, (entry) => `${rowStarting(entry.start)}|${entry.direction}`);
  return known !== before;
}

export function risksOf(key) {
  const { row, direction } = placeOf(key);
  const inZone = ({ zone }) => shown(key).delivery_points.some((ean) => setup.zones[ean] === zone);
  return raised.get(`${row}|${direction}`)?.filter(inZone) ?? [];
}
