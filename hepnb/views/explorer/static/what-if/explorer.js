// Join the controls, the runs and the picture into the explorer.
// A page of the site, or the widget, calls showWhatIf.

// These controls describe a change. A pin keeps their texts, so that its run stays in the picture.
const CHANGE_FIELDS = /^(value\..*|at|share|source|target|every)$/;

class Explorer {
  /**
   * @param {HTMLElement} place
   * @param {(Equations | null)[]} codes
   * @param {Question[]} questions
   * @param {Kernel | null} kernel
   */
  constructor(place, codes, questions, kernel) {
    this.place = place;
    this.codes = codes;
    this.questions = questions.map((own) => ({ ...questions[0], ...own }));
    this.question = this.questions[0];
    this.form = new Form(this.question, this.questions);
    this.answers = new Answers(kernel, () => this.refresh());
    /** @type {string[]} each holds the texts of a change, written as in a link */
    this.pins = [];
    /** @type {{parsed: ParsedForm, runs: DrawnRun[]} | null} what is drawn, if anything is */
    this.shown = null;

    this.sentence = element("p", { className: "sentence", role: "status" });
    this.picture = new Picture();
    this.notice = element("p", { className: "notice", role: "status" });
    this.remarks = element("div", { className: "remarks" });
    this.counted = element("span", {});
    this.fileName = element("input", { value: "my_scenario", ariaLabel: say("fileName") });
    place.addEventListener("input", ({ target }) => this.edit(/** @type {any} */ (target)));
    place.addEventListener("toggle", () => this.refresh(), true);
    this.arrange();
    for (const [name, value] of Object.entries(this.question.example)) {
      this.form.set(`value.${name}`, `${value}`);
    }
    this.refresh();
  }

  /** Put the controls, the picture and the buttons on the page. */
  arrange() {
    /** @type {(key: string, action: () => void) => HTMLElement} */
    const button = (key, action) => {
      const onclick = () => {
        this.notice.textContent = "";
        action();
        this.refresh();
      };
      return element("button", { type: "button", onclick }, say(key));
    };
    const buttons = row(
      button("pin", () => this.pin()),
      button("reset", () => this.reset()),
      this.fileName,
      button("saveScenario", () => this.save(".yaml")),
      button("saveFigure", () => this.save(".png")),
      button("saveTable", () => this.save(".csv")),
    );
    const summary = element("summary", {}, say("counted"));
    const counted = element("details", { hidden: !this.question.counted }, summary, this.counted);
    const tools = [...this.form.choices, buttons, this.notice, this.remarks, counted];
    const parts = [this.sentence, this.picture.node, this.form.changes];
    parts.push(element("div", { className: "choices" }, ...tools));
    this.place.replaceChildren(element("div", { className: "explorer" }, ...parts));
    this.chooseView();
  }

  /** A fast first drop is not in the infected, so it needs all states and a logarithmic axis. */
  chooseView() {
    const { logTime } = this.question.starts[Number(this.form.texts().get("start"))];
    this.form.set("logTime", logTime ? "on" : "");
    this.form.set("view", logTime ? "all" : "infected");
  }

  /** @param {HTMLInputElement} field */
  edit({ name, value }) {
    this.notice.textContent = "";
    if (name === "scenario") {
      this.open(value);
      this.form.fields.get(name)?.focus();
    } else if (name === "start") {
      this.chooseView();
    }
    this.refresh();
  }

  /**
   * Open a scenario of the menu with nothing changed, or else say why not.
   * @param {string} name
   */
  open(name) {
    const question = this.questions.find((each) => each.name === name);
    if (!question || question.problem) {
      this.notice.textContent = question?.problem ?? say("badLink", { part: name });
      this.form.set("scenario", this.question.name);
      return;
    }
    this.question = question;
    this.form = new Form(question, this.questions);
    this.pins = [];
    this.arrange();
  }

  /** Undo the change, the horizon and the typed start, and drop the pins. The view stays. */
  reset() {
    for (const [name, text] of this.form.defaults) {
      if (CHANGE_FIELDS.test(name) || /^(horizon|initial\.)/.test(name)) {
        this.form.set(name, text);
      }
    }
    this.pins = [];
  }

