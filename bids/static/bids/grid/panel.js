// The side panel: the active bid's state, points, FATs and history.
import { list } from "./api.js";
import { saved, shown } from "./book.js";
import { risksOf } from "./congestion.js";
import { positionAt } from "./cover.js";
import { localText, speltText } from "./days.js";
import { byId, counted, debounced, make } from "./dom.js";
import { readCell, textOf } from "./numbers.js";
import { active, selectedKeys } from "./selection.js";
import { isOpen, keyAt, nameOf, placeOf, rows, setup } from "./sheet.js";
import { apply, holdsBid } from "./tools.js";

const form = byId("panel-form");
const points = [...form.querySelectorAll("[name=point]")];
const histories = new Map();

function factsOf(key) {
  const { row, direction } = placeOf(key);
  const [bid, position] = [saved.get(key), positionAt(row, direction)];
  const cost = Number(position?.shortfall_cost) ? `, which would cost ${position.shortfall_cost} €` : "";
  return {
    Sent: bid ? `${bid.volume} MW at ${bid.price} €/MWh` : "No bid",
    Gate: `${isOpen(row) ? "Closes" : "Closed"} at ${localText(rows[row].closes).slice(11, 16)}`,
    Reduction: bid?.reduction && `To ${bid.reduction.volume} MW, ${bid.reduction.reason}: ${bid.reduction.status}`,
    CRI: risksOf(key).map(({ zone, level }) => `${zone} is ${level}`).join(", "),
    Unavailable: bid?.unavailable_reason,
    Locked: bid?.locked && "Activated for redispatching",
    Shortfall: position?.shortfall && `${position.shortfall} MW${cost}`,
    Note: bid?.note,
  };
}

function versionItem(version) {
  const state = version.volume ? `${version.volume} MW at ${version.price}` : "Withdrawn";
  const extras = [version.reduction && `to ${version.reduction.volume} MW ${version.reduction.status}`, version.unavailable_reason?.replaceAll("-", " "), version.reason?.replaceAll("-", " ")];
  const who = `${speltText(version.effective_at)} · ${version.actor} · ${version.via}`;
  return make("li", {}, [state, ...extras.filter(Boolean)].join(", "), make("div", { className: "muted" }, who));
}

function showHistory() {
  const bid = saved.get(keyAt(...active));
  const versions = bid && histories.get(`${bid.id}:${bid.version}`);
  const nothing = make("li", { className: "muted" }, bid ? "…" : "Nothing was sent yet.");
  byId("panel-history").replaceChildren(...(versions ? versions.toReversed().map(versionItem) : [nothing]));
}

const fetchHistory = debounced(async () => {
  const bid = saved.get(keyAt(...active));
  if (!bid || histories.has(`${bid.id}:${bid.version}`)) return;
  const versions = await list(`/bids/${bid.id}/history`);
  if (versions) histories.set(`${bid.id}:${bid.version}`, versions);
  showHistory();
}, 300);

let firstTicked = points[0];

function showFirstTicked() {
  const first = points.find((box) => box.checked);
  if (!first || first === firstTicked || form.contains(document.activeElement)) return;
  firstTicked = first;
  first.closest("div").scrollTop = first.offsetTop - points[0].offsetTop;
}

export function showPanel() {
  const key = keyAt(...active);
  const values = shown(key);
  const chosen = selectedKeys().filter((each) => holdsBid(each) && isOpen(placeOf(each).row));
  byId("panel-title").textContent = nameOf(key);
  const facts = Object.entries(factsOf(key)).filter(([, value]) => value);
  byId("panel-facts").replaceChildren(...facts.flatMap(([name, value]) => [make("dt", {}, name), make("dd", {}, value)]));
  byId("panel-scope").textContent = setup.editable && chosen.length > 1 ? `A change here goes to ${counted(chosen.length, "selected bid")}.` : "";
  form.firstElementChild.disabled = !setup.editable || !chosen.length;
  form.elements.contracted.checked = values.contracted;
  for (const name of ["fat_activation", "fat_deactivation"]) {
    if (document.activeElement !== form.elements[name]) form.elements[name].value = textOf(values[name]);
  }
  for (const box of points) box.checked = values.delivery_points.includes(box.value);
  showFirstTicked();
  showHistory();
  fetchHistory();
}

function fieldsFrom({ name, value, checked }) {
  if (name === "contracted") return { contracted: checked };
  if (name === "point") return { delivery_points: points.filter((box) => box.checked).map((box) => box.value).sort() };
  return readCell(name, value.trim() || setup.default_fat);
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("change", ({ target }) => {
  const fields = fieldsFrom(target);
  apply(selectedKeys().filter(holdsBid).map((key) => [key, fields]), "Changed");
});
