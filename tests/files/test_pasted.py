"""Text as people paste it: read as it was meant, or refused with the spelling to use."""

import math
from fractions import Fraction

import pytest
from conftest import SIR

import hepnb
from hepnb import InputError
from hepnb.files.formula_text import read_formula
from hepnb.files.loading import load_changed, read_settings
from hepnb.files.numbers import read_number, read_printed_number
from hepnb.files.symbol_names import read_derivative

NUMBERS = {
    "0·1": "0.1",
    "2·73": "2.73",
    "10·5": "10.5",
    "2·5×10⁻⁴": "0.00025",
    "1/0·25": "4",
    "41/2·05": "20",
    "1/(70·365)": "1/25550",
    "1/(365·70)": "1/25550",
    "0.02*1050": "21",
    "1-0.3": "0.7",
    "1000−10": "990",
    r"$3\times10^{-4}$": "0.0003",
    r"\frac{1}{70}": "1/70",
    r"1\,000": "1000",
    r"0{,}5": "0.5",
    r"5\%": "0.05",
    "“0,3”": "0.3",
}
REFUSED_NUMBERS = {
    "3 × 10 −4": "write 3e-4",
    "3x10-4": "write 3e-4",
    "3 × 10 − 4": "write 3e-4",
    "3*10 - 4": "write 3e-4",
    "10−4": "write 1e-4",
    "9.9 × 102": "write 9.9e2",
    "9.9*102": "write 9.9e2",
    "1.5 × 1011": "write 1.5e11",
    "9·102": "write 9e2",
    "1/2·5": "Write 2.5 or 2*5",
    "1/(365·25)": "Write 365.25 or 365*25",
    "0 · 1": "Write 0.1",
    "1/7–1/14": "range",
    "1/7 - 1/14": "range",
    "0.3–0.1": "range",
    "0.3 − 0.1": "range",
    "0.1 - 0.3": "range",
    "1–0.5": "range",
    "1-3": "range",
    "1e-4–3e-4": "range",
    "(1–3)×10^-4": "range",
    "1/(14–7)": "range",
    r"\frac{1}{7}--\frac{1}{14}": "range",
    "0.3+-0.1": "range",
    "0.14 [12]": "source",
    "1 to 5": "range",
}


def by_every_route(text):
    """Each way in which a number comes in, as a function that reads it."""
    model = hepnb.read_model(SIR)
    base = hepnb.load_scenario(model)

    def in_file(old, new):
        return hepnb.load_scenario(hepnb.read_model(SIR.replace(old, new)))

    def intervention(section, name):
        (step,) = base.replace(interventions=[{"at": 1, section: {name: text}}]).interventions
        return getattr(step, section)[name]

    printed = hepnb.read_model(f"{SIR}printed:\n  r0: {text}").source["printed"]
    return [
        lambda: in_file("0.14", text).values["gamma"],
        lambda: in_file("{S: 990, I: 10, R: 0}", f"\n  S: 1\n  I: {text}\n  R: 0").initial["I"],
        lambda: read_printed_number(printed.entries()["r0"]),
        lambda: load_changed(model, None, read_settings(model, [f"mu={text}"])).values["mu"],
        lambda: base.replace(t_end=text).t_end,
        lambda: intervention("values", "beta"),
        lambda: intervention("states", "S"),
        lambda: hepnb.read_model({"equations": {"S": text}}).rates.popitem()[1],
    ]


@pytest.mark.parametrize("text", NUMBERS)
def test_a_pasted_number_is_read_as_meant_everywhere(text):
    for read in by_every_route(text):
        assert float(read()) == float(Fraction(NUMBERS[text]))


@pytest.mark.parametrize("text", REFUSED_NUMBERS)
def test_no_garbled_number_passes_as_arithmetic_anywhere(text):
    for read in by_every_route(text):
        with pytest.raises(InputError) as error:
            read()
        assert REFUSED_NUMBERS[text] in str(error.value)


def test_a_raised_dot_keeps_the_printed_precision():
    assert read_number("2·730").step == pytest.approx(0.001)


def test_a_difference_that_a_range_would_look_like_gets_a_warning(load):
    doubtful, plain = load(SIR.replace("0.14", "0.5 - 0.1")), load(SIR.replace("0.14", "1 - 0.1"))
    assert doubtful.values["gamma"] == 0.4 and "range" in doubtful.warnings[0]
    assert plain.warnings == []


@pytest.mark.parametrize("evidence", ["0,01", "1,0e-2", "1.000.000"])
@pytest.mark.parametrize(
    "line",
    [
        "printed: {endemic: {S: 417.515}}",
        "printed: {cases: {b: {values: {mu: 1/417.515}}}}",
        "interventions: [{at: 1, states: {S: 417.515}}]",
    ],
)
def test_a_dot_that_may_part_thousands(load, evidence, line):
    with pytest.raises(InputError, match="line 13 .*Write 417515, or 417.515e0"):
        load(SIR.replace("0.01", evidence) + line)
    load(SIR + line)


