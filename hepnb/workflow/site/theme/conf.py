"""Sphinx settings for the site."""

import shutil
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from hepnb.workflow.site.api_page import api_page

project = "hepnb"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
suppress_warnings = [
    "misc.highlighting_failure",  # a cell with a %magic is not quite Python
    "mystnb.unknown_mime_type",  # such an output appears in one of its other forms
]
smartquotes = False  # it would turn --flags into dashes, and S' into S’

myst_enable_extensions = ["dollarmath", "colon_fence", "deflist"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
nb_execution_mode = "off"
nb_render_markdown_format = "myst"

default_role = "literal"  # Docstrings mark code with single backticks.
add_module_names = False  # The modules that define the classes are internal.
autodoc_typehints = "none"  # Docstrings give the types in words.

# With these, one item of a list may describe several names, as in "values, initial : optional".
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_param = False
napoleon_use_rtype = False

html_title = "hepnb"
html_theme = "furo"
html_static_path = ["static", "../../../views/explorer/static"]
html_css_files = ["site.css"]
html_js_files = ["reading.js"]
html_copy_source = False
html_show_copyright = False
html_show_sphinx = False
html_use_index = False
html_scaled_image_link = False
html_show_search_summary = False  # excerpts are fetched, which a page opened from disk may not do

mathjax_path = "mathjax/tex-chtml.js"
MATHJAX_PARTS = ["input/tex/extensions", "output/chtml/fonts/woff-v2"]  # what that file fetches
mathjax3_config = {"options": {"enableMenu": False}}  # the menu would fetch 20 MB more


def copy_mathjax(app: Any) -> None:
    """Ship MathJax with the site, so that formulas need no network."""
    package: Any = find_spec("sphinx-mathjax-offline")
    source = Path(package.origin).parent / "static"
    target = Path(app.outdir, "_static")
    for part in MATHJAX_PARTS:
        shutil.copytree(source / "mathjax" / part, target / "mathjax" / part, dirs_exist_ok=True)
    shutil.copyfile(source / mathjax_path, target / mathjax_path)


def setup(app: Any) -> None:
    """Sphinx calls this before it reads the pages, so two more inputs can be added here."""
    app.connect("builder-inited", copy_mathjax)
    # This process imports all of hepnb for autodoc in any case, so the page is made here.
    Path(app.srcdir, "python-api.rst").write_text(api_page(), encoding="utf-8")
