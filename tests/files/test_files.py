"""Model and scenario files as people type and save them."""

import pytest
from conftest import SIR

import hepnb
from hepnb import InputError
from hepnb.files.text_files import write_file
from hepnb.modelling.names import plain_name, tex_name

GREEK = SIR.replace("beta", "β").replace("gamma", "γ").replace("mu", "μ").replace("Lambda", "Λ")
SAME = {
    "byte-order mark": GREEK.encode("utf-8-sig"),
    "UTF-16": GREEK.encode("utf-16"),
    "UTF-16 without a mark": GREEK.encode("utf-16-be"),
    "Western code page": f"# café\n{SIR}".replace("*", "×")
    .replace("mu", "µ")
    .replace(" - ", " – ")
    .encode("cp1252"),
    "Greek code page": GREEK.replace("*", "·").encode("cp1253"),
    "another code page": f"# Гепатит 肝炎\n{SIR}".encode("cp932"),
    **{f"Greek in {page}": GREEK.encode(page) for page in ("cp932", "gbk", "cp949")},
    "a stray byte": GREEK.encode().replace(b"*", b"\xd7", 1),
    "a block copied from Markdown": f"```yaml\n{SIR}```\n",
    "Windows line ends": SIR.replace("\n", "\r\n").encode(),
    "old Mac line ends": SIR.replace("\n", "\r").encode(),
    "tabs": SIR.replace("\n  ", "\n\t"),
    "tabs beside spaces": SIR.replace("\n  I", "\n\tI").replace("\n  mu", "\n\tmu"),
    "no-break spaces": SIR.replace(" ", "\xa0"),
    "decimal commas": SIR.replace("0.", "0,"),
    "other spellings": SIR.replace("0.0003", "3×10^-4")
    .replace("0.14", "7/50")
    .replace("0.01", "1e-02"),
    "derivatives as keys": SIR.replace("  S:", "  dS/dt:")
    .replace("  I:", "  I':")
    .replace("  R:", "  dR(t)/dt:"),
    "a leading minus": SIR.replace("gamma*I - mu*R", "- mu*R + gamma*I"),
    "a leading square bracket": SIR.replace("R: gamma*I", "R: [gamma]*I"),
    "functions of t": SIR.replace("*S", "*S(t)"),
    "infected as text": SIR.replace("[I]", "I"),
    "initial state as a formula": SIR.replace("S: 990", "S: Lambda/mu - 10"),
}


def content(scenario):
    model = scenario.model
    return model.rates, model.infected, scenario.values, scenario.initial, scenario.t_end


@pytest.mark.parametrize("variant", SAME)
def test_an_ordinary_file_reads_like_the_clean_one(load, variant):
    assert content(load(SAME[variant])) == content(load(SIR))


