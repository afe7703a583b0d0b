"""Rewrite the text of a file where mathematics, typed in the usual way, would not be valid YAML.

Signs that belong to a formula are hidden from YAML as Unicode's private-use characters, and
`revealed` brings them back. No line is added or removed, so messages name the right one.
"""

import re
from dataclasses import dataclass

from hepnb.files.latex import COMMANDS
from hepnb.files.typography import CLOSING_BRACKET, CURLY_QUOTES, EQUALS, tidy

EQUILIBRIUM_KEYS = ("disease_free", "endemic")
# Under these keys, a line may be written as `name = value`.
SECTIONS_OF_PAIRS = (
    *("equations", "definitions", "new_infections", "values", "initial", "states"),
    *("printed", *EQUILIBRIUM_KEYS, "elasticities", "critical", "r0_of"),
)
_EQUALITY = re.compile(rf'(?P<left>[^#:=<>!"]*[^#:=<>!"&\s])[&\s]*{EQUALS}[&\s]*(?P<right>.*)')
# These are other spellings of the keys under `printed`. Each is a pattern for the key without its
# spaces, dashes, underscores, braces and fonts.
_OTHER_KEYS = {
    "r0": r"(?:r|\\Re)0(?:\^[a-z*]+)?",
    "r0_formula": "r0formula",
    "r0_of": "r0of",
    "disease_free": "dfe|diseasefree(?:point|equilibrium)?|bebaspenyakit",
    "stable": "stability|kestabilan",
    "endemic": "endemic(?:point|equilibrium)?",
}

_SIGNS = "{}[],\\"
_PRIVATE = "".join(chr(0xF0000 + index) for index in range(len(_SIGNS)))
_HIDE = str.maketrans(_SIGNS, _PRIVATE)
_REVEAL = str.maketrans(_PRIVATE, _SIGNS)

_KEY_LINE = re.compile(r"[ -]*(?P<key>[^#]*?) *:(?: +(?P<value>[^#\s].*)| *(?:#.*)?)")
# This matches a line that only opens or closes a block, as \begin{align} does in LaTeX.
_BLOCK_DELIMITER = re.compile(r" *(?:\\(?:begin|end)\{\w+\*?\}(?:\{\w+\})?|\$\$|\\[][]|```\w*) *")
_LEADING_MINUS = re.compile(r"^( +[^\s#:-][^#:]*: +-) +(?=\S)")
_IN_CURLY_QUOTES = re.compile(rf"[{CURLY_QUOTES}][^{CURLY_QUOTES}:\"']*?[”’]")
_IN_NAMED_BRACKETS = re.compile(r"\\lbrac[ke].*?\\rbrac[ke]")
# Between double quotes, YAML would read \beta as a backspace, and \frac as a form feed.
_BACKSLASH = re.compile(r"\\\\|\\[A-Za-z]+|\\[,;:!%{}()\[\] ]")
_YAML_ESCAPE = re.compile(r"\\(?:[A-Za-z]$|[nt]|r$|x[0-9A-Fa-f]*$|[uU][0-9A-Fa-f]*$)")


def as_yaml(text: str) -> str:
    """The text, changed only where YAML would refuse it or misread it."""
    lines = []
    for line in _with_colons(text.replace("\xa0", " ").replace("\u3000", " ").split("\n")):
        line = _LEADING_MINUS.sub(r"\1", line)  # YAML would read "- mu*R" as the start of a list.
        line = _IN_NAMED_BRACKETS.sub(_hide, _IN_CURLY_QUOTES.sub(_hide, line))
        lines.append(_hide_brackets(_BACKSLASH.sub(_hide_backslash, line)))
    return "\n".join(lines)


def standard_key(key: str) -> str:
    """R_0 is r0, and disease-free is disease_free. Any other key is returned as it is."""
    letters = re.sub(r"\\(?:math[a-z]+|text|cal|rm)|[-\s_{}$]", "", tidy(key))
    for standard, pattern in _OTHER_KEYS.items():
        if re.fullmatch(pattern, letters, re.IGNORECASE):
            return standard
    return key


