"""What a paper's notebook imports."""

from hepnb.analysis.algebra import factor
from hepnb.analysis.sensitivity import critical_value, vary_inputs
from hepnb.analysis.signs import hurwitz, positive
from hepnb.views import plot
from hepnb.views.text import badge, say, table
from hepnb.workflow.paper import Paper, stored_claims

__all__ = [
    "Paper",
    "badge",
    "critical_value",
    "factor",
    "hurwitz",
    "plot",
    "positive",
    "say",
    "stored_claims",
    "table",
    "vary_inputs",
]
