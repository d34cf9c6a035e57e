"""Finds the header, the units row and the first row of data among a table's first rows."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from sikb.errors import InputError
from sikb.tables.advice import advice
from sikb.tables.cells import MISSING_MARKS, Block, Field, Layout, Row
from sikb.tables.hints import HEAD_ROWS, Clues, Hints

_LOOK_AHEAD = 8
_ANY_NUMBER = r"[-+−<>(]? ?[.,．]?\d[\d.,．'’ \xa0\u202f]{0,40}([eEdD][-+]?\d+)?[-)]?"
_SHORT_UNIT = r"( ?[^\s\d;|,][^\s;|,]{0,7})?"
_DATE_OR_TIME = r"\d{1,4}([-/.:]\d|[- ][A-Za-z]{3,9}[- ]\d)[^;|\t]{0,40}"
_MONTH_FIRST = r"[A-Za-z]{3,9}\.? \d{1,2}, \d{4}[^;|\t]{0,24}"  # Feb 1, 2024
_VALUE = r"\(?[-+−]?[.,]?\d[\d., ]{0,30}([eE][-+]?\d+)?( ?[^\s\d;|,]{1,8})?"
_UNCERTAINTY = r"( ?(±|\+/?-) ?|\(| ?\^?\{?\+)[.,]?\d[^;|\t]{0,40}"
_DATUM = re.compile(
    f"{_ANY_NUMBER}{_SHORT_UNIT}|{_DATE_OR_TIME}|{_MONTH_FIRST}|{_VALUE}{_UNCERTAINTY}"
)
_RULE = re.compile(r"[-=_:+*#~ ]*[-=_]{3}[-=_:+*#~ ]*")
_STATISTIC = re.compile(
    r"(?i)(smp|avg|min|max|tot|std|wvc|tmn|tmx|med|mean|median|sum|total|sd|(min|max)imum|average)\.?"
)
_FIELD_FORMAT = re.compile(r"\d+[sdn]")  # Below the header of the USGS's RDB files.
_SECTION = re.compile(r"\[[^\]]*\]")  # Such as [Data].
_EMPTY, _NUMBER, _WORD = range(3)


class Found(NamedTuple):
    """``numeric`` counts the columns of numbers or dates, and ``units`` the units seen."""

    layout: Layout
    numeric: int
    units: int = 0
    score: float = 0


@lru_cache(maxsize=4096)
def _sort(text: str) -> int:
    if not text or text.lower() in MISSING_MARKS:
        return _EMPTY
    return _NUMBER if _DATUM.fullmatch(text) else _WORD


def is_datum(text: str) -> bool:
    """Whether a cell looks like a number or a date, of any convention."""
    return _sort(text) == _NUMBER


def _are_statistics(cells: Row) -> bool:
    return all(map(_STATISTIC.fullmatch, filter(None, cells)))


def _is_subheading(cells: Row, headers: Row) -> bool:
    """A row such as min, max, which divides the headers above it. Min alone may be minutes."""
    cells = cells[1:] if cells and not any(headers[:1]) and not is_datum(cells[0]) else cells
    return _are_statistics(cells) and len({cell.lower() for cell in cells if cell}) > 1


def _are_formats(cells: Row) -> bool:
    return all(map(_FIELD_FORMAT.fullmatch, cells)) and len({cell[-1] for cell in cells}) > 1


def _are_years(cells: Row) -> bool:
    """Whether the numbers in a row are successive years, as above a table of statistics."""
    numbers = [cell for cell in cells if is_datum(cell)]
    if len(numbers) < 2 or not re.fullmatch(r"(19|20)\d\d", numbers[0]):
        return False
    return numbers == [str(int(numbers[0]) + step) for step in range(len(numbers))]


def _row_at(rows: Sequence[Row], number: int) -> list[str]:
    """A row's trimmed cells; none if there is no such row."""
    return [cell.strip() for cell in rows[number - 1]] if 0 < number <= len(rows) else []


def filled_width(row: Row) -> int:
    return next((n for n in range(len(row), 0, -1) if row[n - 1].strip()), 0)


def _has_content(row: Row) -> bool:
    return any(row) and not _RULE.fullmatch(" ".join(row)[:2000])


def _columns_of(sort: int, row: Row) -> set[int]:
    return {column for column, cell in enumerate(row) if _sort(cell) == sort}


