"""Works out how to read given columns as a time: their order, their zone and their intervals."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl

from sikb.annotation.plan.request import NO_UNIT, Column
from sikb.annotation.plan.survey import Survey
from sikb.annotation.plan.times.clock import Clock, Count
from sikb.annotation.plan.times.columns import Part
from sikb.annotation.plan.times.starts import Start
from sikb.annotation.plan.times.zoning import Notices, Zoning, ask_for_zone
from sikb.tables import time_parts, times, zones
from sikb.tables.advice import advice
from sikb.tables.cells import quote
from sikb.tables.times import DATE_LENGTH, ORDERS

_COMPACT_ORDERS = {times.DAY_FIRST: time_parts.DMY, times.MONTH_FIRST: time_parts.MDY}


class Made(NamedTuple):
    """A clock that reads every row, or why there is none. ``notices`` hold if it is used."""

    clock: Clock | None
    fault: str = ""
    notices: Notices = ()


class _Fault(NamedTuple):
    row: int
    text: str

    def __str__(self) -> str:
        return f"{quote(self.text)} in row {self.row}"


class ClockMaker:
    def __init__(self, survey: Survey, zoning: Zoning) -> None:
        self.survey, self.table, self.zoning = survey, survey.table, zoning
        self._made: dict[tuple[object, ...], Made] = {}

    def make(self, parts: Sequence[Part], form: str | None, start: Start | None = None) -> Made:
        """With a ``start``, the parts give only the time of day."""
        key = (form, start, *((part.column.number, part.holds) for part in parts))
        if key not in self._made:
            self._made[key] = self._make(parts, form, start)
        return self._made[key]

    def _make(self, parts: Sequence[Part], form: str | None, start: Start | None) -> Made:
        header = " ".join(f"{part.column.header} {part.column.units_row}" for part in parts)
        zone, notices = self.zoning.under(header)
        if start and not zone and not notices and self.zoning.given is None:
            zone, notices = times.offset_of(start.time), start.notices
        holds = tuple(part.holds for part in parts)
        clock = Clock(
            tuple(part.column.number - 1 for part in parts),
            form or times.order_in(header),
            "" if zones.is_name(zone) else zone,
            self.survey.codes,
            holds if set(holds) != {time_parts.TEXT} else (),
            midnight=self._has_bare_midnights(parts),
            is_interval=time_parts.UNTIL in holds,
            start=start.time if start else "",
        )
        if form is None or form in ORDERS:  # A pattern accounts for all that a cell holds.
            offsets, about_offsets = self.zoning.offsets(self._zone_names(parts))
            notices += about_offsets
            clock = clock._replace(
                is_interval=clock.is_interval or any(map(self._holds_intervals, parts)),
                offsets=tuple(sorted(offsets.items())),
            )
        made = self._compact(clock) if time_parts.YMD in holds else self._in_order(clock)
        if made.clock and start:
            made = self._over_midnight(made.clock)
        if made.clock and zones.is_name(zone):
            notices += made.notices
            made = self._in_zone(made.clock, zone)
        return made._replace(notices=notices + made.notices)

    def _has_bare_midnights(self, parts: Sequence[Part]) -> bool:
        if self.table.sheet is None or len(parts) > 1:
            return False
        has_time = pl.col("typed") & pl.col("text").str.contains("T")
        index = parts[0].column.number - 1
        return any(chunk.filter(has_time, column=index).height for chunk in self.table.chunks())

    def _holds_intervals(self, part: Part) -> bool:
        """10:00-11:00 could be a time with an offset, but an offset hardly changes."""
        if part.holds != time_parts.TEXT:
            return False
        first = next((texts for texts in self.survey.texts(part.column) if len(texts)), None)
        if first is None or not first.head(1).str.contains(times.INTERVAL).item():
            return False
        offsets = first.str.extract(r"[0-9](-[0-9]{1,2}:[0-9]{2})$")
        has_no_date = self.survey.is_mostly(part.column, "intervals")
        most_offsets = min(len(first) - 1, 1) if has_no_date else 2
        return offsets.has_nulls() or offsets.n_unique() > most_offsets

    def _zone_names(self, parts: Sequence[Part]) -> set[str]:
        names: set[str] = set()
        for part in parts:
            tally = self.survey.tally(part.column)
            if tally["numbers"] < tally["cells"]:
                names.update(*map(zones.names_in, self.survey.texts(part.column)))
        return names

    def readings(self, clock: Clock) -> Iterator[pl.DataFrame]:
        return map(clock.read, self.table.chunks())

    def _fault(self, clock: Clock) -> _Fault | None:
        for rows in self.readings(clock):
            unread = rows.filter(pl.col("time").is_null())
            if not unread.is_empty():
                return _Fault(*unread["row", "text"].row(0))
        return None

    def alternatives(self, parts: Sequence[Part]) -> list[Clock]:
        """Each order of day and month under which all the rows can be read."""
        made = (self.make(parts, order).clock for order in ORDERS)
        return [clock for clock in made if clock]

    def _in_order(self, clock: Clock) -> Made:
        """With the order of day and month that the rows show, if they need one."""
        fault = self._fault(clock)
        if not fault:
            return Made(clock)
        if not clock.form and time_parts.YEAR not in clock.parts:
            faults = {order: self._fault(clock._replace(form=order)) for order in ORDERS}
            fitting = [order for order, found in faults.items() if not found]
            if len(fitting) == 1 and re.match(r"\S*[0-9]{4}", fault.text):
                return Made(clock._replace(form=fitting[0]))
            if fitting:
                return _unordered(fault, fitting)
            fault = max(filter(None, faults.values()))
        return self._unread(clock, fault)

    def _compact(self, clock: Clock) -> Made:
        def in_order(order: str) -> Clock:
            holds = tuple(order if part == time_parts.YMD else part for part in clock.parts)
            return clock._replace(parts=holds, form=None)

        faults = {order: self._fault(in_order(order)) for order in time_parts.COMPACT}
        fitting = [order for order, fault in faults.items() if not fault]
        # The year stands first in nearly all such dates, and 20111990 shows when it does not.
        for order in (_COMPACT_ORDERS.get(clock.form or ""), time_parts.YMD):
            if order in fitting:
                return Made(in_order(order))
        if len(fitting) == 1:
            return Made(in_order(fitting[0]))
        if fitting:
            return _unordered(faults[time_parts.YMD] or _Fault(0, ""), ORDERS)
        return self._unread(clock, max(filter(None, faults.values())))

    def _unread(self, clock: Clock, fault: _Fault) -> Made:
        name = fault.text.rstrip(")").rpartition(" ")[2].lstrip("(")
        if self.zoning.is_open(name):
            return Made(None, f"{fault} names no one zone. {ask_for_zone()}")
        remedy = f"Give {advice('time_format')} a pattern"
        if len(clock.columns) == 1 and not any(map(str.isdecimal, fault.text.strip("-9.0"))):
            remedy += f", or {advice('missing', fault.text[:70])} if it marks a gap"
        return Made(None, f"{fault} is not a time in the form of the others. {remedy}")

    def _over_midnight(self, clock: Clock) -> Made:
        """Times of day with no date are in order, so one that steps back is on the next day."""
        rows = pl.concat(frame["row", "time"] for frame in self.readings(clock))
        moment = pl.col("time").str.slice(0, 19).str.to_datetime("%Y-%m-%dT%H:%M:%S")
        back = rows.with_columns(step=moment.diff().dt.total_seconds()).filter(pl.col("step") < 0)
        small = back.filter(pl.col("step") > -12 * 3600)
        if not small.is_empty():
            return Made(None, f"row {small['row'][0]} steps back in time, so its day is unknown")
        notices = [f"row {row} was taken to begin the next day" for row in back["row"][:1]]
        return Made(clock._replace(next_days=tuple(back["row"])), notices=tuple(notices))

    def _in_zone(self, clock: Clock, zone: str) -> Made:
        """When summer time ends an hour comes twice, and the rows' order shows which is which."""
        days: dict[str, list[tuple[int, str]]] = {}
        for rows in self.readings(clock):
            repeated = rows.filter(zones.occur_twice(rows["time"], zone))
            for row, time in repeated["row", "time"].rows():
                days.setdefault(time[:DATE_LENGTH], []).append((row, time))
        second_pass: list[int] = []
        remedy = f"Give {advice('zone')} the clock's fixed offset, or {advice('zone', NO_UNIT)}"
        for twice in days.values():
            turns = [at for at in range(1, len(twice)) if twice[at][1] <= twice[at - 1][1]]
            if len(turns) != 1:
                row, time = twice[0]
                return Made(None, f"{time} in row {row} occurs twice in {zone}. {remedy}")
            second_pass += [row for row, _ in twice[turns[0] :]]
        zoned = clock._replace(zone=zone, second_pass=tuple(second_pass))
        fault = self._fault(zoned)
        if fault:
            return Made(None, f"{fault} never occurs in {zone}. {remedy}")
        notices = [
            f"row {row} was taken to follow the end of summer time" for row in second_pass[:1]
        ]
        return Made(zoned, notices=tuple(notices))

    def elapsed(self, column: Column, start: Start, count: Count) -> Made:
        codes = self.survey.codes
        clock = Clock((column.number - 1,), None, "", codes, start=start.time, elapsed=count)
        fault = self._fault(clock)
        return self._unread(clock, fault) if fault else Made(clock, notices=start.notices)

    def agree(self, finest: Clock, other: Clock) -> bool:
        """Whether each time of the other is one of the finest, cut short or in another zone."""
        for chunk in self.table.chunks():
            both = other.read(chunk).join(finest.read(chunk), "row", "left")
            if not both.select(times.is_within(pl.col("time_right"), pl.col("time")).all()).item():
                return False
        return True


def _unordered(fault: _Fault, orders: Sequence[str]) -> Made:
    options = ", ".join(advice("time_format", order) for order in orders)
    return Made(
        None,
        f"{fault} does not show the order of its day, month and year. Give {options} or a pattern",
    )
