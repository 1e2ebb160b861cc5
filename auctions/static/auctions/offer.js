// The capacity offer's grid. Each change is judged by the API as a dry run.
import { Sheet } from "./sheet.js";

const PAUSE_MS = 400;
const byId = (id) => document.getElementById(id);
const { url, ladderUrl, csrf } = byId("offer").dataset;
const start = JSON.parse(byId("offer-start").textContent);
const sheets = Object.fromEntries(
  [...document.querySelectorAll("[data-sheet]")].map((section) => [section.dataset.sheet, new Sheet(section, changed)]),
);
const each = (act) => Object.entries(sheets).map(([kind, sheet]) => [kind, act(sheet, kind)]);
const kindOf = (name) => (["cctu", "direction", "volume", "price"].includes(name) ? "single_cctu" : "all_cctu");
const ofKind = (bids, kind) => bids.filter((bid) => ("cctu" in bid) === (kind === "single_cctu"));
const typed = () => JSON.stringify(Object.fromEntries(each((sheet) => sheet.bids)));

let version = start.version;
let saved;
let timer;

function say(text, tone = "") {
  byId("offer-state").textContent = text;
  byId("offer-state").className = tone && `text-${tone}`;
  byId("offer-first").hidden = !document.querySelector(".sheet tr.bad");
}

function report(answer) {
  each((sheet, kind) => sheet.show(answer[kind]));
  const bids = [...answer.all_cctu, ...answer.single_cctu];
  const rejected = bids.filter((bid) => !bid.valid).length;
  const counts = bids.length ? `Valid bids: ${bids.length - rejected}. Rejected: ${rejected}.` : "You have no bids in this auction.";
  if (typed() !== saved) say(`Not saved yet. ${counts}`, "warn");
  else say(version ? `Saved as version ${version}. ${counts}` : `${counts} Fill in a ladder, add bids or upload a file.`, rejected ? "bad" : "");
}

function refuse({ title, errors = [] }) {
  const verdicts = { all_cctu: [], single_cctu: [] };
  const general = errors.filter((error) => error.index === null);
  for (const { index, field, message } of errors.filter((error) => error.index !== null)) {
    const verdict = (verdicts[kindOf(field)][index] ??= { valid: false, message: "", fields: [] });
    verdict.message += `${message.replace(/^\w+\[\d+\]\.|^[^:]+ bid [^:]+: /, "")} `;
    verdict.fields.push(field);
  }
  each((sheet, kind) => sheet.show(verdicts[kind]));
  const cause = general.map((error) => error.message).join(" ") || (errors.length ? "Mend the marked cells." : title);
  say(`Not saved. ${cause}`, "bad");
}

async function call(address, options = {}) {
  try {
    const response = await fetch(address, { ...options, headers: { "Content-Type": "application/json", "X-CSRFToken": csrf } });
    if (response.status === 401) return [false, { title: "You are signed out. Sign in from another tab, and try again." }];
    return [response.ok, await response.json()];
  } catch {
    return [false, { title: "The platform did not answer. Try again." }];
  }
}

async function send(dryRun) {
  clearTimeout(timer);
  const body = typed();
  const [ok, answer] = await call(`${url}&${dryRun ? "dry_run=true" : `replaces=${version}`}`, { method: "PUT", body });
  if (ok && !dryRun) [version, saved] = [answer.version, body];
  // An answer about what has been typed over since would mark the wrong rows.
  if (body === typed() || (!ok && !dryRun)) (ok ? report : refuse)(answer);
}

function changed() {
  say("Not saved yet.", "warn");
  clearTimeout(timer);
  timer = setTimeout(send, PAUSE_MS, true);
}

async function save() {
  if (byId("offer-save").disabled) return;
  byId("offer-save").disabled = true;
  await send(false);
  byId("offer-save").disabled = false;
}

function fill(bids) {
  each((sheet, kind) => (sheet.bids = ofKind(bids, kind)));
}

async function fillLadder(event) {
  event.preventDefault();
  const { up, down, price_up, price_down } = Object.fromEntries(new FormData(event.target));
  const [ok, answer] = await call(`${ladderUrl}?${new URLSearchParams({ up, down })}`);
  if (!ok) return say(answer.title, "bad");
  sheets.all_cctu.bids = answer.all_cctu.map((rung) => ({
    ...rung,
    price_up: rung.up ? price_up : "",
    price_down: rung.down ? price_down : "",
  }));
  changed();
}

byId("ladder").addEventListener("submit", fillLadder);
byId("offer-save").addEventListener("click", save);
byId("offer-clear").addEventListener("click", () => (fill([]), changed()));
byId("offer-previous")?.addEventListener("click", () => (fill(start.previous), changed()));
byId("offer-first").addEventListener("click", () => {
  const row = document.querySelector(".sheet tr.bad");
  (row.querySelector("[aria-invalid]") ?? row.querySelector("input")).focus();
});
addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  save();
});
addEventListener("beforeunload", (event) => typed() !== saved && event.preventDefault());

fill(start.saved);
saved = typed();
report(Object.fromEntries(each((_, kind) => ofKind(start.saved, kind))));
