"""Notation that a model file declares by its keys: marked names, and definitions with arguments."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from hepnb.files.latex import from_latex, is_latex, without_layout
from hepnb.files.symbol_names import ARGUMENTS_IN_KEY, read_defined_name
from hepnb.files.typography import split_outside_brackets, tidy
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.names import NAME, spell_greek, spelled_as_in

# A formula may have at most this many characters, far more than any in the five papers. The limit
# also stops a function that calls itself from being written out without end.
MAX_CHARACTERS = 10_000

# This matches a name and its stars, and what follows them if that is a factor.
_STARRED = re.compile(rf"(?<!\w)({NAME})(\*+)(?=((?!\(t\))\s*[\w(\[\\])?)")
_RAISED = re.compile(rf"(?<!\w)({NAME})\s*\^\s*({NAME}|[({{][\w*]+[)}}])")


@dataclass(frozen=True)
class DefinedFunction:
    """A definition that is written out where it is used."""

    arguments: tuple[str, ...]
    formula: str


@dataclass(frozen=True)
class Shorthand:
    """The notation of one model file, which all of its formulas may use."""

    # These are the names whose keys have a star or a superscript, such as T1* and H^T.
    marked: Collection[str]
    functions: dict[str, DefinedFunction]
    has_bare_star: bool = False  # It is true if a key is typed as T*, and not as T^*.
    has_latex: bool = False  # It is true if an equation or a definition is in LaTeX.

    def with_dollars(self, text: str) -> str:
        """In a file in LaTeX, a line such as `kE - dI` is LaTeX too, though it does not show it."""
        return f"${text}$" if self.has_latex and "*" not in text and not is_latex(text) else text

    def plain(self, text: str, known: Collection[str], varying: Collection[str] = ()) -> str:
        """A formula as the grammar takes it: with no LaTeX, no marks and no calls of definitions.

        A function that is also among the `known` names stays a name, where it has the arguments
        of its definition.
        """
        plain = self._without_marks(text, known, varying)
        if not self.functions:
            return plain
        position = 0
        while match := re.compile(rf"(?<![\w.]){NAME}").search(plain, position):
            name, position = spell_greek(match[0]), match.end()
            if name not in known:
                name = spelled_as_in(self.functions, name)
            if name not in self.functions:
                continue
            function = self.functions[name]
            given, rest = _arguments(name, function, plain[position:], name in known)
            if name in known and given and given == function.arguments:
                plain = plain[:position] + rest
                continue
            formula = self.with_dollars(function.formula)
            formula = self._without_marks(formula, [*known, *function.arguments], varying)
            formula = _substituted(formula, dict(zip(function.arguments, given, strict=True)))
            plain, position = f"{plain[: match.start()]}({formula}){rest}", match.start()
            if len(plain) > MAX_CHARACTERS:
                raise InputError(f"{quote(name)} is circular, or too long when it is written out.")
        return plain

    def _without_marks(self, text: str, known: Collection[str], varying: Collection[str]) -> str:
        """The plain text of a formula, in which T* has become T_star and H^T has become H_T."""

        def raised(match: re.Match[str]) -> str:
            mark = re.sub(r"\W", "", match[2])
            name = spelled_as_in(self.marked, spell_greek(f"{match[1]}_{mark}"))
            return name if name in self.marked else match[0]

        if any(name.endswith("_star") for name in self.marked):
            if not self.has_bare_star:  # Then b*-1 is a product, even beside b^*.
                text = re.sub(r"(?<=[\w}])\*(?=[-+])", " *", text)
            if is_latex(text):  # kT* and T_{1}* end in a star that no factor follows.
                text = re.sub(r"(?<=[\w}])\*+(?=\s*(?:[-+/,)\]}$]|$))", r"^{\g<0>}", text)
            text = _STARRED.sub(lambda match: self._starred(match, known), tidy(text))
        calls = [name for name, function in self.functions.items() if function.arguments]
        return _RAISED.sub(raised, from_latex(text, [*known, *self.functions], varying, calls))

    def _starred(self, match: re.Match[str], known: Collection[str]) -> str:
        """T* is a name unless a factor follows. Then it is one only if there is no T."""
        stem, stars, factor = spell_greek(match[1]), len(match[2]), match[3]
        marks = max(stars - 1, 1) if factor and not factor[0].isspace() else stars
        name = spelled_as_in(self.marked, stem + "_star" * marks)
        if name not in self.marked or (factor and not self.has_bare_star):
            return match[0]
        if not factor or spelled_as_in(known, stem) not in known:
            return f"{name}*" if factor else name
        if stars == 1 and not factor[0].isspace():
            return match[0]
        raise InputError(
            f"in {quote(match[0] + factor)}, a star may belong to the name {stem}* or be a sign. "
            f"Write {stem}^* for that name, * between factors, and ^ for a power."
        )


NO_SHORTHAND = Shorthand((), {})


def read_shorthand(
    equations: dict[str, Node], definitions: dict[str, Node], values: dict[str, Node]
) -> Shorthand:
    """The notation that the entries of these sections declare. Each section is given by name."""
    formulas = equations | definitions
    has_latex = any(is_latex(node.key) or is_latex(node.text()) for node in formulas.values())
    functions = {}
    for name, node in definitions.items():
        brackets = ARGUMENTS_IN_KEY.search(without_layout(node.key))
        if brackets and brackets[1].strip() not in ("t", "0"):
            texts = split_outside_brackets(brackets[1], ",")
            arguments = tuple(replace(node, value=text).read(read_defined_name) for text in texts)
            functions[name] = DefinedFunction(arguments, node.read(str))
    entries = [*formulas.items(), *values.items()]
    marked = {name for name, node in entries if re.search("[*∗^]", node.key)}
    has_bare_star = any(re.search(r"[\w}][*∗]", node.key) for _, node in entries)
    return Shorthand(marked, functions, has_bare_star, has_latex)


def _arguments(
    name: str, function: DefinedFunction, text: str, is_quantity: bool
) -> tuple[tuple[str, ...], str]:
    """The arguments with which the text starts, or else the function's own, and the rest."""
    if not function.arguments or not text.lstrip().startswith("("):
        return function.arguments, text
    inner = text.partition("(")[2]
    inside = split_outside_brackets(inner, r"\)")[0]
    rest = inner[len(inside) + 1 :]
    arguments = split_outside_brackets(re.sub(r"(?<=\w)\(t\)", "", inside), ",")
    if inside == "t" and is_quantity:
        return function.arguments, rest
    if inside == inner or len(arguments) != len(function.arguments):
        raise InputError(
            f"{name} is defined as {name}({', '.join(function.arguments)}). "
            f"Give it as many arguments, or for a product write {name}*(…)."
        )
    if is_quantity and len(arguments) == 1 and re.search("[+-]", inside):
        raise InputError(
            f"{name}({inside}) may be a function or a product. For a product write {name}*(…); "
            "for a function, give the sum a name under definitions."
        )
    return tuple(spell_greek(argument.strip()) for argument in arguments), rest


def _substituted(formula: str, arguments: Mapping[str, str]) -> str:
    """The text of a function with the given text in place of each argument."""

    def argument(match: re.Match[str]) -> str:
        given = arguments.get(spelled_as_in(arguments, spell_greek(match[1])))
        return f"({given})" if given else match[0]

    return re.sub(rf"(?<![\w.])({NAME})(?:\(t\))?", argument, formula)
