"""Turn a paper's equalities and points, such as `a = b = 1`, into the mappings and lists of a file.

This works on the tree. Before that, `math_in_yaml.py` has only put a colon in place of the first
equals sign of a line, so that the line is YAML.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from hepnb.files.latex import is_latex, without_layout
from hepnb.files.math_in_yaml import EQUILIBRIUM_KEYS, SECTIONS_OF_PAIRS, standard_key
from hepnb.files.numbers import is_number
from hepnb.files.symbol_names import read_derivative, read_name
from hepnb.files.typography import EQUALS, split_outside_brackets, tidy
from hepnb.files.yaml_tree import add_entry, join_keys
from hepnb.modelling.errors import InputError
from hepnb.modelling.file_entry import Node
from hepnb.modelling.names import spell_greek

_EQUALS_OR_NEARLY = rf"{EQUALS}|≈|\\approx"
_BETWEEN_EQUALITIES = r"[\n;]|,(?![0-9])|\\\\|\\q?quad|\\text\{ *(?:and|dan) *\}"
# In these sections, a = b = 1 gives both a and b.
_SECTIONS_OF_CHAINS = (
    "definitions",
    "values",
    "initial",
    "states",
    "elasticities",
    *EQUILIBRIUM_KEYS,
)
# Under these keys, an equals sign belongs to the entry, as in a polynomial that ends in = 0.
_MATRICES = ("F", "V", "jacobian")
_WITH_WHOLE_FORMULAS = (
    *_MATRICES,
    "characteristic",
    "stable",
    "exists",
    "lyapunov",
    "invariant",
    "assume",
)
# This matches a bracket, perhaps with a name in front and the mark of a transpose behind.
_TUPLE = re.compile(r"(?P<name>[^()\[\]]*)[(\[](?P<items>.*)[)\]] ?(?:\^\{?(?:T|\\top)\}?)?[ ,.]*")


def with_pairs(node: Node, key: str = "") -> Node:
    """The tree, with a mapping for each section that holds equalities."""
    if key in ("name", "symbols"):  # These hold free text.
        return node
    if key == "printed":
        return _printed(node)
    if key == "initial":
        point = _as_pairs(_as_point(node), key)
        node = point if isinstance(point.value, dict) else node
    if key in SECTIONS_OF_PAIRS:
        node = _as_pairs(node, key)
    left, *others = _members(node.typed)
    if others and _is_same_name(left, key):
        # The key is repeated, as in `S: dS/dt = -b*S`.
        return replace(node, value=" = ".join(others))
    return node.map_children(with_pairs)


def _members(text: str, sign: str = EQUALS) -> list[str]:
    """The parts of a text between the signs that stand in no bracket."""
    return [member.strip("& \n") for member in split_outside_brackets(text, sign)]


def _part_of(whole: str, part: str) -> str:
    """A part of a text in LaTeX is LaTeX too, even if it does not show it, as kN does not."""
    is_hidden = is_latex(whole) and not is_latex(part) and re.search(r"[^\W\d]\s*[\w(]", part)
    return f"${part}$" if is_hidden and not is_number(part) else part


def _as_pairs(section: Node, key: str) -> Node:
    """The section as a mapping, if it was written as lines, as a list, or as {a = 1, b = 2}."""
    if isinstance(section.value, dict):
        lines = list(section.value.items())
    else:
        items = [section] if isinstance(section.value, str) else section.items()
        lines = [("", item) for item in items]
    pairs: dict[str, Node] = {}
    for name, line in lines:
        members = _members(re.sub(r"\\(?:begin|end)\{\w+\*?\}", "", line.typed))
        if name:
            members = _members(name) if line.value is None else [name, *members]
        is_whole = key == "printed" and name in _WITH_WHOLE_FORMULAS
        if is_whole or (name and len(members) == (1 if line.value is None else 2)):
            add_entry(pairs, name, line)
        elif len(members) == 1:
            return section
        else:
            for left, right in _equalities(members, key):
                value, place = _part_of(line.typed, right), join_keys(section.key, left)
                add_entry(pairs, left, Node(value, line.origin, place, flaw=line.flaw))
    return replace(section, value=pairs) if pairs else section


def _equalities(members: list[str], section: str) -> Iterator[tuple[str, str]]:
    """Each name with its value, from the texts between the equals signs of `a = 1, b = c = 2`."""
    names = [members[0]]
    kept: list[str] = []  # These are the members of a chain that are no names.
    for member in members[1:-1]:
        following = _members(member, _BETWEEN_EQUALITIES)[-1]
        if value := member.removesuffix(following):
            value = re.sub(rf"(?:{_BETWEEN_EQUALITIES}|[&\s])+$", "", value)
            yield from ((name, " = ".join([*kept, value])) for name in names)
            names, kept = [following], []
        elif _is_same_name(member, names[0], at_zero=section in ("initial", "disease_free")):
            continue
        elif section in _SECTIONS_OF_CHAINS and _is_name(member):
            names.append(member)
        else:
            kept.append(member)
    yield from ((name, " = ".join([*kept, members[-1]])) for name in names)


def _printed(table: Node) -> Node:
    """The results under `printed`, or under one of its cases."""
    table = _as_pairs(table, "printed")
    if not isinstance(table.value, dict):
        return table
    results: dict[str, Node] = {}
    for typed, entry in table.value.items():
        key = standard_key(typed)
        if key in ("r0", "r0_formula") and isinstance(entry.value, str):
            for kind, part in _r0(entry, typed).items():
                add_entry(results, kind, part)
            continue
        if key in EQUILIBRIUM_KEYS:
            entry = _as_point(entry)
        if key in _MATRICES:
            entry = _with_commas_as_separators(entry)
        if key not in ("cases", *_WITH_WHOLE_FORMULAS):
            entry = with_pairs(entry, key)
        if isinstance(entry.value, dict):
            entries: dict[str, Node] = {}
            for name, part in entry.value.items():
                add_entry(entries, *_result(key, name, part))
            entry = replace(entry, value=entries)
        add_entry(results, key, entry)
    return replace(table, value=results)


def _with_commas_as_separators(matrix: Node, _key: str = "") -> Node:
    """A row such as [0,0] is not in doubt, since a decimal comma would give it a wrong length."""
    flaw = "" if "splits the […] list" in matrix.flaw else matrix.flaw
    return replace(matrix, flaw=flaw).map_children(_with_commas_as_separators)


def _result(kind: str, name: str, entry: Node) -> tuple[str, Node]:
    """The key and the entry of one case, of one state at a point, and so on."""
    if kind == "cases":
        return name, _printed(entry)
    # Here R_0^2 may name the number of the second strain.
    if kind == "r0_of" and isinstance(entry.value, str):
        return name, replace(entry, value=_members(entry.value, _EQUALS_OR_NEARLY)[-1])
    if kind in (*EQUILIBRIUM_KEYS, "critical") and isinstance(entry.value, str):
        letters = re.search("[A-Za-z]+|$", spell_greek(name))
        return name, replace(entry, value=_stated(entry.value, letters[0] if letters else "")[-1])
    if kind not in SECTIONS_OF_PAIRS and standard_key(name) in EQUILIBRIUM_KEYS:
        name = standard_key(name)
    if kind == "eigenvalues":
        return name, _as_pairs(_as_list(entry), name)
    return name, entry


def _r0(entry: Node, key: str) -> dict[str, Node]:
    """The last formula and the last number in a chain such as R_0 = ρ(K) = a/b = 2.5."""
    parts = {}
    for text in _stated(entry.typed, r"R\W*_?\W*0|rho *\("):
        parts["r0" if is_number(text) else "r0_formula"] = replace(entry, value=text)
    if len(parts) == 1 and key in ("r0", "r0_formula"):  # Each of these keys takes either.
        return {key: parts.popitem()[1]}
    return parts


def _stated(text: str, subject: str) -> list[str]:
    """The members of a chain of equalities, without those that only name the result.

    A chain that starts with a formula in its own subject, as R_0^2 = … does, is left whole.
    """
    *earlier, last = _members(text, _EQUALS_OR_NEARLY)
    stated = []
    for member in earlier:
        # This removes the argument of ρ(K) or R_0(p).
        name = re.sub(r"(?<=\S) ?\([^()]*\)$", "", without_layout(member))
        if name and not _is_name(name):
            stated.append(member)
    if stated and stated[0] == earlier[0] and re.search(subject, spell_greek(tidy(stated[0]))):
        return [text]
    return [*stated, last]


def _as_point(node: Node) -> Node:
    """A list for E_0 = (A/m, 0), and a mapping for (S, I) = (A/m, 0)."""
    text = node.value
    if isinstance(text, dict) and len(text) == 1:
        ((name, entry),) = text.items()
        text = f"{name} = {entry.value}" if isinstance(entry.value, str) else name
    if not isinstance(text, str):
        return node
    *earlier, last = _members(text, _EQUALS_OR_NEARLY)
    sizes = _items(last, may_have_name=not earlier)
    if len(sizes) < 2:
        return node
    sizes = [_part_of(text, size) for size in sizes]
    for member in earlier:
        names = _items(member, may_have_name=True)
        if len(names) == len(sizes) and all(map(_is_name, names)):
            sizes = [f"{name} = {size}" for name, size in zip(names, sizes, strict=True)]
            break
    return replace(node, value=[Node(size, node.origin, node.key) for size in sizes])


def _as_list(node: Node) -> Node:
    """Eigenvalues in round brackets. Their number is not known, so -1,25 stays one number."""
    items = _items(node.typed, may_lack_spaces=False)
    if len(items) > 1:
        return replace(node, value=[Node(item, node.origin, node.key) for item in items])
    return node


def _items(text: str, may_have_name: bool = False, may_lack_spaces: bool = True) -> list[str]:
    """The entries of (a, b) or (a; b), or none if the text is no such bracket.

    A comma as in 0,5 is a decimal comma. It separates two entries only if `may_lack_spaces` is true
    and no comma has a space after it.
    """
    match = _TUPLE.fullmatch(without_layout(text))
    if not match or (match["name"] and not (may_have_name and _is_name(match["name"]))):
        return []
    inner = match["items"]
    if len(items := _members(inner, ";")) > 1:
        return items
    if may_lack_spaces and len(_members(inner, ", ")) == 1:
        return _members(inner, ",(?!0[0-9])")
    return _members(inner, r"(?<![0-9]),|,(?![0-9]+(?![0-9.]))|(?<=\b0),(?=0\b)")


def _is_name(text: str) -> bool:
    try:
        read_name(re.sub(r"\([t0]\)", "", text))
    except InputError:
        return False
    return True


def _is_same_name(left: str, key: str, at_zero: bool = False) -> bool:
    """Whether the two differ only in spelling, by a star, or perhaps by the 0 of S_0 or S(0)."""
    names = set()
    for text in (left, key):
        try:
            name = read_derivative(text.replace("(0)", "") if at_zero else text)
        except InputError:
            return False
        names.add(re.sub("_star|_|0$" if at_zero else "_star|_", "", name))
    return len(names) == 1
