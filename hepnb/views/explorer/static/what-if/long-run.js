// R₀, the value of a parameter at which R₀ = 1, and the equilibria, from their formulas.

/**
 * @typedef {object} Reproduction
 * @property {Formulas} diseaseFree
 * @property {Formulas} margins none is negative if that state is an equilibrium
 * @property {Formulas} F row by row
 * @property {Formulas} V
 * @property {boolean} hasTotals whether the initial state fixes conserved totals
 * @property {Formulas} [points] the states of each equilibrium in turn, if there are formulas
 * @property {Formulas} remainders such as N − I − R, which no equilibrium makes negative
 * @property {Formulas} jacobian
 *
 * @typedef {{state: number[], stable: boolean}} Equilibrium
 */

const MARK_SAMPLES = 24; // stretches of a slider in which to look for R₀ = 1
const MARK_PRECISION = 1e-7; // of such a stretch, which leaves more digits than a label shows

/**
 * F and V at these values, or null where the next generation method does not apply.
 * @param {Setting} setting
 * @param {number[]} p
 */
function nextGeneration({ equations, initial }, p) {
  const reproduction = equations?.reproduction;
  if (!reproduction || (reproduction.hasTotals && Object.keys(initial).length > 0)) {
    return null;
  }
  const y = reproduction.diseaseFree(0, [], p);
  const gains = reproduction.F(0, y, p);
  const [F, V] = [square(gains), square(reproduction.V(0, y, p))];
  const signed = [...y, ...reproduction.margins(0, y, p), ...gains];
  const signsFit =
    signed.every((number) => Number.isFinite(number) && number >= 0) &&
    V.every((row, i) => row.every((entry, j) => i === j || entry <= 0));
  return signsFit && factorise(V, 0, F) ? { F, V } : null;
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
    const matrices = nextGeneration(setting, control.among(values, k / MARK_SAMPLES));
    if (!matrices) {
      return 0;
    }
    return factorise(matrices.V, 1, matrices.F) ? -1 : 1;
  };
  let here = side(0);
  for (let k = 0; k < MARK_SAMPLES; k++) {
    const next = side(k + 1);
    if (here * next < 0) {
      const crossing = bisect(k, k + 1, MARK_PRECISION, (x) => side(x) === here);
      return control.valueAt(crossing / MARK_SAMPLES);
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
  const matrices = nextGeneration(setting, p);
  const formulas = equations?.reproduction;
  if (!matrices || !formulas?.points) {
    return null;
  }
  const sizes = [...formulas.diseaseFree(0, [], p), ...formulas.points(0, [], p)];
  /** @type {Map<string, Equilibrium>} */
  const found = new Map();
  while (sizes.length > 0) {
    const state = sizes.splice(0, question.states.length);
    const signed = [...state, ...formulas.remainders(0, state, p)];
    if (signed.every((size) => size >= 0 && size < Infinity)) {
      const stable = isStable(square(formulas.jacobian(0, state, p)));
      found.set(`${state.map((size) => written(size))}`, { state, stable });
    }
  }
  // Above the threshold an endemic point is expected. At special values its formula may be 0/0.
  const points = [...found.values()];
  const isBelow = factorise(matrices.V, 1, matrices.F);
  return isBelow || points.some((point) => isEndemic(question, point)) ? points : null;
}

/**
 * @param {Question} question
 * @param {Equilibrium} point
 */
function isEndemic({ states }, { state }) {
  return states.some(({ infected }, i) => infected && state[i] > 0);
}
