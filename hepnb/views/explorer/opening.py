"""What the explorer shows first, where no widget can: as a still picture, or as text."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace

from matplotlib.figure import Figure

from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.scenario import Scenario
from hepnb.views.explorer import answer, wording
from hepnb.views.explorer.answer import Answerer, Course
from hepnb.views.explorer.pictures import TimeCourse
from hepnb.views.explorer.question import NO_FORECAST, question_for
from hepnb.views.style import WIDTH, literal

LINE = 108  # letters across the figure
STILL = "This is a still picture. Run the notebook to move the sliders."


def first_answer(scenario: Scenario, sliders: Sequence[str] | None) -> tuple[Answerer, Course]:
    """The question's example change, followed. If that gives no run, the unchanged one."""
    answerer = Answerer(question_for(scenario, sliders))
    try:
        return answerer, answerer.follow(answer.example_of(answerer.question))
    except (InputError, SolveError):
        answerer.question = replace(answerer.question, example={})
        return answerer, answerer.unchanged


def answer_text(answerer: Answerer, course: Course) -> str:
    cause, effect = wording.sentence(answerer.question, answerer.unchanged, course)
    counted = wording.counted(answerer.question, answerer.unchanged, course)
    return " ".join(filter(None, [cause, effect, counted, NO_FORECAST, *answerer.question.notes]))


def still(answerer: Answerer, course: Course) -> Figure:
    """The first picture, under its answer."""
    question = answerer.question
    lines = textwrap.wrap(f"{answer_text(answerer, course)} {STILL}", LINE)
    heading = 0.17 * len(lines) + 0.1  # inches
    height = heading + (2.6 if len(question.states) <= 3 else 3.6)
    picture = TimeCourse(answerer, log_time=question.log_time, size=(WIDTH, height))
    picture.update([answerer.unchanged, course])
    figure, below = picture.figure, 1 - heading / height
    figure.subplots_adjust(top=figure.subplotpars.top - heading / height)
    figure.legends[0].set_bbox_to_anchor((0.98, below))
    figure.text(0.01, 1 - 0.05 / height, "\n".join(map(literal, lines)), va="top", size=9.5)
    return figure


def as_text(answerer: Answerer, course: Course) -> str:
    """For a terminal: the answer, and for each first slider the value at which R₀ = 1."""
    question = answerer.question
    start = "the endemic point" if question.from_endemic else "the initial state"
    lines = [f"What if? {question.scenario.model.name}, from {start}.", ""]
    lines += [textwrap.fill(answer_text(answerer, course), 80), ""]
    for slider in question.sliders:
        if slider.first:
            name = f"{slider.symbol}, {slider.words}" if slider.words else slider.symbol
            line = f"  {name}: {slider.value:.6g} {slider.unit}".rstrip()
            if slider.critical is not None:
                line += f"; R₀ = 1 at {slider.critical:.4g}"
            lines.append(line)
    lines += ["", "Call this in Jupyter for sliders, or use hepnb.compare for your own change."]
    return "\n".join(lines)
