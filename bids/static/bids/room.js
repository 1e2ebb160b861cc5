// The control room: choosing on the CRI map fills in the form beneath it, which does the rest.
const strips = () => [...document.querySelectorAll("#cri-map .strip")];
const fields = () => document.getElementById("cri-form")?.elements;
const clamp = (value, count) => Math.min(Math.max(value, 0), count - 1);
const LEVELS = { l: "low", m: "medium", h: "high" };
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
let chosen = null;
let dragging = false;

function choose(row, anchor, reach) {
  const { zone, direction, start, end } = fields();
  chosen = { row: clamp(row, strips().length), anchor: clamp(anchor, start.length), reach: clamp(reach, start.length) };
  const [first, last] = [Math.min(chosen.anchor, chosen.reach), Math.max(chosen.anchor, chosen.reach)];
  const { dataset } = strips()[chosen.row];
  [zone.value, direction.value, start.selectedIndex, end.selectedIndex] = [dataset.zone, dataset.direction, first, last];
  const overload = document.querySelector("#overload form").elements;
  [overload.zone.value, overload.direction.value] = [dataset.zone, dataset.direction];
  strips().forEach((strip, place) => {
    strip.lastElementChild.setAttribute("x", first);
    strip.lastElementChild.setAttribute("width", place === chosen.row ? last - first + 1 : 0);
  });
}

function followForm() {
  const { zone, direction, start, end } = fields();
  const row = strips().findIndex(({ dataset }) => dataset.zone === zone.value && dataset.direction === direction.value);
  choose(row, start.selectedIndex, Math.max(start.selectedIndex, end.selectedIndex));
}

function quarterHourAt(event) {
  const { left, width } = strips()[0].getBoundingClientRect();
  return Math.floor(((event.clientX - left) / width) * fields().start.length);
}

document.addEventListener("pointerdown", (event) => {
  const row = strips().indexOf(event.target.closest(".strip"));
  dragging = row >= 0 && Boolean(fields());
  if (dragging) choose(row, event.shiftKey && chosen ? chosen.anchor : quarterHourAt(event), quarterHourAt(event));
});
document.addEventListener("pointermove", (event) => dragging && choose(chosen.row, chosen.anchor, quarterHourAt(event)));
for (const type of ["pointerup", "pointercancel"]) document.addEventListener(type, () => (dragging = false));
document.addEventListener("change", (event) => event.target.closest("#cri-form") && followForm());

document.addEventListener("keydown", (event) => {
  if (event.target.id !== "cri-map" || event.ctrlKey || event.metaKey || event.altKey) return;
  const level = LEVELS[event.key.toLowerCase()];
  if (level && chosen) document.querySelector(`#cri-form [value=${level}]`).click();
  if (!(event.key in MOVES)) return;
  event.preventDefault();
  if (!chosen) return followForm();
  const [down, right] = MOVES[event.key];
  choose(chosen.row + down, event.shiftKey || down ? chosen.anchor : chosen.reach + right, chosen.reach + right);
});

document.addEventListener("htmx:afterSettle", (event) => {
  if (event.target.id !== "main") return;
  if (chosen && fields()) choose(chosen.row, chosen.anchor, chosen.reach);
  document.querySelector("main > [role=alert]")?.scrollIntoView({ block: "center" });
});

document.addEventListener("click", (event) => {
  const { bid, about } = event.target.dataset;
  if (!bid) return;
  document.querySelector("#withhold [name=bid]").value = bid;
  document.querySelector("#withhold [data-about]").textContent = about;
});

const nextGate = () => document.querySelector("[data-clock-gate]").textContent;
let gate = nextGate();
document.addEventListener("clock:tick", () => {
  if (gate === nextGate() || document.querySelector("dialog[open]")) return;
  gate = nextGate();
  if (document.querySelector("[data-follows-the-gate]")) {
    window.htmx.ajax("GET", location.href, { target: "#merit", select: "#merit", swap: "outerHTML" });
  }
});
