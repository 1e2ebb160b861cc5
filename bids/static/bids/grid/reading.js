// Reading the day. The page loads this first, so the server works while the grid is being built.
import { list } from "./api.js";
import { setup } from "./sheet.js";

const read = () => Promise.all(["/bids", "/obligations", "/cri"].map((path) => list(path, { day: setup.day })));
let early = read();

/** The bids, the obligations and the CRI, each null if it could not be read. */
export function readDay() {
  const reading = early ?? read();
  early = null;
  return reading;
}
