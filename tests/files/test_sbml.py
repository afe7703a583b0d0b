"""SBML in both directions, with libRoadRunner as the independent simulator."""

import math
import re
from fractions import Fraction

import libsbml
import numpy as np
import pytest
import sympy as sp
from conftest import PAPERS, SIR, edit, published

import hepnb
from hepnb.files.converting import convert_model
from hepnb.files.sbml.to_mathml import to_tree

END = 39.9  # so that no output falls on an event, where simulators may show either side
TIMES = np.linspace(0, END, 80)
mathml = libsbml.parseL3Formula


def load_file(path):
    return hepnb.load_scenario(hepnb.load_model(path))


def assert_same_course(path, scenario, selections=None):
    roadrunner = pytest.importorskip("roadrunner", reason="libroadrunner is not installed")
    engine = roadrunner.RoadRunner(str(path))
    engine.integrator.relative_tolerance, engine.integrator.absolute_tolerance = 1e-11, 1e-13
    engine.integrator.maximum_time_step = 0.1
    engine.selections = selections or [state.name for state in scenario.model.states]
    theirs = np.array(engine.simulate(0, END, len(TIMES))).T
    ours = hepnb.simulate(scenario, TIMES).y
    assert (abs(ours - theirs).max(1) <= 1e-6 * abs(theirs).max(1)).all()


def there_and_back(model, folder):
    """The SBML file, and the scenario of the YAML file that is made from it."""
    xml, yaml = folder / "out.xml", folder / "back.yaml"
    convert_model(model, None, xml)
    document = libsbml.readSBML(str(xml))
    document.checkConsistency()
    assert document.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0
    convert_model(hepnb.load_model(xml), None, yaml)
    return xml, load_file(yaml)


def content(scenario):
    model = scenario.model
    rates = {state: sp.expand(rate) for state, rate in model.rates.items()}
    numbers = {name: (number.value, number.step) for name, number in scenario.table.items()}
    return rates, model.infected, model.labels, numbers, scenario.as_parameters()


@pytest.mark.parametrize("paper", PAPERS)
def test_each_paper_exports_validly_and_comes_back(tmp_path, paper):
    scenario = published(paper)
    xml, back = there_and_back(scenario.model, tmp_path)
    assert content(back) == content(scenario)
    assert_same_course(xml, scenario)


CLOSED = """\
equations: {S: gamma*I - beta*S*I, I: beta*S*I - gamma*I}
infected: [I]
values: {beta: 0.001, gamma: 1/3}
initial: {endemic: {S: 990, I: 10}}
interventions: [{at: 5, values: {gamma: 2*gamma}}]
"""
TRAVELLERS = {
    "awkward names": SIR.replace("gamma", "lambda").replace("Lambda", "pi") + "name: a <b> & c",
    "typed digits": SIR.replace("0.14", "0.140").replace("0.01", "1/70").replace("990", "1000/3"),
    "waves": SIR.replace("mu*R", "mu*R*max(1, exp(-t) + 0.5)*(1 + cos(2*pi*t/7)/3)"),
    "switches": SIR.replace("gamma*I -", "if(t < 5 or 20 <= t < 21, 2, heaviside(t - 9))*I -"),
    "a start from other states": SIR.replace("S: 990", "S: Lambda/mu - I"),
    "an unused value": SIR.replace("values:", "values:\n  area: 12"),
    "an endemic start": SIR.replace("{S: 990, I: 10, R: 0}", "endemic")
    + "interventions: [{at: 12, values: {gamma: 2*gamma}}]",
    "an endemic start in a closed population": CLOSED,
    "interventions": SIR.replace("values:", "values:\n  cover: 0.3")
    + """interventions:
      - {at: 12, values: {beta: 2*gamma/1000, gamma: 200*beta}}
      - {at: 0, every: 4, states: {S: (1 - cover)*S, R: R + cover*S}}
      - {at: 12, states: {S: S + 100}}
      - {at: 1/3, every: 10/7, values: {mu: if(I > 9, mu*1.1, 0.01)}}
    """,
}


