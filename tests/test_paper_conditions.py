"""The verdicts on the five papers carry their conditions, and their tests can fail."""

import numpy as np
import pytest
import sympy as sp
from conftest import PAPERS, ROOT, published
from scipy.integrate import solve_ivp

from hepnb import SolveError
from hepnb.audit.claims import GIVEN
from hepnb.notebook import stored_claims

pytestmark = pytest.mark.xdist_group("conditions")


@pytest.fixture(autouse=True)
def in_the_project(monkeypatch):
    monkeypatch.chdir(ROOT)


def conditions(paper, name):
    (claim,) = [claim for claim in stored_claims(paper) if claim["id"] == name]
    return claim["statement"].partition(GIVEN)[2]


def solved(scenario, start, t_end, changes=None, **options):
    """A run by SciPy, which shares no code with hepnb's own solver."""
    model = scenario.model
    rates = [scenario.at(rate.subs(changes or {})) for rate in model.rates.values()]
    slope = sp.lambdify([model.states], rates)
    return solve_ivp(lambda t, y: slope(y), (0, t_end), start, "LSODA", rtol=1e-9, **options)


@pytest.mark.parametrize("paper", PAPERS)
def test_no_proof_has_an_unstated_assumption(paper):
    stored = (ROOT / "notebooks" / f"{paper}.ipynb").read_text(encoding="utf-8")
    assert "Our proof assumes" in stored and "⚠ The proof needs" not in stored


@pytest.mark.parametrize("paper", PAPERS)
def test_an_error_and_all_that_inherits_it_have_one_verdict(paper):
    verdicts = {}
    for claim in stored_claims(paper):
        assert verdicts.setdefault(claim["cause"], claim["verdict"]) == claim["verdict"], claim


@pytest.mark.parametrize(
    ("paper", "source", "inheritors"),
    [
        ("pontianak_sirc", "eq-11-the-jacobian-j", ["theorem-2-a1", "theorem-2-a2"]),
        ("pontianak_sirc", "3-3-s2", ["3-3-i2", "3-3-c2"]),
        (
            "ristiawan2023",
            "eq-6-the-characteristic-polynomial",
            ["eq-6-lambda3-g-is-an-eigenvalue"],
        ),
    ],
)
def test_an_error_that_spreads_differs(paper, source, inheritors):
    claims = {claim["id"]: claim for claim in stored_claims(paper)}
    for name in (source, *inheritors):
        assert claims[name]["verdict"] == "differs"
        assert claims[name]["cause"] == claims[source]["cause"]


@pytest.mark.parametrize(
    "name",
    [
        "3-2-x-star-exists-when-r0-above-1",
        "3-3-1-if-r0-below-1-conditions-i-and-ii-hold",
        "3-3-1-if-r0-below-1-x0-is-locally-stable-exactly-when-iii-holds",
        "3-3-2-the-lyapunov-proof-for-x0",
        "3-3-3-if-r0-above-1-x-star-is-locally-stable-exactly-when-ii-and-iii-hold",
        "3-3-4-n-star-b-omega-mu",
    ],
)
def test_muniroh_states_the_condition_on_d3(name):
    given = conditions("muniroh2022", name)
    assert "$d_3 > 0$" in given or "chronic cases end faster than infected births replace" in given


def test_muniroh_is_unstable_below_the_threshold_if_d3_is_negative():
    case = published("muniroh2022").replace(values={"b": 5, "beta": 0.001})
    model = case.model
    assert case.at(model.definitions[sp.Symbol("d3")]) < 0
    disease_free = dict.fromkeys(model.states, 0) | {model.states[0]: sp.sympify("b*omega/mu")}
    jacobian = sp.Matrix(list(model.rates.values())).jacobian(model.states).subs(disease_free)
    assert np.linalg.eigvals(np.array(case.at(jacobian), float)).real.max() > 0.03


def test_muniroh_is_globally_stable_only_for_a_start_in_omega():
    case, start = published("muniroh2022", "corrected"), [3, 1, 1, 100, 1, 0]
    assert sum(start) > case.at(sp.sympify("b*omega/mu"))

    def is_huge(t, y):
        return np.abs(y).max() - 1e9

    is_huge.terminal = True
    assert solved(case, start, 100, events=is_huge).t[-1] == pytest.approx(51.08, abs=0.01)
    name = "3-4-2-at-the-paper-prime-s-values-x-star-is-globally-stable"
    assert r"start in $\Omega$" in conditions("muniroh2022", name)


def test_pontianak_is_endemic_only_with_n_held_fixed():
    case, start = published("pontianak_sirc"), [900, 50, 10, 40]
    total = {sp.Symbol("N"): sum(case.model.states)}
    assert solved(case, start, 600, total).y[1, -1] < 1 < solved(case, start, 600).y[1, -1]
    for name in (
        "theorem-1-if-r0-below-1-e1-is-locally-stable",
        "theorem-2-if-r0-above-1-the-endemic-point-is-locally-stable",
    ):
        assert "size in the equations is held fixed" in conditions("pontianak_sirc", name)


@pytest.mark.parametrize(
    ("page", "paper", "words"),
    [
        ("README.md", "Asriyah", ["ay < μ + σ + ω"]),
        ("README.md", "Muniroh", ["bωη ≤ μ", "d₃ > 0", "Ω", "non-negative"]),
        ("README.md", "Pontianak", ["N is held fixed"]),
        ("README.id.md", "Asriyah", ["ay < μ + σ + ω"]),
        ("README.id.md", "Muniroh", ["bωη ≤ μ", "d₃ > 0", "Ω", "tak negatif"]),
        ("README.id.md", "Makalah Pontianak", ["N dianggap konstan"]),
    ],
)
def test_the_readmes_state_the_conditions(page, paper, words):
    lines = (ROOT / page).read_text(encoding="utf-8").splitlines()
    (summary,) = [line for line in lines if line.startswith(f"- **{paper}")]
    assert [word for word in words if word not in summary] == []


@pytest.fixture(scope="module")
def muniroh():
    """The notebook's names just before its own proof, and the source of that proof."""
    source = (ROOT / "notebooks" / "muniroh2022.py").read_text(encoding="utf-8")
    before, rest = source.split("# ## A proof for the endemic point")
    names = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(ROOT)
        exec(before.replace("paper.explore(", "# paper.explore("), names)
    return names, rest.split("# ### What the proof shows")[0]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::hepnb.SimulationWarning")
@pytest.mark.parametrize(
    ("right", "wrong", "error", "message"),
    [
        ("L0_weights | {U1: m1, U2: m2, W: m3 * kappa}", "L0_weights", AssertionError, "< 0. at"),
        ("gap5.subs(theta, -k)", "gap5.subs(theta, k)", AssertionError, "No weight is negative"),
        ("mu: v_value + k2}", "v_value: mu + k2}", SolveError, "mixed signs"),
        ("q: 1 / (1 + k1)", "q: 1 + k1", SolveError, "mixed signs"),
    ],
    ids=["L0 alone", "the wrong case of theta", "v above mu", "q above 1"],
)
def test_the_checks_of_muniroh_s_proof_can_fail(muniroh, right, wrong, error, message):
    names, proof = muniroh
    assert proof.count(right) == 1
    with pytest.raises(error, match=message):
        exec(proof.replace(right, wrong), dict(names))
