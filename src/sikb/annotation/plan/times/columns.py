"""Finds, by their names and their cells, the columns that hold the parts of a time."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sikb.annotation.headers.reader import HeaderReader
from sikb.annotation.headers.words import tokens
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.survey import Survey
from sikb.tables import time_parts as parts

_ZONE_OR_FORMAT = re.compile(r"[(\[].*|[ _,]+[A-Z]{2,4}([-+]\d+)?$")
_ZONE_OR_CLOCK = re.compile(r"[A-Z]{3,4}|(?i:h+:?m+)")  # In a units row, it objects to no field.
_ZONE = r"^([A-Z]{1,5}|[-+][0-9]{2}:?[0-9]{2})$"
_MOST_SUFFIXES = 100
_WHOLE = r"^[0-9]+([.,]0*)?$"


class Part(NamedTuple):
    """``holds`` is one of the constants of ``time_parts``."""

    column: Column
    holds: str = parts.TEXT


class TimeColumns:
    def __init__(
        self, reader: HeaderReader, survey: Survey, columns: Sequence[Column], are_named: bool
    ) -> None:
        """If the user has named the columns, their cells alone decide what each holds."""
        self.reader, self.survey, self.are_named = reader, survey, are_named
        self.conventions, self._words = reader.conventions, reader.conventions.words
        self.columns = [column for column in columns if survey.tally(column)["cells"]]
        self.plain = [c for c in self.columns if c.verdict == "none" and not c.role]

    def field(self, column: Column) -> str | None:
        """The strptime code of the part of a date that the column's name says it holds."""
        has_label = column.verdict == "none" and not _ZONE_OR_CLOCK.fullmatch(column.units_row)
        label = column.units_row if has_label else ""
        for name in (column.name, _ZONE_OR_FORMAT.sub("", column.name)):
            code = self.conventions.calendar_field(name, label)
            if code:
                return code
        return None

    def dated(self) -> list[Column]:
        return [column for column in self.plain if self.survey.is_mostly(column, "dates")]

    def compact(self) -> list[Column]:
        """Columns of dates with no separators."""
        named = (
            c for c in self.plain if self.are_named or self._words("dateWords").occurs_in(c.header)
        )
        return [column for column in named if self.survey.all_match(column, parts.IS_COMPACT)]

    def calendar(self) -> list[Part]:
        """A year with a month and a day, or with a day of the year."""
        found = {self.field(column): column for column in reversed(self.plain)}
        for codes in ((parts.YEAR, parts.MONTH, parts.DAY), (parts.YEAR, parts.DAY_OF_YEAR)):
            if all(code in found for code in codes):
                return [Part(found[code], code) for code in codes]
        return []

    def times_of_day(self) -> list[list[Part]]:
        """Each way in which columns give the rows' own time of day."""
        written = [[Part(column)] for column in self.plain if self._is_written_clock(column)]
        if written:
            return written
        found = []
        for column in self.columns:
            holds = self._numeric_clock(column)
            if holds:
                found.append([Part(column, holds), *self._finer(column, holds)])
        return found

    def _is_written_clock(self, column: Column) -> bool:
        is_own = self.are_named or self.conventions.names_clock(column.name)
        if self.survey.is_mostly(column, "intervals"):
            return is_own or self._words("intervalWords").occurs_in(column.name)
        return self.survey.is_mostly(column, "clocks") and is_own

    def _numeric_clock(self, column: Column) -> str | None:
        """How a column's numbers give a time of day, if its name says that they do."""
        field = self.field(column)
        is_hour = field == parts.HOUR
        is_in_hours = is_hour and column.unit and column.unit.factor == 3600
        if column.role or (field and not is_hour) or (column.verdict != "none" and not is_in_hours):
            return None
        is_spelled = self._words("hourMinuteWords").occurs_in(f"{column.header} {column.units_row}")
        has_time_word = self._words("timeWords").occurs_in(column.name)
        is_clock = has_time_word and self.conventions.names_clock(column.name)
        if not (is_hour or is_spelled or is_clock or self.are_named):
            return None
        if self.survey.any_match(column, "^[0-9]{6}"):
            return self._if_all_fit(column, parts.HOURS_MINUTES_SECONDS)
        if is_spelled or self.survey.any_match(column, "^[0-9]{3}"):
            return self._if_all_fit(column, parts.HOURS_MINUTES)
        is_meant = is_hour or self.are_named or self.survey.all_match(column, "h")
        if not is_meant or self._may_have_minutes(column):
            return None
        return self._if_all_fit(column, parts.HOURS)

    def _may_have_minutes(self, column: Column) -> bool:
        """10.30 may be half past ten, unless a cell has a fraction that no minutes could be."""
        could_be = self.survey.all_match(column, r"^[0-9]+[.,][0-5][0-9]$")
        return could_be and self.survey.any_match(column, r"[.,](0[1-9]|[134].|2[^5]|5[1-9])$")

    def _if_all_fit(self, column: Column, holds: str) -> str | None:
        return holds if self.survey.all_match(column, parts.PATTERNS[holds]) else None

    def _finer(self, hours: Column, holds: str) -> list[Part]:
        """The columns of minutes and seconds that go with one of whole hours."""
        steps = [(parts.MINUTE, "minuteWords"), (parts.SECOND, "secondWords")]
        steps = {parts.HOURS: steps, parts.HOURS_MINUTES: steps[1:]}.get(holds, [])
        if not self.survey.all_match(hours, _WHOLE):
            return []
        found, last = [], hours
        for code, words in steps:
            fitting = [
                column
                for column in self.plain
                if self.field(column) == code
                or (column.number == last.number + 1 and column.name in self._words(words))
            ]
            if not fitting:
                break
            last = fitting[0]
            found.append(Part(last, code))
        return found

    def zone(self) -> list[Part]:
        named = next((c for c in self.plain if c.name in self._words("zoneWords")), None)
        return [Part(named)] if named and self.survey.all_match(named, _ZONE) else []

    def step(self, column: Column) -> float:
        """The seconds in one unit of a column of durations. Zero for any other column."""
        has_counts = self.survey.is_mostly(column, "numbers") or (
            column.unit and self.survey.is_mostly(column, "with_suffix")
        )
        if column.verdict == "ambiguous" or column.offset or not has_counts:
            return 0
        unit = column.unit or self.reader.step_in(column.name)
        if not unit or unit.dimension != {"T": 1}:
            return 0
        return (unit.factor or 0) * float(column.scale or 1)

    def own_suffixes(self, column: Column) -> tuple[str, ...]:
        """Those that repeat its unit, and the empty one that an uncertainty leaves."""
        unit, texts = column.unit, self.survey.suffixes(column)[:_MOST_SUFFIXES]
        return tuple(
            text for text in texts if not text or (unit and self.reader.spells(text, unit))
        )

    def elapsed(self) -> Column | None:
        """The first column of durations that count from a start."""
        return next((c for c in self.columns if self.step(c) and self._is_elapsed(c)), None)

    def _is_elapsed(self, column: Column) -> bool:
        """Unless it is said to be, its name must have no word but those of elapsed time."""
        table = self.survey.table
        if self.are_named or self.since(column) or (table.stated.is_timed and column.number == 1):
            return True
        name = table.fields[column.number - 1].description or column.name.partition("_Value")[0]
        rest = self._words("elapsedWords").removed_from(tokens(name))
        are_units = all(word.isdecimal() or self.reader.step_in(word) for word in rest)
        return are_units and not self.field(column)

    def since(self, column: Column) -> str:
        """The start that a column names itself, as in ``days since 2008-01-01``."""
        texts = (column.header, column.units_row, column.stated_unit)
        return next((found[1] for found in map(self.reader.since, texts) if found), "")

    def ends(self, columns: Sequence[Column]) -> tuple[Column, Column] | None:
        """Two columns that hold the beginning and the end of an interval."""
        begins = [c for c in columns if self._words("beginWords").occurs_in(c.name)]
        ends = [c for c in columns if self._words("endWords").occurs_in(c.name)]
        is_pair = len(columns) == 2 and len(begins) == len(ends) == 1 and begins != ends
        return (begins[0], ends[0]) if is_pair else None
