"""Puts a site into a folder without harming anything else that is there.

A manifest in the folder records the digest of every file that a build wrote. Only a file that
still has such a digest is ever replaced or removed. New files are staged first and then renamed
into place, so a build that fails leaves the previous site as it was, and one that is killed leaves
whole files that the next build recognizes.

What is done for every file uses ``os``, since ``pathlib`` would add seconds to a build.
"""
# ruff: noqa: PTH105, PTH123, PTH208

import hashlib
import json
import os
import posixpath
import shutil
import stat
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from sikb.errors import OutputError
from sikb.files import atomic_write

_RECORDS = ".sikb-build"
_STAGING = "staging-"


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def _staged_name(path: str) -> str:
    return _digest(path.encode())


class Output:
    def __init__(self, folder: Path, staging: Path) -> None:
        self._folder, self._staging = folder, staging
        self._manifest = folder / _RECORDS / "manifest.json"
        self._written = self._read_manifest()

    def stage(self, path: str, data: bytes) -> str:
        """Readies a file, unless it is in place already, and returns its digest."""
        digest, found = _digest(data), self._found(path)
        if found != digest:
            self._check(path, found)
            with open(f"{self._staging}/{_staged_name(path)}", "wb") as file:
                file.write(data)
        return digest

    def commit(self, digests: Mapping[str, str]) -> None:
        """Moves the staged files into place, and removes what earlier builds left behind."""
        both = {path: [digest] for path, digest in digests.items()}
        for path, earlier in self._written.items():
            both[path] = [*earlier, *both.get(path, ())]
        self._write_manifest(both)
        for parent in set(map(posixpath.dirname, digests)):
            (self._folder / parent).mkdir(parents=True, exist_ok=True)
        staged = set(os.listdir(self._staging))
        for path in digests:
            if (name := _staged_name(path)) in staged:
                os.replace(f"{self._staging}/{name}", f"{self._folder}/{path}")
        for path in self._written.keys() - digests.keys():
            if self._found(path) in self._written[path]:
                (self._folder / path).unlink()
        self._write_manifest({path: [digest] for path, digest in digests.items()})

    def _found(self, path: str) -> str | None:
        """The digest of what is at a path; empty for anything but a plain file; None if free."""
        try:
            is_plain = stat.S_ISREG(os.lstat(f"{self._folder}/{path}").st_mode)
            return _digest((self._folder / path).read_bytes()) if is_plain else ""
        except FileNotFoundError:
            return None
        except NotADirectoryError:
            blocking = next(parent for parent in (self._folder / path).parents if parent.exists())
            raise OutputError(
                f"{blocking} is a file, and the site needs a folder there. "
                "Move it, or choose another folder with -o."
            ) from None

    def _check(self, path: str, found: str | None) -> None:
        if found is not None and found not in self._written.get(path, ()):
            cause = "was changed after the last build" if path in self._written else "is not sikb's"
            raise OutputError(
                f"{self._folder / path} {cause}, and the site has a file of that name. "
                "Move it, or choose another folder with -o. Nothing was changed."
            )

    def _read_manifest(self) -> dict[str, list[str]]:
        try:
            return {
                path: [digest for digest in digests if digest]
                for path, digests in json.loads(self._manifest.read_bytes()).items()
                if (self._folder / path).is_relative_to(self._folder) and ".." not in path
            }
        except (FileNotFoundError, ValueError, AttributeError, TypeError):
            return {}  # Without a record, no file is taken for ours.

    def _write_manifest(self, digests: Mapping[str, list[str]]) -> None:
        with atomic_write(self._manifest) as file:
            file.write(json.dumps(digests, sort_keys=True, separators=(",", ":")).encode())


@contextmanager
def open_output(folder: Path) -> Iterator[Output]:
    """Raises OutputError if the folder cannot be written, or another build is writing it."""
    records = folder / _RECORDS
    try:
        records.mkdir(parents=True, exist_ok=True)
        with FileLock(records / "lock", blocking=False):
            for abandoned in records.glob(f"{_STAGING}*"):
                shutil.rmtree(abandoned)
            with tempfile.TemporaryDirectory(prefix=_STAGING, dir=records) as staging:
                yield Output(folder.absolute(), Path(staging))
    except Timeout:
        raise OutputError(f"another build is writing {folder}. Wait for it to end.") from None
    except OSError as error:
        raise OutputError(
            f"cannot write the site to {folder}: {error.strerror or error}. "
            "Make room there, or choose another folder with -o."
        ) from error
