"""Reads the time of each row, once it is known which columns hold it and how."""

from typing import NamedTuple

import polars as pl

from sikb.annotation.plan.survey import Codes, is_present
from sikb.tables import time_parts, times, zones
from sikb.tables.times import DATE_LENGTH


class Count(NamedTuple):
    """How a column writes elapsed times."""

    step: float
    """The seconds in one."""
    has_comma: bool
    suffixes: tuple[str, ...]
    """What may follow a number. After any other text, it is no count of these steps."""


class Clock(NamedTuple):
    """Columns, by index, whose cells together give one time."""

    columns: tuple[int, ...]
    form: str | None
    zone: str
    """For the times that state none: an offset, a name of the IANA database, or nothing."""
    codes: Codes
    parts: tuple[str, ...] = ()
    """What each column holds: see ``time_parts``. If empty, the cells are joined by spaces."""
    midnight: bool = False
    """Whether a bare date is a time, as it is where a workbook has times beside it."""
    is_interval: bool = False
    offsets: tuple[tuple[str, str], ...] = ()
    """For the abbreviations of zones that end the cells."""
    second_pass: tuple[int, ...] = ()
    """The rows in the repeat of an hour, when summer time has ended."""
    start: str = ""
    """The moment from which the one column counts, or the day of its first time of day."""
    elapsed: Count | None = None
    """None if the column holds times of day."""
    next_days: tuple[int, ...] = ()
    """The rows at which those times of day have passed midnight."""

    def read(self, chunk: pl.DataFrame) -> pl.DataFrame:
        """``row``, ``text`` and ``time`` for each row that has one of the cells.

        The time of an interval is its end, and ``begin`` is added.
        """
        cells = chunk.filter(pl.col("column").is_in(self.columns)).filter(is_present(self.codes))
        if self.elapsed:
            return self._elapsed(cells, self.elapsed)
        rows = self._joined(cells)
        if self.is_interval:
            return self._intervals(rows)
        return rows.select("row", "text", time=self._times(rows["stamp"], rows["row"]))

    def _joined(self, cells: pl.DataFrame) -> pl.DataFrame:
        """``text`` is what a row holds, and ``stamp`` the same in a usual form."""
        if len(self.columns) == 1:
            rows = cells.select("row", "text", pl.col("text").alias("0"))
        else:
            rows = cells.select(pl.col("row").unique(maintain_order=True))
            for place, column in enumerate(self.columns):
                own = cells.filter(column=column).select("row", pl.col("text").alias(str(place)))
                rows = rows.join(own, "row", "left", maintain_order="left")
            text = pl.concat_str(pl.exclude("row"), separator=" ", ignore_nulls=True)
            rows = rows.with_columns(text=text)
        stamp = time_parts.assembled(self.parts) if self.parts else pl.col("text")
        if self.start:
            days = pl.Series(self.next_days, dtype=pl.UInt32).search_sorted(rows["row"], "right")
            day = pl.lit(self.start[:DATE_LENGTH]).str.to_date() + pl.duration(days=pl.lit(days))
            stamp = day.dt.to_string("%Y-%m-%d ") + stamp
        return rows.select("row", "text", stamp=stamp)

    def _times(self, stamps: pl.Series, rows: pl.Series) -> pl.Series:
        if self.offsets:
            stamps = zones.with_offsets(stamps, dict(self.offsets))
        fixed = "" if zones.is_name(self.zone) else self.zone
        found = times.read_times(stamps, self.form, fixed)
        if self.midnight:
            found = found.str.replace("^(.{10})$", "${1}T00:00:00" + fixed)
        if zones.is_name(self.zone):
            return zones.in_zone(found, self.zone, rows.is_in(self.second_pass))
        return found

    def _intervals(self, rows: pl.DataFrame) -> pl.DataFrame:
        """An end with no date is on the day of the beginning, or else on the next."""
        ends = rows["stamp"].str.extract_groups(times.INTERVAL).struct.unnest()
        zone = (" " + ends["zone"]).fill_null("")
        begin = self._times(ends["begin"] + zone, rows["row"])
        day = begin.str.slice(0, DATE_LENGTH).str.to_date("%Y-%m-%d", strict=False)
        plain = self._replace(form=None)
        same, following = (
            plain._times(date.dt.to_string("%Y-%m-%d ") + ends["end"] + zone, rows["row"])
            for date in (day, day.dt.offset_by("1d"))
        )
        frame = rows.select("row", "text", begin=begin, same=same, following=following)
        end = pl.coalesce(
            pl.when(pl.col("same") < pl.col("begin")).then("following").otherwise("same"),
            self._times(ends["end"] + zone, rows["row"]),
        )
        return frame.select("row", "text", "begin", time=pl.when(begin.is_not_null()).then(end))

    def _elapsed(self, cells: pl.DataFrame, count: Count) -> pl.DataFrame:
        numbers = cells["comma" if count.has_comma else "point"].cast(pl.Float64)
        is_foreign = ~cells["suffix"].is_in(count.suffixes).fill_null(True)
        seconds = numbers.set(is_foreign, None) * count.step
        return cells.select("row", "text", time=times.after(self.start, seconds))
