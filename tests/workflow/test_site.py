"""The site, built from the stored outputs and from tiny notebooks, and read in Chromium."""

import inspect
import io
import re
import shutil
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from conftest import PAPERS, ROOT
from nbformat import v4
from PIL import Image, ImageStat

import hepnb
import hepnb.notebook
from hepnb.notebook.project import EXPLORER_MIME_TYPE, Project, RunError, claims_in
from hepnb.workflow.jupytext_pair import read_stored
from hepnb.workflow.notebook_normalisation import tags
from hepnb.workflow.site import build_site, run_sphinx
from hepnb.workflow.site.building import TRANSLATIONS
from hepnb.workflow.site.notebook_page import notebook_page
from hepnb.workflow.site.translator import translations_in

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]
TRANSLATED = [*Project(ROOT).names, "findings", "manual.start"]
MANUAL = [f"manual.{path.stem}" for path in sorted(ROOT.glob("docs/*.md")) if path.stem != "start"]
PAGES = [*TRANSLATED, *MANUAL, "python-api", *(f"id/{name}" for name in TRANSLATED)]
PHONE = 375  # pixels: a little narrower than most phones

# Elements that reach past the screen's edge, and are in no box that scrolls to them.
CUT_OFF = """() => [...document.querySelectorAll("article *")].filter(element => {
    if (element.getBoundingClientRect().right <= innerWidth + 1) return false;
    if (element.closest("mjx-assistive-mml")) return false;
    for (let box = element.parentElement; box.tagName !== "ARTICLE"; box = box.parentElement) {
        if (getComputedStyle(box).overflowX === "auto") return false;
    }
    return true;
}).map(element => element.outerHTML.slice(0, 80))"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build_site(Project(ROOT), {}, folder)
    return folder / "html"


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


@pytest.fixture
def visit(browser):
    """Open a page from disk. It may use no network, miss no file and raise no error."""
    page, problems = browser.new_page(), []

    def note_network(request):
        if not request.url.startswith(("file:", "data:")):
            problems.append(request.url)

    page.on("request", note_network)
    page.on("requestfailed", lambda request: problems.append(request.url))
    page.on("pageerror", lambda error: problems.append(str(error)))

    def open_page(path, width=1280, ending=""):
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(path.as_uri() + ending)
        page.evaluate("window.MathJax?.startup?.promise")
        return page

    yield open_page
    page.close()
    assert not problems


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


@pytest.mark.parametrize("name", [*TRANSLATED, "id/index", "manual.files", "python-api"])
def test_axe_finds_no_serious_violation_on_a_phone(visit, site, name):
    assert serious_violations(visit(site / f"{name}.html", PHONE)) == {}


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_serious_violation_on_a_laptop_and_finds_a_planted_one(visit, site, scheme):
    page = visit(site / "side2015.html")
    page.emulate_media(color_scheme=scheme)
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    assert serious_violations(page) == {}
    page.evaluate("document.querySelector('article').append(document.createElement('button'))")
    assert list(serious_violations(page)) == ["button-name"]


def serious_violations(page):
    page.wait_for_selector("article [tabindex='-1']", state="attached")
    found = (
        Axe()
        .run(page, options={"resultTypes": ["violations"], "preload": False})
        .response["violations"]
    )
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    return {each["id"]: [node["html"][:200] for node in each["nodes"][:3]] for each in serious}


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


def test_only_a_formula_that_scrolls_takes_the_focus(visit, site):
    page = visit(site / "muniroh2022.html", PHONE)
    page.wait_for_selector("article [tabindex='-1']", state="attached")
    scrolls = "all => all.map(box => box.scrollWidth > box.clientWidth)"
    assert set(page.eval_on_selector_all(".math[tabindex='0']", scrolls)) == {True}
    assert not page.locator("mjx-container[tabindex='0']").count()
    page.locator(".skip-to-content").press("Enter")
    for _ in range(8):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.type") == "range":
            break
    assert page.evaluate("document.activeElement.type") == "range"


def test_a_tap_enlarges_a_figure_and_another_closes_it(visit, site):
    page = visit(site / "index.html", PHONE)
    page.locator("article img").first.click()
    assert page.locator("dialog img").bounding_box()["width"] > 2 * PHONE
    page.locator("dialog button").click()
    page.wait_for_selector("dialog", state="detached")


def test_on_a_phone_every_verdict_in_a_table_is_on_the_screen(visit, site):
    page = visit(site / "pontianak_sirc.html", PHONE)
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    edges = "all => all.map(label => label.getBoundingClientRect().right)"
    assert max(page.eval_on_selector_all("td .verdict", edges)) < PHONE


def test_in_dark_mode_a_figure_is_dark(visit, site):
    page = visit(site / "index.html")
    page.emulate_media(color_scheme="dark")
    picture = Image.open(io.BytesIO(page.locator("article img").first.screenshot()))
    assert ImageStat.Stat(picture.convert("L")).mean[0] < 50


def test_in_print_a_verdict_needs_no_background_and_nothing_floats(visit, site):
    page = visit(site / "side2015.html", 700)
    page.emulate_media(media="print")
    colours = "all => all.map(label => getComputedStyle(label).color)"
    assert set(page.eval_on_selector_all(".verdict", colours)) == {"rgb(0, 0, 0)"}
    floating = """() => [...document.querySelectorAll("body *")].filter(x => x.checkVisibility()
        && x.offsetHeight && /fixed|sticky/.test(getComputedStyle(x).position))
        .map(x => x.className)"""
    assert page.evaluate(floating) == []


@pytest.mark.parametrize("width", [390, 1280])
def test_one_click_changes_the_language_and_keeps_the_place_and_the_sliders(visit, site, width):
    page = visit(site / "asriyah2024.html", width)
    page.locator("[name='value.omega']").fill("0.5")
    page.wait_for_function("location.hash.includes('0.5')")
    page.locator("article h2").nth(6).evaluate("heading => heading.scrollIntoView()")
    for language in ("id", "en"):
        page.locator("a.language:visible").last.click()
        page.wait_for_function(f"document.documentElement.lang === '{language}' && scrollY > 0")
        page.wait_for_function("!location.search")
        assert 0 < page.locator("article h2").nth(6).bounding_box()["y"] < 300
        assert page.locator("[name='value.omega']").input_value() == "0.5"


def test_the_bundled_pages_are_translated_whole(visit, site):
    missing = site / "id" / "untranslated.po"
    assert not missing.exists(), missing.read_text(encoding="utf-8")
    english = visit(site / "index.html").evaluate("Object.values(WORDS)")
    assert set(english) == set(translations_in(TRANSLATIONS / "explorer.po"))
    page = visit(site / "id" / "index.html")
    assert "Infeksi baru berkurang" in page.locator(".what-if").inner_text()
    assert "dibuat oleh model bahasa dan belum ditinjau" in page.locator("article").inner_text()


@pytest.mark.parametrize("name", TRANSLATED)
def test_both_languages_show_the_same_formulas_code_and_blocks(site, name):
    def parts(path):
        article = BeautifulSoup(path.read_bytes(), "html.parser").article
        formulas = [re.sub(r"\\text\{.*?\}|\s", "", x.text) for x in article.select(".math")]
        blocks = [x.name for x in article.select("h1, h2, h3, p:not(.translation-note), tr, img")]
        return sorted(formulas), [x.text for x in article.select("pre")], blocks

    assert parts(site / "id" / f"{name}.html") == parts(site / f"{name}.html")


def test_an_edited_passage_stays_english_and_is_named_until_it_is_translated(tmp_path, monkeypatch):
    text = "# Findings\n\nThe cat has $n = 9$ lives."
    fresh = {"mine": v4.new_notebook(cells=[v4.new_markdown_cell(text)])}
    project, last = Project(tmp_path), tmp_path / "build" / "site"
    (tmp_path / "notebooks" / "translations").mkdir(parents=True)
    (tmp_path / "notebooks" / "mine.py").write_text("# jupytext:\n")
    assert "The cat has $n = 9$ lives." in build_site(project, fresh, tmp_path / "first")
    shutil.copytree(tmp_path / "first" / "html", last)
    assert "The cat has" in (last / "id" / "mine.html").read_text(encoding="utf-8")

    # Sphinx runs again only if an input, or a file of the last site, has changed.
    with monkeypatch.context() as patch:
        patch.setattr(run_sphinx, "RUN_SPHINX", "raise SystemExit('Sphinx was started')")
        build_site(project, fresh, tmp_path / "same")
        assert (tmp_path / "same" / "html" / "id" / "mine.html").exists()
        (last / "mine.html").rename(last / "moved.html")
        with pytest.raises(RunError, match="Sphinx was started"):
            build_site(project, fresh, tmp_path / "damaged")
        (last / "moved.html").rename(last / "mine.html")

    empty = (last / "id" / "untranslated.po").read_text(encoding="utf-8")
    filled = empty.replace('lives."\nmsgstr ""', 'lives."\nmsgstr "Kucing punya $n = 9$ nyawa."')
    (tmp_path / "notebooks" / "translations" / "mine.po").write_text(filled, encoding="utf-8")
    assert "The cat" not in build_site(project, fresh, tmp_path / "second")
    page = tmp_path / "second" / "html" / "id" / "mine.html"
    assert "Kucing punya" in page.read_text(encoding="utf-8")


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
    assert seen()[-4:] == ["reasoning", "answer =", "The answer", "end"]
    page.get_by_label("Show all code").check()
    assert seen()[-1] == "last" and "secret" not in seen()


def test_a_broken_link_fails_the_build_and_names_the_notebook(tmp_path):
    with pytest.raises(RunError, match=r"notebooks.mine\.ipynb.*nowhere"):
        site_of(tmp_path, mine=[v4.new_markdown_cell("# Mine\n\n[Lost](nowhere.ipynb)")])
