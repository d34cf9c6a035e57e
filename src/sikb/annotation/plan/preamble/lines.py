"""Reads the lines above a header as keys and values, and finds the columns that they name."""

import re
from typing import NamedTuple

from sikb.annotation.headers.reader import HeaderReader
from sikb.annotation.plan.findings import Findings
from sikb.annotation.plan.request import Column, Settings
from sikb.tables.table import Table

_MAX_LENGTH = 500  # A longer line is prose or a document, and is only kept.
_COMMENT_MARKS = "#%~*/!;' \t\""
_AFTER_KEY = re.compile(r'"?(?:\s*(?:(?<!\d):|[=\t,;])|\s{2})[ :=]*')
NUMBER = re.compile(r"(?<![\w.:/-])[-+−]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?(?![\w:/-]|\.\d)")
_COLUMN_NUMBER = re.compile(r"(\w+?)\.? ?(\d{1,4})\b")


class Line(NamedTuple):
    """A line as a key and what follows it. A sentence is all key."""

    row: int
    text: str
    key: str
    value: str

    @property
    def cells(self) -> list[str]:
        pattern = r"[\t;]" if re.search(r"[\t;]", self.value) else ","
        return [cell.strip(' "') for cell in re.split(pattern, self.value)]

    @property
    def numbers(self) -> list[str]:
        found = NUMBER.findall(self.value or self.key) or NUMBER.findall(self.key)
        return [number.replace("−", "-").replace(",", ".") for number in found]


def _key(name: str) -> str:
    """Letter case counts in a symbol, since T is not t."""
    return name.casefold() if len(name) > 2 else name


def as_line(row: int, text: str) -> Line:
    bare = text[:_MAX_LENGTH].strip().lstrip(_COMMENT_MARKS).rstrip('"')
    key, value = [*_AFTER_KEY.split(bare, maxsplit=1), ""][:2]
    return Line(row, bare, key.strip(), value.strip(' "'))


class Preamble:
    def __init__(
        self, table: Table, reader: HeaderReader, settings: Settings, findings: Findings
    ) -> None:
        self.table, self.reader, self.settings, self.findings = table, reader, settings, findings
        self.columns, self.words = findings.columns, reader.conventions.words
        # A format's own reader has used its header, and another table's lines are not about this.
        first = table.above.last_row + 1 if table.above else 1
        numbered = [] if table.stated.format else enumerate(table.preamble, 1)
        self.lines = [
            as_line(row, text)
            for row, text in numbered
            if row >= first and row not in settings.skip_rows and 0 < len(text) < _MAX_LENGTH
        ]
        self._by_name: dict[str, Column] = {}
        for column in reversed(self.columns):
            self._by_name |= {_key(name): column for name in (column.name, column.header) if name}

    def tell(self, line: Line, what: str, column: Column | None = None) -> None:
        notices = column.notices if column else self.findings.notices
        notices.append(f"{what}, as row {line.row} states")

    def subject(self, text: str) -> tuple[Column | None, str]:
        """The column that a text starts by naming, and the rest of the text."""
        for end in reversed([m.start() for m in re.finditer(r"\W|_|$", text[:100])]):
            if _key(text[:end]) in self._by_name:
                return self._by_name[_key(text[:end])], text[end:]
        numbered = _COLUMN_NUMBER.match(text)
        if numbered and numbered[1] in self.words("columnWords"):
            found = self.findings.matches(f"@{numbered[2]}")
            return found[0] if found else None, text[numbered.end() :]
        return None, text

    def mentioned(self, key: str) -> Column | None:
        """The column of a key such as ``T scale factor`` or ``Scale factor for T``."""
        starts = [0, *(gap.end() for gap in re.finditer(r"[ (_]", key))]
        return next(filter(None, (self.subject(key[start:])[0] for start in starts)), None)

    def by_position(self, line: Line) -> list[tuple[Column, str]]:
        """If the line has a cell for each column, or for each but the one that its key fills."""
        cells = line.cells if len(line.cells) > 1 else line.value.split()
        lacking = len(self.columns) - len(cells)
        if lacking not in (0, 1) or len(cells) < 2:
            return []
        return [(c, cell) for c, cell in zip(self.columns[lacking:], cells, strict=True) if cell]

    def under(self, keys: str) -> list[Line]:
        """The lines that have a value under one of the keys in that list."""
        return [
            line
            for line in self.lines
            if line.value and re.sub(r"[(\[].*", "", line.key) in self.words(keys)
        ]
