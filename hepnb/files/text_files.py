"""Read text however it was saved, and write files whole or not at all."""

import codecs
import re
import shutil
import uuid
from pathlib import Path

from hepnb.modelling.errors import InputError, suggest

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_EAST_ASIAN = ("cp932", "gbk", "cp949")
_REPLACEMENT = "\ufffd"  # A decoder gives this for a byte that it cannot read.
_HIGH_LETTER = rb"[\xc0-\xd6\xd8-\xf6\xf8-\xff]"


def read_text(path: Path, limit: int) -> str:
    """The text of a file of at most `limit` bytes, with \\n for every line end."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        beside = sorted(other.name for other in path.parent.glob(f"*{path.suffix}"))
        hint = suggest(path.name, beside) if beside else "Check the path."
        raise InputError(f"{path}: there is no such file. {hint}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    if len(data) > limit:
        raise InputError(f"{path}: the file is over the limit of {limit // 1000} kB.")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding, "surrogateescape")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: this is not text. Save it as UTF-8.") from None
    text = re.sub("[\udc80-\udcff]", _as_western, text)
    return re.sub("\r\r?\n|\r", "\n", text)


def _as_western(match: re.Match[str]) -> str:
    """A byte that is no part of the file's encoding was most likely pasted from Western text."""
    return match[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _encoding(data: bytes) -> str:
    """The encoding that the file marks, or else the one that its bytes suggest."""
    for mark, name in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return name
    if b"\0" in data:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    as_utf8 = data.decode("utf-8", "replace")
    invalid = as_utf8.count(_REPLACEMENT)
    if invalid <= sum(not letter.isascii() for letter in as_utf8) - invalid:
        return "utf-8"
    for code_page in _EAST_ASIAN:  # They matter only where they hold the Greek of a formula.
        text = data.decode(code_page, "replace")
        if _REPLACEMENT not in text and re.search("[Α-ω]", text):
            return code_page
    # The Western and Greek code pages agree on × · µ –. Accents stand in words, symbols alone.
    in_word = re.search(b"[A-Za-z]%b|%b[a-z]{2}" % (_HIGH_LETTER, _HIGH_LETTER), data)
    return "cp1253" if re.search(_HIGH_LETTER, data) and not in_word else "cp1252"


def write_file(path: Path, content: str | bytes, *, overwrite: bool = True) -> None:
    """Write beside the target and then rename, so that no reader meets half a file."""
    if not overwrite and path.exists():
        raise InputError(f"{path}: this file exists and was left as it is. Choose another name.")
    temporary = _temporary_path(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            temporary.write_bytes(content.encode() if isinstance(content, str) else content)
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}).") from None


def replace_with(source: Path, target: Path) -> None:
    """Put a copy of a file or folder in the place of `target`, once the copy is whole."""
    if source.is_file():
        write_file(target, source.read_bytes())
        return
    temporary, old = _temporary_path(target), _temporary_path(target)
    try:
        shutil.copytree(source, temporary)
        if target.exists():
            target.rename(old)
        temporary.rename(target)
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        for leftover in (temporary, old):
            shutil.rmtree(leftover, ignore_errors=True)


def _temporary_path(path: Path) -> Path:
    """A hidden name in the same folder, which no other writer has."""
    return path.with_name(f".{uuid.uuid4().hex[:16]}.part")