@pytest.mark.parametrize("kind", TRAVELLERS)
def test_everything_in_a_file_survives_and_runs_in_libroadrunner(load, tmp_path, kind):
    scenario = load(TRAVELLERS[kind])
    xml, back = there_and_back(scenario.model, tmp_path)
    assert content(back) == content(scenario)
    assert_same_course(xml, scenario)


def test_printed_results_get_the_same_verdicts_after_converting(load, tmp_path):
    text = SIR.replace("(gamma + mu)*I", "(gamma/3 + mu)*I").replace("0.0003", "0,0003")
    scenario = load(
        text
        + r"""printed:
          r0: 5,2941
          r0_formula: \frac{\beta\Lambda}{\mu(\gamma/3 + \mu)}
          stable: {disease_free: no}
          eigenvalues: {disease_free: [-0.0100, 0.24]}
          cases:
            table-2: {values: {beta: 0.0001}, r0: 1.765e0, elasticities: {beta: 0.9}}
        """
    )
    _, back = there_and_back(scenario.model, tmp_path)
    before, after = ([(c.id, c.verdict) for c in hepnb.check(s).claims] for s in (scenario, back))
    assert before == after
    assert [name for name, verdict in after if verdict != "reproduced"] == [
        "table-2.elasticities.beta"
    ]


def test_a_number_that_another_program_changed_wins_over_the_annotation(load, tmp_path):
    xml, _ = there_and_back(load(CLOSED).model, tmp_path)
    edit(xml, 'value="0.001"', 'value="0.002"')
    edit(xml, 'initialAmount="333.3', 'initialAmount="111.3')
    changed = load_file(xml)
    assert changed.values["beta"] == 0.002 and not changed.starts_endemic
    assert changed.table["gamma"].value == Fraction(1, 3)


def test_a_long_fraction_is_written_exactly():
    number = sp.Rational(3**50, 7**30)
    written = libsbml.readMathMLFromString(libsbml.writeMathMLToString(to_tree(number)))
    assert sp.sympify(libsbml.formulaToL3String(written), rational=True) == number


@pytest.mark.parametrize(("name", "cause"), [("model.yaml", "exists"), ("out.csv", "must end")])
def test_converting_overwrites_nothing_and_guesses_no_format(load, tmp_path, name, cause):
    with pytest.raises(hepnb.InputError, match=cause):
        convert_model(load(SIR).model, None, tmp_path / name)


def add(element, **settings):
    for key, value in settings.items():
        assert getattr(element, f"set{key}")(value) == 0
    return element


def reaction_model():
    """Two compartments, amounts and concentrations, a function, a local parameter and rules."""
    document = libsbml.SBMLDocument(3, 1)
    model = document.createModel()
    for name, size in (("cell", 2), ("blood", 5)):
        add(model.createCompartment(), Id=name, Size=size, SpatialDimensions=3, Constant=True)
    for name, place in (("A", "cell"), ("B", "blood"), ("X", "cell")):
        species = add(model.createSpecies(), Id=name, Compartment=place, Constant=False)
        add(species, HasOnlySubstanceUnits=name == "B", BoundaryCondition=name == "X")
        add(species, **{"InitialConcentration" if name == "B" else "InitialAmount": 6})
    for name in ("k", "k2", "total", "t", "next"):
        add(model.createParameter(), Id=name, Value=0.3, Constant=False)
    add(model.createParameter(), Id="tau", Value=7, Constant=True)
    add(model.createFunctionDefinition(), Id="saturate", Math=mathml("lambda(k, x, k*x/(1 + x))"))
    add(model.createInitialAssignment(), Symbol="k2", Math=mathml("k/A"))
    add(model.createAssignmentRule(), Variable="total", Math=mathml("A + B"))
    add(model.createRateRule(), Variable="t", Math=mathml("log10(total) + k*sqrt(time + tau) - t"))
    reaction = add(model.createReaction(), Id="move", Reversible=False, Fast=False)
    add(reaction.createReactant(), Species="A", Stoichiometry=1, Constant=True)
    add(reaction.createProduct(), Species="B", Stoichiometry=2.5, Constant=True)
    add(reaction.createModifier(), Species="X")
    law = add(reaction.createKineticLaw(), Math=mathml("cell*saturate(k, A)*X*k2"))
    add(law.createLocalParameter(), Id="k", Value=0.7)
    return document


