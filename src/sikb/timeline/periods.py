"""Compares a date that was asked about with the dates of the graph. Either may be coarse."""

import datetime
from typing import NamedTuple

from sikb.errors import InputError
from sikb.rdf.dates import Span, span
from sikb.rdf.facts import Facts, kept
from sikb.rdf.ns import SIKB

When = str | int | datetime.date

_ALWAYS = Span(datetime.date.min, datetime.date.min)


def read_date(when: When) -> tuple[str, Span]:
    """The date as ISO text, and the days that it may mean. Raises InputError."""
    text = when.isoformat()[:10] if isinstance(when, datetime.date) else str(when).strip()
    if days := span(text):
        return text, days
    raise InputError(
        f"{text[:40]!r} is not a date. Write a year, a month or a day: 1983, 1983-10 or 1983-10-21."
    )


def has_happened(event: Span | None, asked: Span) -> bool | None:
    """Whether an event within these bounds had happened on every day asked about, or on none."""
    if event is None or event.first > asked.last:
        return False
    return True if event.last <= asked.first else None


class Period(NamedTuple):
    """The bounds of the first day on which something held, and of the first on which it did not."""

    start: Span
    end: Span | None

    def holds(self, asked: Span) -> bool | None:
        """None where the dates are too coarse to decide."""
        started, ended = has_happened(self.start, asked), has_happened(self.end, asked)
        if started is False or ended:
            return False
        return True if started and ended is False else None

    def holds_by(self, day: datetime.date) -> bool:
        """Counts only what had certainly happened by that day, so that it always decides."""
        return self.start.last <= day and not (self.end and self.end.last <= day)


@kept
def period(facts: Facts, iri: str) -> Period:
    """That of a provision or an episode. One with no recorded start is older than any date."""

    def bounds(earliest: str, latest: str) -> Span | None:
        first, last = span(facts.text(iri, earliest)), span(facts.text(iri, latest))
        return Span(first.first, last.last) if first and last else None

    start = bounds(SIKB.earliestStart, SIKB.latestStart)
    return Period(start or _ALWAYS, bounds(SIKB.earliestEnd, SIKB.latestEnd))


def on(date: str | None) -> str:
    """``in 1967`` or ``on 2019-05-20``."""
    days = span(date)
    return f"{'on' if days and days.first == days.last else 'in'} {date}"
