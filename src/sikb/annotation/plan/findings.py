"""Names columns in options and in messages, and gathers what stands in the way of a run."""

from collections import Counter
from collections.abc import Sequence

from sikb.annotation.plan.request import Column
from sikb.errors import InputError
from sikb.tables.advice import advice
from sikb.tables.cells import quote


class Findings:
    """``problems`` stop a run, and each names the option that settles it. ``notices`` do not."""

    def __init__(self, table: str, columns: Sequence[Column]) -> None:
        self.table, self.columns = table, columns
        self.problems: list[str] = []
        self.notices: list[str] = []
        self._headers = Counter(column.header for column in columns)

    def address(self, column: Column) -> str:
        """How an option names the column: by its header if that is enough, else by its number."""
        header = column.header
        usable = header.isprintable() and 0 < len(header) < 200 and header[0] not in "@-"
        return header if usable and self._headers[header] == 1 else f"@{column.number}"

    def place(self, column: Column) -> str:
        return f"column {column.number}" + (f" {quote(column.header)}" if column.header else "")

    def problem(self, column: Column, message: str) -> None:
        self.problems.append(f"{self.place(column)}: {message}")

    def matches(self, text: str) -> list[Column]:
        """By number as ``@3``, by header, or by name; letter case counts only where it must."""
        text, columns = text.strip(), self.columns
        for found in (
            [c for c in columns if text == f"@{c.number}"],
            [c for c in columns if text == c.header],
            [c for c in columns if text == c.name],
            [c for c in columns if text.casefold() in (c.header.casefold(), c.name.casefold())],
        ):
            if found and text:
                return found
        return []

    def find(self, text: str, keyword: str) -> Column:
        """``keyword`` is that of the option which names the column."""
        found = self.matches(text)
        if len(found) == 1:
            return found[0]
        if found:
            numbers = " or ".join(f"@{column.number}" for column in found)
            raise InputError(
                f"{self.table}: several columns are {quote(text)}. "
                f"Give {advice(keyword)} {numbers}."
            )
        listed = ", ".join(quote(self.address(column)) for column in self.columns[:30])
        raise InputError(
            f"{self.table} has no column {quote(text)} for {advice(keyword)}. "
            f"Its columns are {listed}."
        )

    def pair(self, text: str, keyword: str, names_column: bool = False) -> tuple[Column, str]:
        """The two sides of COLUMN=VALUE. Either may have an equals sign of its own, as k=2 has."""
        splits = [(text[:at], text[at + 1 :].strip()) for at, c in enumerate(text) if c == "="]
        splits = [(left, right) for left, right in reversed(splits) if left and right]
        if not splits:
            raise InputError(f"{advice(keyword)} takes a column, = and a value, not {text!r}.")
        known = [pair for pair in splits if self.matches(pair[0])] or splits
        both = [pair for pair in known if names_column and self.matches(pair[1])]
        left, right = (both or known)[0]
        return self.find(left, keyword), right
