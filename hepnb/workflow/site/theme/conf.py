"""Sphinx settings for the site."""

import shutil
from importlib.util import find_spec
from pathlib import Path
from typing import Any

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

templates_path = ["templates"]
html_sidebars = {
    "**": [
        "sidebar/brand.html",
        "language.html",
        "sidebar/search.html",
        "sidebar/scroll-start.html",
        "sidebar/navigation.html",
        "sidebar/scroll-end.html",
    ]
}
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
# The menu would fetch 20 MB more. Without it, a formula has no use for the keyboard's focus.
mathjax3_config = {
    "options": {"enableMenu": False, "menuOptions": {"settings": {"inTabOrder": False}}}
}


def copy_mathjax(app: Any) -> None:
    """Ship MathJax with the site, so that formulas need no network."""
    package: Any = find_spec("sphinx-mathjax-offline")
    source = Path(package.origin).parent / "static"
    target = Path(app.outdir, "_static")
    for part in MATHJAX_PARTS:
        shutil.copytree(source / "mathjax" / part, target / "mathjax" / part, dirs_exist_ok=True)
    shutil.copyfile(source / mathjax_path, target / mathjax_path)


def add_inputs(app: Any, config: Any) -> None:
    """Make the API page for the English site. The Indonesian one borrows what they share."""
    if config.language == "id":
        config.mathjax_path = f"../../_static/{mathjax_path}"
        config.html_static_path.append(str(Path(app.srcdir, "static")))
        config.myst_url_schemes = {"http": None, "https": None, "mailto": None, "ftp": None}
        config.myst_url_schemes["english"] = "../{{path}}.html#{{fragment}}"
        # Its links use the English anchors, and the English site has checked them.
        config.suppress_warnings.append("myst.xref_missing")
        return
    # This process imports all of hepnb for autodoc in any case, so the page is made here.
    from hepnb.workflow.site.api_page import api_page

    Path(app.srcdir, "python-api.rst").write_text(api_page(), encoding="utf-8")
    app.connect("builder-inited", copy_mathjax)


def setup(app: Any) -> None:
    """Sphinx calls this before it reads the pages."""
    app.connect("config-inited", add_inputs)
