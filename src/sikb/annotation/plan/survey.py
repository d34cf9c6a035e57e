"""Counts what each column holds."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Literal

import polars as pl

from sikb.annotation.plan.request import Column
from sikb.tables.cells import ERROR, UNCALCULATED, is_missing_mark
from sikb.tables.numbers import IS_NUMBER, with_readings
from sikb.tables.table import Table
from sikb.tables.threads import map_ahead
from sikb.tables.times import LOOKS_LIKE_CLOCK, LOOKS_LIKE_DATE, LOOKS_LIKE_INTERVAL

Codes = Sequence[tuple[int | None, str]]
"""Missing-value codes, each with the index of its column, or None for every column."""

Sort = Literal[
    "cells",
    "numbers",
    "whole",
    "padded",
    "with_suffix",
    "percentages",
    "uncertain",
    "with_point",
    "with_comma",
    "unclear_point",
    "unclear_comma",
    "dates",
    "clocks",
    "intervals",
    "faults",
]
Tally = Counter[Sort]
"""How many of a column's cells are of each sort. Missing ones are of none."""


def is_coded(codes: Codes, by_value: bool = False) -> pl.Expr:
    """Whether a cell is a code: as a text, or ``by_value`` as a ``number`` (-9999 for -9999.0)."""
    columns: dict[str, list[int | None]] = {}
    for column, code in codes:
        columns.setdefault(code, []).append(column)
    tests = [pl.lit(False)]
    for code, indices in columns.items():
        test = pl.col("text") == code
        if by_value:
            read = with_readings(pl.DataFrame({"text": [code], "typed": [False]}))
            point, comma, suffix = read.select("point", "comma", "suffix").row(0)
            if (point or comma) and suffix is None:
                # A code that is written with a decimal comma holds only where the cells are too.
                value = pl.col("number" if point else "comma").cast(pl.Float64)
                test |= (value == float(point or comma)).fill_null(False)
        tests.append(test if None in indices else test & pl.col("column").is_in(indices))
    return pl.any_horizontal(tests)


def is_present(codes: Codes) -> pl.Expr:
    return ~is_missing_mark() & ~is_coded(codes)


def _counts(cells: pl.DataFrame) -> list[pl.DataFrame]:
    """Frames with a line for each ``column``, and a column for each of some sorts."""
    text, point, comma, suffix = map(pl.col, ("text", "point", "comma", "suffix"))
    is_bare = IS_NUMBER & suffix.is_null()
    of_all = cells.select(
        "column",
        cells=True,
        numbers=is_bare,
        whole=is_bare & (point == comma) & point.str.contains("^[-+]?[0-9]{1,18}$"),
        padded=is_bare & text.str.contains(r"^(?:0[0-9]|[0-9]{16,}$)"),
        with_suffix=suffix.is_not_null(),
        with_point=point.is_not_null() & comma.is_null(),
        with_comma=comma.is_not_null() & point.is_null(),
        unclear_point=(point != comma) & (point == text),  # 1.234
        unclear_comma=(point != comma) & (point != text),  # 1,234
    )
    of_texts = cells.filter(~is_bare).select(
        "column",
        percentages=suffix == "%",
        dates=text.str.contains(LOOKS_LIKE_DATE),
        clocks=text.str.contains(LOOKS_LIKE_CLOCK),
        intervals=text.str.contains(LOOKS_LIKE_INTERVAL),
        faults=text.is_in([ERROR, UNCALCULATED]),
    )
    flags = [of_all, of_texts]
    if "notation" in cells.columns:
        flags.append(cells.select("column", uncertain=pl.col("notation").is_not_null()))
    return [frame.group_by("column").sum() for frame in flags]


class Survey:
    """One pass over a table, and what can be asked of a column's cells after it."""

    def __init__(self, table: Table, codes: Codes) -> None:
        self.table, self.codes = table, codes
        self._is_present = is_present(codes)
        self._tallies = [Tally() for _ in table.headers]
        found = map_ahead(lambda chunk: _counts(chunk.filter(self._is_present)), table.chunks(), 2)
        for counts in chain.from_iterable(found):
            for row in counts.iter_rows(named=True):
                self._tallies[row.pop("column")].update(row)

    def tally(self, column: Column) -> Tally:
        return self._tallies[column.number - 1]

    def is_mostly(self, column: Column, sort: Sort) -> bool:
        tally = self.tally(column)
        return 2 * tally[sort] >= tally["cells"] > 0

    def texts(self, column: Column) -> Iterator[pl.Series]:
        """The cells that are not missing, in chunks. Each call takes another pass."""
        for chunk in self.table.chunks():
            yield chunk.filter(column=column.number - 1).filter(self._is_present)["text"]

    def suffixes(self, column: Column) -> list[str]:
        """The different texts that follow its numbers."""
        found: set[str] = set()
        if self.tally(column)["with_suffix"]:
            for chunk in self.table.chunks():
                found.update(chunk.filter(column=column.number - 1)["suffix"].drop_nulls().unique())
        return sorted(found)

    def all_match(self, column: Column, pattern: str) -> bool:
        return all(texts.str.contains(pattern).all() for texts in self.texts(column))

    def any_match(self, column: Column, pattern: str) -> bool:
        return any(texts.str.contains(pattern).any() for texts in self.texts(column))
