// The day grid: puts its parts together.
import { announce, discard, edits, onChange, redo, restore, undo } from "./book.js";
import { dryRun, isStale, outdate } from "./checks.js";
import { listenToClipboard } from "./clipboard.js";
import { listenToControls } from "./controls.js";
import { paintCover } from "./cover.js";
import { dialogCommands } from "./dialogs.js";
import { byId, counted, debounced } from "./dom.js";
import { say } from "./notices.js";
import { showPanel } from "./panel.js";
import { keepFresh, refresh } from "./refresh.js";
import { onSelect, select } from "./selection.js";
import { listenToSending, review } from "./sending.js";
import { firstOpen, rowStarting, setup } from "./sheet.js";
import { nextError, noteRecent, placeCallout, showStatus } from "./status.js";
import { clear, fillDown, toggleContracted } from "./tools.js";
import { cellAt, grid, paint, paintGates, showRows } from "./view.js";
import { followScroll } from "./viewport.js";

const RETRY_MS = 3000;

const checkSoon = debounced(async () => {
  if (byId("summary").open) return;
  await dryRun();
  announce([], { checked: true });
  if (isStale()) await refresh();
}, 250);

function repaint(keys, { checked }) {
  if (!checked && setup.editable) {
    outdate(keys);
    noteRecent(keys);
    checkSoon();
  }
  for (const key of checked ? edits.keys() : keys) paint(key);
  paintCover();
  showStatus();
  showPanel();
}

function widen(force) {
  document.querySelector("[data-command=widen]").ariaPressed = document.body.classList.toggle("grid-only", force);
  placeCallout();
}

const commands = {
  keys: () => byId("keys").showModal(),
  widen,
  panel() {
    widen(false);
    byId("panel").querySelector("input:enabled, [tabindex]").focus();
  },
  ...(setup.editable && {
    undo,
    redo,
    clear,
    review,
    "fill-down": fillDown,
    contracted: toggleContracted,
    "next-error": nextError,
    discard() {
      say(`Discarded ${counted(edits.size, "change")}. Undo brings them back.`);
      discard([...edits.keys()]);
    },
    ...dialogCommands(),
  }),
};

function listen() {
  onSelect(placeCallout);
  onSelect(showPanel);
  listenToControls(commands);
  listenToClipboard();
  if (setup.editable) listenToSending();
  for (const button of document.querySelectorAll("[data-command]")) {
    button.addEventListener("click", () => {
      grid.focus({ preventScroll: true });
      commands[button.dataset.command]();
    });
  }
  byId("panel").addEventListener("keydown", (event) => event.key === "Escape" && grid.focus());
  document.addEventListener("clock:tick", () => paintGates() && announce([...edits.keys()]));
  keepFresh();
}

paintGates();
followScroll();
onChange(repaint);
if (setup.editable) restore();
while (!(await refresh())) await new Promise((resume) => setTimeout(resume, RETRY_MS));
if (edits.size) say(`${counted(edits.size, "unsent change")} from earlier came back.`);
showRows();
listen();
const row = rowStarting(setup.start) ?? firstOpen();
grid.scrollTop = Math.max(row - 3, 0) * cellAt(0, 0).parentNode.offsetHeight;
select([row, 0], undefined, { scroll: false });
grid.ariaBusy = "false";
grid.focus({ preventScroll: true });
