// The numbers of a what-if: the runs, R₀, and the value of a parameter at which R₀ = 1.
// hepnb/views/javascript.py makes the Equations and the Question.

/**
 * @typedef {object} Equations
 * @property {Formulas} rates of each state, and then of the new infections by each route
 * @property {Formulas} switches values that change where a rate jumps or may have a pulse
 * @property {Formulas[]} interventions each gives the states, then the values, just after it
 * @property {[number, number][]} schedule the time of each intervention, and which it is
 * @property {Formulas} ownStart the scenario's initial state, which may depend on the values
 * @property {Reproduction | null} reproduction
 *
 * @typedef {object} Reproduction
 * @property {Formulas} diseaseFree
 * @property {Formulas} margins none is negative if that state is an equilibrium
 * @property {Formulas} F row by row
 * @property {Formulas} V
 *
 * @typedef {object} Question
 * @property {number[]} values
 * @property {Slider[]} sliders
 * @property {{symbol: string, words: string, infected: boolean, followed: boolean}[]} states
 * @property {Start[]} starts
 * @property {string[]} routes by which new infections are counted
 * @property {string} counted what that count includes
 * @property {string} timeUnit
 * @property {string} timeWord what stands before a time: "month", or "t ="
 * @property {string} caveat
 *
 * @typedef {object} Slider
 * @property {number} index of its parameter among the values
 * @property {string} symbol
 * @property {string} words
 * @property {string} unit
 * @property {number} low
 * @property {number} high
 * @property {boolean} logarithmic
 * @property {boolean} first
 * @property {number} opensAt
 *
 * @typedef {object} Start
 * @property {boolean} fromEndemic
 * @property {number[]} state
 * @property {number} changeAt
 * @property {number} horizon
 * @property {boolean} logTime
 * @property {number[]} drawn the indices of the states to draw
 * @property {string[]} notes
 *
 * @typedef {object} Outcome
 * @property {number[]} times
 * @property {number[][]} courses one for each state
 * @property {number} infections
 * @property {number[]} infectionsBy the same for each route
 * @property {number} r0 at the values in force at the end; NaN if it cannot be given
 */

const EVEN_POINTS = 300; // about one for every two pixels
const LOG_POINTS = 150;
const LOG_DECADES = 5; // that a logarithmic time axis spans
const MARK_SAMPLES = 24; // stretches of a slider in which to look for R₀ = 1
const MARK_HALVINGS = 24; // of such a stretch, which leaves more digits than a label shows

/** @param {Start} start */
function timesToDraw({ horizon, logTime, changeAt }) {
  const times = new Set([changeAt, horizon]);
  for (let k = 0; k < EVEN_POINTS; k++) {
    times.add((horizon * k) / EVEN_POINTS);
  }
  for (let k = 1; logTime && k <= LOG_POINTS; k++) {
    times.add(horizon * 10 ** ((-LOG_DECADES * k) / LOG_POINTS));
  }
  return [...times].sort((a, b) => a - b);
}

/**
 * The run in which the values become `chosen` at the time of the change. Throws SolveError.
 * @param {Equations} equations
 * @param {Question} question
 * @param {Start} start
 * @param {number[]} chosen
 * @returns {Outcome}
 */
