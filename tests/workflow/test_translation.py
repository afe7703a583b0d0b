"""Translating passages by catalogues, and the catalogues that come with hepnb."""

import json
import re
from collections import Counter

import pytest
from conftest import ROOT
from hypothesis import given
from hypothesis import strategies as st

from hepnb import InputError
from hepnb.workflow.site.building import TRANSLATIONS
from hepnb.workflow.site.translated_page import translated_markdown
from hepnb.workflow.site.translator import Translator, empty_catalogue, translations_in

CATALOGUES = [
    *sorted(TRANSLATIONS.rglob("*.po")),
    *sorted(ROOT.glob("notebooks/translations/*.po")),
]
ENTRIES = {
    "From $a$ to $b$ takes 3 days.": "Perlu 3 hari ke $b$ dari $a$.",
    "It is proved by {method}.": "Ini dibuktikan dengan {method}.",
    "the criterion": "kriteria",
    "It differs in {name}.": "Bedanya pada {name}.",
    "See [the café](cafe.ipynb).": "Lihat [kafé](cafe.ipynb).",
    "The value is 2.": "Nilainya 3.",
    "One idea": "Satu gagasan",
    "printed": "tercantum",
}


def catalogue(entries):
    lines = ['msgid ""', 'msgstr "Content-Type: text/plain; charset=utf-8\\n"']
    for english, translation in entries.items():
        lines.append(f"\nmsgid {json.dumps(english, ensure_ascii=False)}")
        lines.append(f"msgstr {json.dumps(translation, ensure_ascii=False)}")
    return "\n".join(lines) + "\n"


@pytest.fixture
def translate(write):
    return Translator([write(catalogue(ENTRIES), "id.po")])


@pytest.mark.parametrize(
    ("english", "expected"),
    [
        ("From $x<y$ to\n$z>1$ takes 0.25 days.", "Perlu 0.25 hari ke $z>1$ dari $x<y$."),
        ("It differs in Side et al. 2015.", "Bedanya pada Side et al. 2015."),
        ("It is proved by the criterion.", "Ini dibuktikan dengan kriteria."),
        (
            "It differs in my table. See [the café](b.md).",
            "Bedanya pada my table. Lihat [kafé](b.md).",
        ),
        (
            '<a href="#x">**The criterion**</a> One idea',
            '<a href="#x">**Kriteria**</a> Satu gagasan',
        ),
    ],
)
def test_formulas_numbers_and_links_come_from_the_page(translate, english, expected):
    assert translate(english) == expected and not translate.missing


@pytest.mark.parametrize(
    "english",
    ["It is proved by magic.", "It is proved by the criterion. Or not.", "The value is 2."],
)
def test_a_passage_that_is_partly_unknown_or_has_a_wrong_number_stays_english(translate, english):
    assert translate(english) == english
    assert list(translate.missing.values()) == [english]


@pytest.mark.parametrize("text", ["ℒ of mine", "Abc at it, given that and " * 19, "a and " * 5000])
def test_a_users_odd_or_long_sentence_stays_as_it_is(text):
    assert Translator(TRANSLATIONS.glob("pages/*.po"))(text) == text


def test_markdown_keeps_its_structure_and_its_code(translate):
    def page(idea, heading, printed):
        return (
            f"{heading}\n\n- {idea}\n  - {idea}\n\n> {idea}\n\n| {idea} | 2 |\n|:--|:--|\n"
            f"| {idea} | {idea} |\n\n$$\\text{{{printed}}} = 1$$\n\n<summary>{idea}</summary>\n\n"
            "```python\nOne idea \\text{printed}\n```\n\n<script>One idea</script>\n"
        )

    english = page("One idea", "## One idea", "printed").replace("> One idea", "> One\n> idea")
    heading = '\n<div id="one-idea"></div>\n\n## Satu gagasan'
    assert translated_markdown(english, translate) == page("Satu gagasan", heading, "tercantum")


@given(st.text("ab $`*|<>{}\\#-.\n1&;[]()\U000f0000", max_size=40))
def test_without_a_catalogue_any_text_stays_as_it_is(text):
    assert translated_markdown(text, Translator([])) == text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_catalogue_may_be_saved_in_other_ways(write, encoding):
    saved = catalogue(ENTRIES).replace("\n", "\r\n").encode(encoding)
    assert translations_in(write(saved, "id.po")) == ENTRIES


def test_empty_and_fuzzy_entries_are_not_used(write):
    text = empty_catalogue(["5% of it"]) + b'\n#, fuzzy\nmsgid "old"\nmsgstr "lama"\n'
    assert translations_in(write(text, "id.po")) == {}


@pytest.mark.parametrize("line", ["msgtsr 'dua'", 'msgstr "dua', "msgstr dua"])
def test_a_broken_catalogue_is_refused_with_its_line(write, line):
    with pytest.raises(InputError, match=r"id\.po, line 2"):
        translations_in(write(f'msgid "two"\n{line}\n', "id.po"))


@pytest.mark.parametrize("path", CATALOGUES, ids=lambda path: path.name)
def test_each_translation_has_the_formulas_numbers_and_fields_of_its_original(path):
    def parts(text):
        pattern = r"\$\$.+?\$\$|\$.+?\$|`.+?`|\]\(\S+?\)|\{\w+\}|\d+(?:\.\d+)?"
        return Counter(re.findall(pattern, text))

    entries = translations_in(path)
    assert entries
    assert [
        text for text, translation in entries.items() if parts(text) != parts(translation)
    ] == []
