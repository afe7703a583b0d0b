"""Translate a passage by gettext catalogues, and keep its formulas and numbers as they are.

A passage is found by its words alone. Its formulas, numbers, code and links are copied from the
English into the translation, so a catalogue can never show an old or a mistyped one.
"""

import io
import re
from collections.abc import Iterable
from datetime import datetime
from functools import cache
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import PoFileError, read_po, write_po

from hepnb.files.text_files import read_text
from hepnb.modelling.errors import InputError

# A larger catalogue is refused, since it must be another kind of file. Ours are far smaller.
MAX_BYTES = 10_000_000
CATALOGUE_LINE = re.compile(r'|#.*|(msg\S+\s+)?".*"')

# While a passage is translated, one of Unicode's private characters stands for each kept part.
FIRST_MARK = 0xF0000
MARK = "[\U000f0000-\U000ffffd]"
KEPT = re.compile(
    rf"""\$\$.+?\$\$ | \$[^$]+\$       # a formula
    | `+[^`]+`+                        # code
    | </?[a-z][^<>]*>                  # an HTML tag
    | (?<=\])\([^()\s]+\)              # the address of a link
    | &\#?\w+;                         # an escaped character
    | \b\w*\d\w*(?:[.,]\d+)*           # a number, or a name with a digit
    | {MARK}""",
    re.VERBOSE | re.DOTALL,
)
# An entry may have fields, as in "It is proved by {method}."
SLOT = re.compile(rf"({MARK}|\{{[a-z_]+\}})")
SENTENCE_END = re.compile(r"(?<=[.?!])(?<!et al\.)(?<!dkk\.) (?![a-z])")
# A sentence with more characters is not matched with the entries that have fields. Each field is
# translated by recursion, so a very long list would overflow the stack.
LONGEST_SENTENCE = 500
EMPHASIS = re.compile(r"(\*+)([^*]+)\1")


class Entry:
    """An English text and its translation, which must have the same kept parts and fields."""

    def __init__(self, english: str, translation: str) -> None:
        english, kept = marked(english)
        self.key = key_of(english)
        self.pieces = SLOT.split(english)
        self.slots = [kept.get(slot, slot) for slot in self.pieces[1::2]]
        translation, kept = marked(translation)
        pieces = SLOT.split(translation)
        self._words = pieces[::2]
        self._order = [kept.get(slot, slot) for slot in pieces[1::2]]
        self.has_fields = any(slot.startswith("{") for slot in self.slots)
        self.is_faithful = sorted(self._order) == sorted(self.slots)

    def filled(self, parts: list[str]) -> str:
        """The translation, with a part for each slot in the order of the English."""
        unused = list(zip(self.slots, parts, strict=True))
        text = self._words[0]
        for slot, words in zip(self._order, self._words[1:], strict=True):
            place = [name for name, _ in unused].index(slot)
            text += unused.pop(place)[1] + words
        return text

    def pattern(self) -> re.Pattern[str]:
        """What matches the English, with a group for each slot."""
        text = re.escape(self.pieces[0])
        for slot, words in zip(self.pieces[1::2], self.pieces[2::2], strict=True):
            text += ("(.+?)" if slot.startswith("{") else f"({MARK})") + re.escape(words)
        return re.compile(text)


