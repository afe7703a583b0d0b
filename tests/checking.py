"""Run `hepnb.check` on the text of a model file, and pick out what the tests ask about."""

import hepnb


def check(text):
    return hepnb.check(hepnb.load_scenario(hepnb.read_model(text)))


def claims(text):
    return {claim.id: claim for claim in check(text).claims}


def flagged(report):
    """The verdict of each claim that is not reproduced. Exactly these must name a cause."""
    assert report.claims
    assert all(bool(claim.cause) == (claim.verdict != "reproduced") for claim in report.claims)
    return {claim.id: claim.verdict for claim in report.claims if claim.verdict != "reproduced"}


def computed(report, name):
    return next(claim.computed for claim in report.claims if claim.id == name)
