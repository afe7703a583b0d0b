// Find R₀, the value of a parameter at which R₀ = 1, and the equilibria, from their formulas.

/**
 * @typedef {object} Reproduction
 * @property {ModelFunction} diseaseFree
 * @property {ModelFunction} margins none is negative if that state is an equilibrium
 * @property {ModelFunction} F row by row
 * @property {ModelFunction} V
 * @property {boolean} hasTotals whether the initial state fixes conserved totals
 * @property {ModelFunction} [points] the states of each equilibrium in turn, if there are formulas
 * @property {ModelFunction} remainders such as N − I − R, which no equilibrium makes negative
 * @property {ModelFunction} jacobian
 *
 * @typedef {{state: number[], stable: boolean}} Equilibrium
 */

// A slider is cut into this many intervals, and R₀ is compared with 1 at their ends. With fewer,
// two crossings could lie in one interval and be missed.
const THRESHOLD_INTERVALS = 24;

// A crossing is located to this share of an interval, which gives more digits than its label shows.
const THRESHOLD_PRECISION = 1e-7;

// R₀ is sought within this many powers of ten of 1. Less is 0 to a reader, and no model gives more.
const R0_DECADES = 30;

// The logarithm of R₀ is located to this precision, which leaves R₀ with 12 correct digits.
const R0_PRECISION = 1e-13;

/**
 * A function that tells whether R₀ is below a number r, or null where the next generation method
 * does not apply. If F has no negative entry and V is an M-matrix, the spectral radius of FV⁻¹ is
 * below r exactly when V − F/r is an M-matrix, that is, when all of its pivots are positive.
 * @param {Setting} setting
 * @param {number[]} p
 * @returns {((r: number) => unknown) | null}
 */
function r0Test({ equations, initial }, p) {
  const reproduction = equations?.reproduction;
  if (!reproduction || (reproduction.hasTotals && Object.keys(initial).length > 0)) {
    return null;
  }
  const y = reproduction.diseaseFree(0, [], p);
  const [F, V] = [squareMatrix(reproduction.F(0, y, p)), squareMatrix(reproduction.V(0, y, p))];
  const signsFit =
    isNotNegative([...y, ...reproduction.margins(0, y, p), ...F.flat()]) &&
    V.every((row, i) => row.every((entry, j) => i === j || entry <= 0));
  return signsFit && factorise(V, 0, F) ? (r) => factorise(V, 1 / r, F) : null;
}

/**
 * R₀ at these values, or null where the next generation method does not apply.
 * @param {Setting} setting
 * @param {number[]} p
 */
function r0Of(setting, p) {
  const isBelow = r0Test(setting, p);
  if (!isBelow) {
    return null;
  }
  const power = bisect(-R0_DECADES, R0_DECADES, R0_PRECISION, (x) => !isBelow(10 ** x));
  return power > -R0_DECADES ? 10 ** power : 0;
}

/**
 * The value on a slider at which R₀ passes 1 while the other values stay; null if there is none.
 * @param {Setting} setting
 * @param {Control} control
 * @param {number[]} values
 */
function thresholdOf(setting, control, values) {
  /** @type {(k: number) => number} +1 above the threshold, −1 below it, 0 with no R₀ */
  const side = (k) => {
    const isBelow = r0Test(setting, control.valuesAt(values, k / THRESHOLD_INTERVALS));
    if (!isBelow) {
      return 0;
    }
    return isBelow(1) ? -1 : 1;
  };
  let here = side(0);
  for (let k = 0; k < THRESHOLD_INTERVALS; k++) {
    const next = side(k + 1);
    if (here * next < 0) {
      const crossing = bisect(k, k + 1, THRESHOLD_PRECISION, (x) => side(x) === here);
      return control.valueAt(crossing / THRESHOLD_INTERVALS);
    }
    here = next;
  }
  return null;
}

/**
 * The equilibria with no negative state, or null where their formulas cannot be trusted.
 * @param {Setting} setting
 * @param {number[]} p
 * @returns {Equilibrium[] | null}
 */
function equilibriaOf(setting, p) {
  const { question, equations } = setting;
  const isBelow = r0Test(setting, p);
  const formulas = equations?.reproduction;
  if (!isBelow || !formulas?.points) {
    return null;
  }
  const sizes = [...formulas.diseaseFree(0, [], p), ...formulas.points(0, [], p)];
  /** @type {Map<string, Equilibrium>} */
  const found = new Map();
  while (sizes.length > 0) {
    const state = sizes.splice(0, question.states.length);
    if (isNotNegative([...state, ...formulas.remainders(0, state, p)])) {
      const stable = isStable(squareMatrix(formulas.jacobian(0, state, p)));
      found.set(`${state.map((size) => formatNumber(size))}`, { state, stable });
    }
  }
  // Above the threshold an endemic point is expected. At special values its formula may be 0/0.
  const points = [...found.values()];
  return isBelow(1) || points.some((point) => isEndemic(question, point)) ? points : null;
}

/**
 * @param {Question} question
 * @param {Equilibrium} point
 */
function isEndemic({ states }, { state }) {
  return states.some(({ infected }, i) => infected && state[i] > 0);
}
