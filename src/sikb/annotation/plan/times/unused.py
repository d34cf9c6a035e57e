"""Tells of the columns that may hold a time and were not used, so that none is lost in silence."""

import re
from collections.abc import Iterable

from sikb.annotation.plan.findings import Findings
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.times.clock import Clock
from sikb.annotation.plan.times.columns import TimeColumns
from sikb.tables.advice import advice
from sikb.tables.time_parts import HOUR, MINUTE, SECOND
from sikb.tables.times import DATE_LENGTH

_ABOUT_UNITS = re.compile("^if its cells end in a unit|is no known unit$")
_MOST_HINTS = 3


def time_option(findings: Findings, columns: Iterable[Column]) -> str:
    return advice("time", [findings.address(column) for column in columns])


def drop_unit_notices(column: Column) -> None:
    """They are moot for a time."""
    column.notices[:] = [notice for notice in column.notices if not _ABOUT_UNITS.search(notice)]


class Unused:
    def __init__(self, found: TimeColumns, findings: Findings, explained: set[int]) -> None:
        """``explained`` has the numbers of the columns that are used, or have had their notice."""
        self.found, self.survey, self.findings = found, found.survey, findings
        self.suspects = [c for c in found.plain if c.number not in explained and self._may_time(c)]

    def _has_times_of_day(self, column: Column) -> bool:
        return self.survey.is_mostly(column, "clocks") or self.survey.is_mostly(column, "intervals")

    def _may_time(self, column: Column) -> bool:
        is_named = self.found.conventions.words("timeWords").occurs_in(column.name)
        return is_named or bool(self.found.field(column)) or self._has_times_of_day(column)

    def tell_of_any(self) -> None:
        """Where the rows have no time."""
        for column in self.suspects[:_MOST_HINTS]:
            drop_unit_notices(column)
            option = advice("time", self.findings.address(column))
            needs = "start" if self.survey.is_mostly(column, "clocks") else "time_format"
            column.notices.append(f"if it times the rows, give {option} and {advice(needs)}")

    def tell_beside(self, clock: Clock) -> None:
        """The first rows show whether the clock is coarser than the table."""
        used = [self.findings.columns[index] for index in clock.columns]
        readings = map(clock.read, self.survey.table.chunks())
        times = next((rows["time"] for rows in readings if rows.height), None)
        if times is None:
            return
        are_dates = (times.str.len_bytes() == DATE_LENGTH).all()
        has_repeats = (times == times.shift()).any()
        if are_dates or has_repeats:
            finer = list(filter(self._may_be_finer, self.suspects))
            for column in finer:
                self._tell_of_finer(column, used)
            if are_dates and has_repeats and not finer:
                self.findings.notices.append("rows share a date, and have no time of day")
        elif len(used) == 2 and not clock.is_interval:
            for column in self.suspects:
                if self.survey.is_mostly(column, "clocks") and self.found.ends([used[1], column]):
                    option = time_option(self.findings, [*used, column])
                    column.notices.append(f"if it ends the interval of each row, give {option}")

    def _may_be_finer(self, column: Column) -> bool:
        is_of_day = self.found.field(column) in (None, HOUR, MINUTE, SECOND)
        return is_of_day and not self.survey.is_mostly(column, "dates")

    def _tell_of_finer(self, column: Column, used: list[Column]) -> None:
        drop_unit_notices(column)
        option = time_option(self.findings, [*used, column])
        if self._has_times_of_day(column):
            column.notices.append(f"if it holds the time of day of the rows, give {option}")
        else:
            column.notices.append(
                "the rows are timed without it. If it holds a part of their time, "
                f"give {option} and a pattern for {advice('time_format')}"
            )
