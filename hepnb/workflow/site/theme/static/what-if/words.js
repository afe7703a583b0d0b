// The what-if's answer as a sentence, and the means to put text on the page.

const NOISE = 1e-6; // of a count or a course: a difference this small is the solver's
const MOST_NAMED = 2; // changed values that a sentence can name and stay a sentence
const LONGEST_WORDS = 60; // letters of a meaning that it can hold

/**
 * An element. Strings among its children become text, and never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | boolean>} properties
 * @param {(Node | string)[]} children
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * A name in bold, with what follows an underscore lowered.
 * @param {string} symbol
 */
function typeset(symbol) {
  const [letter, ...rest] = symbol.split("_");
  return element("b", {}, letter, element("sub", {}, rest.join(",")));
}

/**
 * @param {number} number
 * @param {number} digits
 */
function rounded(number, digits) {
  return Number(number.toPrecision(digits));
}

/**
 * As Python's format "g" writes it.
 * @param {number} number
 * @param {number} digits
 */
function written(number, digits = 6) {
  const short = rounded(number, digits);
  const isPlain = short === 0 || (Math.abs(short) >= 1e-4 && Math.abs(short) < 10 ** digits);
  return isPlain ? String(short) : short.toExponential().replace(/([+-])(\d)$/, "$10$2");
}

/**
 * Three digits, without an exponent for any number of people.
 * @param {number} number
 */
function amount(number) {
  const short = rounded(number, 3);
  return short >= 1000 && short < 1e12 ? short.toLocaleString("en") : written(short, 3);
}

/**
 * The answer in two parts: the change, and then its effect. It is worded as in Jupyter.
 * @param {Question} question
 * @param {Start} start
 * @param {number[]} chosen
 * @param {Outcome} unchanged
 * @param {Outcome} changed
 */
function answerSentence(question, start, chosen, unchanged, changed) {
  const until = `${question.timeWord} ${written(start.horizon)}`;
  const r0 = r0Phrase(unchanged.r0, changed.r0);
  const moved = question.sliders.filter(({ index }) => chosen[index] !== question.values[index]);
  if (moved.length === 0) {
    const facts = [r0.replace("stays at", "is")];
    if (question.routes.length > 0) {
      facts.push(`there are ${amount(changed.infections)} new infections by ${until}`);
    }
    return ["With nothing changed,", `${facts.join(", and ")}.`];
  }

  const each = moved.map(({ symbol, words, index }) => {
    const label = words && words.length <= LONGEST_WORDS ? `${symbol} (${words})` : symbol;
    return `${label} at ${written(chosen[index])} instead of ${written(question.values[index])}`;
  });
  const what = moved.length > MOST_NAMED ? `${moved.length} values changed` : each.join(" and ");
  const when = start.changeAt ? `${question.timeWord} ${written(start.changeAt)}` : "the start";
  const cause = `With ${what} from ${when},`;
  if (question.routes.length > 0) {
    return [cause, `${r0}, and ${avertedPhrase(unchanged, changed)} by ${until}.`];
  }
  return [cause, `${r0}, and ${widestGap(question, start, unchanged, changed)}.`];
}

/**
 * What the count includes, and how much of it comes by each route if there are several.
 * @param {Question} question
 * @param {Outcome} unchanged
 * @param {Outcome} changed
 */
function countedSentences({ counted, routes }, unchanged, changed) {
  const each = routes.map((route, i) => {
    const [before, after] = [unchanged, changed].map((run) => amount(run.infectionsBy[i]));
    return `Infections ${route}: ${after}${before === after ? "" : ` instead of ${before}`}.`;
  });
  return routes.length > 1 ? [counted, ...each] : [counted];
}

/**
 * When and in which drawn state the runs differ most, for that state's size.
 * @param {Question} question
 * @param {Start} start
 * @param {Outcome} unchanged
 * @param {Outcome} changed
 */
