"""Files and folders that spare a later run the work of this one. Any may be lost or damaged."""

import mmap
import os
import re
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from sikb.errors import OutputError
from sikb.files import atomic_write

_GRAPHS_KEPT = 8
_ENTRY = re.compile(r"sikb-([0-9a-f]{32})\..+")
_CHECKSUM = "sikb-checksum"
_FAULTS = (OSError, OutputError, RuntimeError)  # RuntimeError: the user has no home directory.


def directory() -> Path:
    if chosen := os.environ.get("SIKB_CACHE_DIR"):
        return Path(chosen)
    import platformdirs

    return platformdirs.user_cache_path("sikb")


def _mapped(path: Path) -> memoryview:
    with path.open("rb") as file:
        if not os.fstat(file.fileno()).st_size:
            return memoryview(b"")
        return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))


def _checksum(name: str, data: bytes | memoryview) -> bytes:
    return zlib.crc32(data, zlib.crc32(name.encode())).to_bytes(4)


def read(name: str) -> bytes | None:
    try:
        with (directory() / f"sikb-{name}").open("rb") as file:
            checksum, data = file.read(4), file.read()
    except _FAULTS:
        return None
    if checksum != _checksum(name, data):
        return None
    mark_used(name)
    return data


def mark_used(name: str) -> None:
    """Puts an entry last among those to be pruned."""
    with suppress(*_FAULTS):
        os.utime(directory() / f"sikb-{name}")


def write(name: str, data: bytes) -> None:
    """Does nothing where no cache can be written."""
    with suppress(*_FAULTS):
        directory().mkdir(parents=True, exist_ok=True)
        with atomic_write(directory() / f"sikb-{name}") as file:
            file.write(_checksum(name, data))
            file.write(data)
        _prune()


def folder(name: str, fill: Callable[[Path], None]) -> Path | None:
    """A sound folder, which ``fill`` makes if need be. None where no cache can be written."""
    with suppress(*_FAULTS):
        path = directory() / f"sikb-{name}"
        if not _is_sound(path):
            _make(path, fill)
        return path
    return None


def _folder_checksum(path: Path) -> bytes:
    files = sorted(file for file in path.iterdir() if file.name != _CHECKSUM)
    return b"".join(_checksum(file.name, _mapped(file)) for file in files)


def _is_sound(path: Path) -> bool:
    try:
        return (path / _CHECKSUM).read_bytes() == _folder_checksum(path)
    except OSError:
        return False


def _make(path: Path, fill: Callable[[Path], None]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{os.urandom(4).hex()}.part")
    try:
        fill(draft)
        (draft / _CHECKSUM).write_bytes(_folder_checksum(draft))
        if path.exists() and not _is_sound(path):
            _remove(path)
        try:
            draft.rename(path)
        except OSError:
            if not _is_sound(path):  # Or else another process was quicker.
                raise
    finally:
        _remove(draft)


def _remove(path: Path) -> None:
    import shutil

    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def _prune() -> None:
    """Keeps the entries of the graphs that were used last."""
    entries = [(path, _ENTRY.fullmatch(path.name)) for path in directory().iterdir()]
    ours = sorted((path.stat().st_mtime_ns, path, match[1]) for path, match in entries if match)
    latest = list(dict.fromkeys(key for _, _, key in reversed(ours)))[:_GRAPHS_KEPT]
    for _, path, key in ours:
        if key not in latest:
            _remove(path)
