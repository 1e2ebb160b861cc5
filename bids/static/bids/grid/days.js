// Brussels days of 92, 96 and 100 quarter-hours, and how one lies over another.
const QUARTER_HOUR = 900_000;
const brussels = new Intl.DateTimeFormat("sv-SE", { timeZone: "Europe/Brussels", dateStyle: "short", timeStyle: "medium" });

/** "2027-03-02 10:15:00" */
export const localText = (instant) => brussels.format(new Date(instant));

const spelt = new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/Brussels", dateStyle: "medium", timeStyle: "medium" });

/** "2 Mar 2027, 10:15:00" */
export const speltText = (instant) => spelt.format(new Date(instant));

/** Each quarter-hour's start, its time on the wall, and whether that time came before that day. */
export function slotsOf(day) {
  const midnight = Date.parse(`${day}T00:00:00Z`);
  const slots = [];
  for (let step = -8; step < 96; step++) {
    const at = midnight + step * QUARTER_HOUR;
    const text = localText(at);
    const wall = text.slice(11, 16);
    if (text.startsWith(day)) slots.push({ at, wall, again: slots.some((slot) => slot.wall === wall) });
  }
  return slots;
}

/** The same time on the wall. An hour that the source lacks repeats the one before it. */
export function matchIn(source, { wall, again }) {
  const same = source.filter((slot) => slot.wall === wall);
  if (!same.length) return source.find((slot) => slot.wall === wall.replace("02:", "01:"));
  return again ? same.at(-1) : same[0];
}

export function mismatch(source, target) {
  if (source.length === target.length) return "";
  if (target.length === 92) return "This day has no 02:00 to 03:00, so that hour was left out.";
  if (source.length === 92) return "That day had no 02:00 to 03:00, so it repeats 01:00 to 02:00.";
  if (target.length === 100) return "02:00 to 03:00 comes twice on this day, and both got the same bids.";
  return "02:00 to 03:00 came twice on that day, and the first was taken.";
}