class Translator:
    """The entries of some catalogues. `missing` collects the passages that they lack."""

    def __init__(self, catalogues: Iterable[Path]) -> None:
        self.missing: dict[str, str] = {}
        self._entries: dict[str, Entry] = {}
        for path in catalogues:
            for english, translation in translations_in(path).items():
                entry = Entry(english, translation)
                if entry.is_faithful:
                    self._entries[entry.key] = entry
        with_fields = [entry for entry in self._entries.values() if entry.has_fields]
        with_fields.sort(key=lambda entry: -len("".join(entry.pieces[::2])))
        self._patterns = [(entry.pattern(), entry) for entry in with_fields]
        # Several entries may cut a sentence at the same places. Without a cache, the time to try
        # them would grow exponentially with its length.
        self._translated = cache(self._look_up)

    def __call__(self, text: str) -> str:
        """The translated text. Each passage between its HTML tags is looked up alone."""
        masked, kept = marked(text)
        tags = "".join(mark for mark, part in kept.items() if part.startswith("<"))
        pieces = re.split(f"( ?[{tags}] ?)", masked) if tags else [masked]
        translated = []
        for piece in pieces:
            emphasised = EMPHASIS.fullmatch(piece)
            stars, passage = emphasised.groups() if emphasised else ("", piece)
            found = self._translated(passage)
            if found is None:
                self.missing.setdefault(key_of(passage), restored(passage, kept))
            translated.append(stars + (found or passage) + stars)
        return text if translated == pieces else restored("".join(translated), kept)

    def _look_up(self, text: str) -> str | None:
        """The translation of a marked text, or None if any of it has none."""
        if not re.search("[A-Za-z]{2}", text):
            return text
        entry = self._entries.get(key_of(text))
        if entry and not entry.has_fields:
            return entry.filled(re.findall(MARK, text))
        sentences = SENTENCE_END.split(text)
        if len(sentences) > 1:
            found = [self._translated(sentence) for sentence in sentences]
            return None if None in found else " ".join(map(str, found))
        if len(text) > LONGEST_SENTENCE:
            return None
        return self._by_pattern(text) or self._with_small_letter(text)

    def _by_pattern(self, text: str) -> str | None:
        """A field whose name starts with "name" may hold the user's words, which then stay."""
        for pattern, entry in self._patterns:
            if match := pattern.fullmatch(text):
                parts = []
                for slot, part in zip(entry.slots, match.groups(), strict=True):
                    found = self._translated(part)
                    parts.append(found or (part if slot.startswith("{name") else ""))
                if all(parts):
                    return entry.filled(parts)
        return None

    def _with_small_letter(self, text: str) -> str | None:
        """A phrase such as "the endemic point" has one entry, even where it starts a sentence."""
        if not "A" <= text[0] <= "Z":
            return None
        found = self._translated(text[0].lower() + text[1:])
        return found and found[0].upper() + found[1:]


def marked(text: str) -> tuple[str, dict[str, str]]:
    """The text on one line with a mark in place of each kept part, and the part for each mark."""
    kept: dict[str, str] = {}

    def keep(part: re.Match[str]) -> str:
        mark = chr(FIRST_MARK + len(kept))
        kept[mark] = part[0]
        return mark

    return KEPT.sub(keep, " ".join(text.split())), kept


def restored(text: str, kept: dict[str, str]) -> str:
    """The marked text with its kept parts again."""
    return re.sub(MARK, lambda mark: kept[mark[0]], text)


def key_of(text: str) -> str:
    """A marked text in which all marks are the same."""
    return re.sub(MARK, chr(FIRST_MARK), text)


def translations_in(path: Path) -> dict[str, str]:
    """Each English text of a catalogue with its translation, unless that is empty or fuzzy."""
    lines = io.StringIO(read_text(path, MAX_BYTES), newline=None).readlines()
    problem = "a catalogue has comments, and msgid and msgstr with texts in double quotes."
    for number, line in enumerate(lines, 1):
        # Babel would silently drop the first and last letter of a text without its quotes.
        if not CATALOGUE_LINE.fullmatch(line.strip()):
            raise InputError(f"{path}, line {number}: {problem}")
    try:
        catalogue = read_po(lines, abort_invalid=True)
    except PoFileError as error:
        raise InputError(f"{path}, line {error.lineno + 1}: {problem}") from None
    finished = [message for message in catalogue if message.string and not message.fuzzy]
    return {str(message.id): str(message.string) for message in finished if message.id}


def empty_catalogue(passages: Iterable[str]) -> bytes:
    """A catalogue in which a translator can fill in these passages."""
    # With a fixed date, the same passages give the same file.
    catalogue = Catalog("id", header_comment="", fuzzy=False, creation_date=datetime(1970, 1, 1))
    for passage in passages:
        catalogue.add(passage).flags.clear()  # Babel would take "5% of" for Python's format.
    text = io.BytesIO()
    write_po(text, catalogue)
    return text.getvalue()
