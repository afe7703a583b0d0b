// Put the explorer's numbers into the sentences of words.js.

// A relative difference below this is the solver's error, and is not reported as an effect.
const SOLVER_ERROR = 1e-6;

// A sentence names at most this many changed values, and gives the meaning of one only if it has at
// most this many letters. Otherwise the sentence would be too long to read.
const MOST_NAMED_CHANGES = 2;
const LONGEST_MEANING = 60;

// A model in shares gives its counts for this many people, as health statistics do.
const PEOPLE = 100_000;

/**
 * @param {Question} question
 * @param {number} time
 */
function timePhrase({ timeUnit }, time) {
  return say(`at${timeUnit}`, { time: formatNumber(time) });
}

/**
 * Such as "γ at 0.2 instead of 0.1 from month 12".
 * @param {Question} question
 * @param {Change} change
 */
function changePhrase(question, { at, values, campaign }, withMeanings = false) {
  const own = new Map(question.values);
  let parts = [];
  for (const { name, symbol, words } of question.sliders) {
    if (Object.hasOwn(values, name)) {
      const hasWords = withMeanings && words && words.length <= LONGEST_MEANING;
      const [before, after] = [formatNumber(own.get(name) ?? NaN), formatNumber(values[name])];
      parts.push(say("value", { name: hasWords ? `${symbol} (${words})` : symbol, before, after }));
    }
  }
  if (parts.length > MOST_NAMED_CHANGES) {
    parts = [say("values", { count: parts.length })];
  }
  if (campaign) {
    const { share, every } = campaign;
    const [source, target] = [campaign.source, campaign.target].map(
      (i) => question.states[i]?.symbol,
    );
    const period = say((every === 1 ? "one" : "many") + question.timeUnit, {
      time: formatNumber(every),
    });
    const percent = formatNumber(100 * share);
    parts.push(say(target ? "moved" : "removed", { percent, source, target, period }));
  }
  const change = parts.join(say("and"));
  return change ? say("from", { change, time: timePhrase(question, at) }) : say("nothing");
}

/**
 * The change, and what it does to R₀.
 * @param {Question} question
 * @param {Change} change
 * @param {Outcome} unchanged
 * @param {Outcome} changed
 */
function causeSentence(question, change, unchanged, changed, withMeanings = false) {
  const [before, after] = [unchanged, changed].map(({ r0 }) =>
    r0 === null ? "" : formatNumber(r0, 4),
  );
  let r0 = say(before === after ? "r0Stays" : "r0Goes", { before, after });
  if (!after) {
    r0 = say("noR0");
  } else if (!before || unchanged === changed) {
    r0 = say("r0Is", { after });
  } else if (change.campaign) {
    r0 = say("r0AndCampaign", { r0 });
  }
  return say("cause", { change: changePhrase(question, change, withMeanings), r0 });
}

/**
 * The new infections by the end of a run, for each route.
 * @param {Outcome} outcome
 */
function infectionsOf({ counts }) {
  return counts.map((count) => count[count.length - 1]);
}

/**
 * @param {Question} question
 * @param {number[]} pair the unchanged and the changed count
 */
function countsPhrase({ inShares }, pair) {
  const [before, after] = pair.map((count) => formatCount(inShares ? PEOPLE * count : count));
  const counts = before === after ? after : say("insteadOf", { before, after });
  return inShares ? say("perPeople", { counts, people: formatCount(PEOPLE) }) : counts;
}

/**
 * The effect of the change in two parts, of which the first is stressed.
 * @param {Setting} setting
 * @param {Outcome} unchanged
 * @param {Outcome} changed
 */
function headline(setting, unchanged, changed) {
  const { question, horizon } = setting;
  if (question.routes.length === 0) {
    return [widestGap(setting, unchanged, changed), ""];
  }
  const [before, after] = [unchanged, changed].map((run) => sum(infectionsOf(run)));
  const share = Math.abs(after / before - 1);
  const percent = share < 0.001 ? say("tiny") : `${(100 * share).toFixed(1)}%`;
  let lead = after < before ? "fewer" : "more";
  if (unchanged === changed || !(before > 0)) {
    lead = "some";
  } else if (share <= SOLVER_ERROR) {
    lead = "same";
  }
  const counts = countsPhrase(question, [before, after]);
  return [say(lead, { percent }), say("count", { time: timePhrase(question, horizon), counts })];
}

/**
 * When and in which state the runs differ most, for that state's size.
 * @param {Setting} setting
 * @param {Outcome} unchanged
 * @param {Outcome} changed
 */
function widestGap({ question, times }, unchanged, changed) {
  let widest = SOLVER_ERROR;
  let sentence = say("noGap");
  for (const [i, { symbol }] of question.states.entries()) {
    const [old, now] = [unchanged.courses[i], changed.courses[i]];
    const size = Math.max(...old.map(Math.abs), ...now.map(Math.abs));
    const gaps = now.map((value, k) => Math.abs(value - old[k]) / size);
    const k = gaps.indexOf(Math.max(...gaps));
    if (gaps[k] > widest) {
      widest = gaps[k];
      const time = timePhrase(question, rounded(times[k], 3));
      sentence = say("gap", {
        time,
        state: symbol,
        before: formatCount(old[k]),
        after: formatCount(now[k]),
      });
    }
  }
  return sentence;
}

/**
 * What the count includes, and how much of it comes by each route.
 * @param {Question} question
 * @param {Outcome[]} runs the unchanged and the changed one
 */
function countedSentences(question, runs) {
  const each = question.routes.map((route, i) => {
    const pair = runs.map((run) => infectionsOf(run)[i]);
    return say("route", { route, counts: countsPhrase(question, pair) });
  });
  return [...each, question.counted].join(" ");
}

/**
 * A sentence if a state goes negative, and else nothing.
 * @param {Question} question
 * @param {Outcome} outcome
 */
function negativeState({ states }, { courses }) {
  const i = courses.findIndex(
    (course) => Math.min(...course) < -SOLVER_ERROR * Math.max(...course),
  );
  return i < 0 ? "" : say("goesNegative", { state: states[i].symbol });
}

/**
 * Where the infection is heading if the formulas tell, or why there is no R₀.
 * @param {Setting} setting
 * @param {Outcome} outcome
 */
function longRunSentence(setting, { r0, values, whyNoR0 }) {
  if (r0 === null) {
    return whyNoR0 || setting.question.whyNoR0 || say("noFormulaForR0");
  }
  const points = equilibriaOf(setting, values);
  const settles = points?.some((point) => point.stable && isEndemic(setting.question, point));
  let outlook = settles ? "settles" : "neverSettles";
  if (Math.abs(r0 - 1) < SOLVER_ERROR) {
    outlook = "threshold";
  } else if (r0 < 1) {
    outlook = settles ? "mayStay" : "diesOut";
  }
  return points ? say("longRun", { outlook: say(outlook) }) : "";
}