function widestGap(question, start, unchanged, changed) {
  let widest = { gap: NOISE, state: -1, step: -1 };
  for (const state of start.drawn) {
    const [before, after] = [unchanged.courses[state], changed.courses[state]];
    const size = Math.max(...before.map(Math.abs), ...after.map(Math.abs));
    for (const step of changed.times.keys()) {
      const gap = Math.abs(after[step] - before[step]) / size;
      if (gap > widest.gap) {
        widest = { gap, state, step };
      }
    }
  }
  const { state, step } = widest;
  if (state < 0) {
    return "no curve moves";
  }
  const when = `${question.timeWord} ${written(rounded(changed.times[step], 3))}`;
  const [before, after] = [unchanged, changed].map(({ courses }) => amount(courses[state][step]));
  const sizes = `${question.states[state].symbol} is ${after} instead of ${before}`;
  return `the widest gap is at ${when}, where ${sizes}`;
}

/**
 * @param {number} before
 * @param {number} after
 */
function r0Phrase(before, after) {
  if (Number.isNaN(after)) {
    return `R₀ is not shown for ${Number.isNaN(before) ? "this model" : "these values"}`;
  }
  if (Number.isNaN(before)) {
    return `R₀ is ${written(after, 4)}`;
  }
  const [from, to] = [written(before, 4), written(after, 4)];
  return from === to ? `R₀ stays at ${to}` : `R₀ goes from ${from} to ${to}`;
}

/**
 * @param {Outcome} unchanged
 * @param {Outcome} changed
 */
function avertedPhrase({ infections: total }, changed) {
  const averted = total - changed.infections;
  if (total === 0 && averted === 0) {
    return "neither run has new infections";
  }
  if (Math.abs(averted) <= NOISE * Math.abs(total)) {
    return `none of ${amount(total)} new infections is averted`;
  }
  const percent = (100 * Math.abs(averted)) / total;
  const share = total > 0 ? ` (${percent < 0.1 ? "under 0.1" : percent.toFixed(1)}%)` : "";
  if (averted > 0) {
    return `${amount(averted)} of ${amount(total)} new infections${share} are averted`;
  }
  return `${amount(-averted)} new infections${share} are added to ${amount(total)}`;
}

/**
 * What is wrong with the boxes, if anything.
 * @param {Question} question
 * @param {Start} start
 * @param {number[]} chosen
 */
function complaintAbout(question, start, chosen) {
  const blank = question.sliders.find((slider) => !Number.isFinite(chosen[slider.index]));
  if (blank) {
    return `Type a number for ${blank.symbol}.`;
  }
  if (!(start.changeAt >= 0 && start.changeAt <= start.horizon)) {
    return `Type a time from 0 to ${written(start.horizon)} for the change.`;
  }
  return "";
}

/**
 * @param {Question} question
 * @param {Outcome} outcome
 */
function warnings(question, { courses }) {
  const negative = question.states.filter(
    (_, i) => Math.min(...courses[i]) < -NOISE * Math.max(...courses[i].map(Math.abs)),
  );
  return negative.map((state) => `⚠ ${state.symbol} goes negative.`);
}

/** @param {Start} start */
function startWords(start) {
  return start.fromEndemic ? "From the endemic point" : "From the initial state";
}

/**
 * @param {Question} question
 * @param {Start} start
 */
function curvesKey(question, start) {
  const unit = question.timeUnit ? ` (${question.timeUnit})` : "";
  return [
    element("span", { className: "unchanged" }, "unchanged"),
    element("span", { className: "changed" }, "with your change"),
    element("span", {}, `${startWords(start)}, against time t${unit}`),
  ];
}

/** @param {boolean} hasR0 */
function marksKey(hasR0) {
  return element(
    "p",
    { className: "key" },
    element("span", { className: "published" }, " the unchanged value"),
    element("span", { className: "threshold", hidden: !hasR0 }, " R₀ = 1"),
  );
}
