"""The Indonesian pages beside the English ones."""

import re
import shutil

import pytest
from bs4 import BeautifulSoup
from conftest import TRANSLATED
from nbformat import v4

from hepnb.notebook.project import Project, RunError
from hepnb.workflow.site import build_site, run_sphinx
from hepnb.workflow.site.building import TRANSLATIONS
from hepnb.workflow.site.translator import translations_in

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]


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
        assert -1 < page.locator("article h2").nth(6).bounding_box()["y"] < 300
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


@pytest.mark.parametrize("name", [name for name in TRANSLATED if name != "index"])
def test_no_english_sentence_is_left_on_an_indonesian_page(site, name):
    """The front page is left out, since its glossary has English."""
    article = BeautifulSoup((site / "id" / f"{name}.html").read_bytes(), "html.parser").article
    for part in article.select("pre, code, script"):
        part.decompose()
    unquoted = re.sub(r'"[^"]*"', "", article.text)  # A title or a figure's label may be quoted.
    assert not re.findall(r".{0,30}\b(?:the|and|is|with|that|shared|printed)\b.{0,30}", unquoted)
