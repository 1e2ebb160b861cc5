// The market clock as the server tells it. The computer's own date and time are never used.
const bar = document.querySelector("[data-clock]");
const RESYNC_MS = 20_000;
const SOON_MS = 120_000;
const brussels = (options) => new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/Brussels", ...options });
const timeFormat = brussels({ timeStyle: "medium" });
const dayFormat = brussels({ weekday: "short", day: "numeric", month: "short", year: "numeric" });

let reading, gates;

function take(told) {
  reading = { now: Date.parse(told.now), running: told.running, at: performance.now() };
  gates = told.gates.map((gate) => ({ ...gate, closes: Date.parse(gate.closes) }));
}

export function now() {
  return reading.now + (reading.running ? performance.now() - reading.at : 0);
}

function countdown(milliseconds) {
  const seconds = Math.floor(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

function show(name, text) {
  for (const element of document.querySelectorAll(`[data-clock-${name}]`)) {
    if (element.textContent !== text) element.textContent = text;
  }
}

function tick() {
  const instant = now();
  show("time", timeFormat.format(instant));
  show("day", dayFormat.format(instant).replace(",", ""));
  show("state", reading.running ? "" : "stopped");
  const gate = gates.find((each) => each.closes > instant);
  if (gate) {
    show("gate", gate.label);
    show("countdown", countdown(gate.closes - instant));
    bar.querySelector("[data-clock-countdown]")?.classList.toggle("soon", gate.closes - instant < SOON_MS);
  }
  document.dispatchEvent(new CustomEvent("clock:tick", { detail: instant }));
}

export async function resync() {
  if (document.hidden) return;
  try {
    const response = await fetch(bar.dataset.clock);
    if (response.ok) take(await response.json());
  } catch {
    // Without a connection the last reading runs on.
  }
  tick();
}

take(JSON.parse(document.getElementById("clock-reading").textContent));
setInterval(tick, 500);
setInterval(resync, RESYNC_MS);
document.addEventListener("visibilitychange", resync);
window.addEventListener("focus", resync);