def revealed(text: str) -> str:
    """A text from the rewritten file, as it was typed."""
    return text.translate(_REVEAL)


def _with_colons(lines: list[str]) -> list[str]:
    """`dS/dt = …` becomes `dS/dt: …`, but never inside a text that runs over several lines."""
    rewritten = []
    # The list has the indentation and key of each line that is still open.
    parents: list[tuple[int, str]] = []
    for line in lines:
        content = line.lstrip(" ")
        indentation = len(line) - len(content)
        if not content or content.startswith("#"):
            rewritten.append(line)
            continue
        while parents and parents[-1][0] >= indentation:
            parents.pop()
        keys = [standard_key(key) for _, key in parents[-2:]]
        takes_pairs = not keys or keys[-1] in SECTIONS_OF_PAIRS or keys[:-1] == ["cases"]
        # The space that replaces \equiv shows that the right-hand side is LaTeX.
        content = re.sub(r"\\(?:equiv|triangleq)\b", r"=\\,", content)
        equality = _EQUALITY.fullmatch(content.lstrip("& "))
        if takes_pairs and _BLOCK_DELIMITER.fullmatch(line):
            line = ""
        elif takes_pairs and equality and not re.match(r"[-\[']|\{(?!\})", content):
            line = f"{' ' * indentation}{equality['left']}: {equality['right']}"
        entry = _KEY_LINE.fullmatch(line)
        if line:
            parents.append((indentation, entry["key"] if entry and not entry["value"] else ""))
        rewritten.append(line)
    return rewritten


def _hide(match: re.Match[str]) -> str:
    return match[0].translate(_HIDE)


def _hide_backslash(match: re.Match[str]) -> str:
    """Hide the backslash of a LaTeX command, but not that of one of YAML's own escapes."""
    is_escape = match[0] == "\\\\" or _YAML_ESCAPE.match(match[0])
    if is_escape and match[0][1:] not in (*COMMANDS, "nonumber", "notag", "tag", "textstyle"):
        return match[0]
    return "\\".translate(_HIDE) + match[0][1:]


@dataclass
class _Bracket:
    sign: str
    start: int
    is_yaml: bool = False


def _hide_brackets(line: str) -> str:
    """Hide I_{a}, [a - b]*I and the commas of max(a, b). A bracket with keys in it is YAML's."""
    spans: list[tuple[int, int]] = []
    stack: list[_Bracket] = []
    for match in re.finditer(r"[(\[{}\])\"':=]", line):
        sign = match[0]
        if sign in CLOSING_BRACKET:
            stack.append(_Bracket(sign, match.start()))
        elif stack and sign not in ")]}":
            stack[-1].is_yaml |= sign != "=" or stack[-1].sign == "{"
        elif stack and sign == CLOSING_BRACKET[stack[-1].sign]:
            bracket = stack.pop()
            if bracket.is_yaml and stack:
                stack[-1].is_yaml = True
            if not bracket.is_yaml and _is_formula(line, bracket.start, match.end()):
                while spans and spans[-1][0] > bracket.start:
                    spans.pop()
                spans.append((bracket.start, match.end()))
    pieces, done = [], 0
    for start, end in spans:
        pieces += [line[done:start], line[start:end].translate(_HIDE)]
        done = end
    return "".join(pieces) + line[done:]


def _is_formula(line: str, start: int, end: int) -> bool:
    """Whether a bracket with no keys in it is part of a formula, and no list or empty mapping."""
    if line[start] == "[":
        follows_a_term = re.search(r"(?:[\w*/^+)]|= *)$", line[max(start - 2, 0) : start])
        return bool(follows_a_term or re.compile(r" *[^\s#,\]}]").match(line, end))
    return not re.compile(r"\{ *\}(?![\^_])").match(line, start)
