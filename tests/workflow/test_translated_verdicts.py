"""The package's own catalogues translate all that is said about a user's printed results."""

import re

import pytest

import hepnb
from hepnb.audit.read_printed import KINDS
from hepnb.views.verdicts import PLACES, VerdictDisplay
from hepnb.workflow.site.building import TRANSLATIONS
from hepnb.workflow.site.translated_page import translated_markdown
from hepnb.workflow.site.translator import Translator

COMMON_ENGLISH = re.compile(
    r"\b(the|an|and|or|of|is|are|at|in|if|not|no|it|its|for|with|given|that|to|so|from|by|does"
    r"|we|this|point|formula|printed|derived|stable|entry|forward|backward)\b",
    re.IGNORECASE,
)
SIR = """
equations: {S: Lambda - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I, R: gamma*I - mu*R}
infected: [I]
"""
VALUES = "values: {Lambda: 2, beta: 0.01, gamma: 0.3, mu: 0.02}\n"
RIGHT_RESULTS = """
printed:
  r0: 3.125
  r0_formula: beta*Lambda/(mu*(gamma + mu))
  disease_free: {S: Lambda/mu, I: 0}
  endemic: {S: 32, I: 4.25}
  eigenvalues: {disease_free: [-0.02, -0.02, 0.68]}
  stable: {disease_free: no, endemic: globally stable}
  elasticities: {beta: 1}
  critical: {beta: 0.0032}
  F: [[beta*Lambda/mu]]
  V: [[gamma + mu]]
"""
WRONG_RESULTS = """
printed:
  r0: 3.3333
  r0_formula: beta*Lambda/(mu*gamma)
  endemic: {S: gamma/beta, I: 7.77}
  stable: {disease_free: yes}
  elasticities: {gamma: 0.512}
  jacobian: {disease_free: [[-mu, 0, 0], [0, beta*Lambda/mu - gamma, 0], [0, gamma, -mu]]}
  characteristic: {disease_free: (x + mu)^2*(x + gamma)}
  cases:
    rendah: {values: {beta: 0.001}, endemic: {I: 1.5}, r0: 0.09766}
"""
MISPRINT = """
values: {Lambda: 2, beta: 0.01, gamma: 0.03, mu: 0.021}
printed: {r0: 2.96692, endemic: {S: 32.1, I: 4.13053, R: 59.0076}}
"""
TRUE_THEOREMS = """
printed:
  exists: {endemic: R0 > 1}
  stable: {disease_free: R0 < 1, endemic: R0 > 1}
  bifurcation: forward
  invariant: S + I + R <= Lambda/mu
  lyapunov:
    disease_free: {function: I, if: R0 < 1}
    endemic: {function: S - S^* * log(S) + I - I^* * log(I), if: R0 > 1}
"""
FALSE_THEOREMS = """
printed:
  assume: gamma > mu
  r0: 2.5
  exists: {endemic: R0 < 1}
  stable: {disease_free: R0 > 1}
  bifurcation: backward
  invariant: S + I + R <= Lambda/(gamma + mu)
  lyapunov:
    disease_free: {function: I, if: R0 > 1, derivative: beta*S*I}
"""
# Names of several letters are not typeset, so they stand among the words of a note.
TWO_STRAINS = """
equations:
  Sehat: lahir - kontak*Sehat*Akut - tular*Sehat*Kronis - mati*Sehat
  Akut: kontak*Sehat*Akut - (pulih + mati)*Akut
  Kronis: tular*Sehat*Kronis - 2*mati*Kronis
infected: [Akut, Kronis]
values: {lahir: 2, kontak: 0.01, tular: 0.0002, pulih: 0.3, mati: 0.02}
printed:
  r0: 0.5
  r0_of: {Akut: 3.125, Kronis: tular*lahir/mati}
  disease_free: {Sehat: lahir/pulih}
  stable: {disease_free: [kontak < pulih, tular < mati]}
  invariant: Sehat + Akut + Kronis <= lahir/pulih
"""
MODELS = {
    "right results": (SIR + VALUES + RIGHT_RESULTS, {"reproduced", "unverifiable"}),
    "wrong results": (SIR + VALUES + WRONG_RESULTS, {"differs"}),
    "misprint": (SIR + MISPRINT, {"corrected"}),
    "true theorems": (SIR + TRUE_THEOREMS, {"reproduced"}),
    "false theorems": (SIR + FALSE_THEOREMS, {"differs", "unverifiable"}),
    "two strains": (TWO_STRAINS, {"reproduced", "differs"}),
}


@pytest.fixture
def translate():
    return Translator(sorted(TRANSLATIONS.glob("pages/*.po")))


def english_words(page):
    """The common English words of a page, outside its tags and the symbols of its formulas."""
    in_formulas = re.findall(r"\\text\{([^{}]*)\}", page)
    prose = re.sub(r"\$\$.+?\$\$|\$[^$]+\$|<[^<>]*>", " ", page, flags=re.DOTALL)
    return COMMON_ENGLISH.findall(" ".join([prose, *in_formulas]))


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_every_verdict_note_and_step_is_translated(load, translate, name):
    content, verdicts = MODELS[name]
    report = hepnb.check(load(content))
    assert {claim.verdict for claim in report.claims} == verdicts

    english = VerdictDisplay(report).markdown()
    indonesian = translated_markdown(english, translate)
    assert set(translate.missing.values()) <= set(report.case_of.values())
    assert english_words(english)
    assert english_words(indonesian) == []


def test_the_models_print_every_kind_of_result():
    printed = "".join(content.partition("printed:")[2] for content, _ in MODELS.values())
    assert set(KINDS) <= set(re.findall(r"(\w+):", printed))


@pytest.mark.parametrize("key", KINDS)
def test_each_place_is_translated_and_keeps_the_name_of_its_case(translate, key):
    place = PLACES.get(key, key.capitalize())
    assert translate(place) != place
    assert translate(f"{place}, with vaccine") == f"{translate(place)}, with vaccine"


@pytest.mark.parametrize(
    "prose",
    [
        "With more vaccination, the outbreak ends sooner.",
        "It is a model of hepatitis and its treatment.",
        "The growth of the infection does not follow",
        "The formula for the number of carriers",
    ],
)
def test_a_users_prose_is_not_taken_for_a_note(translate, prose):
    assert translate(prose) == prose
