"""The explorer's right-hand side: the picture, the choice of view, and the remarks under it."""

import html
from collections.abc import Callable, Sequence

import ipywidgets as widgets

from hepnb.analysis.long_run import long_run_of
from hepnb.views.explorer import wording
from hepnb.views.explorer.answer import Answerer, Course
from hepnb.views.explorer.controls import by_symbol, menu, span
from hepnb.views.explorer.pictures import DPI, SIZE, Bifurcation, PhasePlane, Picture, TimeCourse
from hepnb.views.explorer.question import Question
from hepnb.views.markdown import equilibrium_lines, outcome
from hepnb.views.style import COLOURS, encode

INFECTED, EVERY_STATE, PHASE_PLANE, BIFURCATION = VIEWS = (
    "infected states",
    "all states",
    "phase plane",
    "bifurcation",
)
MOST_WARNINGS = 2  # when many states go negative, the first ones tell the story
MOST_LISTED = 12  # states of an equilibrium that are worth reading out in a line


class Viewer:
    """Draws the view that is chosen. It keeps that picture, so that a slider repaints little."""

    def __init__(self, question: Question, changed: Callable[[], None]) -> None:
        states = by_symbol(question.scenario.model.states)
        parameters = by_symbol(slider.name for slider in question.sliders)
        views = [view for view in VIEWS if parameters or view != BIFURCATION]
        self.view = menu(views, width=130).add_class("hepnb-view")
        self.y = menu(states, "of", value=question.states[-1])
        self.x = menu(states, "against", 130)
        self.parameter = menu(parameters, "against", 130)
        narrow = {"indent": False, "layout": {"width": "auto"}}
        self.log_time = widgets.Checkbox(description="logarithmic time", **narrow)
        self.log_size = widgets.Checkbox(description="logarithmic sizes", **narrow)
        self.used_by = {
            self.y: (PHASE_PLANE, BIFURCATION),
            self.x: (PHASE_PLANE,),
            self.parameter: (BIFURCATION,),
            self.log_time: (INFECTED, EVERY_STATE),
            self.log_size: (INFECTED, EVERY_STATE),
        }
        self.choices = widgets.HBox([self.view, *self.used_by])
        for control in self.choices.children:
            control.observe(lambda _: changed(), "value")
        size = {"width": "100%", "max_width": f"{SIZE[0] * DPI:.0f}px"}
        self.image = widgets.Image(format="png", layout=size)
        self.picture: Picture
        self.made_for: tuple[object, ...] = ()

    @property
    def shows_equilibria(self) -> bool:
        return self.view.value in (PHASE_PLANE, BIFURCATION)

    def suit(self, question: Question) -> None:
        """Choose the axis for a start. A fast first drop is not in the infected, so show all."""
        self.log_time.value = question.log_time
        names = [slider.name for slider in question.sliders]
        if set(names) != {name for _, name in self.parameter.options}:  # a plan may bring its own
            self.parameter.options, self.parameter.value = by_symbol(names), names[0]
        if not self.shows_equilibria:
            self.view.value = EVERY_STATE if question.log_time else INFECTED

    def draw(self, answerer: Answerer, pins: Sequence[Course], course: Course) -> None:
        wanted = (answerer, len(pins), *(control.value for control in self.choices.children))
        if wanted != self.made_for:
            for control, views in self.used_by.items():
                control.layout.display = None if self.view.value in views else "none"
            self.picture, self.made_for = self._new_picture(answerer, len(pins)), wanted
        self.picture.update([answerer.unchanged, *pins, course])
        self.image.value, self.image.layout.visibility = self.picture.png(), None

    def _new_picture(self, answerer: Answerer, pins: int) -> Picture:
        if self.view.value == PHASE_PLANE:
            return PhasePlane(answerer, pins, self.x.value, self.y.value)
        if self.view.value == BIFURCATION:
            return Bifurcation(answerer, self.parameter.value, self.y.value)
        return TimeCourse(
            answerer,
            pins,
            every_state=self.view.value == EVERY_STATE,
            log_time=self.log_time.value,
            log_size=self.log_size.value,
        )

    def export(self) -> bytes:
        """The picture as a PNG fit to print."""
        self.picture.layers.clear()  # saving at another resolution spoils them
        return encode(self.picture.figure, "png")


def remarks(answerer: Answerer, pins: Sequence[Course], course: Course, equilibria: bool) -> str:
    """HTML for under the picture: each pin's answer, warnings, assumptions and the long run."""
    question, lines = answerer.question, []
    for number, pinned in enumerate(pins, start=1):
        words = wording.brief(question, answerer.unchanged, pinned)
        lines.append(f'<b style="color:{COLOURS[number]}">Pin {number}:</b> {html.escape(words)}')
    lines += [span("problem", warning) for warning in course.run.warnings[:MOST_WARNINGS]]
    if equilibria and len(question.scenario.model.states) <= MOST_LISTED:
        now = answerer.continuation.at(course.lasting)
        for kind, stability, sizes in equilibrium_lines(now, 3):
            lines.append(html.escape(f"{kind}, {stability}: {sizes}"))
    last = span("quiet", " ".join([*question.notes, _long_run(answerer, course)]))
    if counted := wording.counted(question, answerer.unchanged, course):
        summary = "<summary>What is counted</summary>"
        last += f' <details style="display:inline">{summary}{span("quiet", counted)}</details>'
    lines.append(last)
    return "<br>".join(lines)


def _long_run(answerer: Answerer, course: Course) -> str:
    """Why there is no R₀, or else where the infection is heading if that is quickly known."""
    if course.r0 is None:
        return long_run_of(course.lasting).why_no_r0
    if course.lasting.model.depends_on_time or not answerer.continuation.is_quick:
        return ""
    words = outcome(answerer.continuation.at(course.lasting))
    repeats = any(step.every for step in course.run.scenario.interventions)
    when = "In the long run, once campaigns stop" if repeats else "In the long run"
    return f"{when}: {words[0].lower()}{words[1:]}"
