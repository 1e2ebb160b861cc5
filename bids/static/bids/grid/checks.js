// What the server's dry run says of the edits. No market rule is judged in the browser.
import { postBids } from "./api.js";
import { edits, obstacle, saved, shown } from "./book.js";
import { byId } from "./dom.js";
import { placeOf, rows } from "./sheet.js";

export const verdict = { errors: new Map(), warnings: new Map(), allWarnings: [], omitted: 0, pending: false };
let latest = 0;

export const reason = () => byId("reduction-reason").value;

export function rowFor(key) {
  const { row, group, direction } = placeOf(key);
  const { fields, reduction } = edits.get(key);
  const given = Object.entries(fields).filter(([, value]) => value !== "");
  return {
    ...(saved.has(key) ? {} : { contracted: false }),
    ...Object.fromEntries(given),
    group,
    direction,
    start: rows[row].start,
    volume: Number(shown(key).volume),
    expected_version: saved.get(key)?.version ?? 0,
    ...(reduction && reason() && { reason: reason() }),
  };
}

/** The edits that nothing holds back, in the order of the day. */
export const candidates = () =>
  [...edits.keys()].filter((key) => !obstacle(key)).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));

function byKey(violations, keys) {
  const found = new Map();
  for (const violation of violations) {
    const key = keys[violation.index];
    if (key && !found.has(key)) found.set(key, []);
    found.get(key)?.push(violation);
  }
  return found;
}

export function takeAnswer(answer, keys) {
  verdict.errors = byKey(answer.errors, keys);
  verdict.warnings = byKey(answer.warnings, keys);
  verdict.allWarnings = answer.warnings;
  verdict.omitted = answer.errors_omitted ?? 0;
}

/** Forget what was said of bids that have changed since. */
export function outdate(keys) {
  latest += 1;
  verdict.pending = edits.size > 0;
  for (const key of keys) {
    verdict.errors.delete(key);
    verdict.warnings.delete(key);
  }
}

/** Whether the verdict is now that of the present edits. */
export async function dryRun() {
  const turn = ++latest;
  const keys = candidates().filter((key) => reason() || !edits.get(key).reduction);
  const nothing = { errors: [], warnings: [] };
  const answer = keys.length ? await postBids(keys.map(rowFor), { dry_run: true, partial: true }) : nothing;
  if (turn !== latest) return false;
  verdict.pending = false;
  takeAnswer(answer ?? nothing, keys);
  return Boolean(answer);
}

export const isStale = () => [...verdict.errors.values()].flat().some((error) => error.rule === "bid-changed");

/** What is wrong with an edit, or worth a second look: `{ kind, field, message }`, or null. */
export function remark(key) {
  if (!edits.has(key)) return null;
  const held = obstacle(key);
  const said = verdict.errors.get(key) ?? verdict.warnings.get(key);
  if (held || !said) return held;
  const message = said.map((each) => each.message).join(" ");
  return { kind: verdict.errors.has(key) ? "error" : "warning", field: said[0].field, message };
}

export const isBlocked = (key) => (remark(key)?.kind ?? "warning") !== "warning";
