"""The site, built from the stored outputs and from tiny notebooks, and read in Chromium."""

import inspect
import re
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import pytest
from conftest import PAPERS, PHONE, ROOT, TRANSLATED
from nbformat import v4

import hepnb
import hepnb.notebook
from hepnb.notebook.project import EXPLORER_MIME_TYPE, Project, RunError, claims_in
from hepnb.workflow.jupytext_pair import read_stored
from hepnb.workflow.notebook_normalisation import tags
from hepnb.workflow.site import build_site
from hepnb.workflow.site.notebook_page import notebook_page

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]
MANUAL = [f"manual.{path.stem}" for path in sorted(ROOT.glob("docs/*.md")) if path.stem != "start"]
PAGES = [*TRANSLATED, *MANUAL, "python-api", *(f"id/{name}" for name in TRANSLATED)]

# Elements that reach past the screen's edge, and are in no box that scrolls to them.
CUT_OFF = """() => [...document.querySelectorAll("article *")].filter(element => {
    if (element.getBoundingClientRect().right <= innerWidth + 1) return false;
    if (element.closest("mjx-assistive-mml")) return false;
    for (let box = element.parentElement; box.tagName !== "ARTICLE"; box = box.parentElement) {
        if (getComputedStyle(box).overflowX === "auto") return false;
    }
    return true;
}).map(element => element.outerHTML.slice(0, 80))"""


def site_of(root, **notebooks):
    """The site of a project with only these notebooks, each a list of cells."""
    (root / "notebooks").mkdir()
    for name in notebooks:
        (root / "notebooks" / f"{name}.py").write_text("# jupytext:\n")
    fresh = {name: v4.new_notebook(cells=cells) for name, cells in notebooks.items()}
    build_site(Project(root), fresh, root / "site")
    return root / "site" / "html"


def code(source, shows=None, tags=()):
    outputs = [v4.new_output("display_data", {"text/markdown": shows})] if shows else []
    return v4.new_code_cell(source, outputs=outputs, metadata={"tags": list(tags)})


@pytest.mark.parametrize("name", PAGES)
def test_a_page_reads_from_disk_at_phone_width(visit, site, name):
    page = visit(site / f"{name}.html", PHONE)
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE
    assert page.evaluate(CUT_OFF) == []
    assert not page.locator(".math:not(:has(mjx-container))").count()
    assert not page.locator("mjx-merror, mjx-mtext[style*=red]").count()
    pictures = page.eval_on_selector_all(
        "article img", "all => all.map(i => [i.naturalWidth, i.alt])"
    )
    assert all(width and " " in alt for width, alt in pictures)

    for link in set(page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)")):
        address = urlparse(link)
        if address.scheme == "file":
            target = (site / url2pathname(address.path)).read_text(encoding="utf-8")
            assert not address.fragment or f'id="{unquote(address.fragment)}"' in target, link

    python = "pre, code, dt.sig, .field-list strong"  # the last two may hold an argument **options
    page.eval_on_selector_all(python, "all => all.forEach(code => code.remove())")
    unrendered = r".{0,20}(?:\\[a-zA-Z(\[]|\$|\*\*|&#\d|:::).{0,20}"
    assert not re.findall(unrendered, page.locator("article").inner_text())


@pytest.mark.parametrize("paper", PAPERS)
def test_a_paper_opens_with_a_summary_in_words_then_sliders_then_findings(visit, site, paper):
    page = visit(site / f"{paper}.html", 390)
    (summary,) = [c for c in read_stored(Project(ROOT), paper).cells if "summary" in tags(c)]
    assert "$" not in summary.source
    finding = page.locator("article p > strong").first.bounding_box()
    assert finding["y"] + finding["height"] < page.viewport_size["height"]
    sliders, findings = (page.locator(x).first for x in (".what-if", "aside.findings"))
    assert finding["y"] < sliders.bounding_box()["y"] < findings.bounding_box()["y"]
    assert not findings.locator("li > p > .math").count()
    text = page.locator("article").inner_text()
    assert "Your scenario" not in text and not re.search(r"parameters cell|paper\.\w", text)


def test_search_works_from_disk(visit, site):
    page = visit(site / "search.html", ending="?q=Lyapunov")
    page.wait_for_selector("#search-results a[href^='muniroh2022']")


@pytest.mark.parametrize("paper", PAPERS)
def test_every_finding_is_linked_from_the_list_on_its_page_and_from_the_findings_page(site, paper):
    claims = claims_in(read_stored(Project(ROOT), paper))
    open_claims = [claim for claim in claims if claim["verdict"] != "reproduced"]
    causes = {claim["id"]: claim.get("cause") or claim["id"] for claim in open_claims}
    page = (site / f"{paper}.html").read_text(encoding="utf-8")
    opening = page.partition('<aside class="findings">')[2].partition("</aside>")[0]
    linked = {causes.get(unquote(link)) for link in re.findall(r'href="#([^"]+)"', opening)}
    assert causes and set(causes.values()) <= linked
    together = (site / "findings.html").read_text(encoding="utf-8")
    assert set(causes) <= set(map(unquote, re.findall(rf'href="{paper}.html#([^"]+)"', together)))


