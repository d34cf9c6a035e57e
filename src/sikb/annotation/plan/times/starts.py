"""Finds the moment from which elapsed times count, or the day of bare times of day."""

import re
from typing import NamedTuple

import polars as pl

from sikb.annotation.plan.preamble.lines import Preamble
from sikb.annotation.plan.times.zoning import Notices, Zoning
from sikb.errors import InputError
from sikb.tables import times, zones
from sikb.tables.advice import advice
from sikb.tables.cells import quote


class Start(NamedTuple):
    """An ``xsd:dateTime`` or an ``xsd:date``. ``notices`` about its zone hold if it is used."""

    time: str
    notices: Notices
    source: str = ""
    """Where the file gives it, if that is above the header."""

    @property
    def is_day(self) -> bool:
        return len(self.time) == times.DATE_LENGTH


class Starts:
    def __init__(self, preamble: Preamble, zoning: Zoning) -> None:
        self._preamble, self._zoning = preamble, zoning

    def read(self, text: str) -> Start | None:
        """None if the text is no time, or if the order of its day and month is open."""
        zone, notices = self._zoning.under(text)
        without_names = dict.fromkeys(self._zoning.abbreviations, "")
        cell = zones.with_offsets(pl.Series([text.strip()]), without_names)
        fixed = "" if zones.is_name(zone) else zone
        found = {times.read_times(cell, order, fixed).item() for order in self._orders(text)}
        found.discard(None)
        if len(found) != 1:
            return None
        time = found.pop()
        if zones.is_name(zone):
            time = zones.in_zone(pl.Series([time]), zone, [False]).item()
        return Start(time, notices) if time else None

    def _orders(self, text: str) -> tuple[str | None, ...]:
        """With a year of two digits, nothing shows that an order is wrong."""
        given = self._preamble.settings.time_format
        if given in times.ORDERS:
            return (given,)
        return times.ORDERS if re.search(r"\d{4}", text) else (None,)

    def given(self) -> Start | None:
        text = self._preamble.settings.start
        start = self.read(text) if text else None
        if text and not start:
            raise InputError(
                f"{advice('start')} takes a time such as 2024-03-01T09:30:00+01:00, "
                f"not {quote(text)}."
            )
        return start

    def stated(self, keys: str) -> Start | None:
        """By the format, or under those keys. A date and its time may each have a line."""
        lines = self._preamble.under(keys)
        values = [" ".join(filter(None, line.cells)) for line in lines]
        texts = [self._preamble.table.stated.start, " ".join(values), " ".join(reversed(values))]
        if len(set(values)) == 1:
            texts.append(values[0])
        for text in filter(None, texts):
            start = self.read(text)
            if start:
                return start._replace(source=f"row {lines[0].row}" if lines else "the header")
        return None