class _Head:
    """``data`` and ``words`` have, for each row, the columns that hold such cells."""

    def __init__(self, rows: Sequence[Row], hints: Hints, clues: Clues) -> None:
        self.hints, self.clues = hints, clues
        every = {number: _row_at(rows, number) for number in range(1, len(rows) + 1)}
        self.rows = {number: row for number, row in every.items() if _has_content(row)}
        """The rows that hold something other than a ruled line."""
        self.numbers = list(self.rows)
        self.end = len(rows) + 1
        self.data = {number: _columns_of(_NUMBER, row) for number, row in self.rows.items()}
        self.words = {number: _columns_of(_WORD, row) for number, row in self.rows.items()}

    def numeric_columns(self, rows: list[int]) -> set[int]:
        return {
            column
            for column in set().union(*(self.data[row] for row in rows))
            if sum((column in self.data[r]) - (column in self.words[r]) for r in rows) >= 0
        }

    def unit_count(self, header: int, row: int, numeric: set[int]) -> int:
        """How many units a row holds, if it is a units row."""
        cells = self.rows[row]
        if any(cells[column] != "1" or not numeric for column in self.data[row]):
            return 0
        if len(self.rows[header]) > 1 and not any(cells[1:]) and _SECTION.fullmatch(cells[0]):
            return int(self.clues.is_unit(cells[0]) and 0 in numeric)
        words = self.words[row] & numeric if numeric else self.words[row]
        named = self.words[header] | self.data[header]
        above = dict(enumerate(self.rows[header]))
        units = {c for c in words if self.clues.fits_units_row(cells[c], above.get(c, ""))}
        enough = len(words) / 3 if numeric else len(words)
        return len(units) if len(units) >= enough and 2 * len(units & named) >= len(units) else 0

    def candidate(self, header: int, below: list[int]) -> Found:
        """The layout if this row is the header, and how much speaks for it."""
        units_row, units = self.hints.units_row or 0, 0
        under = self.rows[below[0]] if below else []
        if _is_subheading(under, self.rows[header]) or _are_formats(under):
            below = below[1:]
        if self.hints.units_row is None and below:
            units = self.unit_count(header, below[0], self.numeric_columns(below[1:]))
            units_row = below[0] if units else 0
        below = [row for row in below if row > units_row]
        if units_row and below and _are_statistics(self.rows[below[0]]):
            below = below[1:]
        first = self.hints.first_row or (below[0] if below else max(self.end, units_row + 1))
        below = [row for row in below if row >= first]
        numeric, cells = self.numeric_columns(below), self.rows[header]
        named = self.words[header] & numeric
        if units > 1:  # An oscilloscope names its channels 1 and 2.
            named |= self.data[header] & numeric
        units = units or sum(self.clues.names_unit(cells[column]) for column in named)
        score = self._score(header, below, numeric, named) + 2.0 * units
        return Found(Layout(header, units_row, first), len(named), units, score)

    def _score(self, header: int, below: list[int], numeric: set[int], named: set[int]) -> float:
        """Different names over the ``numeric`` columns speak for a header, as does a gap above."""
        cells, above = self.rows[header], header - 1
        stray_words = sum(len(self.words[row] & numeric) for row in below)
        unnamed = sum(column >= len(cells) or not cells[column] for column in numeric)
        score = len({cells[column] for column in named}) - (stray_words + unnamed) / 2
        if above not in self.rows:
            return score + 0.6
        follows_data = self.data[above] & numeric and not self.words[above] & numeric
        return score - 1 if follows_data else score

    def best(self) -> Found | None:
        found, seen = [], set()
        for index, row in enumerate(self.numbers):
            below = self.numbers[index + 1 : index + 1 + _LOOK_AHEAD]
            # A header may come again above other units.
            under = [self.rows[n] for n in below[:1] if not self.data[n]]
            cells = tuple(map(tuple, (self.rows[row], *under)))
            if cells not in seen and self._may_be_header(row, below):
                seen.add(cells)
                found.append(self.candidate(row, below))
        found = [f for f in found if f.numeric and self._is_named(f)]
        return max(found, key=lambda f: f.score, default=None)

    def _may_be_header(self, row: int, below: list[int]) -> bool:
        """Whether its words, or those of a units row under it, have data below them."""
        if not self.words[row] or not below:
            return False
        words = self.words[row] | self.words[below[0]]
        heads_data = any(words & self.data[other] for other in below)
        return heads_data and not self._are_units_above(row, below[0])

    def _are_units_above(self, row: int, below: int) -> bool:
        """Whether a row of units stands over a row of names, and not under it."""

        def are_units(cells: Row) -> bool:
            cells = [cell for cell in cells if cell]
            return any(len(cell) > 1 for cell in cells) and all(map(self.clues.is_unit, cells))

        cells = self.rows[row]
        if self.data[below] or not self.words[below] >= self.words[row]:
            return False
        key, mark, _ = cells[0].replace("=", ":").partition(":")
        if self.clues.is_word_for_units(key):
            return bool(mark) or are_units(cells[1:])
        return len(self.words[row]) > 1 and are_units(cells) and not are_units(self.rows[below])

    def _is_named(self, found: Found) -> bool:
        """Tells a header from a row of data that has a word among its numbers."""
        header = found.layout.header_row
        follows_data = bool(self.data.get(header - 1, set()) & self.data[header])
        return bool(found.units) or not follows_data

    def widest(self) -> Found | None:
        """For a table with no numbers: its first full row, unless that holds data."""
        row = max(self.numbers, key=lambda n: len(self.words[n] | self.data[n]), default=None)
        if row is None or (self.data[row] and not _are_years(self.rows[row])):
            return None
        return self.candidate(row, [n for n in self.numbers if n > row][:_LOOK_AHEAD])


