"""Show figures and warnings in a notebook, and save the figures as files."""

import base64
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure

from hepnb.files.text_files import write_file
from hepnb.modelling.errors import listed
from hepnb.modelling.scenario import Scenario
from hepnb.views.earlier_pdfs import earlier_pdf
from hepnb.views.figure_export import describe, encode
from hepnb.views.markdown import literal, paragraphs, say
from hepnb.views.typesetting import math_name

# A browser has this many pixels to the inch. Without a width, a figure would be shown too large.
SCREEN_DPI = 96


def publish(figure: Figure, caption: str, keep_as: Path | None = None) -> None:
    """Show a figure over its caption, which is plain text and serves as alt text too."""
    show(figure, caption, keep_as)
    say(f"*{literal(caption)}*")


def show(
    figure: Figure, alt: str, keep_as: Path | None = None, attached: Mapping[str, Any] | None = None
) -> None:
    """Show a figure, with its data as text for `hepnb reproduce` to compare.

    `keep_as` is as for `save`. `attached` holds other forms of the same output, by MIME type.
    """
    png = save(figure, keep_as)
    data = {"image/png": base64.b64encode(png).decode(), "text/plain": describe(figure)}
    about = {"width": round(SCREEN_DPI * figure.get_figwidth()), "alt": alt}
    display({**data, **(attached or {})}, metadata={"image/png": about}, raw=True)


def save(figure: Figure, keep_as: Path | None) -> bytes:
    """Give the figure as a PNG. If there is a path, add .png and .pdf to it and write both."""
    png = encode(figure, "png")
    if keep_as:
        write_file(Path(f"{keep_as}.png"), png)
        write_file(Path(f"{keep_as}.pdf"), earlier_pdf(png) or encode(figure, "pdf"))
    return png


def say_warnings(sentences: Iterable[str], as_markdown: Callable[[str], str] = literal) -> None:
    """Show each sentence after a warning sign. The sentences are plain text.

    A file is named from the working folder, so that a notebook's output is the same wherever the
    project is kept.
    """
    folder = f"{Path.cwd()}{os.sep}"
    warnings = [f"⚠ {as_markdown(sentence.removeprefix(folder))}" for sentence in sentences]
    if warnings:
        say(paragraphs(*warnings))


def say_needs_values(subject: str, scenario: Scenario) -> None:
    """Say which values are missing for something. `subject` is Markdown that starts a sentence."""
    names = listed(map(math_name, scenario.missing))
    values = "a value" if len(scenario.missing) == 1 else "values"
    say(f"{subject} needs {values} for {names}, under `values` in the model file.")
