"""How often an explanation is false or is missed, in random models with planted errors.

The true results come from closed forms that do not use hepnb. Run this file as a script for the
larger counts in docs/verdicts.md.
"""

import random
from collections import Counter

import pytest

import hepnb


def random_paper(draw):
    """A model's text, its table, and a function from a table to the true results."""
    is_latent, is_fatal, is_vaccinated = (draw.random() < 0.5 for _ in range(3))
    table = {"A": draw.randint(5, 95), "mu": draw.randint(11, 49) / 1000}
    table["gamma"] = draw.randint(101, 499) / 1000
    for name, is_used in (("sigma", is_latent), ("d", is_fatal), ("v", is_vaccinated)):
        if is_used:
            table[name] = draw.randint(12, 98) / (100 if name == "sigma" else 1000)

    def results(values):
        A, mu, gamma, beta = (values[name] for name in ("A", "mu", "gamma", "beta"))
        d, v = values.get("d", 0), values.get("v", 0)
        survive = values["sigma"] / (values["sigma"] + mu) if is_latent else 1
        S = (gamma + d + mu) / (beta * survive)
        I = (A / S - mu - v) / beta
        return {"r0": A / (mu + v) / S, "S": S, "I": I, "R": (gamma * I + v * S) / mu}

    table["beta"] = float(f"{draw.uniform(1.5, 6) / results(table | {'beta': 1})['r0']:.3g}")
    d, v = "d" if is_fatal else "0", "v" if is_vaccinated else "0"
    equations = {"S": f"A - beta*S*I - (mu + {v})*S"}
    if is_latent:
        equations["E"] = "beta*S*I - (sigma + mu)*E"
    equations["I"] = f"{'sigma*E' if is_latent else 'beta*S*I'} - (gamma + {d} + mu)*I"
    equations["R"] = f"gamma*I + {v}*S - mu*R"
    infected = ["E", "I"] if is_latent else ["I"]
    return {"equations": equations, "infected": infected}, table, results


def check(model, table, results, digits):
    printed = {name: f"{value:#.{digits}g}".rstrip(".") for name, value in results.items()}
    printed = {"r0": printed.pop("r0"), "endemic": printed}
    return hepnb.check(
        hepnb.load_scenario(hepnb.read_model(model | {"values": table, "printed": printed}))
    )


def with_typo(value, draw):
    """The decimal point moved, or the last two digits swapped."""
    text = f"{value:.10f}".rstrip("0").rstrip(".")
    if draw.random() < 0.5 and text[-2:].isdigit() and text[-1] != text[-2]:
        return float(text[:-2] + text[-1] + text[-2])
    return float(f"{value * draw.choice([0.1, 10]):.6g}")


def count_mistakes(papers):
    counts = Counter()
    for seed in range(papers):
        draw = random.Random(seed)
        model, table, results = random_paper(draw)
        true, digits = results(table), draw.randint(4, 6)

        # A wrong result from a right table: alone, among right ones, and carried into the others.
        factor = draw.choice([2, 10, 0.1, draw.uniform(1.05, 1.6), draw.uniform(0.6, 0.95)])
        name, extra = (
            draw.choice(list(true)),
            draw.choice([x for x in ("mu", "d", "v") if x in table]),
        )
        left_out = results(table | {extra: 0 if extra != "mu" else 1e-9})["r0"]
        for wrong in (
            {"r0": true["r0"] * factor},
            {"r0": left_out if extra != "mu" else true["r0"] * (1 + table["mu"] / table["gamma"])},
            true | {name: true[name] * factor},
            {key: value * draw.uniform(1.05, 1.6) for key, value in true.items()},
        ):
            report = check(model, table, wrong, digits)
            verdicts = {claim.verdict for claim in report.claims}
            counts["wrong results"] += 1
            counts["excused"] += "corrected" in verdicts or "differs" not in verdicts

        # A right paper with a typo in its table, with and without one other wrong result.
        parameter = draw.choice(list(table))
        typed = table | {parameter: with_typo(table[parameter], draw)}
        for label, printed in (("", true), (" with another error", true | {"R": true["R"] * 1.07})):
            found = check(model, typed, printed, digits).corrections
            counts[f"misprints{label}"] += 1
            counts[f"found{label}"] += found == {parameter: table[parameter]}
            counts["blamed on another value"] += bool(found) and parameter not in found
    return counts


@pytest.mark.slow
def test_no_wrong_result_is_excused_and_most_misprints_are_found():
    counts = count_mistakes(papers=10)
    assert counts["wrong results"] == 40 and counts["excused"] == 0
    assert counts["blamed on another value"] == 0
    assert counts["found"] >= 8 and counts["found with another error"] >= 6


if __name__ == "__main__":
    for what, count in count_mistakes(papers=150).items():
        print(f"{what}: {count}")
