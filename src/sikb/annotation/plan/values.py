"""Sorts a table's cells into measurements, missing values, plain properties and faults."""

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import NamedTuple

import polars as pl

from sikb.annotation.headers.reader import HeaderReader
from sikb.annotation.plan.decimals import Decimals
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.si_values import Scale
from sikb.annotation.plan.survey import Survey, is_coded
from sikb.model.unit import Unit
from sikb.tables import spreads
from sikb.tables.cells import by_column, is_missing_mark

MEASURED, CODED, MARKED, FAULT, PLAIN = range(5)
"""A cell's ``role``. CODED is missing by the user's word, and MARKED by a mark such as NaN."""
TEXT, WHOLE, REAL = range(3)
"""A column's ``sort``, by which its plain cells are typed."""
IS_GAP = pl.col("role").is_in([CODED, MARKED])

_NO_UNIT = -1
_MOST_SUFFIXES = 1000
_EXACT = Context(prec=1000)


class Measure(NamedTuple):
    unit: Unit
    difference: bool

    @property
    def scale(self) -> Scale:
        factor = self.unit.scale.approximation() if self.unit.has_factor else None
        return Scale(factor, Fraction(0) if self.difference else self.unit.exact_offset)


def _sort(column: Column, survey: Survey, marker: str | None) -> int:
    tally = survey.tally(column)
    if column.verdict != "none":
        return REAL
    if not marker or tally["padded"] or not survey.is_mostly(column, "numbers"):
        return TEXT  # Padded with zeros, or very long, a number is an identifier.
    is_scaled = column.scale or column.offset
    return WHOLE if tally["whole"] == tally["numbers"] and not is_scaled else REAL


class Values:
    def __init__(
        self, columns: Sequence[Column], survey: Survey, decimals: Decimals, reader: HeaderReader
    ) -> None:
        self.columns, self._decimals, self._reader = columns, decimals, reader
        self.measures: list[Measure] = []
        """A cell's ``measure`` is an index into these: negative with no unit, null if unknown."""
        self._own = [None if c.unit_column else self._index(c, c.unit) for c in columns]
        self._by_text = {
            c.number: {text: self._index(c, unit) for text, unit in c.units.items()}
            for c in columns
            if c.unit_column
        }
        self.sorts = [_sort(column, survey, decimals.marker(column)) for column in columns]
        self._from_column = {
            "number": decimals.number,
            "measure": by_column(self._own, pl.Int32),
            "sort": by_column(self.sorts, pl.Int8),
        }
        self._is_coded = is_coded(survey.codes, by_value=True)

    def _index(self, column: Column, unit: Unit | None) -> int:
        if unit is None:
            return _NO_UNIT
        measure = Measure(unit, column.difference)
        if measure not in self.measures:
            self.measures.append(measure)
        return self.measures.index(measure)

    def _with_units_beside(self, cells: pl.DataFrame) -> pl.DataFrame:
        for number, known in self._by_text.items():
            units = self.columns[number - 1].unit_column or 0
            found = cells.filter(column=units - 1).select(
                "row",
                column=pl.lit(number - 1, pl.UInt32),
                beside=pl.col("text").replace_strict(known, default=None, return_dtype=pl.Int32),
            )
            cells = cells.join(found, ["row", "column"], "left", maintain_order="left")
            cells = cells.with_columns(measure=pl.coalesce("measure", "beside")).drop("beside")
        return cells

    def _without_foreign_suffixes(self, cells: pl.DataFrame) -> pl.DataFrame:
        """A number may be followed by its column's unit, and by nothing else."""
        if cells["suffix"].null_count() == cells.height:
            return cells
        suffix, has_unit = pl.col("suffix"), pl.col("measure") >= 0
        pairs = cells.filter(suffix != "", has_unit)["measure", "suffix"].unique()
        known = [
            f"{index} {text}"
            for index, text in pairs.sort("measure", "suffix").head(_MOST_SUFFIXES).rows()
            if self._reader.spells(text, self.measures[index].unit)
        ]
        is_known = pl.format("{} {}", "measure", suffix).is_in(known) | ((suffix == "") & has_unit)
        fits = suffix.is_null() | is_known.fill_null(False)
        return cells.with_columns(number=pl.when(fits).then("number"))

    def with_roles(self, chunk: pl.DataFrame) -> pl.DataFrame:
        """Adds ``number``, ``measure``, ``sort`` and ``role``."""
        cells = self._with_units_beside(chunk.with_columns(**self._from_column))
        role = (
            pl.when(self._is_coded)
            .then(CODED)
            .when(is_missing_mark() & (pl.col("sort") != TEXT))
            .then(MARKED)
            .when(pl.col("measure") == _NO_UNIT)
            .then(PLAIN)
            .when(pl.col("number").is_not_null() & pl.col("measure").is_not_null())
            .then(MEASURED)
            .otherwise(FAULT)
        )
        return self._without_foreign_suffixes(cells).with_columns(role=role)

    def measures_by_text(self, column: Column) -> dict[str, int]:
        """For each text in the unit column beside it."""
        return self._by_text[column.number]

    def measures_of(self, column: Column) -> list[int]:
        """The measures that the column's cells may have."""
        own = self._own[column.number - 1]
        found = self.measures_by_text(column).values() if own is None else [own]
        return sorted(set(found) - {_NO_UNIT})

    def size(self, side: str) -> pl.Expr:
        """The uncertainty in a cell, ``plus`` or ``minus``, as a number before any scaling."""
        return spreads.size(pl.col(side), self._decimals.has_comma)

    def scaled(self, cells: pl.DataFrame) -> pl.DataFrame:
        """The same cells, with each ``number`` multiplied and raised exactly as its column says."""
        numbers = cells["number"]
        for column in self.columns:
            if column.scale or column.offset:
                places = ((cells["column"] == column.number - 1) & numbers.is_not_null()).arg_true()
                own = numbers.gather(places)
                factor, offset = Decimal(column.scale or 1), column.offset
                products = {text: _scaled(text, factor, offset) for text in own.unique()}
                if products:
                    numbers = numbers.clone().scatter(places, own.replace_strict(products))
        return cells.with_columns(number=numbers)


def _scaled(text: str, factor: Decimal, offset: str | None) -> str:
    product = _EXACT.multiply(Decimal(text), factor)
    return str(_EXACT.add(product, Decimal(offset)) if offset else product)