def find_layout(rows: Sequence[Row], hints: Hints, clues: Clues) -> Found | None:
    """The likeliest layout: a header is a row of words that stands above columns of numbers."""
    head = _Head(rows, hints, clues)
    if hints.header_row is None:
        return head.best() or head.widest()
    below = [row for row in head.numbers if row > hints.header_row][:_LOOK_AHEAD]
    if hints.header_row in head.rows:
        return head.candidate(hints.header_row, below)
    if hints.header_row or not below:
        return None
    units_row = hints.units_row or 0
    layout = Layout(0, units_row, hints.first_row or max(below[0], units_row + 1))
    return Found(layout, len(head.numeric_columns(below)))


def no_header(name: str, hints: Hints) -> InputError:
    if hints.header_row:
        return InputError(f"{name}: row {hints.header_row} is empty. Check {advice('header_row')}.")
    return InputError(
        f"{name}: no header was found in the first {HEAD_ROWS} rows. Give its row with "
        f"{advice('header_row')}, or {advice('header_row', 0)} if the table has none."
    )


def _subdivided(headers: Row, below: Row) -> list[str]:
    """Each after its word in a subheading. A merged header holds for the empty ones after it."""
    if not _is_subheading(below, headers):
        return list(headers)
    joined, last = [], ""
    for header, word in zip_longest(headers, below, fillvalue=""):
        last = (header or last) if word else ""
        joined.append(f"{word} {last}".strip() if word else header)
    return joined


class Heading(NamedTuple):
    """All that stands above the first row of data. ``fields`` have a logger's statistics."""

    headers: list[str]
    unit_cells: list[str]
    fields: dict[int, Field]
    above: Block | None
    notices: list[str]


def heading(rows: Sequence[Row], layout: Layout, clues: Clues) -> Heading:
    headers, units = _row_at(rows, layout.header_row), _row_at(rows, layout.units_row)
    if not layout.header_row:
        headers = [""] * max(map(filled_width, rows[layout.first_row - 1 :]), default=0)
    elif layout.header_row + 1 not in (layout.units_row, layout.first_row):
        headers = _subdivided(headers, _row_at(rows, layout.header_row + 1))
    preamble = rows[: max(layout.header_row - 1, 0)]
    above, notices = _block_above(preamble, clues), []
    if not above and sum(map(_has_several_data, preamble)) > 1:
        notices.append(
            f"row {layout.header_row} was taken as the header, and the numbers above it are kept "
            f"only as the table's description. Choose another with {advice('header_row')}"
        )
    return Heading(headers, units, _statistics(rows, layout), above, notices)


def _has_several_data(row: Row) -> bool:
    return sum(is_datum(cell.strip()) for cell in row) > 1


def _statistics(rows: Sequence[Row], layout: Layout) -> dict[int, Field]:
    for number in range(layout.header_row + 1, min(layout.first_row, len(rows) + 1)):
        cells = _row_at(rows, number)
        if number != layout.units_row and any(cells[1:]) and _are_statistics(cells[1:]):
            words = {n: cell for n, cell in enumerate(cells) if _STATISTIC.fullmatch(cell)}
            return {index: Field(statistic=word) for index, word in words.items()}
    return {}


def _block_above(preamble: Sequence[Row], clues: Clues) -> Block | None:
    """A table above the header. Keys with values, and one row of settings, are none."""
    rows = [row if len(row) != 1 else row[0].split() for row in preamble]
    found = _Head(rows, Hints(), clues).best()
    if not found:
        return None
    header, _, first = found.layout
    body = [(n, _row_at(rows, n)) for n in range(first, len(rows) + 1)]
    data = [(n, row) for n, row in body if any(map(is_datum, row)) and row[0][:1] != "#"]
    width = filled_width(rows[header - 1])
    is_wide = len(preamble[header - 1]) > 1
    fitting = [row for _, row in data if filled_width(row) == width or not is_wide]
    numbered = [row for row in fitting if is_datum(row[0]) and all(map(is_datum, row[1:2]))]
    has_units = found.units and is_wide and not any(row[0].endswith(":") for row in fitting)
    is_table = len(numbered) > 1 and found.numeric + found.units > 1
    if not (is_table or (has_units and (numbered or len(fitting) > 1))):
        return None
    return Block(header, data[-1][0], " ".join(filter(None, _row_at(rows, header))))
