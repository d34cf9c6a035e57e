"""Tells a file's format by its first bytes, unpacks it, and hands it to that format's reader."""

import bz2
import gzip
import io
import lzma
import shutil
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import polars as pl

from sikb.errors import InputError
from sikb.tables.advice import advice
from sikb.tables.cells import Grid
from sikb.tables.hints import Clues, Hints

MAX_UNPACKED = 16 * 2**30
_PACKED_ENDINGS = (".gz", ".bz2", ".xz")

_UNPACKERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ\0": lzma.open,
}
_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n")
_NOT_READ = {
    b"SIMPLE  =": "a FITS file",
    b"TDSm": "a TDMS file",
    b"MATLAB 5.0": "a MATLAB file",
    b"MATLAB 7.3": "a MATLAB file",
    b"GRIB\0": "a GRIB file",
    b"GRIB\xff": "a GRIB file",
    b"LASF": "a LAS point cloud",
    b"%PDF-": "a PDF document",
    b"SQLite format 3": "an SQLite database",
    b"\x0e\x03\x13\x01": "an HDF4 file",
    b"\x93NUMPY": "a NumPy array",
    b"ARROW1": "an Arrow file",
    b"$FL2": "an SPSS file",
    b"<stata_dta>": "a Stata file",
    b"MDF     ": "an ASAM MDF file",
    b'"TOB1"': "a Campbell TOB1 file",
    b'"TOB3"': "a Campbell TOB3 file",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
}


def unpacked_name(name: str) -> str:
    """``log.csv`` for ``log.csv.gz``."""
    return Path(name).stem if name.lower().endswith(_PACKED_ENDINGS) else name


def open_grid(
    source: Any, name: str, hints: Hints, clues: Clues, stack: ExitStack
) -> tuple[Grid, bool]:
    """The table, and whether it was packed. ``stack`` must stay open while its chunks are read."""
    is_stream = isinstance(source, io.IOBase) or hasattr(type(source), "read")
    if not is_stream and not isinstance(source, Path | str):
        from sikb.tables.frames import read_frame

        return _in_chosen_rows(read_frame(source), hints), False
    if isinstance(source, io.TextIOBase):
        hints = replace(hints, encoding="utf-8")
    file = _seekable(source, stack)
    start = _start(file)
    unpack = next((opener for mark, opener in _UNPACKERS.items() if start.startswith(mark)), None)
    if unpack:
        file = _unpacked(unpack(file), name, stack)
    return _by_format(file, name, hints, clues, stack), bool(unpack)


def _in_chosen_rows(grid: Grid, hints: Hints) -> Grid:
    """For a table that keeps its header apart, and so has nothing but data in its rows."""
    first, notices = hints.first_row or 1, list(grid.notices)
    if hints.header_row or hints.units_row:
        notices.append("the table names its own columns, so no row was taken for a header or units")

    def chunks() -> Iterator[pl.DataFrame]:
        for cells in grid.chunks:
            yield cells.filter(pl.col("row").is_between(first, hints.last_row or pl.col("row")))
            if not cells.is_empty() and hints.is_past_end(cells["row"][-1]):
                return

    layout = grid.layout._replace(first_row=first)
    return grid._replace(layout=layout, chunks=chunks(), notices=notices)


def _start(file: IO[bytes]) -> bytes:
    file.seek(0)
    start = file.read(16)
    file.seek(0)
    return start


def _seekable(source: Any, stack: ExitStack) -> IO[bytes]:
    """A file as it is; a pipe or a caller's stream as a temporary copy."""
    if isinstance(source, Path):
        is_file, source = source.is_file(), stack.enter_context(source.open("rb"))
        if is_file:
            return source  # type: ignore[no-any-return]
    elif isinstance(source, str):
        source = sys.stdin.buffer
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    if isinstance(source, io.TextIOBase):
        copy.writelines(line.encode(errors="replace") for line in source)
    else:
        shutil.copyfileobj(source, copy)
    return copy


def _unpacked(packed: IO[bytes], name: str, stack: ExitStack) -> IO[bytes]:
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    try:
        while block := packed.read(2**22):
            copy.write(block)
            if copy.tell() > MAX_UNPACKED:
                raise InputError(
                    f"{name} is limited to {MAX_UNPACKED // 2**30} GiB unpacked. Unpack it first."
                )
    except (EOFError, gzip.BadGzipFile, lzma.LZMAError, zlib.error) as error:
        raise InputError(f"{name} is damaged or cut short ({error}). Pack it again.") from error
    return copy


def _by_format(file: IO[bytes], name: str, hints: Hints, clues: Clues, stack: ExitStack) -> Grid:
    start = _start(file)
    for mark, what in _NOT_READ.items():
        if start.startswith(mark):
            raise InputError(f"{name} is {what}, which is not read. Export its table as CSV.")
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from sikb.tables.formats import workbook, xls, zipped

        inspect = zipped.inspect if start.startswith(b"PK") else xls.inspect
        return workbook.read_workbook(file, name, inspect(file, name), hints, clues)
    if start.startswith(_NETCDF):
        from sikb.tables.formats.netcdf import read_netcdf

        return _in_chosen_rows(read_netcdf(file, name, hints, stack), hints)
    if hints.sheet is not None:
        raise InputError(f"{name} has no sheets. Leave out {advice('sheet')}.")
    if start.startswith(b"PAR1\x15"):
        from sikb.tables.formats.parquet import read_parquet

        return _in_chosen_rows(read_parquet(file, name), hints)
    from sikb.tables.text import read_text

    return read_text(file, name, hints, clues, stack)
