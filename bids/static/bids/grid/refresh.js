// Keeping the page in step with the server.
import { fragment } from "./api.js";
import { load } from "./book.js";
import { takeCongestion } from "./congestion.js";
import { takeObligations } from "./cover.js";
import { byId } from "./dom.js";
import { isEditing } from "./editor.js";
import { readDay } from "./reading.js";
import { setup } from "./sheet.js";

const POLL_MS = 5000;
let stamp = setup.stamp;
let latest = 0;

export async function refresh() {
  const turn = ++latest;
  const [bids, obligations, congestion] = await readDay();
  if (!bids || !obligations || !congestion || turn !== latest) return false;
  takeObligations(obligations);
  load(bids, { all: takeCongestion(congestion) });
  return true;
}

export async function refreshCharts() {
  const html = await fragment(setup.urls.cover);
  if (html) byId("grid-cover").innerHTML = html;
}

async function poll() {
  // A change that came in under an open editor or summary would be overwritten unseen.
  const busy = () => isEditing() || byId("summary")?.open;
  if (document.hidden || busy()) return;
  const found = await fragment(setup.urls.stamp);
  if (found && found !== stamp && !busy() && (await refresh())) {
    stamp = found;
    await refreshCharts();
  }
}

export function keepFresh() {
  setInterval(poll, POLL_MS);
  window.addEventListener("focus", poll);
}
