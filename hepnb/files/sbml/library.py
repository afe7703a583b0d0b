"""python-libsbml is an optional extra. Say so where it is missing."""

from hepnb.modelling.errors import InputError

try:
    import libsbml as sbml
except ImportError:
    raise InputError(
        "SBML needs the optional package python-libsbml. Run 'pip install python-libsbml'."
    ) from None

__all__ = ["sbml"]
