"""Reports the cells that are no numbers, and the numbers that are likely to be no values."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import polars as pl

from sikb.annotation.headers.conventions import Conventions
from sikb.annotation.plan.extremes import BELOW_ZERO, TOO_LARGE, Doubt, Limits
from sikb.annotation.plan.findings import Findings
from sikb.annotation.plan.request import Column, Settings
from sikb.annotation.plan.values import CODED, FAULT, MARKED, MEASURED, PLAIN, Values
from sikb.errors import InputError
from sikb.model.typography import shortest
from sikb.tables.advice import advice
from sikb.tables.cells import UNCALCULATED, quote
from sikb.tables.table import Table
from sikb.tables.threads import map_ahead

ALL = "all"
_LISTED = 10
_ENDS = 3
_VALUE = pl.col("number").cast(pl.Float64)


class _Example(NamedTuple):
    row: int
    text: str
    is_number: bool


class Inspection:
    """One pass over the cells, once they have their roles."""

    def __init__(self, table: Table, values: Values) -> None:
        self.table, self.values = table, values
        self._counts: Counter[tuple[int, int]] = Counter()
        """By role and column."""
        self._examples: dict[tuple[int, int], list[_Example]] = defaultdict(list)
        self._extremes: dict[tuple[int, int], list[float]] = defaultdict(list)
        """By column and measure."""
        self.notations: dict[int, list[int]] = {}
        """The ways in which the cells of a column write their uncertainties."""
        self._is_used = pl.col("role") == MEASURED
        bare = [c.number - 1 for c in values.columns if c.role == "uncertainty" and not c.unit]
        if bare:
            is_size = pl.col("column").is_in(bare) & pl.col("number").is_not_null()
            self._is_used |= is_size & (pl.col("role") == PLAIN)
        for summary in map_ahead(self._summarize, table.chunks(), 2):
            self._add(*summary)
        if any(column.uncertainty for column in values.columns):
            self._find_notations()

    def count(self, column: Column, role: int) -> int:
        return self._counts[role, column.number - 1]

    def _find_notations(self) -> None:
        for chunk in self.table.chunks():
            if "notation" in chunk.columns:
                for index, notation in chunk["column", "notation"].drop_nulls().unique().rows():
                    self.notations[index] = sorted({*self.notations.get(index, ()), notation})

    def _summarize(self, chunk: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
        """The counts, the first odd cells, and the lowest and highest values."""
        cells = self.values.with_roles(chunk)
        odd = cells.filter(pl.col("role").is_in([MARKED, FAULT]))
        firsts = odd.group_by("role", "column", maintain_order=True).head(_LISTED)
        listed = firsts.select("role", "column", "row", "text", pl.col("number").is_not_null())
        distinct = pl.col("value").unique()
        ends = (
            cells.filter(self._is_used)
            .select("column", "measure", value=_VALUE)
            .group_by("column", "measure")
            .agg(low=distinct.bottom_k(_ENDS), high=distinct.top_k(_ENDS))
        )
        return cells.group_by("role", "column").len(), listed, ends

    def _add(self, counts: pl.DataFrame, listed: pl.DataFrame, ends: pl.DataFrame) -> None:
        for role, column, count in counts.rows():
            self._counts[role, column] += count
        for role, column, *example in listed.rows():
            if len(self._examples[role, column]) < _LISTED:
                self._examples[role, column].append(_Example(*example))
        for column, measure, low, high in ends.rows():
            known = sorted({*self._extremes[column, measure], *low, *high})
            self._extremes[column, measure] = sorted({*known[:_ENDS], *known[-_ENDS:]})

    @cached_property
    def _first_rows(self) -> dict[tuple[int, float], int]:
        """Of the extremes, by column and value. It takes a pass, so only a doubt asks."""
        wanted = sorted({value for values in self._extremes.values() for value in values})
        rows: dict[tuple[int, float], int] = {}
        for chunk in self.table.chunks():
            cells = self.values.with_roles(chunk).filter(self._is_used).filter(_VALUE.is_in(wanted))
            firsts = cells.group_by("column", value=_VALUE).agg(pl.col("row").min())
            for column, value, row in firsts.rows():
                rows.setdefault((column, value), row)
        return rows

    def report(self, findings: Findings, settings: Settings, conventions: Conventions) -> None:
        self._report_texts(findings, settings.keep_text)
        self._report_stated_gaps(findings)
        kept = [_kept(text, findings) for text in settings.keep_values]
        doubts = list(self._doubts(findings, Limits(conventions)))
        for column, doubt in doubts:
            is_kept = any(c in (None, column.number) and v in (None, doubt.value) for c, v in kept)
            if not is_kept or doubt.reason == TOO_LARGE:
                self._report_doubt(findings, column, doubt, doubts)

    def _report_texts(self, findings: Findings, keep_text: bool) -> None:
        for (role, index), examples in sorted(self._examples.items()):
            column, count = findings.columns[index], self._counts[role, index]
            if role == MARKED:
                column.notices.append(f"taken as missing: {_listing(examples[:3], count)}")
                continue
            lacks = "without a unit beside it" if examples[0].is_number else "not a number"
            message = f"{lacks}: {_listing(examples, count)}"
            if keep_text:
                column.notices.append(f"kept as text, since {message}")
            else:
                findings.problem(column, f"{message}. {_remedy(examples[0])}")

    def _report_stated_gaps(self, findings: Findings) -> None:
        stated = [n for n, field in enumerate(self.table.fields) if field.missing]
        count = sum(self._counts[CODED, index] for index in stated)
        if count:
            cells = "1 cell has" if count == 1 else f"{count} cells have"
            findings.notices.append(f"{cells} a code for a missing value, and no observation")

    def _doubts(self, findings: Findings, limits: Limits) -> Iterator[tuple[Column, Doubt]]:
        for (index, measure), values in sorted(self._extremes.items()):
            column = findings.columns[index]
            for doubt in limits.doubts(
                column, self.values.measures[measure] if measure >= 0 else None, values
            ):
                yield column, doubt

    def _report_doubt(
        self, findings: Findings, column: Column, doubt: Doubt, doubts: list[tuple[Column, Doubt]]
    ) -> None:
        address, number = findings.address(column), shortest(doubt.value)
        found = f"{number} in row {self._first_rows[column.number - 1, doubt.value]} {doubt.reason}"
        # A code is advised for all columns only if it cannot be a true value in any.
        doubted = {other.number - 1 for other, each in doubts if each.value == doubt.value}
        is_safe = doubt.is_code and all(
            index in doubted or not values[0] <= doubt.value <= values[-1]
            for (index, _), values in self._extremes.items()
        )
        as_gap = advice("missing", number if is_safe else f"{address}={number}")
        if not doubt.stops:
            column.notices.append(f"warning: {found}. If it is one, give {as_gap}")
            return
        remedies = [f"{as_gap} if it marks a gap"]
        if doubt.reason == BELOW_ZERO and not doubt.is_code:
            remedies.append(f"{advice('differences', address)} if the column holds differences")
        if doubt.reason != TOO_LARGE:
            which = ALL if doubt.is_one_of_many else number
            remedies.append(f"{advice('keep_values', f'{address}={which}')} if it is a value")
        more = ", and so are others" * doubt.is_one_of_many
        findings.problem(column, f"{found}{more}. Give {', or '.join(remedies)}")


def _kept(text: str, findings: Findings) -> tuple[int | None, float | None]:
    """A column's number and a value. None stands for any."""
    column, value = findings.pair(text, "keep_values") if "=" in text else (None, text)
    try:
        number = None if value == ALL else float(value.replace(",", "."))
    except ValueError:
        raise InputError(
            f"{advice('keep_values')} takes a number or {ALL}, not {quote(value)}."
        ) from None
    return column.number if column else None, number


def _remedy(example: _Example) -> str:
    _, text, is_number = example
    keep = f"{advice('keep_text', True)} to keep such cells as text"
    if is_number:
        return f"Give it a unit there (1 for a pure number), or {keep}"
    if text == UNCALCULATED:
        return f"Give a workbook that a spreadsheet program has saved, or {keep}"
    if any(map(str.isdecimal, text)):  # It may be a reading, which --missing would lose.
        return f"Mend the cell, or give {keep}"
    return f"Give {advice('missing', text[:70])} if it marks a gap, or {keep}"


def _listing(examples: list[_Example], count: int) -> str:
    listed = ", ".join(f"{quote(text)} in row {row}" for row, text, _ in examples)
    return listed + (f" and {count - len(examples)} more" if count > len(examples) else "")
