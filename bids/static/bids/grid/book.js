// The day's bids as the server has them, and over them the edits that are not sent yet.
import { notice } from "./notices.js";
import { canLower, groupNamed, isOpen, keyOf, placeOf, rowStarting, setup } from "./sheet.js";

const STORAGE = `afrr:grid:${setup.owner}:${setup.day}`;
const MOST_UNDONE = 200;

export let saved = new Map();
/** By key: `{ fields, base, reduction }`, where `base` is the stored bid that was edited. */
export const edits = new Map();
const listeners = [];
let undoable = [];
let redoable = [];

export const onChange = (listener) => listeners.push(listener);
export const announce = (keys, how = {}) => listeners.forEach((listener) => listener(keys, how));

export function fieldsOf(bid) {
  return {
    volume: String(bid.reduction?.status === "pending" ? bid.reduction.volume : bid.volume),
    price: bid.price,
    contracted: bid.contracted,
    delivery_points: bid.delivery_points,
    fat_activation: String(bid.fat_activation),
    fat_deactivation: String(bid.fat_deactivation),
    note: bid.note,
  };
}

export function stored(key) {
  if (saved.has(key)) return fieldsOf(saved.get(key));
  const delivery_points = groupNamed(placeOf(key).group).points;
  return { volume: "", price: "", contracted: false, delivery_points, fat_activation: "", fat_deactivation: "", note: "" };
}

export const shown = (key) => ({ ...stored(key), ...edits.get(key)?.fields });
export const isWithdrawal = (key) => edits.get(key)?.fields.volume === "0";

const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
const baseOf = (key) => (saved.has(key) ? JSON.stringify(stored(key)) : "");

function differing(key, fields) {
  if (fields.volume === "" || fields.volume === "0") return Number(stored(key).volume) ? { volume: "0" } : {};
  const now = stored(key);
  return Object.fromEntries(Object.entries(fields).filter(([field, value]) => !same(value, now[field])));
}

function put(key, edit) {
  const fields = edit ? differing(key, edit.fields) : {};
  if (Object.keys(fields).length) edits.set(key, { ...edit, fields });
  else edits.delete(key);
}

function keep() {
  try {
    if (edits.size) localStorage.setItem(STORAGE, JSON.stringify([...edits]));
    else localStorage.removeItem(STORAGE);
  } catch {
    notice("storage", "warn", "This browser cannot keep unsent edits. Send them before you leave the page.");
  }
}

function swap(replacements) {
  const before = replacements.map(([key]) => [key, edits.get(key)]);
  for (const [key, edit] of replacements) put(key, edit);
  keep();
  announce(replacements.map(([key]) => key));
  return before;
}

function step(replacements) {
  if (!replacements.length) return;
  undoable = [...undoable.slice(-MOST_UNDONE), swap(replacements)];
  redoable = [];
}

/** Set fields of bids, as one step to undo. `changes` are pairs of a key and fields. */
export function change(changes) {
  const next = new Map();
  for (const [key, fields] of changes) {
    const edit = next.get(key) ?? edits.get(key) ?? { base: baseOf(key), fields: {} };
    const reduction = !isOpen(placeOf(key).row);
    next.set(key, { base: edit.base, reduction, fields: { ...(reduction ? {} : edit.fields), ...fields } });
  }
  step([...next]);
}

export const discard = (keys) => step(keys.map((key) => [key, undefined]));
export const overrule = (keys) => step(keys.map((key) => [key, { ...edits.get(key), base: baseOf(key) }]));
export const undo = () => undoable.length && redoable.push(swap(undoable.pop()));
export const redo = () => redoable.length && undoable.push(swap(redoable.pop()));
export const history = () => ({ undo: undoable.length, redo: redoable.length });

/** These pairs of key and edit were received, which cannot be undone. A newer edit stays. */
export function markSent(sent) {
  swap(sent.filter(([key, edit]) => same(edit, edits.get(key))).map(([key]) => [key, undefined]));
  undoable = [];
  redoable = [];
}

/** Why an edit is held back from the server, or null. */
export function obstacle(key) {
  const { base, reduction, fields } = edits.get(key);
  const { row } = placeOf(key);
  if (!isOpen(row) && !(reduction && canLower(row))) {
    return { kind: "late", message: "Its gate closed before this edit was sent." };
  }
  if (base !== baseOf(key)) {
    const { volume, price } = stored(key);
    return { kind: "conflict", message: `Changed meanwhile: it is now ${volume ? `${volume} MW at ${price}` : "withdrawn"}.` };
  }
  const unread = Object.keys(fields).find((field) => fields[field].fault);
  if (unread) return { kind: "error", field: unread, message: fields[unread].fault };
  const missing = !isWithdrawal(key) && ["volume", "price"].find((field) => shown(key)[field] === "");
  return missing ? { kind: "incomplete", field: missing, message: `Give this bid a ${missing}.` } : null;
}

/** Take the server's bids. Edits that they already hold are done. `all` announces unchanged bids too. */
export function load(bids, { all }) {
  const before = saved;
  saved = new Map(bids.filter((bid) => groupNamed(bid.group)).map((bid) => [keyOf(rowStarting(bid.start), bid), bid]));
  const keys = new Set(edits.keys());
  for (const key of [...before.keys(), ...saved.keys()]) {
    if (all || !before.size || !same(before.get(key), saved.get(key))) keys.add(key);
  }
  for (const [key, edit] of edits) put(key, edit);
  keep();
  announce([...keys]);
}

/** Take up the edits of an earlier visit, or of another tab. */
export function restore() {
  const keys = [...edits.keys()];
  edits.clear();
  try {
    for (const [key, edit] of JSON.parse(localStorage.getItem(STORAGE)) ?? []) {
      if (groupNamed(placeOf(key).group)) edits.set(key, edit);
    }
  } catch {
    // Storage that is forbidden or damaged holds no edits.
  }
  return [...keys, ...edits.keys()];
}

window.addEventListener("storage", ({ key }) => key === STORAGE && setup.editable && announce(restore()));
