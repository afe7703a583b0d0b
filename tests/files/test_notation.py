"""A paper's own notation gives what its plain spelling gives, or is refused with the reason."""

import pytest
from conftest import SIR

import hepnb
from hepnb import InputError
from hepnb.audit.read_printed import read_cases
from hepnb.files.converting import convert_model
from hepnb.files.formula_text import read_formula


def printed(text, model=SIR):
    """What each printed result is read as, by its id."""
    cases = read_cases(hepnb.load_scenario(hepnb.read_model(f"{model}printed:{text}")))
    found = {}
    for case in cases:
        for result in case.results:
            value = result.printed
            value = getattr(value, "real", value) if "eigenvalues" in result.key else value
            found[case.id_of(result)] = getattr(value, "value", value)
    return found


def in_every_place(key, value):
    """The entry in a block and in a flow mapping, at the top and in a case, with its id's start."""
    return [
        (f"\n  {key}: {value}", ""),
        (f" {{{key}: {value}}}", ""),
        (f"\n  {key} = {value}", ""),
        (f"\n  cases:\n    b:\n      {key}: {value}", "b."),
        (f"\n  cases:\n    b:\n      {key} = {value}", "b."),
        (f" {{cases: {{b: {{{key}: {value}, t_end: 5}}}}}}", "b."),
    ]


POINTS = {
    "(Lambda/mu, 0, 0)": "Lambda/mu, 0, 0",
    "(Lambda/mu,0,0)": "Lambda/mu, 0, 0",
    "(Lambda/mu, 0,0)": "Lambda/mu, 0, 0",
    "[Lambda/mu,0,0]": "Lambda/mu, 0, 0",
    "(1000,0,0)": "1000, 0, 0",
    "E_0 = (Lambda/mu, 0, 0).": "Lambda/mu, 0, 0",
    "E_0 = [Lambda/mu, 0, 0]": "Lambda/mu, 0, 0",
    "E_0(Lambda/mu, 0, 0)": "Lambda/mu, 0, 0",
    r"\left(20, 1, \frac14\right)": "20, 1, 1/4",
    r"$E^* = \left(\frac{\Lambda}{\mu},\,0,\,0\right)^T$": "Lambda/mu, 0, 0",
    r"E_0 = (S_0, 0, 0) = \left\lbrack\Lambda/\mu, 0, 0\right\rbrack": "Lambda/mu, 0, 0",
    "E^* = (I^*, S^*, R^*) ≈ (1.5, 2.5, 3.5)": "2.5, 1.5, 3.5",
    "P(R, I, S) = (1, 2, 3)": "3, 2, 1",
    "(0,5; 0,25; 1)": "0.5, 0.25, 1",
    "(0,5, 0,25, 1)": "0.5, 0.25, 1",
    "(max(mu, beta), (mu + 1)*(beta + 1), 0)": "max(mu, beta), (mu + 1)*(beta + 1), 0",
    "(S = 3, I = 2, R = 1)": "3, 2, 1",
}


@pytest.mark.parametrize("point", POINTS)
def test_a_point_in_brackets(point):
    expected = printed(f" {{endemic: [{POINTS[point]}]}}")
    assert len(expected) == 3
    for text, start in in_every_place("endemic", point):
        assert printed(text) == {start + key: size for key, size in expected.items()}, text


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("endemic:\n    E^* = (1, 2, 3)", "endemic: [1, 2, 3]"),
        ("endemic:\n    (S, R) = (1, 3)", "endemic: {S: 1, R: 3}"),
        ("endemic:\n    S^* = mu/beta = 2/R_0", "endemic: {S: 2/R0}"),
        ("disease-free:\n    S = 1000\n    I = R = 0", "disease_free: [1000, 0, 0]"),
        ("Disease free: {S: S_0 = 1000}", "disease_free: {S: 1000}"),
        ("DFE: {S: 1}\n  Endemic: {S: 2}", "disease_free: {S: 1}\n  endemic: {S: 2}"),
        ("stable: {disease-free: stabil secara lokal asimtotik}", "stable: {disease_free: yes}"),
        ("stable: {Endemic: tidak stabil asimtot lokal}", "stable: {endemic: no}"),
        ("eigenvalues: {disease-free: (-1,25, -mu)}", "eigenvalues: {disease_free: [-1.25, -mu]}"),
        ("eigenvalues: {endemic: (-1,25)}", "eigenvalues: {endemic: [-1.25]}"),
        (r"eigenvalues: {DFE: \lambda_1 = \lambda_2 = -\mu}", "eigenvalues: {DFE: [-mu, -mu]}"),
        (r"critical: {beta: \beta_c = 0.1}", "critical: {beta: 0.1}"),
        ("r0_of: {I: R_1 = beta/mu}", "r0_of: {I: beta/mu}"),
        (r"endemic: {\bar{S}: mu > 0, \hat I: 2}", "endemic: {S: mu, I: 2}"),
        ("eigenvalues: {DFE: -mu < 0}", "eigenvalues: {DFE: [-mu]}"),
        ("stability: {disease-free equilibrium: yes}", "stable: {disease_free: yes}"),
        ("R0: 2.5", "r0: 2.5"),
        ("R₀ = 2.5", "r0: 2.5"),
        ("R_0: beta/mu", "r0_formula: beta/mu"),
        (r"\mathcal R_0^T = \frac{\beta}{\mu}", "r0_formula: beta/mu"),
        (
            r"\Re_{0} = \rho(K) = \frac{\beta}{\mu} \approx 2.5 > 1",
            "r0: 2.5\n  r0_formula: beta/mu",
        ),
    ],
)
def test_other_spellings_under_printed(typed, plain):
    assert printed(f"\n  {typed}") == printed(f"\n  {plain}") != {}


