// What the texts of the controls ask for. A link and a pin are such texts too, and are read alike.

/** @typedef {Map<string, string>} Texts by the name of each control */

const LATE = 0.5; // of the usual horizon: a later change would leave its effect too little time

class Reading {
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
    const usual = at > LATE * start.horizon ? at + start.horizon : start.horizon;
    const horizon = this.positive("horizon") ?? usual;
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
      if (value !== null && written(value, 12) !== written(own.get(name) ?? NaN, 12)) {
        values.push([name, value]);
      }
    }
    /** @type {Change} */
    this.change = { at, values: Object.fromEntries(values) };

    this.every = this.positive("every") ?? question.year ?? rounded(start.horizon / 10, 1);
    const share = this.number("share", false, true);
    const [source, target] = ["source", "target"].map((box) =>
      question.states.findIndex(({ name }) => name === texts.get(box)),
    );
    if (share) {
      this.change.campaign = { share, source, target, every: this.every };
    }
    if (share && source === target) {
      this.problems.set("share", say("sameState"));
    }
    this.isChanged = Boolean(share) || values.length > 0;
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

  /** @param {string} name */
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
