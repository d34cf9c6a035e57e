"""Reads delimited and space-aligned text."""

import csv
import io
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from itertools import chain, islice
from typing import IO

import polars as pl

from sikb.errors import InputError
from sikb.tables import aligned, formats
from sikb.tables.advice import advice
from sikb.tables.cells import (
    CHUNK_CELLS,
    MAX_CELL,
    Dialect,
    Grid,
    Row,
    Stated,
    from_lines,
    from_rows,
)
from sikb.tables.encoding import MAX_LINE, find_encoding
from sikb.tables.hints import Clues, Hints
from sikb.tables.layout import heading, no_header
from sikb.tables.separators import END, ONE_COLUMN, SPACES, Cut, choose


def _with_corner(head: list[str]) -> list[str] | None:
    """R's write.table gives no header to the row names, which it quotes. This adds an empty one."""
    if len(head) > 1 and all(line.startswith('"') for line in head):
        for separator in "\t ;":
            with suppress(csv.Error):
                header, *body = csv.reader(head, delimiter=separator, strict=True)
                is_longer = all(len(row) == len(header) + 1 and row[-1] for row in body)
                if body and is_longer and len({row[0] for row in body}) == len(body):
                    return [f'""{separator}{head[0]}', *head[1:]]
    return None


class _Data:
    """Polars splits the lines up to the first quotation mark, and the parser the rest."""

    def __init__(self, cut: Cut, lines: Iterator[str], name: str, file: IO[bytes]) -> None:
        self.cut, self.lines, self.name, self.file = cut, lines, name, file
        self.start = 1
        """The number of the first row that has not been handed on."""
        self.batch: list[Row] = []

    def chunks(self, last_row: int | None) -> Iterator[pl.DataFrame]:
        try:
            rows = self.cut.parse(chain(self.lines, [END]))
            for _ in islice(rows, self.cut.found.layout.first_row - 1):
                self.start += 1
            if last_row:
                rows = islice(rows, max(last_row - self.start + 1, 0))
            elif self.cut.separator != SPACES:
                yield from self._unquoted()
                rows = self.cut.parse(chain(self.lines, [END]))
            yield from self._parsed(rows)
        except csv.Error as error:
            raise self._fault(
                f"a cell is limited to {MAX_CELL} characters. "
                "Shorten it, or look for a quotation mark that is never closed"
            ) from error
        except aligned.Misaligned as error:
            yield from_rows(self.batch, self.start)  # They may show that another table has begun.
            above = advice("last_row", self.start + len(self.batch) - 1)
            raise self._fault(
                "its cells do not line up with the columns. Fill its gaps with NA. "
                f"If the table ends above it, give {above}"
            ) from error

    def _fault(self, message: str) -> InputError:
        return InputError(f"{self.name}, row {self.start + len(self.batch)}: {message}.")

    def _unquoted(self) -> Iterator[pl.DataFrame]:
        count = CHUNK_CELLS // max(map(len, self.cut.rows)) + 1
        while block := _take(self.lines, count):
            text = "".join(block)
            if '"' in text:
                self.lines = chain(block, self.lines)
                return
            yield from_lines(text, self.cut.separator, self.start)
            self.start += len(block)

    def _parsed(self, rows: Iterator[Row]) -> Iterator[pl.DataFrame]:
        has_more = True
        while has_more:
            has_more = self._fill_batch(rows)
            yield from_rows(self.batch, self.start)
            self.start, self.batch = self.start + len(self.batch), []

    def _fill_batch(self, rows: Iterator[Row]) -> bool:
        """False once the rows have ended."""
        batch, cells, place = self.batch, 0, self.file.tell()
        while cells < CHUNK_CELLS and self.file.tell() - place < 8 * MAX_LINE:
            count = len(batch)
            batch.extend(islice(rows, 64))
            if len(batch) == count:
                return False
            if batch[-1] and END in batch[-1][-1]:
                if batch.pop() != [END]:
                    raise self._fault("a quotation mark is never closed. Close it, or remove it")
                return False
            cells += sum(map(len, batch[count:]))
        return True


def _take(lines: Iterator[str], count: int) -> list[str]:
    """So many lines, or fewer if they are very long."""
    taken: list[str] = []
    size = 0
    while size < 4 * MAX_LINE and (more := list(islice(lines, min(count - len(taken), 64)))):
        taken += more
        size += sum(map(len, more))
    return taken


def _preamble(head: list[str], cut: Cut) -> list[str]:
    """The lines above the header. A quoted cell among them may hold several."""
    rows = cut.rows[: cut.found.layout.preamble_rows]
    breaks = sum(cell.rstrip("\n").count("\n") for row in rows for cell in row)
    lines = [line.rstrip().rstrip(cut.separator) for line in head[: len(rows) + breaks]]
    return ["" if line.strip('"').lower().startswith("sep=") else line for line in lines]


def read_text(file: IO[bytes], name: str, hints: Hints, clues: Clues, stack: ExitStack) -> Grid:
    """``stack`` must stay open until the chunks have been read."""
    encoding, notices = find_encoding(file, name, hints.encoding)
    file.seek(0)
    lines = stack.enter_context(io.TextIOWrapper(file, encoding, "replace"))
    head = _take(lines, hints.head_rows)
    if not any(line.strip() for line in head):
        raise InputError(f"{name} is empty. Give a table with a header.")
    grid = formats.read_text(head, lines, name, hints, clues)
    if grid:
        separator = grid.dialect.separator if grid.dialect else SPACES
        return grid._replace(
            notices=[*notices, *grid.notices], dialect=Dialect(encoding, separator)
        )
    cornered = hints.header_row in (None, 1) and _with_corner(head)
    if cornered:
        head = cornered
        notices.append("the header is one cell short, so the first column was taken for row names")
    cut = choose(head[: hints.last_row], name, hints, clues)
    if not cut:
        raise no_header(name, hints)
    found = heading(cut.rows, cut.found.layout, clues)
    return Grid(
        found.headers,
        found.unit_cells,
        cut.found.layout,
        _Data(cut, chain(head, lines), name, file).chunks(hints.last_row),
        notices + found.notices,
        Dialect(encoding, "" if cut.separator == ONE_COLUMN else cut.separator),
        preamble=_preamble(head, cut),
        stated=Stated(fields=found.fields),
        above=found.above,
    )