@pytest.mark.parametrize("key", ["r0", "r0_formula"])
@pytest.mark.parametrize(
    "chain",
    [
        "beta/mu",
        r"R_0 = \rho(K) = \frac{\beta}{\mu}",
        r"\rho(FV^{-1}) = \frac{\beta S_0}{\Lambda} = \frac{\beta}{\mu}",
        r"\mathcal R_0^T = \frac{\beta}{\mu}",
        r"\mathcal{R}_0^{HBV}(p) := \beta/\mu",
        "R_v = beta/mu",
    ],
)
def test_a_chain_for_r0(key, chain):
    for text, start in in_every_place(key, chain):
        assert printed(text) == {start + key: read_formula("beta/mu")}, text


@pytest.mark.parametrize(
    "text",
    [
        "r0_formula: R_0^2 = beta/mu",
        r"r0: \sqrt{\mathcal{R}_0} = 2",
        "r0_formula: R0 - 1 = beta/mu",
        r"r0_formula: \rho(K)^2 = \beta",
        "R_0^2 = beta/mu",
        "R_1: 2",
        "r0: 2\n  R0: 3",
        "endemic: {S: 1/S = beta}",
        "endemic: (0,5, 0,25)",
        "endemic: [0,5, 1]",
        "endemic: (1,000,0)",
        "endemic: (1, 2)*(3, 4)",
        "eigenvalues: {endemic: [-1,25]}",
    ],
)
def test_a_printed_result_that_could_be_misread_is_refused(text):
    with pytest.raises(InputError):
        printed(f"\n  {text}")


def test_the_name_of_a_case_stays_as_typed():
    text = "\n  cases:\n    a (__b__): {r0: 1}\n    disease-free: {r0: 2}\n    R0: {r0: 3}"
    assert printed(text) == {"a (__b__).r0": 1, "disease-free.r0": 2, "R0.r0": 3}


@pytest.mark.parametrize(
    "values",
    [
        "\n  d = h_1 = h_2 = 1\n  k = 0,5",
        " {d = h_1 = h_2 = 1, k = 0.5}",
        "\n  d: h_1 = h_2 = 1,\n  k: 0,5;",
        " d = h₁ = 1; h₂ = 1, k = 0,5",
        "\n  " + r"k = 0,5, \quad d = h_{1} = h_{2} = 1.",
        "\n  " + r"k &= 0.5 \qquad d = 1 \\ h_1 = h_2 = 1 \\",
    ],
)
def test_a_chain_of_values(load, values):
    scenario = load(f"equations: {{x: d + h_1 + h_2 + k}}\nvalues:{values}")
    assert scenario.values == {"d": 1, "h_1": 1, "h_2": 1, "k": 0.5}


def test_a_value_that_is_given_in_two_ways_is_refused(load):
    for values in ("k = 1/70 = 0.014", "k = d = 1, d = 2"):
        with pytest.raises(InputError):
            load(f"equations: {{x: k + d}}\nvalues:\n  {values}")


