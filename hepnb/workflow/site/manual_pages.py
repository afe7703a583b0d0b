"""Make the files in docs/ into pages of the site."""

import re
from collections.abc import Collection

from hepnb.notebook.project import BUNDLED

DOCS = BUNDLED.root / "docs"
# The dot keeps these pages apart from any notebook's. Only the first page is translated.
FIRST_PAGE = "manual.start"
LINK_TO_DOC = re.compile(r"\]\(([\w-]+\.md)")
LINK_TO_NOTEBOOK = re.compile(r"\[([^\[\]]+)\]\(\.\./notebooks/(\w+)\.ipynb[^()]*\)")
LINK_TO_ENGLISH = re.compile(rf"\]\((?!{FIRST_PAGE})(manual\.[\w-]+)\.md")


def manual_pages(notebooks: Collection[str]) -> dict[str, str]:
    """Each page's Markdown by its name, in the order in which the first page links to them."""

    def link(match: re.Match[str]) -> str:
        """A user's project need not have the notebooks that come with hepnb."""
        return f"[{match[1]}]({match[2]}.ipynb)" if match[2] in notebooks else match[1]

    texts = {path.name: path.read_text(encoding="utf-8") for path in sorted(DOCS.glob("*.md"))}
    pages = {}
    for name in ["start.md", *LINK_TO_DOC.findall(texts["start.md"]), *texts]:
        text = LINK_TO_DOC.sub(r"](manual.\1", texts[name])
        pages[f"manual.{name.removesuffix('.md')}"] = LINK_TO_NOTEBOOK.sub(link, text)
    return pages


def with_english_links(markdown: str) -> str:
    """Point the links of an Indonesian page at the English site, where only that has the target."""
    markdown = markdown.replace('<a href="notebooks/', '<a href="../notebooks/')
    return LINK_TO_ENGLISH.sub(r"](english:\1", markdown)
