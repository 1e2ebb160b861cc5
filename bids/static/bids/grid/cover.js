// The obligation beside each row, and the cover as it would be with the unsent edits.
import { edits, saved, shown } from "./book.js";
import { isBlocked } from "./checks.js";
import { DIRECTIONS, placeOf, rowStarting, rows } from "./sheet.js";
import { coverCells, write } from "./view.js";

let positions = new Map();

export function takeObligations(found) {
  positions = new Map(found.map((each) => [`${rowStarting(each.start)}|${each.direction}`, each]));
}

export const positionAt = (row, direction) => positions.get(`${row}|${direction}`);

function unsentVolumes() {
  const moved = new Map();
  for (const key of edits.keys()) {
    if (isBlocked(key)) continue;
    const { row, direction } = placeOf(key);
    const [before, after] = [saved.get(key), shown(key)];
    const step = (after.contracted ? Number(after.volume) : 0) - (before?.contracted ? before.volume : 0);
    moved.set(`${row}|${direction}`, (moved.get(`${row}|${direction}`) ?? 0) + step);
  }
  return moved;
}

export function paintCover() {
  const moved = unsentVolumes();
  for (const row of rows.keys()) {
    for (const direction of DIRECTIONS) {
      const { obligation = 0, offered = 0 } = positionAt(row, direction) ?? {};
      const step = moved.get(`${row}|${direction}`) ?? 0;
      const gap = offered + step - obligation;
      const [text, tone] = gap < 0 ? [`${-gap} short`, "short"] : gap > 0 ? [`${gap} over`, "over"] : [obligation ? "✓" : "", "met"];
      const [owed, cover] = coverCells(row, direction);
      write(owed, obligation ? String(obligation) : "", `fixed owed ${direction}`);
      write(cover, text, `fixed cover ${direction} ${tone}${step ? " unsent" : ""}`);
    }
  }
}
