"""LabVIEW measurement files (LVM): a file header, then segments that may each have their own.

Where a segment says when it began and how far apart its samples are, a last column is added with
the time of each row.
"""

import datetime as dt
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from sikb.tables.body import two_blocks
from sikb.tables.cells import Block, Field, Grid, Stated
from sikb.tables.formats.lines import Lines, Records

_END = "***End_of_Header***"
_X = "X_Value"
_TIME = "Time"


class _Segment(NamedTuple):
    """``tags`` has the cells after each tag, which stand above the channel's column or its X."""

    names: list[str]
    tags: dict[str, list[str]]

    def tag(self, name: str, column: int) -> str:
        return [*self.tags.get(name, [])[column - 1 : column], ""][0].strip()

    def common(self, name: str) -> str:
        """The tag's value, if all the channels that hold samples agree on it."""
        values = enumerate(self.tags.get(name, []), 1)
        found = {value.strip() for n, value in values if self.tag("Samples", n) != "0"} - {""}
        return found.pop().replace(",", ".") if len(found) == 1 else ""

    @property
    def units(self) -> list[str]:
        return [
            self.tag("X_Unit_Label", n + 1) or self.tag("X_Dimension", n + 1)
            if name == _X
            else self.tag("Y_Unit_Label", n)
            for n, name in enumerate(self.names)
        ]

    @property
    def start(self) -> dt.datetime | None:
        if self.common("X_Dimension") != _TIME or self.common("X_Unit_Label"):
            return None
        with suppress(ValueError):
            float(self.common("Delta_X")), float(self.common("X0"))
            day = self.common("Date").replace("/", "-")
            return dt.datetime.fromisoformat(f"{day}T{self.common(_TIME)[:15]}")
        return None

    def times(self) -> Callable[[int, str], str]:
        """Gives the time of a sample, from its X value or else its place in the segment."""
        start = self.start
        if not start:
            return lambda place, x: ""
        step, origin = float(self.common("Delta_X")), float(self.common("X0"))

        def time(place: int, x: str) -> str:
            try:
                seconds = float(x.replace(",", ".")) - origin if x else place * step
                return (start + dt.timedelta(seconds=seconds)).isoformat()
            except (OverflowError, ValueError):
                return x

        return time


def _is_tag(cell: str) -> bool:
    """Whether the first cell of a line starts a segment's header, and is no number."""
    return cell[:1].isalpha() and cell not in ("NaN", "Inf")


def _segment(first: str, more: Callable[[], str], separator: str) -> _Segment:
    tags, line = {}, first
    while not line.startswith(_X):
        tag, *cells = line.split(separator)
        tags[tag] = cells
        line = more()
    return _Segment(line.rstrip(separator + " ").split(separator), tags)


def _without_special_blocks(lines: Lines) -> Iterator[str]:
    is_special = False
    for line in lines:
        is_special = is_special or line.startswith("***Start_Special***")
        if not is_special:
            yield line
        is_special = is_special and not line.startswith("***End_Special***")


def _records(lines: Lines, first: _Segment, separator: str) -> Records:
    header_row, width, is_timed = lines.number, len(first.names), bool(first.start)
    rest = _without_special_blocks(lines)
    time, place, last = first.times(), 0, header_row

    def more() -> str:
        line = next(rest, None)
        if line is None:
            raise lines.fault("a segment's header does not end")
        return line

    for line in rest:
        cells = line.split(separator, width - 1)
        if lines.hints.is_past_end(lines.number):
            return
        if _is_tag(cells[0]):
            segment = _segment(line, more, separator)
            if segment.names != first.names or (segment.tags and segment.units != first.units):
                above = Block(header_row, last, " ".join(first.names + first.units))
                below = " ".join(segment.names + segment.units)
                raise two_blocks(lines.name, above, lines.number, below)
            if segment.tags:
                time, place = segment.times(), 0
        elif any(cell.strip() for cell in cells):
            cells += [""] * (width - len(cells))
            last = lines.number
            yield last, [*cells, time(place, cells[0])] if is_timed else cells
            place += 1


def read(lines: Lines) -> Grid:
    lines.format = "LabVIEW LVM"
    while not lines.take().startswith(_END):
        pass
    has_commas = any(line.startswith("Separator,") for line in lines.header)
    separator = "," if has_commas else "\t"
    marker = next((line[18:19] for line in lines.header if line.startswith("Decimal_Sep")), "")
    file_header = len(lines.header)
    segment = _segment("", lines.take, separator)
    while lines.number < (lines.hints.header_row or 0):  # A later segment was asked for.
        line = next(iter(lines), _X)
        if _is_tag(line.partition(separator)[0]):
            del lines.header[file_header:]
            lines.header.append(line)
            segment = _segment(line, lines.take, separator)
    fields = {n: Field(unit) for n, unit in enumerate(segment.units)}
    names = [*segment.names, _TIME] if segment.start else segment.names
    stated = Stated(fields=fields, decimal=marker if marker == "," else ".")
    grid = lines.grid(names, _records(lines, segment, separator), stated, lines.number, separator)
    return grid._replace(preamble=lines.header[:-1])