def event(trigger, delay=None, priority=None, held=True, persists=True, early=True, **changes):
    def add_to(model):
        made = add(model.createEvent(), UseValuesFromTriggerTime=early)
        add(made.createTrigger(), Math=mathml(trigger), InitialValue=held, Persistent=persists)
        if delay:
            add(made.createDelay(), Math=mathml(delay))
        if priority:
            add(made.createPriority(), Math=mathml(priority))
        for name, formula in (changes or {"A": "A + 2"}).items():
            add(made.createEventAssignment(), Variable=name, Math=mathml(formula))

    return add_to


def total(formula):
    return lambda model: add(model.getRule("total"), Math=mathml(formula))


@pytest.fixture
def cell(write):
    def with_parts(*parts, level=3):
        document = reaction_model()
        for part in parts:
            part(document.getModel())
        if level == 2:
            assert document.setLevelAndVersion(2, 4, False)
        return write(libsbml.writeSBMLToString(document), "cell.xml")

    return with_parts


IMPORTS = {
    "no event": [],
    "piecewise": [total("piecewise(1, time < 3, 5, time >= 9 && time < 2*tau, 20)")],
    "piecewise with no otherwise": [total("piecewise(1, time < tau, 5, time >= tau)")],
    "not and xor": [total("piecewise(9, !(time < 30) || xor(time > 3, time > 8), 2)")],
    "a long sum": [total(" + ".join(["A", "B"] * 50))],
    "a concentration and an amount": [event("time >= 5", A="A + B/4", B="B/2")],
    "a constant time": [event("time > 2*tau", k="k*total/10")],
    "a reversed comparison": [event("10 <= time - tau", X="2*X")],
    "a window": [event("time >= 5 && time < 8")],
    "two windows": [event("(time > 5 && time < 8) || time > 20")],
    "true at the start, and silent": [event("time >= 0")],
    "true at the start, and firing": [event("time < 3", held=False)],
    "true just after the start": [event("time > 0", k="1")],
    "a delay": [event("time >= 5", delay="tau", k="time/4")],
    "a delay with late values": [event("time >= 5", delay="3", early=False)],
    "a cancelled delay": [event("time >= 5 && time < 6", delay="3", persists=False, k="2")],
    "repeats": [event("time >= next", A="A + 1", next="next + tau")],
    "repeats from the last": [event("time >= next", A="A + 1", next="time + 5")],
    "a constant that only an event uses": [
        lambda model: add(model.createParameter(), Id="dose", Value=4, Constant=True),
        event("time >= 5", A="A + dose"),
    ],
    "a trigger through a rule": [total("piecewise(9, time/2 > 3, 2)"), event("total > 5")],
    "a trigger that constants turn off": [event("tau < 0 && time > 3")],
    "a swap by two events": [event("time >= 5", A="B"), event("time >= 5", B="A")],
    "priorities": [
        event("time >= 5", priority="1", early=False, A="2*A"),
        event("time >= 5", priority="2", early=False, A="A + 1"),
    ],
    "a start from what an event changes": [event("time >= 5", k="3", k2="2*k2")],
}


@pytest.mark.parametrize("kind", IMPORTS)
def test_an_import_agrees_with_libroadrunner(cell, kind):
    path = cell(*IMPORTS[kind])
    assert_same_course(path, load_file(path), ["[A]", "B", "t"])


def test_level_2_events(cell):
    path = cell(event("time >= 0", k="9"), event("time > tau"), level=2)
    assert_same_course(path, load_file(path), ["[A]", "B", "t"])


def test_an_event_at_one_instant_fires_then(cell):
    assert [step.at for step in load_file(cell(event("time == tau + 1"))).interventions] == [8]


