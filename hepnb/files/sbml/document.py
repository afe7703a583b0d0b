"""Open an SBML file. Read past a fault that cannot change the solution, and refuse any other."""

import io
import json
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from hepnb.files.sbml.library import sbml
from hepnb.files.text_files import read_text
from hepnb.modelling.errors import InputError, nearest, quote

# An SBML file may have at most this many bytes, so that a wrong file is refused before it fills the
# memory.
MAX_SBML_BYTES = 5_000_000
# Elements may nest at most this deep. libsbml recurses, and it crashes Python on elements that are
# some thousands deep.
MAX_XML_DEPTH = 400
# This annotation holds what SBML has no place for, such as infected, printed and t_end.
ANNOTATION = "urn:hepnb:model"

# These packages add mathematics that hepnb does not read.
_PACKAGES = ("comp", "fbc", "qual", "multi", "spatial", "distrib", "arrays")
_REFERENCES = ("id", "species", "variable", "symbol", "compartment")
_DECISIVE_ATTRIBUTES = (
    *("stoichiometry", "boundaryCondition", "hasOnlySubstanceUnits", "constant", "size"),
    *("conversionFactor", "initialValue", "persistent", "useValuesFromTriggerTime"),
)
_SINGLE_ELEMENT = r"listOf(?!Unit)\w+|math|kineticLaw|trigger|delay|priority"
_NUMBER = r"\s*[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?\s*"


def open_sbml(path: Path) -> tuple[Any, dict[str, Any]]:
    """The libsbml document, and what hepnb's own annotation in it holds."""
    text = re.sub(r"^\s*<\?xml[^>]*\?>", "", read_text(path, MAX_SBML_BYTES))
    root = _parse(text, path)
    document = sbml.readSBMLFromString(f'<?xml version="1.0" encoding="UTF-8"?>{text}')
    for error in map(document.getError, range(document.getNumErrors())):
        if _may_change_the_solution(error):
            cause = " ".join(error.getShortMessage().split())
            raise InputError(f"{path}, line {error.getLine()}: this is not valid SBML ({cause}).")
    if document.getModel() is None:
        raise InputError(f"{path}: there is no <model> in this file.")
    for index in range(document.getNumPlugins()):
        package = document.getPlugin(index).getPackageName()
        if package in _PACKAGES:
            raise InputError(f"{path}: the SBML package '{package}' is not supported.")
    _refuse_silent_losses(root, path)
    return document, _annotation(root, path)


def _parse(text: str, path: Path) -> ElementTree.Element:
    """The XML tree. Refuse what would exhaust libsbml, before libsbml sees it."""
    if "<!ENTITY" in text:
        raise InputError(f"{path}: XML entities are not read. Remove the DOCTYPE.")
    depth = 0
    try:
        for event, element in ElementTree.iterparse(io.StringIO(text), ["start", "end"]):
            depth += 1 if event == "start" else -1
            if depth > MAX_XML_DEPTH:
                raise InputError(f"{path}: elements nest over {MAX_XML_DEPTH} deep.")
            root = element  # The root is the last element to end.
    except ElementTree.ParseError as error:
        raise InputError(f"{path}, line {error.position[0]}: this is not valid XML.") from None
    return root


def _may_change_the_solution(error: Any) -> bool:
    """Curated models often have a second annotation, an empty list or an unknown attribute."""
    if error.getSeverity() < sbml.LIBSBML_SEV_ERROR:
        return False
    message = " ".join(error.getMessage().split())
    if missing := re.search(r"attribute '(\w+)' is (?:missing|required)", message):
        return missing[1] in _REFERENCES
    if unknown := re.search(r"Attribute '(\w+)' is not part", message):
        # For example, `constant` is misplaced in Level 2.
        is_misplaced = unknown[1] in _DECISIVE_ATTRIBUTES
        return not is_misplaced and nearest(unknown[1], _DECISIVE_ATTRIBUTES) is not None
    unreadable = (sbml.LIBSBML_CAT_XML, sbml.LIBSBML_CAT_MATHML_CONSISTENCY)
    has_lost_element = re.search(r"Element '\w+' is not part", message)
    return bool(error.isFatal() or error.getCategory() in unreadable or has_lost_element)


def _refuse_silent_losses(element: ElementTree.Element, path: Path) -> None:
    """libsbml keeps one of two lists of a kind, and reads <cn>1,5</cn> as 1."""
    seen = set()
    for child in element:
        tag = child.tag.rpartition("}")[2]
        if tag in seen and re.fullmatch(_SINGLE_ELEMENT, tag):
            raise InputError(f"{path}: an element has a second <{tag}>. Merge the two.")
        seen.add(tag)
        if tag == "cn" and not re.fullmatch(_NUMBER, child.text or ""):
            raise InputError(f"{path}: {quote(child.text)} in a <cn> is no number. Write 1.5, say.")
        if tag not in ("annotation", "notes"):
            _refuse_silent_losses(child, path)


def _annotation(root: ElementTree.Element, path: Path) -> dict[str, Any]:
    element = root.find(f".//{{{ANNOTATION}}}extras")
    if element is None:
        return {}
    try:
        extras = json.loads(element.text or "")
    except (json.JSONDecodeError, RecursionError):
        extras = None
    tables = ("values", "endemic_point")
    if not isinstance(extras, dict) or not all(isinstance(extras.get(k, {}), dict) for k in tables):
        raise InputError(f"{path}: the hepnb annotation is damaged. Remove it.")
    return extras
