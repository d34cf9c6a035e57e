"""Reading small text files as users save them, and writing files whole or not at all."""

import codecs
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from sikb.errors import InputError, OutputError

StrPath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a file's first bytes give away, by a byte-order mark or by zero bytes."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:512:2].count(0), head[1:512:2].count(0)
    if max(even, odd) > len(head[:512]) // 4 and min(even, odd) * 8 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def read_bytes(path: StrPath, limit: int) -> bytes:
    """A file of at most ``limit`` bytes. Raises InputError."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}.") from error
    if len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {limit} bytes. Split it.")
    return data


def read_text(path: StrPath, limit: int, legacy: str | None = None) -> str:
    """The text of a file of at most ``limit`` bytes, with plain line ends.

    A file that is not Unicode is refused, unless ``legacy`` names the code page to read it in.
    """
    data = read_bytes(path, limit)
    try:
        text = data.decode(marked_encoding(data) or "utf-8")
    except UnicodeDecodeError as error:
        if legacy is None or b"\0" in data:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"{path}, line {line}: not Unicode text. Save it as UTF-8.") from error
        text = data.decode(legacy, "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


@contextmanager
def atomic_write(path: StrPath) -> Iterator[BinaryIO]:
    """A file that takes the place of ``path`` only if the block ends without an error.

    A link is followed and a file's permissions are kept. A device or a pipe is written directly.
    """
    target = Path(path)
    temporary = None
    try:
        if target.exists() and not target.is_file():
            with target.open("wb") as file:
                yield file
            return
        target = target.resolve()
        temporary = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
        mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
        opener = partial(os.open, mode=0o666 if mode is None else mode)
        with open(temporary, "xb", opener=opener) as file:
            yield file
        if mode is not None:
            temporary.chmod(mode)  # The umask may have narrowed it.
        temporary.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"cannot write {path}: {error.strerror or error}.") from error
    finally:
        if temporary is not None:
            with suppress(OSError):
                temporary.unlink()


def as_paths(given: StrPath | Iterable[StrPath]) -> list[StrPath]:
    """One path or several, as a list."""
    return [given] if isinstance(given, str | os.PathLike) else list(given)
