"""Write the site's source pages in English and in Indonesian, and have them made into HTML."""

import json
import re
import textwrap
from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode, v4

from hepnb.files.text_files import write_file
from hepnb.notebook.project import Project
from hepnb.workflow.jupytext_pair import read_stored
from hepnb.workflow.notebook_normalisation import notebook_text
from hepnb.workflow.site.findings_page import findings_page
from hepnb.workflow.site.manual_pages import DOCS, FIRST_PAGE, manual_pages, with_english_links
from hepnb.workflow.site.notebook_page import notebook_page
from hepnb.workflow.site.run_sphinx import make_html
from hepnb.workflow.site.translated_page import translated_markdown, translated_page
from hepnb.workflow.site.translator import Translator, empty_catalogue, translations_in

# These are the catalogues of hepnb's own wording. A project has those of its notebooks.
TRANSLATIONS = Path(__file__).with_name("translations")
WORDS_SCRIPT = Path(__file__).parents[2] / "views/explorer/static/what-if/words.js"

# A message names this many passages, each by so many characters, so that it fits the screen.
MOST_NAMED = 8
LONGEST_NAMED = 72

# This is the first cell of a downloaded notebook.
INSTALLATION_NOTE = (
    "> This notebook needs hepnb, which is not on PyPI. In Google Colab, upload a ZIP file of its "
    "source as `hepnb.zip`, and run `%pip install ./hepnb.zip` in a new cell."
)


def build_site(project: Project, fresh: Mapping[str, NotebookNode], folder: Path) -> str:
    """Write folder/html, and give a message if some passages have no translation.

    Notebooks that were not just run appear with their stored outputs.
    """
    notebooks = {}
    for name in project.names:
        if name in fresh:
            notebooks[name] = fresh[name]
        elif project.stored(name).exists():
            notebooks[name] = read_stored(project, name)
    front = notebooks.pop("index", v4.new_notebook(cells=[v4.new_markdown_cell("# hepnb")]))
    notebooks = _in_reading_order(notebooks, front)

    for name, notebook in {**notebooks, "index": front}.items():
        download = NotebookNode(
            notebook, cells=[v4.new_markdown_cell(INSTALLATION_NOTE), *notebook.cells]
        )
        write_file(folder / "html" / "notebooks" / f"{name}.ipynb", notebook_text(download))

    contents = _contents(["findings", *notebooks, FIRST_PAGE])
    front = NotebookNode(front, cells=[*front.cells, v4.new_markdown_cell(contents)])
    findings, manual = findings_page(notebooks), manual_pages(notebooks)
    notebooks["index"] = front
    _write_english(folder / "source" / "en", notebooks, findings, manual)

    own = sorted((project.notebooks / "translations").glob("*.po"))
    translate = Translator([*sorted(TRANSLATIONS.glob("pages/*.po")), *own])
    texts = {"findings": findings, FIRST_PAGE: manual[FIRST_PAGE]}
    _write_indonesian(folder / "source" / "id", notebooks, texts, translate)

    passages = list(translate.missing.values())
    if passages:
        write_file(folder / "html" / "id" / "untranslated.po", empty_catalogue(passages))
    make_html(folder, project.build / "site")
    return _naming(passages) if passages else ""


def _naming(passages: list[str]) -> str:
    """The message that names the untranslated passages."""
    lines = ["These passages have no translation, so the Indonesian pages show them in English:"]
    for passage in passages[:MOST_NAMED]:
        lines.append(f"    {textwrap.shorten(passage, LONGEST_NAMED, placeholder=' …')}")
    if len(passages) > MOST_NAMED:
        lines.append(f"    and {len(passages) - MOST_NAMED} more")
    lines.append(
        "To translate them, fill in build/site/id/untranslated.po, and save it in "
        "notebooks/translations/."
    )
    return "\n".join(lines)


def _contents(pages: list[str]) -> str:
    """The Markdown that puts these pages into the site's menu."""
    return "\n".join(["```{toctree}", ":hidden:", "", *pages, "```"])


def _write_english(
    source: Path, notebooks: Mapping[str, NotebookNode], findings: str, manual: dict[str, str]
) -> None:
    for name, notebook in notebooks.items():
        write_file(source / f"{name}.ipynb", json.dumps(notebook_page(notebook, name)))
    write_file(source / "findings.md", findings)
    for name, text in manual.items():
        if name == FIRST_PAGE:
            # theme/conf.py writes the API page.
            others = [other for other in manual if other != name]
            text += "\n" + _contents([*others, "python-api"])
        write_file(source / f"{name}.md", text)
    write_file(source / "explorer.png", (DOCS / "explorer.png").read_bytes())


def _write_indonesian(
    source: Path,
    notebooks: Mapping[str, NotebookNode],
    texts: dict[str, str],
    translate: Translator,
) -> None:
    for name, notebook in notebooks.items():
        page = translated_page(notebook, name, translate)
        for cell in page.cells:
            cell.source = with_english_links(cell.source)
        write_file(source / f"{name}.ipynb", json.dumps(page))
    for name, text in texts.items():
        write_file(source / f"{name}.md", with_english_links(translated_markdown(text, translate)))

    # Sphinx reads the words of its theme from here, and puts this script in place of the English.
    theme_words = (TRANSLATIONS / "theme.po").read_bytes()
    write_file(source / "locales" / "id" / "LC_MESSAGES" / "sphinx.po", theme_words)
    call = f"translateWords({json.dumps(translations_in(TRANSLATIONS / 'explorer.po'))});\n"
    write_file(source / "static/what-if/words.js", WORDS_SCRIPT.read_text(encoding="utf-8") + call)


def _in_reading_order(
    notebooks: Mapping[str, NotebookNode], front: NotebookNode
) -> dict[str, NotebookNode]:
    """First those that the front page links to, in its order, and then the rest."""
    prose = "".join(cell.source for cell in front.cells if cell.cell_type == "markdown")
    linked = [name for name in re.findall(r"\((\w+)\.ipynb\)", prose) if name in notebooks]
    return {name: notebooks[name] for name in (*linked, *notebooks)}
