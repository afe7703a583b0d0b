// The explorer's controls for one scenario. Each has a name and a text, which a link can hold.

// A slider has this many steps, about one for each pixel.
const SLIDER_STEPS = 200;

// A slider is logarithmic if its value is below this share of its range. On a linear slider,
// doubling such a value would hardly move it.
const SMALL_VALUE = 0.1;

// A slider is also logarithmic if its upper end is this many times its lower end. On a linear
// slider, the small values would be crowded together.
const WIDE_RANGE = 100;

// A slider whose linear part is this many times its range is linear for all purposes. In this way
// one formula serves both kinds of slider.
const LINEAR_SCALE = 1000;

/**
 * An element. Strings among its children become text, and never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {(Node | string)[]} children */
function row(...children) {
  return element("div", { className: "row" }, ...children);
}

/** A slider with its label, a box for the exact value, and two marks. The box holds the value. */
class Control {
  /**
   * @param {Slider} slider
   * @param {number} index among the values
   * @param {number} own the unchanged value
   * @param {HTMLInputElement} box
   */
  constructor(slider, index, own, box) {
    const { low, high, symbol, words, unit } = slider;
    this.slider = slider;
    this.index = index;
    this.box = box;
    // The scale is asinh(value/linearPart): linear below that value, and logarithmic above it.
    this.linearPart = LINEAR_SCALE * (high - low);
    if (low > 0 && high >= WIDE_RANGE * low) {
      this.linearPart = low;
    } else if (own > 0 && own < SMALL_VALUE * (high - low)) {
      this.linearPart = own;
    }
    this.left = Math.asinh(low / this.linearPart);
    this.right = Math.asinh(high / this.linearPart);

    box.ariaLabel = `${symbol} ${words}`;
    box.value = box.placeholder = box.defaultValue = `${rounded(own, 12)}`;
    this.range = element("input", { type: "range", max: SLIDER_STEPS, ariaLabel: box.ariaLabel });
    this.range.addEventListener("input", () => {
      const step = this.range.valueAsNumber;
      const value = Math.min(Math.max(rounded(this.valueAt(step / SLIDER_STEPS), 4), low), high);
      const isUnchanged = step === Math.round(SLIDER_STEPS * this.positionOf(own));
      box.value = isUnchanged ? box.defaultValue : `${step === 0 ? low : value}`;
    });
    this.threshold = element("span", { className: "threshold" });
    this.thresholdMark = element("i", { className: "threshold" }, "◆");
    const ownMark = element("i", { style: `left: ${100 * this.positionOf(own)}%` }, "▲");
    const name = [element("b", {}, symbol), ` ${words} `, element("small", {}, unit)];
    this.node = element(
      "div",
      { className: "control" },
      row(element("span", { className: "words" }, ...name), box),
      this.range,
      element("div", { className: "marks", ariaHidden: "true" }, ownMark, this.thresholdMark),
      element("small", {}, say("unchangedAt", { value: formatNumber(own) }), this.threshold),
    );
  }

  /** @param {number} position along the slider, from 0 to 1 */
  valueAt(position) {
    return this.linearPart * Math.sinh(this.left + position * (this.right - this.left));
  }

  /** @param {number} value */
  positionOf(value) {
    return (Math.asinh(value / this.linearPart) - this.left) / (this.right - this.left);
  }

  /**
   * The values, with this slider's at another position.
   * @param {number[]} values
   * @param {number} position
   */
  valuesAt(values, position) {
    return values.map((value, i) => (i === this.index ? this.valueAt(position) : value));
  }

  /** @param {Answers} answers */
  followBox(answers) {
    const value = answers.number(this.box.value.trim() || this.box.placeholder);
    if (typeof value === "number") {
      this.range.valueAsNumber = Math.round(SLIDER_STEPS * this.positionOf(value));
      this.range.ariaValueText = this.box.value;
    }
  }

  /** @param {number | null} value at which R₀ = 1 */
  markThreshold(value) {
    const position = this.positionOf(value ?? NaN);
    this.threshold.hidden = this.thresholdMark.hidden = !(position >= 0 && position <= 1);
    this.threshold.textContent = say("thresholdAt", { value: formatNumber(value ?? NaN, 4) });
    this.thresholdMark.style.left = `${100 * position}%`;
  }
}

