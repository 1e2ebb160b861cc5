// The small behaviours that any page asks for with a data- attribute.
import "./clock.js";

const on = (type, selector, handle) =>
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(selector);
    if (element) handle(element, event);
  });

on("click", "[data-theme-switch]", () => {
  const root = document.documentElement;
  const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = dark ? "light" : "dark";
  document.cookie = `theme=${root.dataset.theme}; path=/; max-age=31536000; samesite=lax`;
});

// A date that is being typed passes through other valid dates, so the keyboard submits by Enter.
let typing = false;
document.addEventListener("keydown", () => (typing = true));
document.addEventListener("pointerdown", () => (typing = false));
on("change", "form[data-autosubmit]", (form, event) => {
  if (!(typing && event.target.type === "date")) form.requestSubmit();
});

on("submit", "form", (form, event) => {
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

on("click", "[data-copy]", async (button) => {
  await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).textContent.trim());
  button.textContent = "Copied";
});

on("click", "[data-open]", (button) => document.getElementById(button.dataset.open).showModal());
on("click", "[data-close]", (button) => button.closest("dialog").close());

const menu = document.getElementById("menu");
const current = menu?.querySelector("[aria-current]");
if (current && current.getBoundingClientRect().bottom > menu.lastElementChild.getBoundingClientRect().top) menu.scrollTop = menu.scrollHeight;

// What scrolls must be within the keyboard's reach.
function reachScrollers() {
  for (const box of document.querySelectorAll(".table-wrap, .violations")) {
    if (box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}
reachScrollers();
window.addEventListener("resize", reachScrollers);
document.addEventListener("toggle", reachScrollers, true);
document.addEventListener("htmx:afterSettle", reachScrollers);

const offline = document.getElementById("offline");
document.addEventListener("htmx:sendError", () => (offline.hidden = false));
document.addEventListener("htmx:afterOnLoad", (event) => (offline.hidden = event.detail.xhr.status < 500));
