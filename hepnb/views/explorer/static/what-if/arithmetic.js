// Bisection, and the few operations on lists of numbers that JavaScript lacks.

/**
 * The last point at which a condition holds, if it holds at `low` and not at `high`.
 * @param {number} low
 * @param {number} high
 * @param {number} precision
 * @param {(x: number) => unknown} holds
 */
function bisect(low, high, precision, holds) {
  for (let step = (high - low) / 2; 2 * step > precision; step /= 2) {
    if (holds(low + step)) {
      low += step;
    }
  }
  return low;
}

/**
 * Whether each number is finite, and 0 or more.
 * @param {number[]} numbers
 */
function isNotNegative(numbers) {
  return numbers.every((number) => number >= 0 && number < Infinity);
}

/** @param {number[]} numbers */
function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}

/** @param {number} last the whole numbers from 0 to this one */
function upTo(last) {
  return [...Array(last + 1).keys()];
}
