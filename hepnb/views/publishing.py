"""Show a figure in a notebook, and keep it as files."""

import base64
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from IPython.display import display
from matplotlib.figure import Figure

from hepnb.files.text_files import write_file
from hepnb.views import markdown, style

SCREEN_DPI = 96  # a browser's pixels to the inch


def publish(figure: Figure, caption: str, keep_as: Path | None = None) -> None:
    """Show a figure over its caption, which is plain text and serves as alt text too."""
    show(figure, caption, keep_as)
    markdown.say(f"*{markdown.literal(caption)}*")


def show(
    figure: Figure, alt: str, keep_as: Path | None = None, attached: Mapping[str, Any] | None = None
) -> None:
    """Show a figure, with its data as text for `hepnb reproduce` to compare.

    `keep_as` is a path without a suffix, for a PNG and a PDF. `attached` holds other forms of
    the same output, by MIME type.
    """
    png = style.encode(figure, "png")
    if keep_as:
        write_file(Path(f"{keep_as}.png"), png)
        write_file(Path(f"{keep_as}.pdf"), style.encode(figure, "pdf"))
    data = {"image/png": base64.b64encode(png).decode(), "text/plain": style.describe(figure)}
    about = {"width": round(SCREEN_DPI * figure.get_figwidth()), "alt": alt}
    display({**data, **(attached or {})}, metadata={"image/png": about}, raw=True)


def say_warnings(sentences: Iterable[str]) -> None:
    """Show each sentence, as plain text, after a warning sign."""
    paragraphs = [f"⚠ {markdown.literal(sentence)}" for sentence in sentences]
    if paragraphs:
        markdown.say("\n\n".join(paragraphs))
