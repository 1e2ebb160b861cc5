// The words that spreadsheets use, in English, Dutch and French.
import { setup } from "../sheet.js";

/** Pasted text that could be read in more than one way, or in none. */
export class Unclear extends Error {}

const DIRECTIONS = { down: /\b(down(ward)?|af|neer(waarts)?|baisse)\b|↓/i, up: /\b(up(ward)?|op(waarts)?|hausse)\b|↑/i };
const FIELDS = { contracted: /\b(ge)?contract/i, price: /\b(price|prijs|prix|eur)\b|€/i, volume: /\b(volume|vol|mw)\b/i };
const FLAGS = { true: /^(yes|y|ja|oui|true|waar|vrai|x|1)$/i, false: /^(no|n|nee|non|false|onwaar|faux|0)$/i };

const wordIn = (words, text = "") => Object.keys(words).find((word) => words[word].test(text.replaceAll("_", " ")));
export const directionIn = (text) => wordIn(DIRECTIONS, text);
export const fieldIn = (text) => wordIn(FIELDS, text);

export function readContracted(text) {
  if (!text) return {};
  const flag = wordIn(FLAGS, text);
  if (!flag) throw new Unclear(`“${text}” is neither yes nor no.`);
  return { contracted: flag === "true" };
}

export function groupIn(text) {
  const names = setup.groups.map(({ name }) => name).sort((a, b) => b.length - a.length);
  const words = ` ${text.replace(/[:,/()]/g, " ")} `;
  return names.find((name) => words.includes(` ${name} `)) ?? names.find((name) => words.toLowerCase().includes(` ${name.toLowerCase()} `));
}

export const withoutEmptyColumns = (lines) => {
  const width = Math.max(...lines.map((line) => line.length));
  const used = Array.from({ length: width }, (_, place) => lines.some((line) => line[place]));
  return lines.map((line) => line.filter((_, place) => used[place]));
};