/** All the controls of one scenario. */
class Form {
  /**
   * @param {Question} question
   * @param {Question[]} menu
   */
  constructor(question, menu) {
    const { states, sliders, starts, values } = question;
    /** @type {Map<string, HTMLInputElement | HTMLSelectElement>} */
    this.fields = new Map();
    this.controls = sliders.map((slider) => {
      const index = values.findIndex(([name]) => name === slider.name);
      return new Control(slider, index, values[index][1], this.box(`value.${slider.name}`));
    });
    const share = { symbol: say("campaign"), words: say("share"), unit: "", low: 0, high: 1 };
    this.campaign = new Control(/** @type {Slider} */ (share), -1, 0, this.box("share"));
    this.campaign.node.classList.add("campaign");

    /** @type {(all: Named[]) => string[][]} */
    const bySymbol = (all) => all.map(({ name, symbol }) => [name, symbol]);
    const [source = states[0], ...healthy] = states.filter((state) => !state.infected);
    const target = healthy.find(({ name }) => /^[vr]/i.test(name)); // V or R, most likely
    const watched = states.filter((state) => state.infected).pop() ?? states[states.length - 1];
    /** @type {(first: boolean) => HTMLElement[]} */
    const rows = (first) =>
      this.controls.filter(({ slider }) => slider.first === first).map(({ node }) => node);
    this.others = element(
      "details",
      {},
      element("summary", {}, say("others")),
      ...rows(false),
      row(...states.map(({ name, symbol }) => label(`${symbol}(0)`, this.box(`initial.${name}`)))),
    );
    const when = say("when", { time: say(`at${question.timeUnit}`, { time: "" }) });
    this.changes = element(
      "div",
      { className: "changes" },
      ...rows(true),
      row(label(when, this.box("at")), label(say("horizon"), this.box("horizon"))),
      this.campaign.node,
      row(
        label(say("source"), this.menu("source", bySymbol(states), source.name)),
        label(
          say("target"),
          this.menu("target", [["", say("outside")], ...bySymbol(states)], target?.name),
        ),
        label(say("every"), this.box("every")),
      ),
      this.others,
    );

    const views = ["infected", "all", "phase", "bifurcation"].slice(0, sliders.length > 0 ? 4 : 3);
    const titles = menu.map(({ name, title }) => [name, title]);
    const words = starts.map((start, k) => [
      `${k}`,
      say(start.fromEndemic ? "fromEndemic" : "fromGiven"),
    ]);
    this.choices = [
      row(
        this.menu(
          "view",
          views.map((view) => [view, say(view)]),
        ),
        label(say("of"), this.menu("y", bySymbol(states), watched.name), "phase bifurcation"),
        label(say("against"), this.menu("x", bySymbol(states)), "phase"),
        label(say("against"), this.menu("along", bySymbol(sliders)), "bifurcation"),
        label(say("logTime"), this.box("logTime", "checkbox"), "infected all"),
        label(say("logSize"), this.box("logSize", "checkbox"), "infected all"),
      ),
      row(this.menu("scenario", titles, question.name), this.menu("start", words)),
    ];
    this.defaults = this.texts();
  }

  /** @param {string} name */
  box(name, type = "text") {
    const box = element("input", { name, type, autocomplete: "off", spellcheck: false });
    this.fields.set(name, box);
    return box;
  }

  /**
   * @param {string} name
   * @param {string[][]} options the value and the words of each
   * @param {string} [chosen]
   */
  menu(name, options, chosen) {
    const entries = options.map(
      ([value, words]) => new Option(words, value, false, value === chosen),
    );
    const ariaLabel = Object.hasOwn(WORDS, name) ? say(name) : null;
    const menu = element("select", { name, ariaLabel, hidden: options.length < 2 }, ...entries);
    this.fields.set(name, menu);
    return menu;
  }

  /** @returns {Texts} */
  texts() {
    const texts = new Map();
    for (const [name, field] of this.fields) {
      texts.set(name, field.type === "checkbox" && !field.matches(":checked") ? "" : field.value);
    }
    return texts;
  }

  /** The texts that differ from the defaults. */
  edited() {
    return [...this.texts()].filter(([name, text]) => text !== this.defaults.get(name));
  }

  /**
   * Whether there is such a control, and it can hold the text.
   * @param {string} name
   * @param {string} text
   */
  set(name, text) {
    const field = this.fields.get(name);
    if (!field || ("options" in field && ![...field.options].some(({ value }) => value === text))) {
      return false;
    }
    Object.assign(field, field.type === "checkbox" ? { checked: text === "on" } : { value: text });
    return true;
  }

  /**
   * Move the sliders to their boxes, and show in each empty box what it stands for.
   * @param {ParsedForm} parsed
   */
  follow({ setting, change, every, answers }) {
    const { question, equations, start, horizon } = setting;
    for (const control of [...this.controls, this.campaign]) {
      control.followBox(answers);
    }
    for (const [name, number] of Object.entries({ at: change.at, horizon, every })) {
      this.fields.get(name)?.setAttribute("placeholder", formatNumber(number));
    }
    const sizes = equations ? initialStatesAndValues(setting, equations, change) : start.state;
    for (const [i, { name }] of question.states.entries()) {
      const shown = { placeholder: formatNumber(sizes[i], 4), disabled: start.fromEndemic };
      Object.assign(this.fields.get(`initial.${name}`) ?? {}, shown);
    }
  }

  /**
   * Put each message under the row of its box, in place of the earlier ones.
   * @param {Texts} problems
   */
  showProblems(problems) {
    for (const old of this.changes.querySelectorAll(".problem")) {
      old.remove();
    }
    for (const [name, field] of this.fields) {
      const problem = problems.get(name);
      field.ariaInvalid = `${Boolean(problem)}`;
      if (problem) {
        // A message goes below its slider, so that the slider does not move during a drag.
        const place = field.closest(".control") ?? field.closest(".row");
        place?.after(element("p", { className: "problem" }, problem));
        this.others.open ||= this.others.contains(field);
      }
    }
  }
}

/**
 * @param {string} words
 * @param {HTMLElement} field
 * @param {string} views those in which it shows, if not in all
 */
function label(words, field, views = "") {
  return element("label", { className: views && `for ${views}` }, words, field);
}
