// Set up and solve the explorer's runs.
// javascript.py makes the Equations, and data_for_scripts.py the Question.

/**
 * @typedef {object} Equations
 * @property {ModelFunction} rates of each state, and then of the new infections by each route
 * @property {ModelFunction} switches values that change where a rate jumps or may have a pulse
 * @property {ModelFunction[]} interventions each gives the states, then the values, just after it
 * @property {ModelFunction} outset the same at t = 0, where some may be written in terms of others
 * @property {Reproduction | null} reproduction
 *
 * @typedef {object} Question
 * @property {string} name of the scenario
 * @property {string} title
 * @property {string} [problem] why the scenario's file cannot be used
 * @property {number} code which of the page's Equations are its own
 * @property {[string, number][]} values
 * @property {Slider[]} sliders
 * @property {Record<string, number>} example the change with which the explorer opens
 * @property {State[]} states
 * @property {Start[]} starts
 * @property {Sections} file
 * @property {boolean} hasFile whether a saved scenario can name this one as its base
 * @property {string[]} routes by which new infections are counted
 * @property {string} counted what that count includes
 * @property {boolean} inShares
 * @property {string} timeUnit day, week, month, year or nothing
 * @property {string} timeLabel the unit as the model file has it
 * @property {number | null} year in that unit
 * @property {string} whyNoR0
 * @property {boolean} mayBeSteppedOver
 *
 * @typedef {{name: string, symbol: string, words: string}} Named
 *
 * A state is `counted` if its new cases are counted, and `followed` if the solver must keep its
 * relative accuracy however small it becomes.
 * @typedef {Named & {infected: boolean, counted: boolean, followed: boolean}} State
 * @typedef {Named & {unit: string, low: number, high: number, first: boolean, is_share: boolean}} Slider
 *
 * @typedef {object} Start
 * @property {boolean} fromEndemic
 * @property {number[]} state
 * @property {number} changeAt
 * @property {number} horizon
 * @property {boolean} logTime
 * @property {string[]} notes
 *
 * @typedef {{at: number, every?: number, values?: object, states?: object}} Intervention
 * @typedef {{values: object, initial: any, t_end: number, interventions: Intervention[]}} Sections
 *
 * @typedef {object} Setting what the runs in one picture share
 * @property {Question} question
 * @property {Equations | null} equations null if the model is too large for a browser
 * @property {Start} start
 * @property {Record<string, number>} initial the sizes that the reader typed
 * @property {number} horizon
 * @property {number[]} times
 *
 * @typedef {object} Change
 * @property {number} at
 * @property {Record<string, number>} values
 * @property {{share: number, source: number, target: number, every: number}} [campaign]
 *   The source and the target are the numbers of states. A target of −1 is outside the model.
 *
 * @typedef {object} Outcome
 * @property {number[][]} courses one for each state
 * @property {number[][]} counts for each route, the new infections up to each time
 * @property {number[]} values in force at the end
 * @property {number | null} r0 at those values
 * @property {string} [whyNoR0] this and the next two come only from the kernel
 * @property {Record<string, number | null>} [thresholds]
 * @property {string[]} [warnings]
 */

// A curve has this many evenly spaced points, about one for each pixel of a panel.
const LINEAR_POINTS = 200;

// A logarithmic axis spans this many powers of ten. On such an axis of time, this many more points
// are added, since the evenly spaced ones would leave its left part empty.
const LOG_DECADES = 5;
const LOG_POINTS = 150;

// Times are rounded to this many digits, so that three times 0.1 is 0.3. Otherwise a campaign could
// fall just after the point that should show it.
const TIME_DIGITS = 13;

/** @type {Change} */
const NO_CHANGE = { at: 0, values: {} };

/**
 * @param {number} horizon
 * @param {boolean} logTime
 */
function timesToDraw(horizon, logTime) {
  const shares = upTo(LINEAR_POINTS).map((k) => k / LINEAR_POINTS);
  for (let k = 1; logTime && k <= LOG_POINTS; k++) {
    shares.push(10 ** ((-LOG_DECADES * k) / LOG_POINTS));
  }
  const times = new Set(shares.map((share) => rounded(share * horizon, TIME_DIGITS)));
  return [...times].sort((a, b) => a - b);
}

/**
 * Values that change at the very start also change an initial state such as S: N - I.
 * @param {Setting} setting
 * @param {Change} change
 */
function isChangedAtStart({ start }, { at }) {
  return at === 0 && !start.fromEndemic;
}

/**
 * The states, and then the values, at t = 0.
 * @param {Setting} setting
 * @param {Equations} equations
 * @param {Change} change
 */
function initialStatesAndValues(setting, equations, change) {
  const { question, start } = setting;
  const names = question.states.map(({ name }) => name);
  names.push(...question.values.map(([name]) => name));
  const values = isChangedAtStart(setting, change) ? change.values : {};
  const given = new Map(Object.entries({ ...setting.initial, ...values }));
  let all = [...start.state, ...question.values.map(([, value]) => value)];
  // No formula depends on itself, so each pass fixes at least one more of them.
  for (let pass = 0; given.size > 0 && pass < all.length; pass++) {
    const next = equations.outset(0, all, all.slice(start.state.length));
    all = next.map((number, i) => given.get(names[i]) ?? number);
  }
  return all;
}

