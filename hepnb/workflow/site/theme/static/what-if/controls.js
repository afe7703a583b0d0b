// The what-if as the reader meets it: a sentence, a picture and sliders. A page calls showWhatIf.

const STOPS = 1000; // of a slider: more than it has pixels
const NO_SLIDERS = "This page's solver cannot follow this model. The notebook has the sliders.";

/** A parameter's label, its slider with two marks, and a box to type it exactly. */
class Control {
  /**
   * @param {Slider} slider
   * @param {number} published
   * @param {() => void} changed
   */
  constructor(slider, published, changed) {
    this.slider = slider;
    const ariaLabel = `${slider.symbol} ${slider.words}`.trim();
    this.range = element("input", { type: "range", min: "0", max: `${STOPS}`, ariaLabel });
    this.box = element("input", { type: "number", step: "any", ariaLabel });
    this.threshold = element("span", { className: "mark threshold" });
    const paper = element("span", { className: "mark published", title: written(published) });
    paper.style.left = `${100 * positionOf(slider, published)}%`;
    this.row = element(
      "div",
      { className: "control" },
      element(
        "span",
        { className: "words" },
        typeset(slider.symbol),
        ` ${slider.words} `,
        element("small", {}, slider.unit),
      ),
      element("div", { className: "track" }, this.range, element("div", {}, paper, this.threshold)),
      this.box,
    );
    this.range.addEventListener("input", () => {
      const value = rounded(valueAt(slider, this.range.valueAsNumber / STOPS), 4);
      this.box.valueAsNumber = Math.min(Math.max(value, slider.low), slider.high);
      this.range.ariaValueText = this.box.value;
      changed();
    });
    this.box.addEventListener("input", () => {
      this.followBox();
      changed();
    });
    this.set(slider.opensAt);
  }

  /** @param {number} value */
  set(value) {
    this.box.value = `${value}`;
    this.followBox();
  }

  followBox() {
    const position = positionOf(this.slider, this.box.valueAsNumber);
    this.range.valueAsNumber = Number.isFinite(position) ? STOPS * position : 0;
    this.range.ariaValueText = this.box.value;
  }

  /** @param {number} position along the slider, from 0 to 1, or NaN to show no mark */
  markThreshold(position) {
    this.threshold.hidden = Number.isNaN(position);
    this.threshold.style.left = `${100 * position}%`;
    this.threshold.title = `R₀ = 1 at ${written(valueAt(this.slider, position), 4)}`;
  }
}

class WhatIf {
  /**
   * @param {Equations} equations
   * @param {Question} question
   */
  constructor(equations, question) {
    this.equations = equations;
    this.question = question;
    this.start = question.starts[0];
    /** @type {Picture | undefined} */
    this.picture = undefined;
    /** @type {Outcome | undefined} */
    this.unchanged = undefined;
    /** @type {Outcome | undefined} what is drawn, if anything is */
    this.changed = undefined;

    this.sentence = element("p", { className: "sentence", role: "status" });
    this.panels = element("div", { className: "panels" });
    this.key = element("p", { className: "key" });
    this.notes = element("p", { className: "notes" });
    this.others = element("details", {});
    this.others.addEventListener("toggle", () => this.refresh());
    this.when = element("input", { type: "number", step: "any", className: "when" });
    this.when.addEventListener("input", () => this.changeTime());
    this.controls = question.sliders.map(
      (slider) => new Control(slider, question.values[slider.index], () => this.refresh()),
    );
  }

  /** The parts, from top to bottom. */
  arrange() {
    /** @type {(first: boolean) => HTMLElement[]} */
    const rows = (first) => this.controls.filter((c) => c.slider.first === first).map((c) => c.row);
    this.others.append(element("summary", {}, "The other parameters"), ...rows(false));
    this.others.hidden = rows(false).length === 0;

    const starts = this.question.starts.map((start) => new Option(startWords(start)));
    const menu = element("select", { hidden: starts.length < 2, ariaLabel: "Start" }, ...starts);
    menu.addEventListener("change", () => this.startFrom(menu.selectedIndex));
    const reset = element("button", { type: "button" }, "Reset");
    reset.addEventListener("click", () => this.reset());
    const time = element("label", {}, `Change at ${this.question.timeWord} `, this.when);
    const choices = element("div", { className: "choices" }, time, menu, reset);
    const marks = marksKey(this.equations.reproduction !== null);
    return [
      this.sentence,
      this.panels,
      this.key,
      ...rows(true),
      this.others,
      marks,
      choices,
      this.notes,
    ];
  }

  /** @param {number} index among the question's starts */
  startFrom(index) {
    this.start = { ...this.question.starts[index] };
    this.when.valueAsNumber = this.start.changeAt;
    this.picture?.remove();
    this.picture = new Picture(this.panels, this.question, this.start);
    this.key.replaceChildren(...curvesKey(this.question, this.start));
    this.changeTime();
  }

  changeTime() {
    this.start.changeAt = this.when.valueAsNumber;
    this.unchanged = undefined;
    this.refresh();
  }

  reset() {
    for (const control of this.controls) {
      control.set(this.question.values[control.slider.index]);
    }
    this.refresh();
  }

  refresh() {
    const { equations, question, start } = this;
    const chosen = question.values.slice();
    for (const control of this.controls) {
      chosen[control.slider.index] = control.box.valueAsNumber;
    }
    for (const control of this.controls.filter((c) => c.slider.first || this.others.open)) {
      control.markThreshold(thresholdPosition(equations, control.slider, chosen));
    }
    this.changed = undefined;
    this.notes.textContent = "";
    this.panels.classList.add("blank"); // until there is something true to draw
    const complaint = complaintAbout(question, start, chosen);
    if (complaint) {
      this.sentence.textContent = complaint;
      return;
    }
    try {
      this.unchanged ??= outcomeOf(equations, question, start, question.values);
      this.changed = outcomeOf(equations, question, start, chosen);
    } catch (error) {
      if (!(error instanceof SolveError)) {
        throw error;
      }
      this.sentence.textContent = `Nothing is drawn, because ${error.message}.`;
      return;
    }
    this.picture?.draw(this.unchanged, this.changed);
    this.panels.classList.remove("blank");
    const [cause, effect] = answerSentence(question, start, chosen, this.unchanged, this.changed);
    const caveat = element("small", {}, question.caveat);
    this.sentence.replaceChildren(`${cause} `, element("b", {}, effect), " ", caveat);
    const counted = countedSentences(question, this.unchanged, this.changed);
    const remarks = [...warnings(question, this.changed), ...counted, ...start.notes];
    this.notes.textContent = remarks.join(" ");
  }
}

/**
 * Put live sliders in the place of the still picture that `place` holds.
 * @param {HTMLElement} place
 * @param {Equations} equations
 * @param {Question} question
 */
function showWhatIf(place, equations, question) {
  const still = [...place.childNodes];
  try {
    const whatIf = new WhatIf(equations, question);
    place.replaceChildren(...whatIf.arrange());
    place.classList.add("live");
    whatIf.startFrom(0);
    if (!whatIf.unchanged) {
      place.replaceChildren(...still, element("p", { className: "notes" }, NO_SLIDERS));
    }
    Object.assign(place, { whatIf }); // for the tests and the benchmark
  } catch (error) {
    place.replaceChildren(...still);
    throw error;
  }
}