def test_a_constant_that_times_an_event_cannot_be_changed_without_it(cell):
    with pytest.raises(hepnb.InputError, match="'tau' is a definition"):
        load_file(cell(event("time > tau"))).replace({"tau": 9})


def test_a_start_follows_the_parameter_that_it_is_computed_from(cell):
    path = cell(event("time >= 5", k="3"))
    scenario = load_file(path).replace({"k": 0.6})
    edit(path, 'id="k" value="0.3"', 'id="k" value="0.6"')
    assert_same_course(path, scenario, ["[A]", "B", "t"])


REFUSALS = {
    "trigger depends on A": [event("A < 1")],
    "trigger depends on next": [event("time >= next", next="2*next")],
    "not linear in time": [event("sin(time) > 0.5")],
    "delay is not constant": [event("time > 1", delay="A", early=False)],
    "before the delay": [event("time > 1", delay="2")],
    "changes a compartment": [event("time > 1", cell="3")],
    "only sometimes coincide": [
        event("time >= next", A="1", next="next + 1"),
        event("time >= 2.3", B="A"),
    ],
    "algebraic": [lambda model: add(model.createAlgebraicRule(), Math=mathml("X - A"))],
    "constraint": [lambda model: add(model.createConstraint(), Math=mathml("A > 0"))],
    "fast": [lambda model: add(model.getReaction(0), Fast=True)],
    "uses delay": [total("delay(A, 1)")],
    "floor": [total("floor(time)")],
    "otherwise": [total("piecewise(1, time < 3, 2, time > 5)")],
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_what_cannot_be_represented_is_refused_by_name(cell, cause):
    with pytest.raises(hepnb.InputError, match=rf"cell\.xml, line \d+ .*{cause}"):
        load_file(cell(*REFUSALS[cause]))


@pytest.mark.parametrize(("stated", "name"), [(' value="0.3"', "k"), (' value="0.7"', "move_k")])
def test_a_value_that_level_2_leaves_unset_is_missing_and_not_zero(cell, stated, name):
    path = cell(level=2)
    edit(path, f'id="k"{stated}', 'id="k"')
    with pytest.raises(hepnb.InputError, match=f"'{name}' has no value"):
        load_file(path)


@pytest.mark.parametrize("level", [2, 3])
@pytest.mark.parametrize(
    ("old", "new", "is_harmless"),
    [
        ("<model>", "<model><annotation/><annotation/><notes>plain</notes>", True),
        ("<model>", '<model id="a b" colour="red" sboTerm="x">', True),
        ("</model>", "<listOfEvents/></model>", True),
        (' reversible="false"', "", True),
        ('stoichiometry="2.5"', 'stoichiometry="2,5"', False),
        ('stoichiometry="2.5"', 'stoichiometri="2.5"', False),
        (' species="B"', "", False),
        ("</model>", "<listOfEvent><event/></listOfEvent></model>", False),
        ("</model>", "<listOfReactions/></model>", False),
        ("<times/>", "<tims/>", False),
        ("> 1 </cn>", ">1,5</cn>", False),
    ],
)
def test_a_schema_complaint_is_read_past_only_if_harmless(cell, level, old, new, is_harmless):
    path = cell(level=level)
    clean = content(load_file(path))
    edit(path, old, new)
    if is_harmless:
        assert content(load_file(path)) == clean
    else:
        with pytest.raises(hepnb.InputError, match=r"cell\.xml"):
            load_file(path)


def test_the_constant_pi_outside_a_wave(cell):
    (formula,) = (
        f for s, f in load_file(cell(total("pi"))).model.definitions.items() if s.name == "total"
    )
    assert float(formula) == math.pi


@pytest.mark.parametrize(
    "text",
    ["", "<sbml><model>", "<html/>", "<a>" * 5000, '<!DOCTYPE a [<!ENTITY b "c">]><a/>'],
    ids=range(5),
)
def test_a_file_that_is_not_sbml(write, text):
    with pytest.raises(hepnb.InputError, match=re.escape("bad.xml")):
        hepnb.load_model(write(text, "bad.xml"))
