// The summary before sending, and the receipt after.
import { resync } from "../../afrr/js/clock.js";
import { postBids } from "./api.js";
import { announce, edits, isWithdrawal, markSent } from "./book.js";
import { candidates, dryRun, isBlocked, isStale, reason, remark, rowFor, takeAnswer, verdict } from "./checks.js";
import { localText } from "./days.js";
import { button, byId, counted, make } from "./dom.js";
import { clearNotice, notice, say } from "./notices.js";
import { refresh, refreshCharts } from "./refresh.js";
import { nameOf } from "./sheet.js";
import { summaryRows, totals } from "./summary.js";
import { grid } from "./view.js";

const LISTED = 5;
const [dialog, sendButton] = [byId("summary"), byId("summary-send")];
/** What the summary shows, which is exactly what is sent. */
let offer = null;
let sendWhenChecked = false;

function listed(tone, title, messages) {
  const items = messages.slice(0, LISTED).map((message) => make("li", {}, message));
  if (messages.length > LISTED) items.push(make("li", {}, `And ${messages.length - LISTED} more.`));
  return messages.length ? make("div", { className: `note ${tone}` }, make("strong", {}, title), make("ul", { className: "violations" }, ...items)) : "";
}

function show(preface) {
  const blocked = [...edits.keys()].filter(isBlocked);
  const keys = candidates().filter((key) => !isBlocked(key));
  const lowering = [...edits.values()].some((edit) => edit.reduction);
  const needsReason = keys.some((key) => edits.get(key).reduction) && !reason();
  const warnings = [...new Set(verdict.allWarnings.map((warning) => warning.message))];
  byId("summary-totals").textContent = keys.length ? `${totals(keys)}.` : "Nothing can be sent yet.";
  byId("summary-rows").replaceChildren(...summaryRows(keys));
  byId("summary-table").hidden = !keys.length;
  byId("summary-reason").hidden = !lowering;
  byId("summary-remarks").replaceChildren(
    preface ? make("p", { className: "note bad" }, preface) : "",
    listed("bad", `${counted(blocked.length, "edit")} will stay unsent`, blocked.map((key) => `${nameOf(key)}: ${remark(key).message}`)),
    listed("warn", "Worth a second look", warnings),
  );
  const bids = keys.map(rowFor);
  // The same key on a second try, so that an answer that was lost is given again.
  const again = JSON.stringify(bids) === JSON.stringify(offer?.bids);
  offer = { keys, bids, key: again ? offer.key : crypto.getRandomValues(new Uint32Array(4)).join("-"), ready: true };
  sendButton.textContent = `Send ${blocked.length ? "only " : ""}${counted(keys.length, "bid")}`;
  sendButton.disabled = !keys.length || needsReason || verdict.omitted > 0;
  (needsReason ? byId("reduction-reason") : blocked.length || sendButton.disabled ? byId("summary-back") : sendButton).focus();
  return !preface && !blocked.length && !warnings.length && !keys.some(isWithdrawal) && !sendButton.disabled;
}

async function check(preface = "") {
  if (offer) offer.ready = false;
  sendWhenChecked = false;
  sendButton.textContent = "Checking…";
  await dryRun();
  if (isStale() && (await refresh())) await dryRun();
  announce([], { checked: true });
  // An Enter that came before the verdict counts only if there turns out to be nothing to read.
  if (dialog.open && show(preface) && sendWhenChecked) await send();
}

export function review() {
  if (!edits.size || dialog.open) return;
  byId("summary-totals").textContent = "Checking with the market rules…";
  byId("summary-remarks").replaceChildren();
  byId("summary-table").hidden = byId("summary-reason").hidden = true;
  sendButton.disabled = false;
  dialog.showModal();
  sendButton.focus();
  check();
}

const closeReceipt = () => button("Close", () => (clearNotice("receipt"), grid.focus()));

function showReceipt(receipt) {
  const counts = ["created", "updated", "withdrawn", "unchanged"].filter((name) => receipt[name]).map((name) => `${receipt[name]} ${name}`);
  const received = make("strong", {}, `Received at ${localText(receipt.received_at).slice(11)}: `);
  notice("receipt", "ok", received, `${counts.join(", ")}. Receipt `, make("code", {}, receipt.submission), " ", closeReceipt());
}

function showNoReceipt() {
  const text = "No receipt came. Once the platform answers again, what is still marked as unsent did not arrive: send it again. ";
  notice("receipt", "warn", text, closeReceipt());
}

async function send() {
  if (!offer?.ready) return void (sendWhenChecked = true);
  const { keys, bids, key } = offer;
  const sent = keys.map((each) => [each, edits.get(each)]);
  offer.ready = false;
  sendButton.textContent = "Sending…";
  const answer = await postBids(bids, {}, { "Idempotency-Key": key });
  if (answer) offer = null;
  if (answer && !answer.ok) {
    takeAnswer(answer, keys);
    await Promise.all([resync(), refresh()]);
    if (!dialog.open) dialog.showModal();
    return check(`${answer.title}. Something changed since this summary was made; here is how it stands now.`);
  }
  if (answer) {
    markSent(sent);
    byId("reduction-reason").value = "";
    showReceipt(answer);
  } else showNoReceipt();
  await refresh();
  dialog.close();
  say("");
  await refreshCharts();
}

export function listenToSending() {
  sendButton.addEventListener("click", send);
  // Holding Ctrl+Enter down must not go on to press the button.
  dialog.addEventListener("keydown", (event) => event.key === "Enter" && event.repeat && event.preventDefault());
  byId("reduction-reason").addEventListener("change", () => check());
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !document.querySelector("dialog[open]")) {
      event.preventDefault();
      review();
    }
  });
}
