// In a grid wider than the window, only the groups near the view are laid out.
import { byId, range } from "./dom.js";
import { columns, rows } from "./sheet.js";
import { cellAt, grid } from "./view.js";

const MOST_WITHOUT_WINDOW = 8;
const groups = columns.length / 4;
const headings = [...grid.querySelectorAll(".grid-head .group")];
const isShown = headings.map(() => true);

export function followScroll() {
  if (groups <= MOST_WITHOUT_WINDOW) return;
  const width = headings[0].getBoundingClientRect().width;
  const first = Math.max(Math.floor(grid.scrollLeft / width) - 1, 0);
  const last = Math.floor((grid.scrollLeft + grid.clientWidth) / width);
  for (const group of headings.keys()) {
    const wanted = group >= first && group <= last;
    if (isShown[group] === wanted) continue;
    isShown[group] = wanted;
    for (const row of rows.keys()) {
      for (const column of range(4 * group, 4 * group + 3)) cellAt(row, column).hidden = !wanted;
    }
  }
  // The groups that are left out keep their room, before and after those that are shown.
  const { style } = byId("grid-body");
  style.setProperty("--before", `${first * width}px`);
  style.setProperty("--after", `${Math.max(groups - 1 - last, 0) * width}px`);
}

export function reveal(row, column) {
  const group = Math.floor(column / 4);
  if (!isShown[group]) {
    grid.scrollLeft = group * headings[0].getBoundingClientRect().width;
    followScroll();
  }
  cellAt(row, column).scrollIntoView({ block: "nearest", inline: "nearest" });
}

grid.addEventListener("scroll", followScroll);
new ResizeObserver(followScroll).observe(grid);
