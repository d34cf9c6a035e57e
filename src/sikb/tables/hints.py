"""What a table's reader is told: by the user, and by the reader of units above it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from sikb.tables.cells import Field

HEAD_ROWS = 1000
"""How far down a header is looked for."""


@dataclass(frozen=True, kw_only=True)
class Hints:
    """What the user has said about a table. None leaves it to be detected."""

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    units_row: int | None = None
    first_row: int | None = None
    last_row: int | None = None
    skip_rows: Sequence[int] = ()

    @property
    def head_rows(self) -> int:
        return HEAD_ROWS + max(self.header_row or 0, self.units_row or 0, self.first_row or 0)

    def is_past_end(self, row: int) -> bool:
        return self.last_row is not None and row > self.last_row


class Clues(Protocol):
    """What the reader of units can tell about a cell."""

    def names_unit(self, header: str) -> bool: ...

    def fits_units_row(self, text: str, header: str) -> bool: ...

    def is_unit(self, text: str) -> bool: ...

    def is_word_for_units(self, text: str) -> bool: ...

    def fields_of(self, format: str) -> list[Field]:
        """The columns that a format's specification fixes. Each description is a header."""
