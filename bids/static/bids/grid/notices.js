// The notes above the grid, one for each subject, and the line below it.
import { byId, make } from "./dom.js";

const shown = new Map();

export function clearNotice(subject) {
  shown.get(subject)?.remove();
  shown.delete(subject);
}

export function notice(subject, tone, ...content) {
  const note = make("div", { className: `note ${tone}` }, ...content);
  const old = shown.get(subject);
  if (old?.textContent === note.textContent) return;
  if (old) old.replaceWith(note);
  else byId("grid-notices").append(note);
  shown.set(subject, note);
}

export function say(text) {
  byId("grid-said").textContent = text;
}
