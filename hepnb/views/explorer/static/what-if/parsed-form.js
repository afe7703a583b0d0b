// Turn the texts of the controls into numbers. A link and a pin hold such texts too.

/** @typedef {Map<string, string>} Texts by the name of each control */

// A change after this share of the default horizon makes the run longer. Otherwise its effect would
// have too little time to show.
const LATE_CHANGE = 0.5;

/** The setting and the change that the controls ask for, and what is wrong with their texts. */
class ParsedForm {
  /**
   * @param {Question} question
   * @param {Equations | null} equations
   * @param {Texts} texts
   * @param {Answers} answers
   */
  constructor(question, equations, texts, answers) {
    this.answers = answers;
    this.texts = texts;
    /** @type {Texts} what is wrong with each text */
    this.problems = new Map();
    const start = question.starts[Number(texts.get("start"))];

    const at = this.number("at") ?? start.changeAt;
    const defaultHorizon = at > LATE_CHANGE * start.horizon ? at + start.horizon : start.horizon;
    const horizon = this.positive("horizon") ?? defaultHorizon;
    if (at >= horizon) {
      this.problems.set("at", say("tooLate"));
    }
    const initial = [];
    for (const { name } of start.fromEndemic ? [] : question.states) {
      initial.push([name, this.number(`initial.${name}`)]);
    }
    /** @type {Setting} */
    this.setting = {
      question,
      equations,
      start,
      initial: Object.fromEntries(initial.filter(([, size]) => size !== null)),
      horizon,
      times: timesToDraw(horizon, texts.get("logTime") === "on"),
    };

    const own = new Map(question.values);
    const values = [];
    for (const { name, low, is_share } of question.sliders) {
      const value = this.number(`value.${name}`, low < 0, is_share);
      if (value !== null && formatNumber(value, 12) !== formatNumber(own.get(name) ?? NaN, 12)) {
        values.push([name, value]);
      }
    }
    /** @type {Change} */
    this.change = { at, values: Object.fromEntries(values) };

    this.every = this.positive("every") ?? question.year ?? rounded(start.horizon / 10, 1);
    const share = this.number("share", false, true);
    const [source, target] = [this.stateIn("source"), this.stateIn("target")];
    if (share) {
      this.change.campaign = { share, source, target, every: this.every };
    }
    if (share && source === target) {
      this.problems.set("share", say("sameState"));
    }
    this.isChanged = Boolean(share) || values.length > 0;
  }

  /**
   * The number of the state that a menu names, or −1 if it names none.
   * @param {string} menu
   */
  stateIn(menu) {
    return this.setting.question.states.findIndex(({ name }) => name === this.texts.get(menu));
  }

  /**
   * Null if the box is empty or wrong.
   * @param {string} name
   */
  number(name, mayBeNegative = false, isShare = false) {
    const text = this.texts.get(name)?.trim();
    if (!text) {
      return null;
    }
    const value = this.answers.number(text);
    if (value instanceof Problem) {
      this.problems.set(name, value.message);
    } else if (isShare && (value < 0 || value > 1)) {
      this.problems.set(name, say("notAShare"));
    } else if (value < 0 && !mayBeNegative) {
      this.problems.set(name, say("negative"));
    } else {
      return value;
    }
    return null;
  }

  /**
   * As `number`, but 0 is wrong too.
   * @param {string} name
   */
  positive(name) {
    const value = this.number(name);
    if (value === 0) {
      this.problems.set(name, say("notPositive"));
    }
    return value || null;
  }
}

/**
 * What the work gives, or the Problem that it throws.
 * @template T
 * @param {() => T} work
 */
function attempt(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof Problem) {
      return error;
    }
    throw error;
  }
}