def test_names_that_yaml_or_python_would_take_for_something_else(load):
    scenario = load("equations: {y: -no*y, E: on*y - lambda*E}\nvalues: {no: 1, on: 2, lambda: 3}")
    assert scenario.values == {"no": 1, "on": 2, "lambda": 3}
    assert scenario.replace(values={False: 5}).values["no"] == 5  # as papermill passes `no`


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("  mu: 0.01", "  mu: 0.01\n  mu: 0.02", 11, "duplicate key"),
        ("  mu: 0.01", "  mu: 0.01\n  μ: 0.02", 11, "duplicate key"),
        ("infected:", "infectd:", 5, "Did you mean 'infected'?"),
        ("[I]", "[i]", 5, "Did you mean 'I'?"),
        ("  gamma: 0.14", "  gama: 0.14", 9, "Did you mean 'gamma'?"),
        ("R: gamma*I", "R: gama*I", 4, "'gama' has no value. Did you mean 'gamma'?"),
        ("  mu: 0.01\n", "", 2, "'mu' has no value"),
        ("beta*S*I", "βSI", 2, "write beta*S*I"),
        ("Lambda: 10", "Lambda: 1,000", 7, "Write 1.000 or 1000"),
        ("Lambda: 10\n  beta: 0.0003", "Lambda: 1.000\n  beta: 0,0003", 7, "ambiguous"),
        ("I: 10,", "I: 10,5,", 11, "splits the {…} mapping"),
        ("I: 10,", "I: -10,", 11, "negative"),
        (", R: 0", "", 11, "R has no initial value"),
        ("0.14", ".nan", 9, "not a finite number"),
        ("0.14", "5×10−4", 9, "power of ten"),
        ("0.14", "5.10^-4", 9, "power of ten"),
        ("0.14", "0.1–0.2", 9, "range"),
        ("0.14", "0.14 per day", 9, "no unit"),
        ("0.14", "", 9, "missing"),
        ("0.14", "!!python/name:os.system", 9, "tags"),
        ("t_end: 100", "t_end: 0", 12, "positive"),
        ("t_end: 100", "definitions: {a: b + 1, b: 2*a}", 12, "circular definitions"),
        ("t_end: 100", "symbols: {bta: {meaning: x}}", 12, "Did you mean 'beta'?"),
        ("t_end: 100", "symbols: {beta: {range: [0,5, 1]}}", 12, "two numbers"),
        ("t_end: 100", "t_end: " + "[" * 50 + "]" * 50, 12, "nest"),
        ("t_end: 100", "interventions: [{at: 5, value: {beta: 1}}]", 12, "Did you mean 'values'?"),
        ("t_end: 100", "printed: {eigenvalues: {endemic: [-1,25, -0,5]}}", 12, "splits the […]"),
        ("{S: 990,", "{S: S + I,", 11, "depends on itself"),
        ("{S: 990, I: 10, R: 0}", "endemc", 11, "Write 'endemic'"),
        ("  mu: 0.01", "  mu: 0.01\n  S(0): 3", 11, "Put it under initial"),
        ("  S: Lambda", "   S: 1\n\tE: Lambda", 3, "tab"),
        ("  I: beta", " I: beta", 3, "not valid YAML"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_input_names_the_file_the_line_and_the_cause(load, old, new, line, cause):
    assert old in SIR
    with pytest.raises(InputError) as error:
        load(SIR.replace(old, new))
    message = str(error.value)
    assert f"model.yaml, line {line}" in message and cause in message and "\n" not in message


def test_limits(load):
    with pytest.raises(InputError, match="over the limit"):
        load(SIR + "#" * 300_000)
    doubling = ", ".join(f"d{n + 1}: d{n}*(d{n} + 1)" for n in range(60))
    with pytest.raises(InputError, match="parts"):
        load(f"equations: {{S: -d60}}\ndefinitions: {{d0: S, {doubling}}}")


def test_a_formula_nested_nearly_to_the_limit_is_analysed(load):
    removal = "I"
    for _ in range(37):
        removal = f"gamma/(1 + I*{removal})"
    scenario = load(SIR.replace("gamma*I - mu*R", f"{removal} - mu*R"))
    _, infected, recovered = scenario.model.states
    assert scenario.model.rates[recovered].diff(infected) != 0


def test_a_long_formula_is_read_up_to_the_limit(load):
    load("equations: {S: -((a + b + c + S)^90 + a)^90}")
    with pytest.raises(InputError, match="line 1 .*parts"):
        load("equations: {S: -((a + b + c + d + f + g + S)^90 + a)^90}")
    total = " + ".join(f"x{n}" for n in range(150))
    force = " + ".join(f"x{n}/N" for n in range(100))
    load(f"equations: {{S: -S*({force})}}\ndefinitions: {{N: {total}}}")


def test_a_long_chain_of_definitions_is_refused(load):
    chain = ", ".join(f"d{n + 1}: exp(-d{n})" for n in range(300))
    with pytest.raises(InputError, match="operations deep"):
        load(f"equations: {{S: -d300}}\ndefinitions: {{d0: S, {chain}}}")


@pytest.mark.parametrize("given", ["sir.yaml", 5, None])
def test_read_model_sends_a_file_name_to_load_model(given):
    with pytest.raises(InputError, match="load_model"):
        hepnb.read_model(given)


def test_names_are_typeset_without_loss():
    names = ["mu0", "L_C", "S_star", "_R_", "t_"]
    assert list(map(tex_name, names)) == [
        *[r"\mu_{0}", "L_{C}", "S^{*}", r"\mathit{\_R\_}", r"\mathit{t\_}"]
    ]
    assert [plain_name(name) for name in ("mu0", "beta_h", "_R_")] == ["μ₀", "β_h", "_R_"]


def test_writing_can_refuse_to_overwrite_and_leaves_nothing_behind(write):
    path = write("mine")
    with pytest.raises(InputError, match="exists"):
        write_file(path, "other", overwrite=False)
    assert path.read_text() == "mine" and list(path.parent.iterdir()) == [path]


def test_aliases_that_multiply_are_refused(load):
    levels = [f"  a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 6)}]" for n in range(9)]
    with pytest.raises(InputError, match=r"line \d+ .*aliases repeat over"):
        load("equations: {I: -I}\nsymbols:\n  a0: &a0 [1, 2]\n" + "\n".join(levels))