  /** Keep the present change in the picture. */
  pin() {
    const texts = this.form.edited().filter(([name]) => CHANGE_FIELDS.test(name));
    const pin = `${new URLSearchParams(texts)}`;
    if (!this.shown?.parsed.isChanged) {
      this.notice.textContent = say(this.shown ? "nothingToPin" : "nothingToSave");
    } else if (!this.pins.includes(pin)) {
      this.pins = [...this.pins, pin].slice(-PINS.length);
    }
  }

  /** @param {string} suffix */
  async save(suffix) {
    if (!this.shown) {
      this.notice.textContent = say("nothingToSave");
      return;
    }
    const { parsed, runs } = this.shown;
    let href = suffix === ".csv" ? tableFile(parsed.setting, runs) : scenarioFile(parsed);
    if (suffix === ".png") {
      const lines = [...this.sentence.children, ...this.remarks.querySelectorAll(".pin")];
      href = await figureFile(
        this.picture.view,
        lines.map((line) => `${line.textContent}`),
        this.place,
      );
    }
    if (this.answers.kernel) {
      this.notice.textContent = say("waiting");
      this.answers.send(JSON.stringify(["save", this.fileName.value, suffix, href]), (reply) => {
        this.notice.textContent = reply.message ?? say("wrote", reply);
      });
    } else {
      element("a", { href, download: this.fileName.value + suffix }).click();
    }
  }

  /**
   * What the controls now ask for, or with the change of a pin in place of theirs.
   * @param {string} [pin]
   */
  read(pin) {
    const texts = this.form.texts();
    for (const [name, text] of [...this.form.defaults, ...new URLSearchParams(pin)]) {
      if (pin !== undefined && CHANGE_FIELDS.test(name)) {
        texts.set(name, text);
      }
    }
    return new ParsedForm(this.question, this.codes[this.question.code], texts, this.answers);
  }

  /** Answer what the controls now say. */
  refresh() {
    const { form, question } = this;
    const parsed = this.read();
    const { setting, change, problems } = parsed;
    form.follow(parsed);
    form.showProblems(problems);
    this.place.dataset.view = parsed.texts.get("view");
    this.place.dispatchEvent(new Event("asked"));
    this.shown = null;
    this.picture.node.classList.add("stale"); // It is hidden until it shows these values.
    this.remarks.textContent = this.counted.textContent = "";
    if (problems.size > 0) {
      return this.showNoAnswer(say(this.answers.isWaiting ? "waiting" : "seeBox"));
    }
    const marked = form.controls.filter(({ slider }) => slider.first || form.others.open);
    const names = marked.map(({ slider }) => slider.name);
    const unchanged = this.answers.run(setting, NO_CHANGE, names);
    const changed = parsed.isChanged ? this.answers.run(setting, change, names) : unchanged;
    if (changed instanceof Problem || unchanged instanceof Problem) {
      const reason = `${changed instanceof Problem ? changed : unchanged}`;
      return this.showNoAnswer(this.answers.isWaiting ? say("waiting") : say("noRun", { reason }));
    }
    const runs = [
      { ...UNCHANGED, outcome: unchanged },
      ...this.pinnedRuns(setting, unchanged),
      { ...CHANGED, outcome: changed },
    ];
    this.shown = { parsed, runs };
    this.picture.draw(this.viewOf(parsed, runs));
    this.picture.node.classList.remove("stale");
    for (const control of marked) {
      const known = changed.thresholds?.[control.slider.name];
      control.markThreshold(known ?? thresholdOf(setting, control, changed.values));
    }

    const negative = negativeState(question, changed) || negativeState(question, unchanged);
    if (negative) {
      const boxes = form.edited().filter(([name]) => /^(value\.|initial\.|share)/.test(name));
      form.showProblems(new Map(boxes.map(([name]) => [name, negative])));
      return this.showNoAnswer(negative);
    }
    const [lead, rest] = headline(setting, unchanged, changed);
    this.sentence.replaceChildren(
      element("span", { className: "headline" }, element("b", {}, lead), `${rest} `),
      element("span", {}, `${causeSentence(question, change, unchanged, changed, true)} `),
      element("small", {}, say("caveat")),
    );
    this.counted.textContent = countedSentences(question, [unchanged, changed]);
    const isChecked = unchanged.warnings && changed.warnings;
    this.remark(...(changed.warnings ?? []).slice(0, 2));
    this.remark(question.mayBeSteppedOver && !isChecked ? say("steppedOver") : "");
    const isAwaited = changed.r0 === null && this.answers.isWaiting;
    this.remark(
      ...setting.start.notes,
      isAwaited ? say("waiting") : longRunSentence(setting, changed),
    );
  }

