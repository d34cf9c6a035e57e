"""What the readers of text formats share: numbered lines, records of numbers, and the result."""

from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile

from sikb.errors import InputError
from sikb.tables.advice import advice
from sikb.tables.cells import Dialect, Grid, Layout, Row, Stated, from_records, quote
from sikb.tables.hints import Clues, Hints
from sikb.tables.numbers import is_number

MAX_HEADER_LINES = 100_000
Records = Iterator[tuple[int, Row]]
"""Rows, each with the number of the line on which it starts."""


class Lines:
    """``header`` gathers the lines that ``take`` has given."""

    def __init__(self, lines: Iterator[str], name: str, hints: Hints, clues: Clues) -> None:
        self._lines, self.name, self.hints, self.clues = lines, name, hints, clues
        self.format = ""
        self.number = 0
        self.header: list[str] = []

    def fault(self, cause: str) -> InputError:
        return InputError(
            f"{self.name}, line {self.number}: {cause}, which the {self.format} format does not "
            "allow. Mend the file."
        )

    def take(self) -> str:
        """The next line of the header."""
        line = next(iter(self), None)
        if line is None or len(self.header) > MAX_HEADER_LINES:
            raise self.fault("the header does not end")
        self.header.append(line.rstrip())
        return line

    def numbers(self, count: int) -> list[str]:
        """So many numbers of the header, from as many lines as they fill. A remark may follow."""
        found: list[str] = []
        while len(found) < count:
            words = self.take().replace(",", " ").split()
            numbers = list(takewhile(is_number, words))
            if not numbers:
                raise self.fault("a number is lacking")
            found += numbers
        return found[:count]

    def count(self) -> int:
        (text,) = self.numbers(1)
        if not text.isdecimal():
            raise self.fault(f"{quote(text)} is no count")
        return int(text)

    def __iter__(self) -> Iterator[str]:
        for line in self._lines:
            self.number += 1
            yield line.rstrip("\n")

    def records(self, split: Callable[[str], Row], width: int, wrapped: bool = False) -> Records:
        """The rest, in rows of exactly that width. A ``wrapped`` row may fill several lines."""
        cells: list[str] = []
        first = 0
        for line in self:
            if line.strip(" \t\x1a") and not line.lstrip().startswith("#"):
                first = first if cells else self.number
                cells += split(line)
                if len(cells) == width:
                    yield first, cells
                    cells = []
                elif len(cells) > width or not wrapped:
                    break
        if cells and not self.hints.is_past_end(first):
            raise InputError(
                f"{self.name}, line {first}: the record has {len(cells)} values, and the header "
                f"names {width}. Mend it. If the data end above it, give "
                f"{advice('last_row', first - 1)}."
            )

    def grid(
        self,
        headers: Sequence[str],
        records: Records,
        stated: Stated,
        header_row: int = 0,
        separator: str = " ",
    ) -> Grid:
        """The table, once the header has been taken. Only the first and last row can be chosen."""
        hints, notices = self.hints, []
        first = max(self.number + 1, hints.first_row or 0)
        wanted = takewhile(lambda record: not hints.is_past_end(record[0]), records)
        if hints.units_row or hints.header_row not in (None, 0, header_row):
            notices.append(f"the {self.format} format fixes the header, so no other was used")
        return Grid(
            [""] * len(headers) if hints.header_row == 0 else headers,
            (),
            Layout(header_row, 0, first),
            from_records(record for record in wanted if record[0] >= first),
            notices,
            Dialect("", separator),
            preamble=self.header[: header_row - 1] if header_row else self.header,
            stated=stated._replace(format=self.format, decimal=stated.decimal or "."),
        )
