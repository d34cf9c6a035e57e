"""The form in which every kind of table is handed on: a frame with one line for each cell.

Its columns are ``row`` (from 1, as a spreadsheet counts), ``column`` (from 0), ``text`` (trimmed
and never empty) and ``typed`` (whether the source held a number or a date rather than text). One
expression then serves all the columns of a table, however many there are.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

import polars as pl

MAX_CELL = 100_000
MAX_COLUMNS = 16_384
CHUNK_CELLS = 100_000

MISSING_MARKS = frozenset(
    ["na", "n/a", "n.a.", "#n/a", "nan", "-nan", "<na>", "null", "none", "-", "--", "---", "–", "—"]
)
"""In lower case. Among numbers, these can only mean that there is no value."""

ERROR, UNCALCULATED = "#ERROR", "#UNCALCULATED"
"""In place of a workbook's error, and of a formula with no stored result."""

Row = Sequence[str]


class Dialect(NamedTuple):
    """How a text file is written. ``separator`` is a space for columns that spaces set apart."""

    encoding: str
    separator: str


class Layout(NamedTuple):
    """Row numbers, from 1. Zero stands for a row that the table does not have."""

    header_row: int
    units_row: int
    first_row: int

    @property
    def preamble_rows(self) -> int:
        """How many rows stand above the table."""
        return (self.header_row or self.units_row or self.first_row) - 1


class Field(NamedTuple):
    """What a file states of one column, apart from its header. Numbers are decimal texts."""

    unit: str = ""
    description: str = ""
    missing: tuple[str, ...] = ()
    scale: str = ""
    offset: str = ""
    """A value is its cell times ``scale``, plus ``offset``."""
    statistic: str = ""
    """Such as a logger's Avg."""
    is_difference: bool = False
    uncertainty_of: int | None = None
    """The index of the column whose standard uncertainty this one holds."""
    flag_of: int | None = None


class Stated(NamedTuple):
    """What a file states of its table. ``fields`` are keyed by the column's index."""

    format: str = ""
    """The name of the specification by which the file was read, if it has one."""
    fields: Mapping[int, Field] = {}
    start: str = ""
    """The moment from which elapsed times count."""
    is_timed: bool = False
    """Whether the format says that its first column holds those times."""
    zone: str = ""
    decimal: str = ""


class Block(NamedTuple):
    """One of several tables in a file."""

    header_row: int
    last_row: int
    header: str


class Grid(NamedTuple):
    """An opened table. ``chunks`` starts at the first row of data and can be read once."""

    headers: Row
    unit_cells: Row
    layout: Layout
    chunks: Iterator[pl.DataFrame]
    notices: Sequence[str] = ()
    dialect: Dialect | None = None
    sheet: str | None = None
    preamble: Sequence[str] = ()
    """The lines above the header. The cells of a sheet's row have tabs between them."""
    stated: Stated = Stated()
    above: Block | None = None
    """Another table among those lines."""


def from_rows(rows: Sequence[Row], first: int, typed: Sequence[bool] = ()) -> pl.DataFrame:
    """``first`` is the number of the first row. ``typed`` has an entry for each cell, or none."""
    places = (
        pl.DataFrame({"width": list(map(len, rows))}, {"width": pl.UInt32})
        .with_row_index("row", first)
        .filter(pl.col("width") > 0)
        .select("row", column=pl.int_ranges("width", dtype=pl.UInt32))
        .explode("column")
    )
    return trimmed(
        places.with_columns(
            text=pl.Series(list(chain.from_iterable(rows)), dtype=pl.String),
            typed=pl.Series(typed, dtype=pl.Boolean) if typed else pl.lit(False),
        )
    )


def from_records(records: Iterator[tuple[int, Row]]) -> Iterator[pl.DataFrame]:
    """The same in chunks, for rows that each come with their number."""
    for first in records:
        batch = [first, *islice(records, CHUNK_CELLS // max(len(first[1]), 1))]
        numbers = pl.Series([number for number, _ in batch], dtype=pl.UInt32)
        cells = from_rows([row for _, row in batch], 0)
        yield cells.with_columns(row=numbers.gather(cells["row"]))


def from_lines(text: str, separator: str, first: int) -> pl.DataFrame:
    """The same for whole lines with no quotation marks, which need no parser."""
    rows = pl.Series("text", [text]).str.split("\n").explode().str.split(separator).to_frame()
    column = pl.int_ranges(pl.col("text").list.len(), dtype=pl.UInt32)
    cells = rows.with_row_index("row", first).select("row", column.alias("column"), "text")
    return trimmed(cells.explode("column", "text").with_columns(typed=False))


def trimmed(cells: pl.DataFrame) -> pl.DataFrame:
    return cells.with_columns(pl.col("text").str.strip_chars()).filter(pl.col("text") != "")


def by_column(values: Sequence[Any], dtype: Any, key: str = "column") -> pl.Expr:
    """For each cell, the value at its column's index, or at the index that ``key`` holds."""
    return pl.lit(pl.Series(values, dtype=dtype)).gather(pl.col(key))


def is_missing_mark() -> pl.Expr:
    spellings = {form for m in MISSING_MARKS for form in (m, m.upper(), m.capitalize())}
    return pl.col("text").is_in(sorted(spellings | {"NaN"}))


def quote(text: str) -> str:
    """A cell or a header for a message: short, and with no control characters."""
    return repr(text if len(text) <= 70 else text[:69] + "…")