  /** @param {string} reason why there is no answer */
  showNoAnswer(reason) {
    this.picture.node.classList.toggle("awaited", this.answers.isWaiting);
    this.sentence.replaceChildren(element("b", { className: "problem" }, reason));
  }

  /** @param {string[]} sentences */
  remark(...sentences) {
    this.remarks.append(element("div", {}, sentences.join(" ")));
  }

  /**
   * The run of each pin that has one. Its answer goes among the remarks.
   * @param {Setting} setting
   * @param {Outcome} unchanged
   */
  pinnedRuns(setting, unchanged) {
    const runs = [];
    for (const [k, pin] of this.pins.entries()) {
      const { change, problems } = this.read(pin);
      const label = say("pinned", { number: k + 1 });
      const [problem] = problems.values();
      const outcome = problem ? new Problem(problem) : this.answers.run(setting, change);
      let words = `${outcome}`;
      if (!(outcome instanceof Problem)) {
        const cause = causeSentence(this.question, change, unchanged, outcome);
        const effect = headline(setting, unchanged, outcome).join("");
        words = negativeState(this.question, outcome) || `${effect} ${cause}`;
        runs.push({ ...PINS[k], label, outcome });
      }
      const name = element("b", { style: `color: ${PINS[k].colour}` }, label);
      this.remarks.append(element("div", { className: "pin" }, name, `: ${words}`));
    }
    return runs;
  }

  /**
   * @param {ParsedForm} parsed
   * @param {DrawnRun[]} runs
   * @returns {View}
   */
  viewOf(parsed, runs) {
    const { setting, change, texts } = parsed;
    const { question } = setting;
    const { values } = runs[runs.length - 1].outcome;
    const view = texts.get("view");
    if (view === "infected" || view === "all") {
      const [logX, logY] = [Boolean(texts.get("logTime")), Boolean(texts.get("logSize"))];
      return {
        ...timeView(setting, runs, view === "infected"),
        verticalLine: change.at,
        logX,
        logY,
      };
    }
    const [x, y] = [parsed.stateIn("x"), parsed.stateIn("y")];
    const along = this.form.controls.find(({ slider }) => slider.name === texts.get("along"));
    const control = view === "bifurcation" && along;
    const cases = control
      ? ALONG_SLIDER.map((position) => control.valuesAt(values, position))
      : [values];
    let lists = this.answers.equilibria(setting, cases);
    if (lists instanceof Problem) {
      this.remark(lists.message);
      lists = [[]];
    }
    if (control) {
      return {
        ...bifurcationView(question, control, lists, y),
        verticalLine: values[control.index],
      };
    }
    for (const { state, stable } of lists[0]) {
      const sizes = question.states.map(
        ({ symbol }, i) => `${symbol} = ${formatNumber(state[i] ?? NaN, 3)}`,
      );
      this.remark(`${say(stable ? "stable" : "unstable")}:`, sizes.join(", "));
    }
    return phaseView(question, runs, lists[0], x, y);
  }
}

/**
 * Put the explorer in `place`. On the site, the still picture stays if the browser cannot solve.
 * @param {HTMLElement} place
 * @param {(Equations | null)[]} codes
 * @param {Question[]} questions each after the first holds only what differs from it
 * @param {Kernel | null} kernel
 */
function showWhatIf(place, codes, questions, kernel) {
  const still = [...place.childNodes];
  place.classList.add("what-if");
  // Without this attribute on the control, JupyterLab takes the arrow keys for its own commands.
  place.addEventListener("focusin", () =>
    document.activeElement?.setAttribute("data-lm-suppress-shortcuts", "true"),
  );
  const explorer = new Explorer(place, codes, questions, kernel);
  Object.assign(place, { explorer }); // for the tests and the benchmarks
  if (kernel) {
    return;
  }
  if (explorer.answers.run(explorer.read().setting, NO_CHANGE) instanceof Problem) {
    place.replaceChildren(...still, element("p", {}, say("noSliders")));
  } else {
    linkToAddress(explorer);
  }
}