def test_an_initial_state_as_a_point(load):
    start = "(I(0), S(0), R(0)) = (10, 990, 0)"
    assert load(SIR.replace("{S: 990, I: 10, R: 0}", start)).initial == load(SIR).initial


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("T1*: b*V - d*T1*\n  V: k*T1* - c*V", "T1_star: b*V - d*T1_star\n  V: k*T1_star - c*V"),
        ("dT*/dt = T**V + T*V + T*^2 - T*(t)", "T_star: 2*T_star*V + T_star^2 - T_star"),
        (
            "T: T*V\n  T*: T* * V\n  T**: T** - T*",
            "T: T*V\n  T_star: T_star*V\n  T_star_star: T_star_star - T_star",
        ),
        (
            r"\dot T^* = kT* - dT^{*} T^{**}" "\n  T^{**}: 0",
            "T_star: k*T_star - d*T_star*T_star_star\n  T_star_star: 0",
        ),
        ("H^T: H*T - d*H^T\n  H: H^T^2\n  T: T^H", "H_T: H*T - d*H_T\n  H: H_T^2\n  T: T^H"),
        (r"\frac{dI_1^{TB}}{dt} = \beta SI^{TB}_1(t) - I_1^n", "I_1_TB: beta*S*I_1_TB - I_1^n"),
        (r"\dot{D}^T = -\mu D^TV", "D_T: -mu*D_T*V"),
        (r"x' = \lbrack 1 - x/T_{\max}\rbrack x, \quad", "x: (1 - x/T_max)*x"),
        (r"x' = \left\lbrace a + b\right\rbrace \quad (2.1)", "x: a + b"),
        (r"x' = a x\text{,} \quad y' = -y.", "x: a*x\n  y: -y"),
        (r"$$\begin{aligned}x' &= ax \\ y' &= -y\end{aligned}$$", "x: a*x\n  y: -y"),
        (r"x' \equiv ax \text{ and } y' = -y", "x: a*x\n  y: -y"),
        ("x: a*x,\n  y: -y.", "x: a*x\n  y: -y"),
    ],
)
def test_equations_in_a_papers_notation(typed, plain):
    one, other = (hepnb.read_model(f"equations:\n  {text}") for text in (typed, plain))
    assert one.rates == other.rates


@pytest.mark.parametrize("typed", ["(I, R)", "I and R", r"\{I, R\}"])
def test_the_infected_states_as_a_paper_lists_them(typed):
    assert list(map(str, hepnb.read_model(SIR.replace("[I]", typed)).infected)) == ["I", "R"]


def test_a_power_stays_a_power_unless_a_key_has_that_mark():
    model = hepnb.read_model("equations: {K_n: K^n}\nvalues: {beta^H: 1}\ndefinitions: {a: beta^H}")
    assert list(map(str, (*model.rates.values(), *model.definitions.values()))) == [
        "K**n",
        "beta_H",
    ]
    for rate in ("T**2", r"\beta T* V"):
        with pytest.raises(InputError, match="a star may belong to the name"):
            hepnb.read_model({"equations": {"T": rate, "T*": 1}})
    model = hepnb.read_model("{equations: {T: T**n + T* (1 + b*-T), T^*: 1}, values: {b^*: 1}}")
    assert next(iter(model.rates.values())) == read_formula("T^n + T*(1 - b*T)")


@pytest.mark.parametrize(
    ("definitions", "rate", "plain"),
    [
        ("f(S, I) = b*S*I/(1 + I)", "-f(S, I)", "-b*S*I/(1 + I)"),
        (r"f(S,I) = \frac{\beta SI}{1 + I}", "A - f(S(t), I(t)) I", "A - beta*S*I^2/(1 + I)"),
        ("f(S, I): S/I", "f(I, S) + f(2*A, 1) + f", "I/S + 2*A + S/I"),
        ("f(x) = x*g(x + 1)\n  g(x) = x^2", "f(S - I)", "(S - I)*(S - I + 1)^2"),
        (r"\phi(x) = e^{-x}", r"\beta\phi(I)S", "beta*exp(-I)*S"),
        ("N(t) = S + I", "S/N(t)", "S/(S + I)"),
    ],
)
def test_a_definition_with_arguments(definitions, rate, plain):
    model = hepnb.read_model(f"equations:\n  S: {rate}\n  I: 0\ndefinitions:\n  {definitions}")
    assert next(iter(model.rates.values())) == read_formula(plain)
    assert "x" not in model.names


def test_a_function_of_the_states_stays_a_definition():
    model = hepnb.read_model("{equations: {S: -f(S, I), I: f(S, I)}, definitions: {f(S, I): S*I}}")
    assert list(map(str, model.equations.values())) == ["-f", "f"]


@pytest.mark.parametrize(
    ("definition", "rate", "cause"),
    [
        ("f(S, I): S*I", "f(S)", r"defined as f\(S, I\)"),
        ("f(S): 2*S", r"\mu f(1 - p)", "function or a product"),
        ("f(x): f(x) + 1", "f(S)", "circular"),
        ("f(x): x +", "f(S)", r"definitions.f\(x\)"),
    ],
)
def test_a_call_that_cannot_be_read(definition, rate, cause):
    with pytest.raises(InputError, match=cause) as error:
        hepnb.read_model(f"equations:\n  S: {rate}\n  I: 0\ndefinitions:\n  {definition}")
    assert "\n" not in str(error.value)


