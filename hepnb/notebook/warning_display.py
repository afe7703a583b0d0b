"""Show a simulation's warnings in a notebook as a part of its text."""

import warnings
from typing import Any

from IPython import get_ipython

from hepnb.dynamics.simulation import SimulationWarning
from hepnb.views.notebook_output import say_warnings


def show_warnings_as_text() -> None:
    """Show a simulation's warnings as Markdown.

    Python would print each with the path of a file, which no stored output should hold.
    """
    usual = warnings.showwarning
    if get_ipython() is None or usual.__module__ == __name__:
        return

    def show(message: Any, category: type[Warning], *place: Any) -> None:
        if category is SimulationWarning:
            say_warnings([str(message)])
        else:
            usual(message, category, *place)

    warnings.showwarning = show  # type: ignore[assignment]
    warnings.simplefilter("always", SimulationWarning)