function outcomeOf(equations, question, start, chosen) {
  const count = start.state.length;
  const followed = question.states.map((state) => state.followed);
  const fromTheOutset = start.changeAt === 0 && !start.fromEndemic;
  const initial = fromTheOutset ? equations.ownStart(0, [], chosen) : start.state;
  if (!initial.every((size) => size >= 0)) {
    throw new SolveError("these values give a negative initial state");
  }
  const values = fromTheOutset ? chosen : question.values;
  const counts = question.routes.map(() => 0);
  const solver = new Solver(equations, followed, [...initial, ...counts], values, start.horizon);

  /** @type {Formulas} */
  const readersChange = (_, y, p) => [
    ...y.slice(0, count),
    ...chosen.map((value, i) => (value === values[i] ? p[i] : value)),
  ];
  const due = equations.schedule.map(([at, k]) => ({ at, jump: equations.interventions[k] }));
  due.push({ at: start.changeAt, jump: readersChange });
  due.sort((a, b) => a.at - b.at);

  const times = timesToDraw(start);
  /** @type {number[][]} */
  const courses = start.state.map(() => []);
  let next = 0;
  for (const time of times) {
    for (; next < due.length && due[next].at <= time; next++) {
      solver.advanceTo(due[next].at);
      const after = due[next].jump(solver.t, solver.y, solver.p);
      const y = after.slice(0, count);
      const turnsNegative = y.some((size, i) => size < -solver.negligible && solver.y[i] >= 0);
      if (turnsNegative || !after.every(Number.isFinite)) {
        throw new SolveError("an intervention gives a negative state, or no value");
      }
      solver.restart([...y, ...solver.y.slice(count)], after.slice(count));
    }
    solver.advanceTo(time);
    for (const [i, course] of courses.entries()) {
      course.push(solver.y[i]);
    }
  }
  const matrices = nextGeneration(equations, solver.p);
  const r0 = matrices ? spectralRadius(matrices.F, matrices.V) : NaN;
  const infectionsBy = solver.y.slice(count);
  const infections = infectionsBy.reduce((sum, part) => sum + part, 0);
  return { times, courses, infections, infectionsBy, r0 };
}

/**
 * F and V at these values, or null where the next generation method does not apply.
 * @param {Equations} equations
 * @param {number[]} p
 */
function nextGeneration({ reproduction }, p) {
  if (!reproduction) {
    return null;
  }
  const y = reproduction.diseaseFree(0, [], p);
  const F = square(reproduction.F(0, y, p));
  const V = square(reproduction.V(0, y, p));
  const offDiagonal = V.flatMap((row, i) => row.filter((_, j) => i !== j));
  const signed = [...y, ...reproduction.margins(0, y, p), ...F.flat()];
  const signsFit =
    signed.every((number) => Number.isFinite(number) && number >= 0) &&
    offDiagonal.every((entry) => entry <= 0);
  return signsFit && factorise(V, 0, F) ? { F, V } : null;
}

/**
 * Where along a slider, from 0 to 1, R₀ passes 1 while the other values stay; NaN if nowhere.
 * @param {Equations} equations
 * @param {Slider} slider
 * @param {number[]} values
 */
function thresholdPosition(equations, slider, values) {
  /** @type {(position: number) => number} +1 above the threshold, −1 below it, 0 with no R₀ */
  const side = (position) => {
    const p = values.slice();
    p[slider.index] = valueAt(slider, position);
    const matrices = nextGeneration(equations, p);
    if (!matrices) {
      return 0;
    }
    return factorise(matrices.V, 1, matrices.F) ? -1 : 1;
  };
  const sides = Array.from({ length: MARK_SAMPLES + 1 }, (_, k) => side(k / MARK_SAMPLES));
  const stretch = sides.findIndex((here, k) => here * sides[k + 1] < 0);
  if (stretch < 0) {
    return NaN;
  }
  let [low, high] = [stretch / MARK_SAMPLES, (stretch + 1) / MARK_SAMPLES];
  for (let count = 0; count < MARK_HALVINGS; count++) {
    const middle = (low + high) / 2;
    if (side(middle) === sides[stretch]) {
      low = middle;
    } else {
      high = middle;
    }
  }
  return low;
}

/**
 * @param {Slider} slider
 * @param {number} position from 0 to 1
 */
function valueAt({ low, high, logarithmic }, position) {
  return logarithmic ? low * (high / low) ** position : low + position * (high - low);
}

/**
 * @param {Slider} slider
 * @param {number} value
 */
function positionOf({ low, high, logarithmic }, value) {
  return logarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}