@pytest.mark.parametrize(
    "key",
    [
        *[r"{}^C D_t^\alpha S", r"{}_0^{C}D_{t}^{\alpha}S(t)", r"^{ABC}D^{q}_t S", "D^α S"],
        *[r"\frac{d^\alpha S}{dt^\alpha}", r"D^q S", r"{}^{CF}\mathcal{D}^{\alpha}(S)"],
    ],
)
@pytest.mark.parametrize("sign", [":", " ="])
def test_a_fractional_derivative_is_refused_by_name(key, sign):
    with pytest.raises(InputError, match="line 2.*Caputo.*dS/dt.*same equilibria and R₀"):
        hepnb.read_model(f"equations:\n  {key}{sign} -a S\n")


@pytest.mark.parametrize("text", [r"\beta y**9000", r"$y^{9000}$", r"\left(y^{90}\right)^{100}"])
def test_a_vast_power_in_latex_is_refused(text):
    with pytest.raises(InputError, match="too large"):
        hepnb.read_model(f"equations:\n  y: {text}")


def test_fractions_nest_as_deep_as_brackets():
    latex = plain = "y"
    for _ in range(38):
        latex, plain = rf"\frac{{a}}{{1 + {latex}}}", f"a/(1 + {plain})"
    one, other = (hepnb.read_model(f"equations:\n  y: {text}") for text in (latex, plain))
    assert one.rates == other.rates


@pytest.mark.parametrize(
    ("definitions", "size"),
    [
        ("{excess: R0 - 1}", "mu*excess/beta"),
        ("{a: R_0 - 1, b: mu*a}", "b/beta"),
        (r"{I^* = \frac{\mu}{\beta}(\mathcal{R}_0 - 1)}", "2*I^*/2"),
        ("{gap: S0 - S_star}", "mu*gap/(gamma + mu)"),
    ],
)
def test_a_definition_that_only_printed_results_use(load, definitions, size):
    text = f"{SIR}definitions: {definitions}\nprinted: {{endemic: {{I: {size}}}}}"
    report = hepnb.check(load(text))
    assert [claim.verdict for claim in report.claims] == ["reproduced"]
    assert load(text).missing == []


@pytest.mark.parametrize(
    "rest",
    [
        "definitions: {a: R0 - 1}\nvalues: {R0: 2}\nprinted: {r0: a}",
        "definitions: {a: R0 - 1}\nprinted: {cases: {b: {values: {R0: 2}}}}",
        "definitions: {k: R0*g}\nprinted: {r0: 2}",
        "definitions: {a: R0 - 1}\ninitial: {I: a}\nprinted: {r0: 2}",
    ],
)
def test_r0_stays_a_parameter_if_it_has_a_value_or_the_model_needs_it(rest):
    assert "R0" in hepnb.read_model(f"equations: {{I: k*I}}\n{rest}").names


@pytest.mark.parametrize("ending", ["yaml", "xml"])
def test_a_converted_file_keeps_the_meaning_of_its_shorthand(tmp_path, ending):
    model = hepnb.read_model("""
        equations: {S: m - f(S, I^T) - m*S, I^T: f(S, I^T) - g*I^T}
        definitions: {f(x, y): b*x*y, excess: R0 - 1}
        infected: [I^T]
        values: {m: 0.1, b: 1, g: 0.2}
        printed:
          R0: f(S0, 1)/g
          endemic: (1 - g*I^T/m, m*excess/b)
    """)
    convert_model(model, None, tmp_path / f"new.{ending}")
    for each in (model, hepnb.load_model(tmp_path / f"new.{ending}")):
        claims = hepnb.check(hepnb.load_scenario(each)).claims
        assert [claim.verdict for claim in claims] == ["reproduced"] * 3


SHORT_NAMES = """
equations:
  s: mu - beta*s*i + γr*r - mu*s
  i: beta*s*i - (γi + mu)*i
  r: γi*i - (γr + mu)*r
infected: [i]
printed: {r0_formula: beta/(γi + mu)}
"""


@pytest.mark.parametrize("table", ["", "values: {mu: 0.1}", "values: {mu: 0.1, beta: 1}"])
def test_short_names_without_a_full_table_get_only_a_warning(load, table):
    scenario = load(SHORT_NAMES + table)
    report = hepnb.check(scenario)
    assert [claim.verdict for claim in report.claims] == ["reproduced"]
    assert any("write gamma*r" in warning for warning in report.warnings)
    with pytest.raises(InputError, match="'gammar'.* no value"):
        hepnb.simulate(scenario.replace(initial={"s": 1, "i": 1, "r": 0}, t_end=1))


def test_a_product_run_together_is_refused_beside_a_full_table(load):
    with pytest.raises(InputError, match=r"write gamma\*r"):
        load(SHORT_NAMES + "values: {mu: 0.1, beta: 1, γi: 1, γ: 2}")
