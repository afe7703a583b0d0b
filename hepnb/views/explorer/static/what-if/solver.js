// A solver for stiff equations: the linearly implicit Euler method, extrapolated to a high order
// (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.9).

/** @typedef {(t: number, y: number[], p: number[]) => number[]} ModelFunction */

// The highest order of extrapolation. At this tolerance, a lower order needs many more steps.
const HIGHEST_ORDER = 6;

// A step ends early, at this order or later, once its error is below this share of the tolerance.
// That saves time, since a step to the next drawn point is often short.
const LOWEST_ORDER = 3;
const EARLY_STOP_ERROR = 0.1;

// The relative tolerance of each step. A whole run then keeps about six digits.
const STEP_TOLERANCE = 1e-7;

// The absolute tolerance, as a share of the smallest positive initial state. Without it, a state
// that starts at 0 would need endless tiny steps.
const ABSOLUTE_SHARE = 1e-10;

// The Jacobian's finite differences change a state by this share, which is about the square root of
// the machine precision. A state counts there as at least the second share of the largest state,
// since rounding would hide the effect of a smaller change.
const DIFFERENCE_STEP = 1e-7;
const DIFFERENCE_FLOOR = 1e-6;

// The first step, and the first after a switch, is this share of the horizon. A longer one could
// miss a fast change that follows the switch.
const FIRST_STEP_SHARE = 1e-7;

// A switch is located to this share of the horizon, which is close to the precision of the time.
const SWITCH_PRECISION = 1e-13;

// The solver gives up after this many steps, about a third of a second, or the page would freeze.
const MOST_BROWSER_STEPS = 30_000;

// Between two waves the infected may fall to 1e-100, and the next wave's timing depends on just
// how far. So they are followed to relative accuracy down to this size, near the smallest float.
const UNDERFLOW_SIZE = 1e-260;

// A state that has fallen below that size is held at this one or above. If it became 0 it could
// never grow again, and the solver would not notice that its run is wrong.
const UNDERFLOW_FLOOR = 1e-290;

// Growth by this factor in one step can only come from a source outside the state. The state is
// then accurate again, however low it had fallen.
const OUTSIDE_GROWTH = 1e30;

class ExtrapolationSolver {
  /**
   * @param {{rates: ModelFunction, switches: ModelFunction}} equations
   * @param {boolean[]} followed which states stay accurate however small they become
   * @param {number[]} start
   * @param {number[]} values
   * @param {number} horizon
   */
  constructor(equations, followed, start, values, horizon) {
    this.equations = equations;
    this.followed = followed;
    this.firstStep = FIRST_STEP_SHARE * horizon;
    this.switchPrecision = SWITCH_PRECISION * horizon;
    this.t = 0;
    this.y = start;
    this.p = values;
    this.stepSize = this.firstStep;
    this.stepsLeft = MOST_BROWSER_STEPS;
    this.absoluteTolerance = ABSOLUTE_SHARE * Math.min(1, ...start.filter((size) => size > 0));
    this.hasUnderflowed = start.map(() => false);
    this.identity = start.map((_, i) => start.map((_, j) => Number(i === j)));
  }

  /**
   * Go on from other states or values.
   * @param {number[]} y
   * @param {number[]} p
   */
  restart(y, p) {
    this.moveTo(this.t, y);
    this.p = p;
    this.stepSize = this.firstStep;
  }

  /** @param {number} stop */
  advanceTo(stop) {
    while (this.t < stop) {
      if (this.stepsLeft-- === 0 || this.t + this.stepSize === this.t) {
        throw new Problem(say("stuck", { time: formatNumber(this.t, 3) }));
      }
      this.tryStep(this.endBeforeSwitch(Math.min(this.t + this.stepSize, stop)));
    }
  }

  /**
   * `end`, or halfway to a switch that is near: a step cannot detect a pulse at its very end.
   * @param {number} end
   */
  endBeforeSwitch(end) {
    const untilSwitch = this.timeUntilSwitch(end + (end - this.t), this.y);
    return untilSwitch > this.firstStep ? Math.min(end, this.t + untilSwitch / 2) : end;
  }

  /**
   * Step to `end` if that is accurate and passes no switch. Choose the next step in any case.
   * @param {number} end
   */
  tryStep(end) {
    const h = end - this.t;
    const estimates = this.extrapolate(h);
    const error = estimates ? this.error(estimates) : NaN;
    if (!estimates || !Number.isFinite(error)) {
      // A state may run out in finite time, and a root of it then has no value a moment later.
      this.y = this.y.map((y, i) =>
        this.followed[i] || Math.abs(y) > this.absoluteTolerance ? y : 0,
      );
      this.stepSize = h / 4;
      return;
    }
    const next = estimates[estimates.length - 1];
    const untilSwitch = this.timeUntilSwitch(end, next);
    if (untilSwitch < h && h > 2 * this.switchPrecision) {
      this.stepSize = Math.max(untilSwitch, this.switchPrecision);
    } else if (untilSwitch < h) {
      this.moveTo(end, next);
      this.stepSize = this.firstStep;
    } else {
      const ideal = 0.8 * h * error ** (-1 / HIGHEST_ORDER); // With 0.8, few steps fail.
      this.stepSize = Math.min(Math.max(ideal, h / 5), 5 * this.stepSize);
      if (error <= 1) {
        this.moveTo(end, next);
      }
    }
  }

