"""The site on a phone, by keyboard, in dark mode and in print."""

import io

import pytest
from axe_playwright_python.sync_playwright import Axe
from conftest import PHONE, TRANSLATED
from PIL import Image, ImageStat

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("site")]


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
    page.eval_on_selector_all("details.claims", "all => all.forEach(fold => fold.open = true)")
    page.wait_for_selector("article [tabindex='-1']", state="attached")
    found = (
        Axe()
        .run(page, options={"resultTypes": ["violations"], "preload": False})
        .response["violations"]
    )
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    return {each["id"]: [node["html"][:200] for node in each["nodes"][:3]] for each in serious}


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
