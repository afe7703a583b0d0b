"""An explorer on a page of its own, driven as a reader would, with or without a kernel."""

import base64
import json
import shutil
from contextlib import contextmanager

import numpy as np
import pytest

import hepnb
from hepnb.views.explorer.data_for_scripts import STATIC, Page, script
from hepnb.views.explorer.question import question_for
from hepnb.workflow.site.notebook_page import around_still, libraries

AGREEMENT = 1e-4  # of the largest size of each state, and of each count

# In place of a widget's model. `settle` carries its requests to the widget, and the replies back.
KERNEL = """(window.kernel = {
    requests: [],
    send(request) { this.requests.push(request); },
    on(event, listener) { this.receive = listener; },
})"""
SHOWN = """() => {
    const shown = document.querySelector(".what-if").explorer.shown;
    return JSON.stringify(shown && [shown.parsed.setting.times, shown.runs.map(r => r.outcome)]);
}"""
TYPE = """texts => {
    [...document.querySelectorAll("button")].find(b => b.textContent == "Reset").click();
    for (const [name, text] of Object.entries(texts)) {
        const box = document.getElementsByName(name)[0];
        box.value = text;
        box.dispatchEvent(new Event("input", {bubbles: true}));
    }
}"""


@contextmanager
def explorers(browser, folder):
    """Yields a function that opens a scenario's explorer. All share one browser page."""
    shutil.copytree(STATIC, folder / "_static")
    page, errors = browser.new_page(), []
    page.on("pageerror", lambda error: errors.append(str(error)))
    yield lambda *arguments, **options: WhatIfPage(page, folder, *arguments, **options)
    page.close()
    assert not errors


class WhatIfPage:
    def __init__(self, page, folder, scenario, sliders=None, files=(), kernel=False):
        self.page, self.folder, self.widget = page, folder, None
        self.question = question_for(scenario, sliders)
        described = Page(self.question, files)
        self.data = json.loads(json.dumps(described.data, sort_keys=True))  # as a notebook stores
        before, after = around_still(self.data)
        if kernel:
            from hepnb.views.explorer.widget import Explorer

            self.widget = Explorer(described, folder / "saved", folder / "exports")
            self.widget.send = lambda message: page.evaluate(
                "text => kernel.receive(JSON.parse(text))", json.dumps(message, allow_nan=False)
            )
            call = script(self.data, "document.currentScript.parentElement", KERNEL)
            after = f"<script>{call}</script></div>"
        html = f'<!DOCTYPE html><meta charset="utf-8">{libraries()}{before}Still{after}'
        (folder / "page.html").write_text(html, encoding="utf-8")
        page.goto((folder / "page.html").as_uri())
        self.settle()

    def settle(self):
        while self.widget and (request := self.page.evaluate("kernel.requests.shift()")):
            self.widget._answer(None, request, [])

    def field(self, name):
        return self.page.locator(f'[name="{name}"]')

    def choose(self, name, value):
        self.field(name).select_option(value)
        self.settle()

    def press(self, button):
        self.page.get_by_role("button", name=button).click()
        self.settle()

    def text(self, part):
        return " ".join(self.page.locator(part).all_inner_texts())

    @property
    def sentence(self):
        return " ".join(self.text(".sentence").split())

    @property
    def panels(self):
        return self.page.evaluate("document.querySelector('.what-if').explorer.picture.view.panels")

    def ask(self, texts=None, **values):
        """Reset, and type these values and other texts. Returns what `shown` does."""
        typed = {f"value.{name}": str(value) for name, value in values.items()}
        self.page.evaluate(TYPE, typed | (texts or {}))
        self.settle()
        return self.shown()

    def shown(self):
        """The changed run, or None if nothing is drawn."""
        shown = json.loads(self.page.evaluate(SHOWN))
        assert self.page.locator(".panels").is_visible() == bool(shown)
        if not shown:
            return None
        times, (unchanged, *_, changed) = shown
        before, after = (sum(row[-1] for row in run["counts"]) for run in (unchanged, changed))
        return changed | {"times": times, "infections": after, "averted": before - after}

    def saved(self):
        """The scenario that the button would save."""
        address = self.page.evaluate(
            "scenarioFile(document.querySelector('.what-if').explorer.shown.parsed)"
        )
        path = self.folder / "replayed.yaml"
        path.write_bytes(base64.b64decode(address.partition(",")[2]))
        return hepnb.load_scenario(self.question.scenario.model, path)

    def agrees_with_python(self, texts=None, **values):
        """Check the curves, counts and R₀ against the saved scenario, solved by Python.

        Returns whether R₀ is shown if it is defined.
        """
        found = self.ask(texts, **values)
        assert found, (values, self.sentence)
        changed = self.saved()
        run = hepnb.simulate(changed, found["times"])
        for ours, theirs in zip(found["courses"], run.y, strict=True):
            assert np.abs(ours - theirs).max() <= AGREEMENT * np.abs(theirs).max(), values
        if not self.question.incidence.routes:
            return found["r0"] is None

        before = self.question.baseline.replace(t_end=changed.t_end)
        expected = hepnb.compare({"before": before, "after": changed})["after"]
        noise = 1e-7 * (found["infections"] + abs(found["averted"]))
        by_route = [counts[-1] for counts in found["counts"]]
        assert by_route == pytest.approx(
            list(expected["infections_by"].values()), rel=AGREEMENT, abs=noise
        )
        assert found["averted"] == pytest.approx(expected["averted"], rel=AGREEMENT, abs=noise)
        if found["r0"] is None:
            return expected["r0"] is None
        assert found["r0"] == pytest.approx(expected["r0"], rel=AGREEMENT), values
        return True
