// What text from a spreadsheet means for the grid. In doubt it is refused, with the reason.
import { readBlock } from "./block.js";
import { readList } from "./list.js";
import { withoutEmptyColumns } from "./words.js";

function separatorOf(text, heading) {
  if (text.includes("\t")) return "\t";
  // Without a heading to prove otherwise, a comma is a decimal mark.
  return /,"?direction\b|direction"?,/i.test(heading) ? "," : ";";
}

/** `{ changes, mark }` for text pasted with the cursor at a row and column. */
export function readPasted(text, cursor) {
  const texts = text.replace(/(\r\n|\n|\r)$/, "").split(/\r\n|\n|\r/);
  const separator = separatorOf(text, texts[0]);
  const lines = texts.map((line) => line.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")));
  const [headings, ...listed] = withoutEmptyColumns(lines);
  const names = headings.map((name) => name.toLowerCase().replace(/\s*[([].*/, "").replace(/[ -]/g, "_"));
  return names.includes("direction") ? readList(names, listed) : readBlock(lines, cursor);
}