def test_a_python_float_is_never_in_doubt(load):
    assert load(SIR).replace({"mu": "0,01", "Lambda": 1.234}).values["Lambda"] == 1.234
    with pytest.raises(InputError, match="ambiguous"):
        load(SIR).replace({"mu": "0,01", "Lambda": "1.234"})


LATEX = {
    r"\beta S I": "beta*S*I",
    r"\beta SI/N": "beta*S*I/N",
    r"\mu(1-p)N": "mu*(1 - p)*N",
    r"$\Lambda-\dfrac{\beta_{1}S(t)I_a(t)}{1+\alpha I^2}$,": "Lambda - beta_1*S*I_a/(1+alpha*I^2)",
    r"\mu_hS_h \\": "mu_h*S_h",
    r"β_{1}*Nh*I_{a}": "beta_1*Nh*I_a",
    r"\frac{rate*S}{mu_max}": "rate*S/mu_max",
    r"\left(1-\frac{S}{K}\right)rS": "(1 - S/K)*r*S",
    r"\frac12 x^2y": "x^2*y/2",
    r"e^{-\mu\tau}\cdot 2\times k": "exp(-mu*tau)*2*k",
    r"\max\{a,b\}\,\min\left(a, b\right)": "max(a, b)*min(a, b)",
    r"\frac{\ln 2}{T} \sqrt[3]{x}\sqrt{y}": "log(2)/T*x^(1/3)*sqrt(y)",
    r"\mathcal{R}_0^2 S^* I^{*}_h S^0": "R_0^2*S_star*I_h_star*S_0",
    r"{\varepsilon}_{1}\beta_{\text{hv}}I_{\rm v}\bar{N}": "epsilon_1*beta_hv*I_v*N_bar",
    r"\left|x\right| \mathrm{Inf}": "abs(x)*Inf",
    r"if(t \le 40 and t > 2, \beta_0, 0)": "if(t <= 40 and t > 2, beta_0, 0)",
    "max{a, b} + exp[-x] + 2·beta + cos(2πt)": "max(a, b) + exp(-x) + 2*beta + cos(2*pi*t)",
}


@pytest.mark.parametrize("text", LATEX)
def test_latex_reads_like_its_plain_spelling(text):
    assert read_formula(text) == read_formula(LATEX[text])


def test_a_parameter_e_is_no_exponential():
    assert read_formula(r"\mu e^{k}", known=["e"]) == read_formula("mu*e^k")


def test_a_key_that_two_names_could_mean_is_refused(load):
    scenario = load("equations: {S: a_bc + ab_c}\nvalues: {a_bc: 1, ab_c: 2}")
    with pytest.raises(InputError, match="unknown parameter"):
        scenario.replace({"abc": 3})


def test_a_left_side_is_dropped_only_if_it_repeats_the_key():
    assert hepnb.read_model("equations:\n  S: dS/dt = 2").rates.popitem()[1] == 2
    with pytest.raises(InputError, match="right-hand side"):
        hepnb.read_model("equations:\n  S: dI/dt = 2")


def test_a_wave_in_an_intervention_has_pi(load):
    (step,) = load(SIR + "interventions: [{at: 1, values: {mu: cos(pi*t)}}]").interventions
    assert step.values["mu"].subs("t", 1) == -1


def test_a_run_of_letters_stays_whole_only_if_the_model_has_it():
    text = r"\beta SI + pi + Nh_{1} + k_{2}"
    assert read_formula(text, ["SI", "p", "i", "Nh_1", "k2"]) == read_formula(
        "beta*SI + p*i + Nh_1 + k2"
    )
    assert read_formula(text) == read_formula("beta*S*I + pi + N*h_1 + k_2")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\Lambda/\mu(a+b)", r"Use \frac"),
        (r"\cos 2\pi t", "cos(…)"),
        (r"\beta f(I)", "function or a product"),
        (r"\beta S(t-\tau)", "delay"),
        (r"2\frac{1}{2}", "sum or a product"),
        (r"\betaS", r"space after \beta"),
        (r"\int S", r"\int is not read"),
        (r"\frac{a}", "missing"),
        (r"\beta(S + I", "not closed"),
        (r"\beta S)", "closes no bracket"),
        ("\beta*S", "raw string"),
        (r"\frac{" * 200, "nest"),
    ],
    ids=lambda value: repr(value[:16]),
)
def test_latex_that_could_mean_two_things(text, cause):
    with pytest.raises(InputError) as error:
        read_formula(text, varying=["S"])
    assert cause in str(error.value)


@pytest.mark.parametrize(
    "key",
    [
        *[r"\dot{S}_h", r"\dot{S_h}(t)", r"\frac{dS_h}{dt}", r"\frac{d}{dt}S_{h}", "Ṡ_h", "S'_h"],
        *[r"$\dfrac{\mathrm{d}S_{h}(t)}{\mathrm{d}t}$", r"S_h^{\prime}", "∂S_h/∂t", "d(S_h)/dt"],
    ],
)
def test_spellings_of_a_derivative(key):
    assert read_derivative(key) == "S_h"


