"""The first numbers of a column, by which a guess from its name is checked."""

from functools import cached_property
from itertools import islice
from statistics import median

import polars as pl

from sikb.annotation.plan.decimals import Decimals
from sikb.annotation.plan.extremes import is_classic_code
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.survey import Survey, is_coded

_SIZE = 500
_CHUNKS = 5


class Samples:
    def __init__(self, survey: Survey, decimals: Decimals) -> None:
        self._survey, self._decimals = survey, decimals
        self._values: dict[int, list[float]] = {}

    @cached_property
    def _numbers(self) -> dict[int, list[float]]:
        is_value = pl.col("number").is_not_null() & ~is_coded(self._survey.codes, by_value=True)
        found: dict[int, list[float]] = {}
        for chunk in islice(self._survey.table.chunks(), _CHUNKS):
            firsts = (
                chunk.with_columns(number=self._decimals.number)
                .filter(is_value)
                .group_by("column")
                .agg(pl.col("number").head(_SIZE).cast(pl.Float64))
            )
            for index, numbers in firsts.rows():
                found.setdefault(index, numbers)
        return found

    def of(self, column: Column) -> list[float]:
        """In the column's own unit, without those that may be codes."""
        if column.number in self._values:
            return self._values[column.number]
        numbers = self._numbers.get(column.number - 1, [])
        factor, offset = float(column.scale or 1), float(column.offset or 0)
        values = [n * factor + offset for n in numbers if not is_classic_code(n)]
        return self._values.setdefault(column.number, values)

    def typical(self, column: Column) -> float:
        """The median magnitude."""
        return median(map(abs, self.of(column) or [0]))

    def largest(self, column: Column) -> float:
        """The greatest magnitude."""
        return max(map(abs, self.of(column)), default=0)
