"""A text file that can be written back with nothing changed but the corrections."""

import codecs
import os
import re
from bisect import bisect_left
from pathlib import Path

from sikb.errors import InputError, OutputError
from sikb.files import atomic_write, marked_encoding, read_bytes
from sikb.style.markup.writing import Change, applied

_LEGACY = "cp1252"
_WITH_BYTE_ORDER = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


class Document:
    """``text`` has plain line ends and no byte-order mark. Raises InputError."""

    def __init__(self, path: str, limit: int) -> None:
        self.path = path
        data = read_bytes(path, limit)
        self._mark = next((mark for mark in _WITH_BYTE_ORDER if data.startswith(mark)), b"")
        self._encoding = _WITH_BYTE_ORDER.get(self._mark) or marked_encoding(data) or "utf-8"
        try:
            self._as_saved = data[len(self._mark) :].decode(self._encoding)
        except UnicodeDecodeError as error:
            if b"\0" in data:
                line = data.count(b"\n", 0, error.start) + 1
                message = f"{path}, line {line}: not Unicode text. Save it as UTF-8."
                raise InputError(message) from error
            self._encoding = "utf-8" if _is_mostly_utf8(data) else _LEGACY
            self._as_saved = data[len(self._mark) :].decode(self._encoding, "surrogateescape")
        self.text = re.sub("[\udc80-\udcff]", "\ufffd", re.sub("\r\n?", "\n", self._as_saved))

    @property
    def is_legacy(self) -> bool:
        """Whether its code page is a guess, so that only ASCII may be added to it."""
        return self._encoding == _LEGACY

    def check_writable(self) -> None:
        if not (Path(self.path).is_file() and os.access(self.path, os.W_OK)):
            raise OutputError(f"cannot write {self.path}: it is read-only, or no ordinary file.")

    def save(self, changes: list[Change]) -> None:
        """Makes changes that count in ``text``, and that remove no line end."""
        pairs = re.finditer("\r\n", self._as_saved)
        shortened = [pair.start() - count for count, pair in enumerate(pairs)]

        def as_saved(place: int) -> int:
            return place + bisect_left(shortened, place)

        moved = [Change(as_saved(start), as_saved(end), text) for start, end, text in changes]
        data = applied(self._as_saved, moved).encode(self._encoding, "surrogateescape")
        with atomic_write(self.path) as file:
            file.write(self._mark + data)


def _is_mostly_utf8(data: bytes) -> bool:
    """A stray byte, pasted in from elsewhere, does not change the encoding of the rest."""
    text = data.decode("utf-8", "replace")
    strays = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - strays >= strays
