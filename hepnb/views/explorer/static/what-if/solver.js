// A solver for stiff equations: the linearly implicit Euler method, extrapolated to a high order
// (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.9).

/** @typedef {(t: number, y: number[], p: number[]) => number[]} Formulas */

const ORDER = 6;
const LEAST_ORDER = 3; // a step to the next drawn time is often so short that this order is enough
const AMPLE = 0.1; // of the tolerance: with an error this small, a higher order is not tried
const TOLERANCE = 1e-7; // relative, in each step: a whole run then keeps six digits or so
const NEGLIGIBLE = 1e-10; // the absolute tolerance, as a share of the least initial state
const NUDGE = 1e-7; // the relative change that gives a derivative: about √(machine precision)
const LEAST_NUDGED = 1e-6; // a state is nudged as if it were at least this share of the largest
const FIRST_STEP = 1e-7; // a share of the horizon, short enough to see what follows a switch
const INSTANT = 1e-13; // the share of the horizon to within which a switch is located
const MOST_STEPS = 30_000; // a third of a second's work, after which the page gives up

// Between two waves the infected may fall to 1e-100, and the next wave's timing depends on just
// how far. So they are followed to relative accuracy, down to near the end of the floats.
const FOLLOWED = 1e-260;
const FLOOR = 1e-290; // a state is held here, so that it would be seen to grow again
const LEAP = 1e30; // growth in one step that only a source outside the state can cause

class Solver {
  /**
   * @param {{rates: Formulas, switches: Formulas}} equations
   * @param {boolean[]} followed which states stay accurate however small they become
   * @param {number[]} start
   * @param {number[]} values
   * @param {number} horizon
   */
  constructor(equations, followed, start, values, horizon) {
    this.equations = equations;
    this.followed = followed;
    this.firstStep = FIRST_STEP * horizon;
    this.instant = INSTANT * horizon;
    this.t = 0;
    this.y = start;
    this.p = values;
    this.stepSize = this.firstStep;
    this.stepsLeft = MOST_STEPS;
    this.negligible = NEGLIGIBLE * Math.min(1, ...start.filter((size) => size > 0));
    this.lost = start.map(() => false);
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
        throw new Problem(say("stuck", { time: written(this.t, 3) }));
      }
      this.tryStep(this.cautiously(Math.min(this.t + this.stepSize, stop)));
    }
  }

  /**
   * `end`, or halfway to a switch that is near: a step is blind to a pulse at its very end.
   * @param {number} end
   */
  cautiously(end) {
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
      this.y = this.y.map((y, i) => (this.followed[i] || Math.abs(y) > this.negligible ? y : 0));
      this.stepSize = h / 4;
      return;
    }
    const next = estimates[estimates.length - 1];
    const { instant } = this;
    const untilSwitch = this.timeUntilSwitch(end, next);
    if (untilSwitch < h && h > 2 * instant) {
      this.stepSize = Math.max(untilSwitch, instant);
    } else if (untilSwitch < h) {
      this.moveTo(end, next);
      this.stepSize = this.firstStep;
    } else {
      const ideal = 0.8 * h * error ** (-1 / ORDER); // 0.8, so that few steps are refused
      this.stepSize = Math.min(Math.max(ideal, h / 5), 5 * this.stepSize);
      if (error <= 1) {
        this.moveTo(end, next);
      }
    }
  }

  /**
   * Estimates of the state after a step, of the orders 1 to ORDER at most; null if the step is so
   * long that it would damp what in truth grows.
   * @param {number} h
   */
  extrapolate(h) {
    const jacobian = this.jacobian();
    /** @type {number[][]} */
    let estimates = [];
    for (let parts = 1; parts <= ORDER; parts++) {
      const lu = factorise(this.identity, h / parts, jacobian);
      if (!lu) {
        return null;
      }
      const y = this.y.slice();
      for (let part = 1; part <= parts; part++) {
        const slope = this.equations.rates(this.t + h * (part / parts), y, this.p);
        substitute(lu, slope);
        for (let i = 0; i < y.length; i++) {
          y[i] += (h / parts) * slope[i];
        }
      }
      const better = [y];
      for (let k = 1; k < parts; k++) {
        const [fine, coarse] = [better[k - 1], estimates[k - 1]];
        for (let i = 0; i < y.length; i++) {
          coarse[i] = fine[i] + (parts / k - 1) * (fine[i] - coarse[i]);
        }
        better.push(coarse); // overwritten, which saves making a list
      }
      estimates = better;
      if (parts >= LEAST_ORDER && this.error(estimates) < AMPLE) {
        break;
      }
    }
    return estimates;
  }

  /** By differences. The method keeps its order however rough this is. */
  jacobian() {
    const { t, y, p } = this;
    const slope = this.equations.rates(t, y, p);
    const least = LEAST_NUDGED * Math.max(this.negligible, ...y.map(Math.abs));
    const jacobian = y.map(() => y.slice());
    for (let j = 0; j < y.length; j++) {
      const nudge = NUDGE * Math.max(Math.abs(y[j]), least);
      const nudged = y.slice();
      nudged[j] += nudge;
      const moved = this.equations.rates(t, nudged, p);
      for (let i = 0; i < y.length; i++) {
        jacobian[i][j] = (moved[i] - slope[i]) / nudge;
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
      const absolute = this.followed[i] && size > FOLLOWED ? 0 : this.negligible;
      const tolerated = absolute + TOLERANCE * Math.max(Math.abs(size), Math.abs(best[i]));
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
    return bisect(0, h, this.instant / 2, (time) => {
      const between = this.y.map((size, i) => size + (time / h) * (next[i] - size));
      return unchanged(this.t + time, between);
    });
  }

  /**
   * @param {number} t
   * @param {number[]} y
   */
  moveTo(t, y) {
    for (const [i, before] of this.y.entries()) {
      if (y[i] > LEAP * before) {
        this.lost[i] = false;
      } else if (
        this.followed[i] &&
        before > FOLLOWED &&
        y[i] !== 0 &&
        Math.abs(y[i]) <= FOLLOWED
      ) {
        this.lost[i] = true;
      }
      if (this.lost[i] && y[i] > this.negligible) {
        throw new Problem(say("tooLow"));
      }
      if (this.lost[i]) {
        y[i] = Math.max(y[i], FLOOR);
      }
    }
    this.t = t;
    this.y = y;
  }
}
