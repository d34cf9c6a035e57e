"""Chooses the columns that say when a row was observed."""

from typing import NamedTuple

from sikb.annotation.plan.decimals import Decimals
from sikb.annotation.plan.preamble.lines import Preamble
from sikb.annotation.plan.request import NO_UNIT, Column
from sikb.annotation.plan.survey import Survey
from sikb.annotation.plan.times.clock import Clock, Count
from sikb.annotation.plan.times.clockmaker import ClockMaker, Made
from sikb.annotation.plan.times.columns import Part, TimeColumns
from sikb.annotation.plan.times.starts import Start, Starts
from sikb.annotation.plan.times.unused import Unused, drop_unit_notices, time_option
from sikb.annotation.plan.times.zoning import Zoning
from sikb.tables.advice import advice
from sikb.tables.time_parts import TEXT, UNTIL, YMD
from sikb.tables.times import DATE_LENGTH, ORDERS, check_format

Way = list[Part]
"""Columns that together give a date, a time of day, or both."""

_MOST_OPTIONS = 4


class Timing(NamedTuple):
    """``dates`` says how to read each column of dates as a plain property, by its index."""

    clock: Clock | None
    dates: dict[int, Clock]


class TimePlanner:
    def __init__(self, preamble: Preamble, survey: Survey, decimals: Decimals) -> None:
        self.preamble, self.survey, self.decimals = preamble, survey, decimals
        self.findings, self.settings = preamble.findings, preamble.settings
        form = self.settings.time_format
        if form:
            check_format(form)
        self.order = form if form in ORDERS else None
        self.pattern = None if self.order else form
        names = list(dict.fromkeys(self.settings.time))
        self.is_refused = names == [NO_UNIT] and not self.findings.matches(NO_UNIT)
        self.named = [] if self.is_refused else [self.findings.find(n, "time") for n in names]
        self.all = TimeColumns(preamble.reader, survey, self.findings.columns, are_named=False)
        self.found = self.all
        if self.named:
            self.found = TimeColumns(preamble.reader, survey, self.named, are_named=True)
        zoning = Zoning(preamble)
        self.maker, self.starts = ClockMaker(survey, zoning), Starts(preamble, zoning)
        self._explained: set[int] = set()
        """The numbers of the columns that are used, or of which a notice has told."""

    def plan(self) -> Timing:
        clock = None
        if self.named:
            clock = self._from_named()
        elif not self.is_refused:
            clock = self._detected()
        dates = self._dates(clock)
        if not self.is_refused and not self.named:
            unused = Unused(self.all, self.findings, self._explained)
            if clock:
                unused.tell_beside(clock)
            elif not self._explained:
                unused.tell_of_any()
        if self.settings.start and not (clock and clock.start) and not self.findings.problems:
            self.findings.problems.append(
                f"{advice('start')} needs a column of elapsed times, or of times of day. "
                f"Name it with {advice('time')}, and give it any unit that it lacks"
            )
        for index in clock.columns if clock else ():
            drop_unit_notices(self.findings.columns[index])
        return Timing(clock, dates)

    def _dates(self, clock: Clock | None) -> dict[int, Clock]:
        dates = {}
        for column in self.all.dated():
            alone = self._make([Part(column)])
            if alone.clock and not alone.clock.is_interval:
                dates[column.number - 1] = alone.clock
            elif not alone.clock and column.number not in self._explained:
                column.notices.append(f"its dates are kept as text: {alone.fault}")
        if clock and self._is_plain_stamp(clock):
            dates[clock.columns[0]] = clock
        return dates

    def _is_plain_stamp(self, clock: Clock) -> bool:
        """Whether one column holds the whole time, and is written as that on its row too."""
        is_whole = len(clock.columns) == 1 and not (clock.parts or clock.start or clock.is_interval)
        return is_whole and self.findings.columns[clock.columns[0]].verdict == "none"

    def _make(self, way: Way) -> Made:
        return self.maker.make(way, self.order)

    def _explain(self, way: Way) -> None:
        self._explained.update(part.column.number for part in way)

    def _use(self, way: Way, made: Made, must: bool = False) -> Clock | None:
        """A time that the user asked for, or that plainly is one, stops the run if it is unread."""
        self._explain(way)
        if made.clock:
            self.findings.notices += made.notices
        elif must:
            none = advice("time", NO_UNIT)
            self.findings.problem(way[0].column, f"{made.fault}, or {none} to keep it as text")
        else:
            self.findings.notices.append(f"the observations have no time: {made.fault}")
        return made.clock

    def _from_named(self) -> Clock | None:
        joined = [Part(column) for column in self.named]
        if self.pattern:
            return self._use(joined, self.maker.make(joined, self.pattern), must=True)
        days = self._days()
        if not days and (self.found.elapsed() or self.found.times_of_day()):
            clock = self._from_start(has_dates=False)
            if clock or self.findings.problems:
                return clock
        for way in [self._interval(days), *map(self._with_time_of_day, days)]:
            if len(way) == len(self.named):
                return self._use(way, self._make(way), must=True)
        if len(joined) == 3 and all(self.survey.is_mostly(c, "clocks") for c in self.named[1:]):
            joined[2] = joined[2]._replace(holds=UNTIL)
        return self._use(joined, self._make(joined), must=True)

    def _detected(self) -> Clock | None:
        days = self._days()
        ways = [self._with_time_of_day(day) for day in days]
        is_coarse = ways == days and not any(map(self._has_time_of_day, days))
        if is_coarse or self.settings.start:
            clock = self._from_start(has_dates=bool(days))
            if clock:
                return clock
        interval = self._interval(days)
        if interval and self._make(interval).clock:
            return self._use(interval, self._make(interval))
        if len(ways) == 1:
            return self._only(days[0], ways[0])
        return self._finest(ways) if ways else None

    def _days(self) -> list[Way]:
        """Each way in which columns give the date of the rows."""
        parts = [Part(column) for column in self.found.dated()]
        parts += [Part(column, YMD) for column in self.found.compact()]
        days = []
        for part in parts:
            if self.named or not self.found.conventions.names_other_date(part.column.name):
                days.append([part])
                continue
            self._explain([part])
            option = time_option(self.findings, [part.column])
            part.column.notices.append(
                f"its dates were not taken to time the rows. If they do, give {option}"
            )
        # Digits that are no dates, such as seconds since 1970, must not outweigh those that are.
        readable = [day for day in days if day[0].holds == TEXT or self._make(day).clock]
        if readable:
            return readable
        calendar = self.found.calendar()
        if calendar:
            return [calendar]
        return [day for day in days if self.named or self.maker.alternatives(day)]

    def _has_time_of_day(self, day: Way) -> bool:
        pattern = {TEXT: ":", YMD: ".{9}"}.get(day[0].holds)
        return bool(pattern and self.survey.any_match(day[0].column, pattern))

    def _with_time_of_day(self, day: Way) -> Way:
        if self._has_time_of_day(day):
            return day + self.found.zone()
        used = [part.column for part in day]
        clocks = [way for way in self.found.times_of_day() if way[0].column not in used]
        return day + clocks[0] + self.found.zone() if len(clocks) == 1 else day

    def _interval(self, days: list[Way]) -> Way:
        """Two columns with the beginning and the end of an interval; or nothing."""
        columns = [day[0].column for day in days]
        ends = tuple(columns) if self.named and len(columns) == 2 else self.found.ends(columns)
        if not ends or days[0][0].holds != days[1][0].holds:
            return []
        if not self.named and not all(map(self._has_time_of_day, days)):
            return []
        return [Part(ends[0], days[0][0].holds), Part(ends[1], UNTIL)]

    def _only(self, day: Way, way: Way) -> Clock | None:
        """``way`` is the one ``day`` that the table has, with any time of day."""
        is_text = all(part.holds == TEXT for part in way)
        made = self.maker.make(way, self.pattern) if self.pattern and is_text else self._make(way)
        if not made.clock and not is_text and self._make(day).clock:
            self.findings.notices.append(
                f"the observations have a date and no time of day: {made.fault}"
            )
            self._explain(way)
            return self._use(day, self._make(day))
        if not made.clock and self.pattern:
            made = self.maker.make([Part(part.column) for part in way], self.pattern)
        return self._use(way, made, must=day[0].holds == TEXT)

    def _finest(self, ways: list[Way]) -> Clock | None:
        """Of several columns of dates, the one that says most, if all the others agree with it."""
        for way in ways:
            self._explain(way)
        for way in sorted(ways, key=self._detail, reverse=True):
            made = self._make(way)
            others = [other for other in ways if other is not way]
            if made.clock and all(self._agrees(other, made.clock) for other in others):
                return self._use(way, made)
        choices = ([part.column for part in way] for way in ways[:_MOST_OPTIONS])
        options = " or ".join(time_option(self.findings, columns) for columns in choices)
        self.findings.notices.append(
            f"several columns hold dates, which differ. To time the rows, give {options}"
        )
        return None

    def _detail(self, way: Way) -> tuple[int, int]:
        """Longer times are finer. Of two alike, that from fewer columns is the better."""
        clock = self._make(way).clock
        readings = self.maker.readings(clock) if clock else ()
        return int(sum(rows["time"].str.len_bytes().sum() for rows in readings)), -len(way)

    def _agrees(self, way: Way, finest: Clock) -> bool:
        clock = self._make(way).clock
        clocks = [clock] if clock else self.maker.alternatives(way)
        return any(self.maker.agree(finest, other) for other in clocks)

    def _from_start(self, has_dates: bool) -> Clock | None:
        """Elapsed times after a start, or times of day on a date that stands above the header."""
        must = bool(self.named or self.settings.start)
        elapsed = self.found.elapsed()
        start = self._start_of(elapsed) if elapsed else None
        if elapsed and start:
            if start.source:
                elapsed.notices.append(
                    f"the rows are timed by it from {start.time}, which {start.source} gives"
                )
            has_comma = self.decimals.marker(elapsed) == ","
            count = Count(self.found.step(elapsed), has_comma, self.found.own_suffixes(elapsed))
            return self._use([Part(elapsed)], self.maker.elapsed(elapsed, start, count), must)
        if has_dates:
            return None
        clocks = self.found.times_of_day()
        day = self._day() if len(clocks) == 1 else None
        if day:
            if day.source:
                clocks[0][0].column.notices.append(
                    f"its times are on {day.time[:DATE_LENGTH]}, which {day.source} gives"
                )
            return self._use(clocks[0], self.maker.make(clocks[0], None, day), must)
        if elapsed:
            self._ask_for_start(elapsed)
        return None

    def _day(self) -> Start | None:
        starts = self.starts
        return starts.given() or starts.stated("startKeys") or starts.stated("dateKeys")

    def _start_of(self, elapsed: Column) -> Start | None:
        """A day stands for its midnight, unless it is a preamble that gives no more than that."""
        since = self.found.since(elapsed)
        if not self.settings.start and not since:
            start = self.starts.stated("startKeys")
            return None if start and start.is_day else start
        start = self.starts.given() or self.starts.read(since)
        if start and start.is_day:
            return self.starts.read(f"{start.time} 00:00")
        return start

    def _ask_for_start(self, column: Column) -> None:
        """Elapsed times often have no start, so only one that the file seems to give is told of."""
        lines = self.preamble.under("startKeys") + self.preamble.under("dateKeys")
        if self.named:
            self.findings.problem(
                column, f"it holds durations. Give their start with {advice('start')}"
            )
        elif lines or self.found.since(column):
            start = self.starts.stated("dateKeys")
            option = advice("start", start.time) if start and not start.is_day else advice("start")
            where = f"row {lines[0].row}" if lines else "its header"
            column.notices.append(
                f"the rows have no time. If it counts from the time in {where}, give {option}"
            )
            self._explained.add(column.number)
