"""Finds a text file's encoding, and checks the whole file against it."""

import codecs
import re
from collections.abc import Iterator
from typing import IO

from sikb.errors import InputError
from sikb.files import marked_encoding
from sikb.tables.advice import advice

MAX_LINE = 2**20
_WESTERN = "cp1252"
# What text in another code page looks like when it is read as Western: a run of accented letters,
# a sign inside a word, a rare sign, or the °, μ, Δ and Ω of DOS, the Macintosh and Greek Windows.
_NOT_WESTERN = re.compile(
    r"[\xa1-\xff]{4}|[^\W\d][¹³¼½¾±£¥§©®¿¡][a-z]{2}|[\ufffdƒˆ‹›˜¤¦¨¬¯¶¸]|¡[à-ÿ]"
    r"|(?<![^\W\d])([ø¡][CF]|[ÄÙ][A-Za-z]?|[ìæ](g|m|mol|s|S|[lLAV]))\b"
)
_UTF8_SEQUENCE = re.compile(rb"[\xc2\xc3\xce][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]")


def _blocks(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    while block := file.read(MAX_LINE):
        yield block


def _first_fault(file: IO[bytes], name: str, encoding: str) -> int | None:
    """The line of the first byte that the encoding cannot read. Refuses a line past the limit."""
    decoder = codecs.getincrementaldecoder(encoding)()
    line, run = 1, 0
    try:
        for block in _blocks(file):
            text = decoder.decode(block)
            starts = [place for place in (text.find("\n"), text.find("\r")) if place >= 0]
            run += min(starts, default=len(text))
            if run > MAX_LINE:
                raise InputError(
                    f"{name}, line {line}: a line is limited to {MAX_LINE} characters. "
                    "Check that the file is a table."
                )
            if starts:
                run = len(text) - 1 - max(text.rfind("\n"), text.rfind("\r"))
            line += text.count("\n")
        decoder.decode(b"", True)
    except UnicodeError as error:
        return line + getattr(error, "object", b"")[: getattr(error, "start", 0)].count(b"\n")
    return None


def _named(encoding: str) -> str:
    try:
        "".encode(encoding)
        b"\n\n\n\n".decode(encoding, "replace")
    except (LookupError, ValueError) as error:
        raise InputError(
            f"{encoding!r} is no known encoding. Give one such as utf-8, cp1252 or shift_jis."
        ) from error
    return codecs.lookup(encoding).name


def find_encoding(file: IO[bytes], name: str, chosen: str | None) -> tuple[str, list[str]]:
    """The encoding, and a notice if it was assumed. A byte-order mark outranks ``chosen``."""
    head = next(_blocks(file), b"")
    stated = marked_encoding(head) or (chosen and _named(chosen))
    if not stated and len(re.findall(rb"[\0-\x08\x0e-\x19]", head[:1024])) > 8:
        raise InputError(f"{name} is not text, nor any format that is read. Export it as CSV.")
    line = _first_fault(file, name, stated or "utf-8")
    if line is None:
        return stated or "utf-8", []
    if stated:
        raise InputError(
            f"{name}, line {line}: not valid {stated}. "
            f"Mend the line, or change {advice('encoding')}."
        )
    return _legacy(file, name, line)


def _legacy(file: IO[bytes], name: str, line: int) -> tuple[str, list[str]]:
    """For a file that is not UTF-8 at that line. Only Windows-1252 is ever assumed."""
    option, sample = advice("encoding"), b""
    for block in _blocks(file):
        if len(sample) < MAX_LINE and not block.isascii():
            sample += b"\n".join(part for part in block.splitlines() if not part.isascii())
    as_utf8 = sample.decode(errors="replace")
    if 4 * len(_UTF8_SEQUENCE.findall(sample)) >= as_utf8.count("\ufffd"):
        raise InputError(
            f"{name}, line {line}: a byte is not UTF-8, though other text in the file is. "
            f"Mend the line, or give {option}."
        )
    western = not _NOT_WESTERN.search(sample.decode(_WESTERN, "replace"))
    if western and _first_fault(file, name, _WESTERN) is None:
        return _WESTERN, [
            f"line {line} is not UTF-8, so the file was read as Windows-1252. "
            f"If its letters come out wrong, give {option}"
        ]
    from charset_normalizer import from_bytes

    likely = [match.encoding for match in from_bytes(sample)][:3]
    raise InputError(
        f"{name}, line {line}: the text is in a legacy code page, and the file does not say which. "
        f"Give it with {option}{', perhaps ' + ' or '.join(likely) if likely else ''}."
    )