PLAIN = """
equations:
  S: Lambda - beta_1*S*I_a - mu*S
  I_a: beta_1*S*I_a - k*I_a
  R: k*I_a - d*R
infected: [I_a]
values: {Lambda: 10, beta_1: 0.0003, mu: 1/70, k: 1, d: 2, N0: 1000}
initial: {S: 990, I_a: 10, R: N0 - 1000}
"""
AS_IN_A_PAPER = r"""
equations:
  \begin{aligned}
  \frac{dS}{dt} &= \Lambda - \beta_{1} S I_{a} - \mu S, \\
  \dot{I}_{a} &= \beta_1 SI_a
      - k I_a \\
  R' = kI_a - dR
  \end{aligned}
infected: [I_{a}]
values: {\Lambda = 10, β_{1} = 3\times10^{-4}, \mu = \frac{1}{70}, k = 1, d = 2, N₀ = 1000}
initial:
  S(0) = N₀ - I_a(0)
  I_{a}(0): 10
  R_0 = 0
"""
IN_QUOTES = r"""
equations:
  "\dot{S}": "\Lambda - \beta_1 S I_a - \mu S \\"
  I_a: "\\beta_1 S I_a - \frac{k I_a}{1}"
  R: “k*I_a - d*R”
infected: {I_a}
values: {"\Lambda": 10, “beta_1”: “0,0003”, mu: min(1/70, 1), k: [1/2]*2, d: 2, N0: 1000}
initial: S = N0 - 10, I_a = 10, R = 0
"""
AS_DATA = {
    "equations": ["S' = Lambda - beta_1*S*I_a - mu*S", "I_a' = beta_1*S*I_a - k*I_a"]
    + ["R' = k*I_a - d*R"],
    "infected": "I_a",
    "values": {
        "Lambda": 10,
        "beta_1": 3e-4,
        "mu": Fraction(1, 70),
        "k": 1,
        "d": "d = 2",
        "N0": 1e3,
    },
    "initial": {"S": "N0 - I_a", "I_a": 10, "R": 0},
}


@pytest.mark.parametrize("source", [AS_IN_A_PAPER, IN_QUOTES, AS_DATA], ids=range(3))
def test_a_whole_model_in_another_spelling(source):
    one, other = (hepnb.load_scenario(hepnb.read_model(text)) for text in (PLAIN, source))
    assert (one.model.rates, one.model.infected) == (other.model.rates, other.model.infected)
    assert (one.values, one.initial, other.warnings) == (other.values, other.initial, [])


def test_words_stay_as_they_were_typed():
    model = hepnb.read_model(
        r"""
        equations: {S: -k*S*m}
        symbols:
          k:
            meaning: a rate (of S_{h}, \beta), where
              R0 = 2 at most
          m: {meaning: "one\ntwo \tau \"x\" \u00e9", range: [0,1]}
        """
    )
    assert model.label("k").meaning == r"a rate (of S_{h}, \beta), where R0 = 2 at most"
    assert model.label("m").meaning == r'one two \tau "x" é'


def test_printed_formulas_as_a_paper_has_them(load):
    printed = r"""printed:
      r0_formula: $\mathcal{R}_0 = \frac{\beta\Lambda}{\mu(\gamma+\mu)}$
      endemic:
        R^* = \frac{\gamma I^*}{\mu}
    """
    claims = hepnb.check(load(SIR + printed)).claims
    assert [claim.verdict for claim in claims] == ["reproduced", "reproduced"]


@pytest.mark.parametrize(
    ("text", "rate_at_one", "warns"),
    [
        ("equations: {S: cos(2*pi*t)}", 1, False),
        ("equations: {S: cos(w*t)}\ndefinitions: {w: 2*pi/3}", -0.5, False),
        ("equations: {S: cos(w*t)}\nvalues: {w: 2*pi/3}", -0.5, False),
        ("equations: {S: pi + cos(2*pi*t)}\nvalues: {pi: 0.02}", 1.02, True),
        ("equations: {S: cos(2*pi*t)}\nvalues: {pi: 0.02}", math.cos(0.04), True),
        ("equations: {S: pi + cos(pi*t)}\nvalues: {pi: 3.14}", 3.14 + math.cos(3.14), False),
        ("equations: {S: pi*t}\nvalues: {pi: 0.02}", 0.02, False),
    ],
)
def test_pi_as_a_constant_and_as_a_parameter(load, text, rate_at_one, warns):
    scenario = load(text)
    (rate,) = scenario.model.rates.values()
    assert float(scenario.at(rate).subs("t", 1)) == pytest.approx(rate_at_one)
    assert ["π" in warning for warning in scenario.warnings] == [True] * warns


def test_a_value_with_pi_beside_a_parameter_pi(load):
    with pytest.raises(InputError, match="may be π"):
        load("equations: {S: pi - mu*S}\nvalues: {pi: 0.02, mu: pi/3}")