def test_a_link_to_evidence_lands_on_it_after_the_formulas_are_typeset(visit, site):
    last = claims_in(read_stored(Project(ROOT), "muniroh2022"))[-1]["id"]
    page = visit(site / "muniroh2022.html", PHONE, ending=f"#{last}")
    page.evaluate("document.fonts.ready")
    page.wait_for_function(
        "Math.abs(document.querySelector(':target').getBoundingClientRect().top - 100) < 100"
    )


@pytest.mark.parametrize("paper", PAPERS)
def test_a_paper_has_live_sliders_and_without_scripts_a_still(browser, visit, site, paper):
    what_if = visit(site / f"{paper}.html").locator(".what-if").first
    assert "% fewer new infections" in what_if.inner_text()
    assert what_if.locator("canvas").count() and not what_if.locator("img").count()

    plain = browser.new_page(java_script_enabled=False)
    plain.goto((site / f"{paper}.html").as_uri())
    assert plain.locator(".what-if img").first.is_visible()
    plain.close()


def test_older_explorer_data_leave_the_still_picture():
    older = {"text/plain": "still", EXPLORER_MIME_TYPE: {"code": "{}", "question": {}}}
    cell = v4.new_code_cell("paper.explore()", outputs=[v4.new_output("display_data", older)])
    cells = notebook_page(v4.new_notebook(cells=[cell]), "mine").cells
    assert cells[-1].outputs[0].data["text/plain"] == "still"
    assert not any("<script" in cell.source for cell in cells)


def test_the_api_page_leads_with_twelve_names_and_has_every_public_name_once(visit, site):
    page = visit(site / "python-api.html")
    names = [
        line.partition("(")[0].split()[-1] for line in page.locator("dt.sig").all_inner_texts()
    ]
    methods = [
        "scenario",
        "quoted",
        "let",
        "value",
        "show",
        "identical",
        "printed",
        "confirm",
        "figure",
        "scoreboard",
    ]
    assert names[:12] == ["Paper", *(f"Paper.{method}" for method in methods), "simulate"]
    public = {*hepnb.__all__, *hepnb.notebook.__all__, *hepnb.notebook.plot.__all__} - {"plot"}
    assert public | {"Paper.formula", "Scenario.replace", "Model.symbols", "Run"} <= set(names)
    assert "Scenario.schedule" not in names
    assert len(names) == len(set(names))
    terms = page.locator('[id="hepnb.sweep"] + dd li strong').all_inner_texts()
    assert set(inspect.signature(hepnb.sweep).parameters) <= set(terms)


def test_no_button_floats_over_a_page_that_is_scrolled_back(visit, site):
    page = visit(site / "python-api.html")
    page.evaluate("document.documentElement.classList.add('show-back-to-top')")  # as Furo does
    assert page.locator(".back-to-top").count() and page.locator(".back-to-top").is_hidden()


def test_code_and_solutions_are_folded_and_one_click_opens_them(visit, tmp_path):
    cells = [
        v4.new_markdown_cell("No title here."),
        code("quiet = '```'"),
        code("%time loud = 2", "A result."),
        code("method = 3", tags=["show-code"]),
        code("secret = 4", "Only the output.", tags=["remove-input"]),
        v4.new_markdown_cell("The reasoning.", metadata={"tags": ["solution"]}),
        code("answer = 5", "The answer.", tags=["solution"]),
        v4.new_markdown_cell("The end."),
        code("last = 6"),
    ]
    page = visit(site_of(tmp_path, api=cells, empty=[]) / "api.html")

    def seen():
        parts = "quiet|loud|A result|method|secret|Only the|reasoning|answer =|The answer|end|last"
        return re.findall(parts, page.locator("article").inner_text())

    assert seen() == ["A result", "method", "Only the", "end"]
    page.locator("details.code summary").first.click()
    assert seen()[:4] == ["quiet", "loud", "A result", "method"] and "last" not in seen()
    page.get_by_text("Solution").click()
    assert seen()[-3:] == ["reasoning", "The answer", "end"]
    page.get_by_label("Show all code").check()
    assert seen()[-1] == "last" and "answer =" in seen() and "secret" not in seen()


def test_a_broken_link_fails_the_build_and_names_the_notebook(tmp_path):
    with pytest.raises(RunError, match=r"notebooks.mine\.ipynb.*nowhere"):
        site_of(tmp_path, mine=[v4.new_markdown_cell("# Mine\n\n[Lost](nowhere.ipynb)")])


def test_the_only_notebooks_in_the_site_are_the_downloads(site):
    assert {path.parent for path in site.rglob("*.ipynb")} == {site / "notebooks"}
