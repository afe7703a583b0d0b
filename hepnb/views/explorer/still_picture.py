"""Show the explorer's first answer where no script can run: as a still picture, or as text."""

import textwrap
from contextlib import suppress
from dataclasses import replace

from matplotlib.figure import Figure

from hepnb.analysis.outcomes import outcome_of
from hepnb.modelling.errors import InputError, SolveError
from hepnb.modelling.names import plain_name
from hepnb.views import plot
from hepnb.views.explorer import timing
from hepnb.views.explorer.question import Question
from hepnb.views.figure_style import plain_label
from hepnb.views.infection_counts import PEOPLE, what_is_counted

# The answer is wrapped to this many letters, which fill the figure's width. Each line makes the
# figure taller by this many inches, so that the text does not cover the panels.
LETTERS_PER_LINE = 108
LINE_INCHES = 0.18

# The explorer draws this many states at most, in two rows. More would leave no room for the answer.
MOST_PANELS = 6

STILL_NOTE = "This is a still picture. Run the notebook to move the sliders."


class Opening:
    """The example change beside the unchanged run. An example that gives no run is dropped."""

    def __init__(self, question: Question) -> None:
        baseline = question.baseline
        times = timing.times_to_draw(question.horizon, question.log_time)
        self.question = replace(question, example={})
        self.unchanged = self.changed = outcome_of(baseline, times)
        interventions = baseline.as_parameters()["interventions"]
        interventions.append({"at": question.change_at, "values": question.example})
        with suppress(InputError, SolveError):
            if question.change_at or question.from_endemic:
                changed = baseline.replace(interventions=interventions)
            else:  # As plain values, they also change an initial state such as S: N - I.
                changed = baseline.replace(question.example)
            self.changed, self.question = outcome_of(changed, times), question

    def answer(self) -> str:
        """The first answer in words. A test holds its first sentence to that of the scripts."""
        question, scenario = self.question, self.question.scenario
        when = timing.calendar_unit(scenario.model) or "t ="
        sentences = []
        before, after = self.unchanged.infections, self.changed.infections
        if question.example and before and after is not None:
            scale, unit = (PEOPLE, f" per {PEOPLE:,} people") if question.in_shares else (1, "")
            sentences.append(
                f"{abs(after / before - 1):.1%} {'more' if after > before else 'fewer'} new "
                f"infections by {when} {question.horizon:g}: {_format_count(scale * after)} "
                f"instead of {_format_count(scale * before)}{unit}."
            )
        cause = "nothing changed"
        for name, value in question.example.items():
            cause = f"{plain_name(name)} at {value:g} instead of {scenario.values[name]:g}"
            cause += f" from {when} {question.change_at:g}"
        effect = "is undefined"
        if self.unchanged.r0 is not None and self.changed.r0 is not None:
            effect = f"goes from {self.unchanged.r0:.4g} to {self.changed.r0:.4g}"
        sentences.append(f"With {cause}, R₀ {effect}. These are a model's numbers, not a forecast.")
        sentences.append(what_is_counted(scenario.model, question.incidence, question.in_shares))
        return " ".join(filter(None, [*sentences, *question.notes]))

    def still(self) -> Figure:
        """The first picture, under its answer."""
        question = self.question
        figure = plot.courses(
            {"changed": self.changed.run},
            (question.infected or list(question.baseline.initial))[:MOST_PANELS],
            behind=self.unchanged.run,
            log_time=question.log_time,
        )
        for panel in figure.axes:
            panel.set_ylim(min(0, panel.get_ylim()[0]))
        lines = textwrap.wrap(f"{self.answer()} {STILL_NOTE}", LETTERS_PER_LINE)
        height = figure.get_figheight()
        below = height / (height + LINE_INCHES * len(lines))  # the share that the panels keep
        figure.set_figheight(height / below)
        margins = figure.subplotpars
        figure.subplots_adjust(bottom=below * margins.bottom, top=below * margins.top)
        figure.legends[0].set_bbox_to_anchor((0.5, below))
        figure.text(0.01, 0.99, "\n".join(map(plain_label, lines)), va="top", size=9.5)
        return figure

    def as_text(self) -> str:
        """For a terminal: the answer, and for each first slider the value at which R₀ = 1."""
        question = self.question
        start = "the endemic point" if question.from_endemic else "the initial state"
        lines = [f"What if? {question.scenario.model.name}, from {start}.", ""]
        lines += [textwrap.fill(self.answer(), 80), ""]
        for slider in question.sliders:
            if slider.first:
                name = f"{slider.symbol}, {slider.words}" if slider.words else slider.symbol
                line = f"  {name}: {slider.value:.6g} {slider.unit}".rstrip()
                if slider.critical is not None:
                    line += f"; R₀ = 1 at {slider.critical:.4g}"
                lines.append(line)
        lines += ["", "Call this in Jupyter for sliders, or use hepnb.compare for your own change."]
        return "\n".join(lines)


def _format_count(number: float) -> str:
    """Three digits, without an exponent for any number of people."""
    return f"{float(f'{number:.3g}'):,.12g}"
