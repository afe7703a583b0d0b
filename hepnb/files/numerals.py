"""Read one number as people write it, and refuse one that may be a date or a garbled paste."""

import re
from decimal import Decimal
from fractions import Fraction

from hepnb.files.latex import from_latex
from hepnb.files.typography import tidy
from hepnb.modelling.errors import InputError, quote
from hepnb.modelling.file_entry import Node
from hepnb.modelling.number import Number

# A number may have at most this power of ten. A float reaches only 1e308, and would then be
# infinite.
MAX_POWER_OF_TEN = 300
# A numeral may have at most this many characters, which is enough to write 1e-300 in full. Python
# refuses to convert a whole number of some thousands of digits.
MAX_DIGITS = 400

_NUMERAL = re.compile(
    r"(?P<digits>[+-]?(?:[0-9]+(?:[.,][0-9]+|\.)?|[.,][0-9]+))"
    r"(?:[eE](?P<e>[+-]?[0-9]+)"
    r"|\s*[*×·xX]\s*10\s*(?:\^|\*\*)\s*[({]?\s*(?P<power>[+-]?[0-9]+)\s*[)}]?"
    r"|\s*(?P<percent>%))?"
)
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9][0-9]{0,2}(?P<mark>[., _'])[0-9]{3}(?:(?P=mark)[0-9]{3})*)"
    r"(?P<decimals>(?!(?P=mark))[.,][0-9]+)?"
)

# This matches where a number begins that is no part of a name, a longer number or an exponent.
_START = r"(?<![\w.,^])(?<!\^-)(?<!\*\*)(?<![0-9][eE][+-])"
_RAISED_DOT = re.compile(rf"{_START}([0-9]+)·(?!10\s*(?:\^|\*\*))([0-9]+)(?![0-9]|[.,][0-9])")
_MANTISSA = r"(?P<mantissa>[0-9]+(?:[.,][0-9]+)?)"
_ENDS = r"(?![0-9.,^])"
# A copy from a PDF often loses the raised position of an exponent. Each pattern has an example.
_GARBLED_POWERS = (
    rf"^(?P<mantissa>)10\s*(?P<power>-[0-9]+){_ENDS}",  # 10−4
    rf"{_MANTISSA}\s*[*×·xX]\s*10\s*(?P<power>-[0-9]+){_ENDS}",  # 3 × 10 −4
    rf"{_MANTISSA}\s*[×·xX]\s*10(?P<power>\s*[+-]\s*[0-9]+|\s+[0-9]+){_ENDS}",  # 3 × 10 − 4
    rf"^[+-]?{_MANTISSA}\s*\*\s*10(?P<power>\s*-\s*[0-9]+)$",  # 3*10 - 4, with nothing else
    rf"{_START}{_MANTISSA}\s*[×·xX]\s*10(?P<power>[1-9]|1[0-9]){_ENDS}",  # 9.9 × 102
    rf"{_START}(?P<mantissa>[0-9](?:[.,][0-9]+)?)\s*\*\s*10(?P<power>[1-9]){_ENDS}",  # 9.9*102
    r"(?<![\w.])(?P<mantissa>[0-9]+)\.10\^[({]?(?P<power>[+-]?[0-9]*)",  # 5.10^-4
)
_DAY = "(?:0?[1-9]|[12][0-9]|3[01])"
_MONTH = "(?:0?[1-9]|1[0-2])"
_YEAR = "(?:19|20)[0-9]{2}"
# Numbers are a date only where they stand alone, and are no part of a product.
_DATE = re.compile(
    r"(?<![\w.,*/^×·-])(?<![eE]\+)(?:"
    rf"{_YEAR}(?P<first> ?[-/.] ?){_MONTH}(?P=first){_DAY}"
    rf"|{_DAY}(?P<second> ?[-/.] ?){_MONTH}(?P=second)(?:{_YEAR}|[0-9][0-9])"
    rf"|{_MONTH}(?P<third> ?[-/.] ?){_DAY}(?P=third)(?:{_YEAR}|[0-9][0-9])"
    rf"|(?!..00){_YEAR}-(?:0[1-9]|1[0-2])|0[1-9][-/]{_YEAR}"  # This is a month, such as 2021-03.
    r")(?![.,]?[0-9]|[eE]|\s*[*/^×·])"
)
# A rate such as 1/12/70 is a reciprocal, unless it ends in a recent year, as 1/3/21 does.
_RECIPROCAL = re.compile("1/[0-9]+/(?!1[5-9]|2[0-9])[0-9]+")
# These show that the dot in a text such as 1/(70·365) is a product.
_UNITS_IN_A_YEAR = ("12", "52", "360", "365")


def read_decimal(text: str) -> Decimal:
    """A numeral with a decimal point or comma. Its written digits are kept."""
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", text):
        raise InputError(
            f"{quote(text)} is ambiguous: the comma may mark decimals or thousands. "
            f"Write {text.replace(',', '.')} or {text.replace(',', '')}."
        )
    has_huge_power = re.search("[eE][+-]?0*[1-9][0-9]{3}", text)
    if len(text) <= MAX_DIGITS and not has_huge_power:
        number = Decimal(text.replace(",", "."))
        if abs(number.adjusted()) <= MAX_POWER_OF_TEN:
            return number
    raise InputError(f"{quote(text)} is out of range. Keep numbers between 1e-300 and 1e300.")


def read_numeral(text: str) -> Number | None:
    """Read 0.14, 0,14, 0·14, 9e-05, 9×10^-5, 14% or 1 000 000. Anything else gives None."""
    plain = tidy(from_latex(text))
    if dotted := _RAISED_DOT.match(plain.lstrip("+-")):
        may_be_product = re.fullmatch("365|10[1-9]", dotted[2]) and dotted[1] != "0"
        if not may_be_product:
            plain = plain.replace("·", ".", 1)
    if grouped := _GROUPED.fullmatch(plain):
        mark, decimals = grouped["mark"], grouped["decimals"] or ""
        if decimals or mark not in ".," or plain.count(mark) > 1:
            plain = grouped["whole"].replace(mark, "") + decimals.replace(",", ".")
    match = _NUMERAL.fullmatch(plain)
    if not match:
        return None
    power = "-2" if match["percent"] else match["e"] or match["power"]
    digits = read_decimal(f"{match['digits']}e{power}" if power else match["digits"])
    return Number(text.strip(), Fraction(digits), digits)


def repair_pasted(text: str) -> str:
    """A formula with plain signs. Refuse numbers that only look like arithmetic in it."""
    plain = tidy(text)
    _refuse_dates(plain)
    plain = _RAISED_DOT.sub(_certain_decimal, plain)
    plain = re.sub(rf"{_START}([0-9]+) ?π ?t\b", r"\1*π*t", plain)
    plain = re.sub(rf"{_START}([0-9]+) ?π\b", r"\1*π", plain)
    for pattern in _GARBLED_POWERS:
        if garbled := re.search(pattern, plain):
            mantissa = garbled["mantissa"].replace(",", ".") or "1"
            raise InputError(
                f"{quote(garbled[0])} looks like a garbled power of ten. If so, write "
                f"{mantissa}e{garbled['power'].replace(' ', '')}; if not, give the result."
            )
    for dotted in _RAISED_DOT.finditer(plain):
        is_denominator = f"/({dotted[0]})" in plain.replace(" ", "")
        # 365·2, 365·24 and 365·25 may be the length of a year, with a decimal point.
        starts_with_days = dotted[1] == "365" and dotted[2] not in ("2", "24", "25")
        if not (is_denominator and (starts_with_days or dotted[2] in _UNITS_IN_A_YEAR)):
            raise _ambiguous_dot(dotted)
    spaced = re.fullmatch(r"[+-]?([0-9]+)\s*·\s*([0-9]+)", plain)
    if spaced and (spaced[1] == "0" or spaced[2] not in _UNITS_IN_A_YEAR):
        raise _ambiguous_dot(spaced)
    return plain.replace("×", "*").replace("·", "*")


def _refuse_dates(plain: str) -> None:
    """Spaces mark arithmetic, as in 2000 - 10 - 5, but only a date has a number such as 03."""
    for date in _DATE.finditer(plain):
        may_be_arithmetic = " " in date[0] or _RECIPROCAL.fullmatch(date[0])
        if not may_be_arithmetic or re.search(r"\b0[0-9]", date[0]):
            raise InputError(
                f"{quote(date[0])} looks like a date. Give a number, and count time from t = 0. "
                "If it is arithmetic, put spaces around its signs."
            )


def _ambiguous_dot(dotted: re.Match[str]) -> InputError:
    left, right = dotted.groups()
    return InputError(
        f"{quote(dotted[0])} is ambiguous: the raised dot may be a decimal point or a product. "
        f"Write {left}.{right} or {left}*{right}."
    )


def _certain_decimal(dotted: re.Match[str]) -> str:
    """Nobody multiplies by 0 or by 05, so the dot in 0·1 and 2·05 is a decimal point."""
    left, right = dotted.groups()
    return f"{left}.{right}" if left == "0" or right.startswith("0") else dotted[0]


def refuse_thousands_dots(sections: list[Node]) -> None:
    """Beside decimal commas, or beside 1.000.000, the dot in 1.000 may well separate thousands."""
    nodes = [node for node in Node(sections, "").walk() if not node.from_number]
    if not any(shows_decimal_comma(node.typed) for node in nodes):
        return
    dotted = r"(?<![\w.,])[1-9][0-9]{0,2}\.[0-9]{3}(?![\w.,]|\s*[*×·x]\s*10)"
    for node in nodes:
        if match := re.search(dotted, node.typed):
            raise node.error(
                f"{quote(match[0])} is ambiguous beside decimal commas: its dot may part "
                f"thousands. Write {match[0].replace('.', '')}, or {match[0]}e0 for decimals."
            )


def shows_decimal_comma(text: str) -> bool:
    """Whether the text is a number in the style of 0,14 and 1.000.000."""
    with_comma = (
        r"[0-9][0-9. ]*(?:,|\{,\})[0-9]+(?:[eE][+-]?[0-9]+|\s*%|\s*[*×·x]\s*10\D+[0-9]*.?)?"
    )
    with_dots = r"[0-9]{1,3}(?:\.[0-9]{3}){2,}"
    return bool(re.fullmatch(rf"[+−-]?(?:{with_comma}|{with_dots})", text.strip("$ ,;")))
