// Describe each view as panels of curves and marks. picture.js draws them.

/**
 * @typedef {object} SeriesStyle
 * @property {string} label
 * @property {string} colour
 * @property {number} [width] of a curve
 * @property {number[]} [dashes]
 * @property {string} [mark] a letter that stands at each point, in place of a curve
 *
 * @typedef {SeriesStyle & {x: number[], y: number[]}} Series
 * @typedef {{title: string, series: Series[]}} Panel
 * @typedef {SeriesStyle & {outcome: Outcome}} DrawnRun
 *
 * @typedef {object} View
 * @property {Panel[]} panels
 * @property {string} xLabel the label of the horizontal axis
 * @property {number} [verticalLine] where a vertical line stands
 * @property {boolean} [logX]
 * @property {boolean} [logY]
 * @property {boolean} [isPlane] whether both axes are states
 */

// At most this many panels are drawn. More could not be read at half a screen's width.
const MOST_PANELS = 6;

// A bifurcation diagram has this many values along the slider, which shows the shape of a branch.
const BIFURCATION_POINTS = 40;
const ALONG_SLIDER = upTo(BIFURCATION_POINTS)
  .slice(1)
  .map((k) => k / BIFURCATION_POINTS);

// These colours can be seen on a light page and on a dark one.
const UNCHANGED = { label: say("unchanged"), colour: "#a9afb6", width: 4 };
const CHANGED = { label: say("changed"), colour: "#1585c5" };
const STABLE = { label: say("stable"), colour: "#009e73", mark: "●" };
const UNSTABLE = { label: say("unstable"), colour: "#d55e00", mark: "○" };
const PINS = [
  { colour: "#d55e00", dashes: [7, 3] },
  { colour: "#009e73", dashes: [7, 3, 2, 3] },
  { colour: "#cc79a7", dashes: [2, 3] },
];

/** @param {Named} named */
function titleOf({ symbol, words }) {
  return words ? `${symbol}, ${words}` : symbol;
}

/**
 * A panel for each state. Of too many, the largest are drawn, after their total.
 * @param {Setting} setting
 * @param {DrawnRun[]} runs
 * @param {boolean} onlyInfected
 * @returns {View}
 */
function timeView({ question, times }, runs, onlyInfected) {
  const { states, timeLabel } = question;
  const infected = [...states.keys()].filter((i) => onlyInfected && states[i].infected);
  const all = infected.length > 0 ? infected : [...states.keys()];
  let groups = all.map((i) => ({ title: titleOf(states[i]), members: [i] }));
  if (all.length > MOST_PANELS) {
    const peaks = runs[0].outcome.courses.map((course) => Math.max(...course));
    const largest = [...all].sort((a, b) => peaks[b] - peaks[a]).slice(0, MOST_PANELS - 1);
    const counted = infected.filter((i) => states[i].counted); // those of one population
    const members = counted.length > 0 ? counted : all;
    const title = say(infected.length > 0 ? "totalInfected" : "total", { count: members.length });
    groups = [{ title, members }, ...groups.filter((_, k) => largest.includes(all[k]))];
  }
  const panels = groups.map(({ title, members }) => {
    const series = runs.map((run) => {
      const y = times.map((_, k) => sum(members.map((i) => run.outcome.courses[i][k])));
      return { ...run, x: times, y };
    });
    return { title, series };
  });
  return { panels, xLabel: say("time") + (timeLabel && ` (${timeLabel})`) };
}

/**
 * The stable points and the others, as two series.
 * @param {(Equilibrium & {x: number})[]} points
 * @param {number} y the number of a state
 * @returns {Series[]}
 */
function equilibriumMarks(points, y) {
  return [STABLE, UNSTABLE].map((style) => {
    const own = points.filter((point) => point.stable === (style === STABLE));
    return { ...style, x: own.map(({ x }) => x), y: own.map(({ state }) => state[y] ?? NaN) };
  });
}

/**
 * One state against another, with the equilibria that the changed values have.
 * @param {Question} question
 * @param {DrawnRun[]} runs
 * @param {Equilibrium[]} equilibria
 * @param {number} x
 * @param {number} y
 * @returns {View}
 */
function phaseView({ states }, runs, equilibria, x, y) {
  const curves = runs.map((run) => ({
    ...run,
    x: run.outcome.courses[x],
    y: run.outcome.courses[y],
  }));
  const last = curves[curves.length - 1];
  const start = { ...CHANGED, label: say("start"), mark: "■", x: [last.x[0]], y: [last.y[0]] };
  const points = equilibria.map((point) => ({ ...point, x: point.state[x] ?? NaN }));
  const series = [...curves, start, ...equilibriumMarks(points, y)];
  return {
    panels: [{ title: titleOf(states[y]), series }],
    xLabel: titleOf(states[x]),
    isPlane: true,
  };
}

/**
 * A state at each equilibrium, along one slider.
 * @param {Question} question
 * @param {Control} control
 * @param {Equilibrium[][]} lists one for each position in ALONG_SLIDER
 * @param {number} y
 * @returns {View}
 */
function bifurcationView({ states }, control, lists, y) {
  const points = lists.flatMap((list, k) => {
    const x = control.valueAt(ALONG_SLIDER[k]);
    return list.map((point) => ({ ...point, x }));
  });
  const panel = { title: titleOf(states[y]), series: equilibriumMarks(points, y) };
  return { panels: [panel], xLabel: titleOf(control.slider), isPlane: true };
}
