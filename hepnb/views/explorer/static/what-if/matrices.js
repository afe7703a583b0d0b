// The little linear algebra that the solver and R₀ need. A matrix is a list of rows.

/** @typedef {number[][]} Matrix */

/** @param {number[]} entries row by row */
function squareMatrix(entries) {
  const size = Math.sqrt(entries.length);
  return Array.from({ length: size }, (_, i) => entries.slice(i * size, (i + 1) * size));
}

/**
 * The LU factors of `base` − `factor`·`matrix`, or null unless every pivot is positive.
 * Rows are never swapped, so rounding in a large state cannot spoil a tiny one.
 * @param {Matrix} base
 * @param {number} factor
 * @param {Matrix} matrix
 */
function factorise(base, factor, matrix) {
  const lu = matrix.map((row) => row.slice());
  for (let i = 0; i < lu.length; i++) {
    for (let j = 0; j < lu.length; j++) {
      lu[i][j] = base[i][j] - factor * lu[i][j];
    }
  }
  for (let k = 0; k < lu.length; k++) {
    if (!(lu[k][k] > 0)) {
      return null;
    }
    for (let i = k + 1; i < lu.length; i++) {
      if (lu[i][k] !== 0) {
        lu[i][k] /= lu[k][k];
        for (let j = k + 1; j < lu.length; j++) {
          lu[i][j] -= lu[i][k] * lu[k][j];
        }
      }
    }
  }
  return lu;
}

/**
 * Overwrite `x` with the solution of LU·solution = x.
 * @param {Matrix} lu
 * @param {number[]} x
 */
function solveFactorised(lu, x) {
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) {
      x[i] -= lu[i][j] * x[j];
    }
  }
  for (let i = x.length - 1; i >= 0; i--) {
    for (let j = i + 1; j < x.length; j++) {
      x[i] -= lu[i][j] * x[j];
    }
    x[i] /= lu[i][i];
  }
}

// The test of stability starts at this share of the fastest time scale. That is so short that
// exp(Jt) equals 1 + Jt to rounding.
const STABILITY_FIRST_TIME = 2 ** -30;

// The time is then doubled this often. By then even a growth rate of 1e-9 of the fastest rate has
// overflowed, while the rounding error of a conserved total has not.
const STABILITY_DOUBLINGS = 70;

/**
 * Does exp(Jt) stay finite for a very long time? A conserved total does not count against that.
 * @param {Matrix} J
 */
function isStable(J) {
  const time = STABILITY_FIRST_TIME / (Math.max(...J.flat().map(Math.abs)) || 1);
  let E = J.map((row) => row.map((entry) => time * entry)); // exp(Jt) − 1, which keeps its digits
  for (let count = 0; count < STABILITY_DOUBLINGS; count++) {
    const next = E.map((row) => row.slice());
    for (let i = 0; i < E.length; i++) {
      for (let j = 0; j < E.length; j++) {
        next[i][j] *= 2;
        for (let k = 0; k < E.length; k++) {
          next[i][j] += E[i][k] * E[k][j];
        }
      }
    }
    E = next;
  }
  return E.flat().every(Number.isFinite);
}