/**
 * Each intervention, the reader's change and each round of the campaign, in the order of time.
 * @param {Setting} setting
 * @param {Equations} equations
 * @param {Change} change
 */
function scheduleOf({ question, horizon }, equations, { at, values, campaign }) {
  /** @type {(Intervention & {jump: ModelFunction})[]} */
  const plan = question.file.interventions.map((step, k) => ({
    ...step,
    jump: equations.interventions[k],
  }));
  const chosen = new Map(Object.entries(values));
  plan.push({
    at,
    jump: (_, y, p) => [...y, ...question.values.map(([name], i) => chosen.get(name) ?? p[i])],
  });
  if (campaign) {
    const { share, source, target, every } = campaign;
    /** @type {(i: number) => number} */
    const gain = (i) => share * (Number(i === target) - Number(i === source));
    plan.push({
      at,
      every,
      jump: (_, y, p) => [...y.map((x, i) => x + gain(i) * y[source]), ...p],
    });
  }
  const due = [];
  for (const { at, every = 2 * horizon, jump } of plan) {
    if (horizon - at > MOST_BROWSER_STEPS * every) {
      throw new Problem(say("tooOften"));
    }
    for (let round = 0; at + (round - 1) * every < horizon; round++) {
      due.push({ at: rounded(at + round * every, TIME_DIGITS), jump });
    }
  }
  return due.sort((a, b) => a.at - b.at);
}

/**
 * One run, solved in the browser. Throws Problem.
 * @param {Setting} setting
 * @param {Change} change
 * @returns {Outcome}
 */
function outcomeOf(setting, change) {
  const { question, equations } = setting;
  if (!equations) {
    throw new Problem(say("noSliders"));
  }
  const count = question.states.length;
  const statesAndValues = initialStatesAndValues(setting, equations, change);
  const initial = [...statesAndValues.slice(0, count), ...question.routes.map(() => 0)];
  if (!initial.every((size) => size >= 0)) {
    throw new Problem(say("negativeStart"));
  }
  const values = statesAndValues.slice(count);
  const followed = question.states.map((state) => state.followed);
  const solver = new ExtrapolationSolver(equations, followed, initial, values, setting.horizon);
  const later = isChangedAtStart(setting, change) ? { ...change, values: {} } : change;
  const due = scheduleOf(setting, equations, later);

  /** @type {number[][]} */
  const rows = initial.map(() => []);
  let next = 0;
  for (const time of setting.times) {
    for (; due[next]?.at <= time; next++) {
      solver.advanceTo(due[next].at);
      const after = due[next].jump(solver.t, solver.y.slice(0, count), solver.p);
      const y = after.slice(0, count);
      const turnsNegative = y.some(
        (size, i) => size < -solver.absoluteTolerance && solver.y[i] >= 0,
      );
      if (turnsNegative || !after.every(Number.isFinite)) {
        throw new Problem(say("negativeJump"));
      }
      solver.restart([...y, ...solver.y.slice(count)], after.slice(count));
    }
    solver.advanceTo(time);
    for (const [i, row] of rows.entries()) {
      row.push(solver.y[i]);
    }
  }
  const r0 = r0Of(setting, solver.p);
  return { courses: rows.slice(0, count), counts: rows.slice(count), values: solver.p, r0 };
}

/**
 * The same run as the sections of a scenario file, to be saved or to be solved by the kernel.
 * @param {Setting} setting
 * @param {Change} change
 * @returns {Sections}
 */
function sectionsOf(setting, change) {
  const { question, start } = setting;
  const { at, campaign } = change;
  let { values, initial } = question.file;
  const interventions = [...question.file.interventions];
  if (isChangedAtStart(setting, change)) {
    values = { ...values, ...change.values };
  } else if (Object.keys(change.values).length > 0) {
    interventions.push({ at, values: change.values });
  }
  if (campaign) {
    const [source, target] = [campaign.source, campaign.target].map(
      (i) => question.states[i]?.name,
    );
    const moved = `${campaign.share}*${source}`;
    const gain = target ? { [target]: `${target} + ${moved}` } : {};
    const states = { [source]: `${source} - ${moved}`, ...gain };
    interventions.push({ at, every: campaign.every, states });
  }
  if (!start.fromEndemic) {
    const assumed = Object.fromEntries(
      question.states.map(({ name }, i) => [name, start.state[i]]),
    );
    initial = { ...assumed, ...initial, ...setting.initial };
  } else if (initial !== "endemic" && !initial.endemic) {
    initial = Object.keys(initial).length > 0 ? { endemic: initial } : "endemic";
  }
  return { values, initial, t_end: setting.horizon, interventions };
}
