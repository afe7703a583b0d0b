// Read the numbers that readers type, and write those that the explorer shows.

/** Something that the reader is told, in place of an answer. */
class Problem extends Error {
  name = ""; // As text, it is then just its message.
}

const NUMERAL = /^([+-]?(?:\d+[.,]\d+|\d+\.?|[.,]\d+))(?:e([+-]?\d+)|\s*(%))?$/i;
const GROUPED = /^([1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?$/;
// Dates such as 1/3/21 and 03/2021, and a power of ten that lost its ^ in a paste, as 9.9*102.
const NO_ARITHMETIC = /^\d+\/\d+\/\d+$|(^|\/)\s*0\d|\*\s*10([1-9]|1\d)\b/;

/**
 * One number, or a product or quotient of numbers. Whatever this accepts, `read_number` in
 * hepnb/files/numbers.py reads as the same number. Throws Problem.
 * @param {string} typed
 * @returns {number}
 */
function readNumber(typed) {
  const text = typed
    .replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/g, "^$&")
    .normalize("NFKC")
    .replace(/[−–]/g, "-")
    .replace(/×|(?<=^[\d.,]+\s*)x(?=\s*10\^[+-]?\d+\s*$)/gi, "*")
    .trim();
  if (/^[+-].*%$/.test(text)) {
    throw new Problem(say("signedPercent"));
  }
  const grouped = text.match(GROUPED);
  let value = NaN;
  if (grouped && (grouped[3] || !/^\d+[.,]\d+$/.test(text))) {
    value = Number(grouped[1].replace(/\D/g, "") + (grouped[3] ?? "").replace(",", "."));
  } else if (NUMERAL.test(text) || !(NO_ARITHMETIC.test(text) || text.includes("%"))) {
    value = product(text);
  }
  if (!Number.isFinite(value)) {
    throw new Problem(say("notANumber"));
  }
  return rounded(value, 15); // Otherwise 9×10^-5 would be 0.00009000000000000002.
}

/**
 * Numerals joined by * and /, with one level of brackets; NaN for anything else.
 * @param {string} text
 * @returns {number}
 */
function product(text) {
  const parts = text.split(/([*/])(?![^(]*\))/).map((part) => part.trim());
  let value = 1;
  for (let k = 0; k < parts.length; k += 2) {
    const inner = parts[k].match(/^\(([^()]+)\)$/);
    const factor = inner ? product(inner[1]) : numeral(parts[k]);
    value = parts[k - 1] === "/" ? value / factor : value * factor;
  }
  return value;
}

/** @param {string} text */
function numeral(text) {
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    const [decimal, whole] = [text.replace(",", "."), text.replace(",", "")];
    throw new Problem(say("ambiguous", { decimal, whole }));
  }
  const [, digits, power, percent] = text.replace(/^10\^/, "1e").match(NUMERAL) ?? [];
  const value = Number(`${digits?.replace(",", ".")}e${percent ? -2 : (power ?? 0)}`);
  return Math.abs(value) < 1e300 ? value : NaN;
}

/**
 * @param {number} number
 * @param {number} digits
 */
function rounded(number, digits) {
  return Number(number.toPrecision(digits));
}

/**
 * With an exponent only for a very small or a very large number.
 * @param {number} number
 */
function formatNumber(number, digits = 6) {
  const short = rounded(number, digits);
  const isPlain = short === 0 || (Math.abs(short) >= 1e-4 && Math.abs(short) < 1e7);
  return isPlain ? String(short) : short.toExponential();
}

/**
 * Three digits, without an exponent for any number of people.
 * @param {number} number
 */
function formatCount(number) {
  const short = rounded(number, 3);
  if (short >= 1000 && short < 1e12) {
    return short.toLocaleString("en").replaceAll(",", say("thousands"));
  }
  return formatNumber(short);
}