  /**
   * Estimates of the state after a step, of the orders 1, 2 and so on. The result is null if the
   * step is so long that it would damp what in truth grows.
   * @param {number} h
   */
  extrapolate(h) {
    const jacobian = this.jacobian();
    /** @type {number[][]} */
    let estimates = [];
    for (let parts = 1; parts <= HIGHEST_ORDER; parts++) {
      const lu = factorise(this.identity, h / parts, jacobian);
      if (!lu) {
        return null;
      }
      const y = this.y.slice();
      for (let part = 1; part <= parts; part++) {
        const rates = this.equations.rates(this.t + h * (part / parts), y, this.p);
        solveFactorised(lu, rates);
        for (let i = 0; i < y.length; i++) {
          y[i] += (h / parts) * rates[i];
        }
      }
      const better = [y];
      for (let k = 1; k < parts; k++) {
        const [fine, coarse] = [better[k - 1], estimates[k - 1]];
        for (let i = 0; i < y.length; i++) {
          coarse[i] = fine[i] + (parts / k - 1) * (fine[i] - coarse[i]);
        }
        better.push(coarse); // It was overwritten, which saves making a list.
      }
      estimates = better;
      if (parts >= LOWEST_ORDER && this.error(estimates) < EARLY_STOP_ERROR) {
        break;
      }
    }
    return estimates;
  }

  /** By finite differences. The method keeps its order even if this is inexact. */
  jacobian() {
    const { t, y, p } = this;
    const rates = this.equations.rates(t, y, p);
    const least = DIFFERENCE_FLOOR * Math.max(this.absoluteTolerance, ...y.map(Math.abs));
    const jacobian = y.map(() => y.slice());
    for (let j = 0; j < y.length; j++) {
      const change = DIFFERENCE_STEP * Math.max(Math.abs(y[j]), least);
      const changed = y.slice();
      changed[j] += change;
      const moved = this.equations.rates(t, changed, p);
      for (let i = 0; i < y.length; i++) {
        jacobian[i][j] = (moved[i] - rates[i]) / change;
      }
    }
    return jacobian;
  }

  /**
   * The largest gap between the two best estimates, as a multiple of what is tolerated.
   * @param {number[][]} estimates
   */
  error(estimates) {
    const [second, best] = estimates.slice(-2);
    const errors = this.y.map((size, i) => {
      const absolute = this.followed[i] && size > UNDERFLOW_SIZE ? 0 : this.absoluteTolerance;
      const tolerated = absolute + STEP_TOLERANCE * Math.max(Math.abs(size), Math.abs(best[i]));
      return Math.abs(best[i] - second[i]) / tolerated;
    });
    return Math.max(...errors);
  }

  /**
   * How long the switches stay as they are, on the straight way to `next`; Infinity if all the way.
   * @param {number} end
   * @param {number[]} next
   */
  timeUntilSwitch(end, next) {
    const now = this.equations.switches(this.t, this.y, this.p);
    /** @type {(t: number, y: number[]) => boolean} */
    const unchanged = (t, y) => this.equations.switches(t, y, this.p).every((s, i) => s === now[i]);
    if (unchanged(end, next)) {
      return Infinity;
    }
    const h = end - this.t;
    return bisect(0, h, this.switchPrecision / 2, (time) => {
      const between = this.y.map((size, i) => size + (time / h) * (next[i] - size));
      return unchanged(this.t + time, between);
    });
  }

  /**
   * Accept new states. Throws Problem if one grows back after an underflow.
   * @param {number} t
   * @param {number[]} y
   */
  moveTo(t, y) {
    for (const [i, before] of this.y.entries()) {
      if (y[i] > OUTSIDE_GROWTH * before) {
        this.hasUnderflowed[i] = false;
      } else if (
        this.followed[i] &&
        before > UNDERFLOW_SIZE &&
        y[i] !== 0 &&
        Math.abs(y[i]) <= UNDERFLOW_SIZE
      ) {
        this.hasUnderflowed[i] = true;
      }
      if (this.hasUnderflowed[i] && y[i] > this.absoluteTolerance) {
        throw new Problem(say("tooLow"));
      }
      if (this.hasUnderflowed[i]) {
        y[i] = Math.max(y[i], UNDERFLOW_FLOOR);
      }
    }
    this.t = t;
    this.y = y;
  }
}
