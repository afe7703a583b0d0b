"""Show the explorer: as a widget in Jupyter, or as text in a terminal."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from IPython import get_ipython

from hepnb.modelling.errors import InputError
from hepnb.modelling.scenario import Scenario
from hepnb.notebook.project import BATCH_VARIABLE, EXPLORER_MIME_TYPE
from hepnb.views.explorer.data_for_scripts import Page
from hepnb.views.explorer.question import question_for
from hepnb.views.explorer.still_picture import Opening
from hepnb.views.notebook_output import show

WIDGET_MIME_TYPE = "application/vnd.jupyter.widget-view+json"


def explore(scenario: Scenario, sliders: Sequence[str] | None = None) -> None:
    """Ask what if: show sliders that change a scenario's values at a chosen time.

    The run starts from the stable endemic point where there is one, and is drawn beside the
    unchanged run. A sentence gives R₀ before and after, and the infections averted. Scenarios and
    exports are saved in the working folder. In a terminal, the first answer is printed.

    Parameters
    ----------
    scenario : Scenario
        What `load_scenario` gave. It needs neither a horizon nor, if the model has an
        equilibrium to start from, an initial state.
    sliders : list of str, optional
        The parameters to put first; the others are folded away. The explorer opens with the
        first one changed, as an example. By default these are four: policies such as treatment,
        then those to which R₀ is most sensitive.

    Examples
    --------
    >>> import hepnb
    >>> scenario = hepnb.load_scenario(hepnb.load_model("notebooks/models/asriyah2024.yaml"))
    >>> hepnb.explore(scenario, sliders=["beta", "omega"])  # doctest: +ELLIPSIS
    What if? ...
    ...% fewer new infections by month 60: ...
    """
    if not isinstance(scenario, Scenario):
        raise InputError("explore needs a scenario. Make one with hepnb.load_scenario(model).")
    shell = get_ipython()
    if shell is None or type(shell).__name__ == "TerminalInteractiveShell":
        text = Opening(question_for(scenario, sliders)).as_text()
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"  # Windows may lack Greek.
        print(text.encode(encoding, "replace").decode(encoding))
    else:
        show_explorer(scenario, sliders, [], Path.cwd(), Path.cwd())


def show_explorer(
    scenario: Scenario,
    sliders: Sequence[str] | None,
    files: list[Path],
    saves: Path,
    exports: Path,
) -> None:
    """Show one output in three forms: the widget, a still picture, and data for the site.

    `files` are the other scenarios to choose from. `saves` and `exports` are the folders in which
    the widget's buttons write.
    """
    opening = Opening(question_for(scenario, sliders))
    page = Page(opening.question, files)
    forms = {EXPLORER_MIME_TYPE: page.data}
    if not os.environ.get(BATCH_VARIABLE):
        from hepnb.views.explorer.widget import Explorer  # The widget libraries are slow to import.

        model_id = Explorer(page, saves, exports).model_id
        forms[WIDGET_MIME_TYPE] = {"model_id": model_id, "version_major": 2, "version_minor": 0}
    show(opening.still(), opening.answer(), attached=forms)
