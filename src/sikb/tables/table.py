"""A table of any origin, read once and kept so that it can be gone through several times."""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import polars as pl

from sikb.errors import InputError
from sikb.tables.advice import advice
from sikb.tables.body import BlockWatch, Body
from sikb.tables.cells import MAX_CELL, MAX_COLUMNS, Field, Grid, quote
from sikb.tables.hints import Clues, Hints
from sikb.tables.layout import filled_width
from sikb.tables.numbers import with_readings
from sikb.tables.opening import open_grid
from sikb.tables.spool import Spool
from sikb.tables.threads import map_ahead

STANDARD_INPUT = "-"


class Table:
    """A file that grows or changes after it was read, as a logger's does, changes nothing here."""

    def __init__(
        self, source: Any, hints: Hints, clues: Clues, advance: Callable[[int], object]
    ) -> None:
        """``advance`` is told of each number of rows read."""
        self.path: Path | None = None
        if not isinstance(source, str | os.PathLike):
            self.name = "the table"
        elif source == STANDARD_INPUT:
            self.name = "standard input"
        else:
            self.path, self.name = Path(source), str(source)
        self.height = self.last_row = 0
        self._spool = Spool()
        try:
            with ExitStack() as stack:
                grid, self.is_packed = open_grid(
                    self.path or source, self.name, hints, clues, stack
                )
                self._take_heading(grid)
                self._load(Body(grid, hints, self.notices), clues, advance)
        except OSError as error:
            raise InputError(f"cannot read {self.name}: {error.strerror or error}.") from error
        except UnicodeError as error:
            raise InputError(f"{self.name} holds text that is not Unicode: {error}.") from error

    def _take_heading(self, grid: Grid) -> None:
        self.layout, self.dialect, self.sheet = grid.layout, grid.dialect, grid.sheet
        self.preamble, self.stated, self.above = list(grid.preamble), grid.stated, grid.above
        self.notices = list(grid.notices)
        self.headers = list(grid.headers)
        self.unit_cells = [*grid.unit_cells, *[""] * len(self.headers)][: len(self.headers)]
        self.fields = [grid.stated.fields.get(n, Field()) for n in range(len(self.headers))]
        if len(self.headers) > MAX_COLUMNS or max(map(len, self.headers), default=0) > MAX_CELL:
            raise InputError(
                f"{self.name}: a header is limited to {MAX_COLUMNS} columns of {MAX_CELL} "
                f"characters. Check {advice('separator')} and {advice('header_row')}."
            )

    def _load(self, body: Body, clues: Clues, advance: Callable[[int], object]) -> None:
        digest = hashlib.sha256()
        for row in (self.headers, self.unit_cells):
            digest.update("\x1f".join(row[: filled_width(row)]).encode(errors="replace"))
            digest.update(b"\x1e")
        self.heading_digest = digest.hexdigest()
        watch = BlockWatch(self.name, body, clues)
        for cells, listing in map_ahead(_read, map(self._numbered, body.chunks()), 2):
            watch.check(cells)
            self._check(cells)
            digest.update(listing)
            self._spool.add(cells)
            advance(cells["ordinal"][-1] - cells["ordinal"][0] + 1)
        watch.finish()
        self.digest = digest.hexdigest()
        """Of the headers and the cells, so that it survives a change of encoding or separator."""
        self.left_out = body.left_out
        """Rows below the header that hold no data: comments, repeated headers, totals."""
        self.notes = body.notes
        """The comments and closing notes among them, by row."""

    def _check(self, cells: pl.DataFrame) -> None:
        text = pl.col("text")
        long = cells.filter(text.str.len_bytes() > MAX_CELL).filter(text.str.len_chars() > MAX_CELL)
        if not long.is_empty():
            raise InputError(
                f"{self.name}, row {long['row'][0]}, column {long['column'][0] + 1}: a cell is "
                f"limited to {MAX_CELL} characters. Shorten it."
            )
        beyond = cells.filter(pl.col("column") >= len(self.headers))
        if not beyond.is_empty():
            raise InputError(
                f"{self.name}, row {beyond['row'][0]}: {quote(beyond['text'][0])} lies beyond the "
                f"header's {len(self.headers)} columns. Quote any cell that holds the separator, "
                f"or give {advice('separator')} or {advice('header_row')}."
            )

    def _numbered(self, cells: pl.DataFrame) -> pl.DataFrame:
        cells = cells.with_columns(ordinal=pl.col("row").rle_id() + self.height + 1)
        self.height, self.last_row = cells["ordinal"][-1], cells["row"][-1]
        return cells

    def chunks(self) -> Iterator[pl.DataFrame]:
        """Cells in whole rows, with their readings as numbers and the row's ``ordinal`` from 1."""
        return iter(self._spool)


def _read(cells: pl.DataFrame) -> tuple[pl.DataFrame, bytes]:
    """The cells with their readings as numbers, and what they add to the digest."""
    listing = cells.select("ordinal", "column", "text")
    text = listing.write_csv(include_header=False, quote_style="non_numeric")
    return with_readings(cells), text.encode()
