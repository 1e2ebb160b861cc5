// Numbers as people type them and spreadsheets copy them. What could be read in two ways is not read.
const UNITS = /(€|eur)?\s*\/\s*mwh|€|eur|mw/gi;
const NUMBER = /^([+-]?)(\d[\d.,' ]*|[.,]\d+)$/;
const TWO_READINGS = /^[1-9]\d{0,2}[.,]\d{3}$/;

function bare(text) {
  const plain = text.replace(UNITS, "").replace(/[−–]/g, "-").replace(/\s/g, " ").trim();
  return plain.replace(/^\((.*)\)$/, "-$1").replace(/^([+-]) +/, "$1");
}

/** The decimal mark that these digits prove, if any. */
function markIn(digits) {
  const last = digits.match(/[.,](?=\d*$)/)?.[0];
  if (!last || TWO_READINGS.test(digits)) return null;
  const repeated = digits.indexOf(last) !== digits.lastIndexOf(last);
  return repeated ? (last === "." ? "," : ".") : last;
}

/** The decimal mark on which all these texts agree, or null. */
export function commonMark(texts) {
  const readable = texts.filter((text) => readNumber(text).number);
  const marks = new Set(readable.map((text) => markIn(bare(text).match(NUMBER)[2])).filter(Boolean));
  return marks.size === 1 ? [...marks][0] : null;
}

/** `{ number }`, as text with a decimal point and never rounded, or `{ fault }`. */
export function readNumber(text, knownMark = null) {
  const [, sign, digits] = bare(text).match(NUMBER) ?? [];
  const unread = { fault: `“${text}” is not a number.` };
  if (!digits) return unread;
  if (TWO_READINGS.test(digits) && !knownMark) {
    const [asWhole, asFraction] = [digits.replace(/[.,]/, ""), digits.replace(",", ".")];
    return { fault: `“${text}” could be ${asWhole} or ${asFraction}. Type it without a thousands mark.` };
  }
  const [grouped, decimals = "", more] = digits.split(markIn(digits) ?? knownMark ?? ".");
  const wellGrouped = /^(\d*|[1-9]\d{0,2}([.,' ])\d{3}(\2\d{3})*)$/.test(grouped);
  if (more !== undefined || !wellGrouped || !/^\d*$/.test(decimals)) return unread;
  const whole = grouped.replace(/\D/g, "").replace(/^0+/, "") || "0";
  if (whole.length > 9) return { fault: `“${text}” is too large.` };
  const fraction = decimals.replace(/0+$/, "");
  const number = fraction ? `${whole}.${fraction}` : whole;
  return { number: sign === "-" && number !== "0" ? `-${number}` : number };
}

function withCents(number) {
  const [whole, fraction = ""] = number.split(".");
  return `${whole}.${fraction.padEnd(2, "0")}`;
}

/** The fields of a bid that a cell's text sets. "10c" is 10 MW contracted. */
export function readCell(field, typed, knownMark = null) {
  const text = typed.trim();
  if (/^[-–]?$/.test(text)) return { [field]: "" };
  const contracted = field === "volume" && /\d\s*c$/i.test(text);
  const { number, fault } = readNumber(contracted ? text.slice(0, -1) : text, knownMark);
  if (fault) return { [field]: { text, fault } };
  return { [field]: field === "price" ? withCents(number) : number, ...(contracted && { contracted }) };
}

export const textOf = (value) => value.text ?? value;

/** A price moved by euros or by a percentage of its size, to the nearest cent. */
export function shifted(price, amount, unit) {
  const cents = Math.round(price * 100);
  const step = unit === "%" ? (Math.abs(cents) * amount) / 100 : amount * 100;
  return ((cents + Math.sign(step) * Math.round(Math.abs(step))) / 100).toFixed(2);
}
