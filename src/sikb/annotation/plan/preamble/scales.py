"""Factors and offsets for cells, and the comments that may change what the rows below mean."""

import re
from decimal import Decimal

from sikb.annotation.headers.words import folded, tokens
from sikb.annotation.plan.preamble.lines import Line, Preamble, as_line
from sikb.annotation.plan.request import Column
from sikb.errors import InputError
from sikb.model.unit import Unit
from sikb.tables.advice import advice
from sikb.tables.cells import quote
from sikb.tables.numbers import is_number

_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?"
_FACTOR_AND_OFFSET = re.compile(rf"([-+]?{_DECIMAL})([-+]{_DECIMAL})?")
_NEUTRAL = {"scale": 1, "offset": 0}
"""By the attribute of a column that each sets."""


def _factor_and_offset(text: str) -> tuple[str, str | None]:
    found = _FACTOR_AND_OFFSET.fullmatch(text.replace(" ", ""))
    if not found:
        raise InputError(
            f"{advice('scales')} takes a factor such as 0.1, or one with an offset such as "
            f"0.01+273.15, not {quote(text)}."
        )
    return found[1], found[2] and found[2].removeprefix("+")


def _has_factor(unit: Unit | None) -> bool:
    """As 10^-1 mm has, which may be the stated factor already."""
    return unit is not None and any(name.isdigit() for name, _ in unit.components)


class Scales:
    def __init__(self, preamble: Preamble) -> None:
        self.preamble, self.reader, self.findings = preamble, preamble.reader, preamble.findings
        self.columns, self._words = preamble.columns, preamble.words
        self._is_settled = bool(preamble.settings.scales)
        """Whoever gives a factor has read the preamble, and is asked and told nothing."""

    def decide(self) -> None:
        """Sets each column's ``scale`` and ``offset``, once the units are known."""
        has_factors = any(column.scale for column in self.columns)
        for line in self.preamble.lines:
            if self._words("scaleKeys").occurs_in(line.key) and line.numbers:
                has_factors = True
                self._apply(line, "scale")
            elif self._may_scale(line) and not self._is_settled:
                self._ask_about_scale(line)
        # With no factor beside it, not even 1, an offset is only an instrument's setting.
        for line in self.preamble.lines:
            if has_factors and self._words("offsetKeys").occurs_in(line.key) and line.numbers:
                self._apply(line, "offset")
        for given in self.preamble.settings.scales:
            column, text = self.findings.pair(given, "scales")
            column.scale, column.offset = _factor_and_offset(text)
        for column in self.columns:
            self._tidy(column)

    def _tidy(self, column: Column) -> None:
        for name, neutral in _NEUTRAL.items():
            text = getattr(column, name)
            if text and not (is_number(text) and abs(Decimal(text).adjusted()) < 100):
                self.findings.problem(
                    column, f"its {name} {quote(text)} is no usable number. Give {advice('scales')}"
                )
                text = None
            setattr(column, name, text if text and Decimal(text) != neutral else None)
        if column.scale and not Decimal(column.scale):
            self.findings.problem(column, f"its scale factor is zero. Give {advice('scales')}")

    def _apply(self, line: Line, name: str) -> None:
        if all(float(number) == _NEUTRAL[name] for number in line.numbers):
            return
        pairs = self._targets(line, name)
        is_usable = pairs and all(
            is_number(text.replace(",", ".")) and not _has_factor(column.unit)
            for column, text in pairs
        )
        if not is_usable:
            if not self._is_settled:
                self._ask_about_scale(line)
            return
        for column, text in pairs:
            number = text.replace(",", ".")
            setattr(column, name, number)
            if float(number) != _NEUTRAL[name] and not self._is_settled:
                done = "multiplied" if name == "scale" else "raised"
                self.preamble.tell(line, f"its cells were {done} by {text}", column)

    def _targets(self, line: Line, name: str) -> list[tuple[Column, str]]:
        """The columns that a line's numbers are for: by name, by position, or the only one."""
        named, has_one_number = self.preamble.mentioned(line.key), len(line.numbers) == 1
        if named:
            return [(named, line.numbers[0])] if has_one_number else []
        pairs = self.preamble.by_position(line)
        if pairs or not has_one_number or line.key not in self._words(f"{name}Keys"):
            return pairs
        measured = [column for column in self.columns if column.verdict != "none"]
        measured = [c for c in measured if not c.unit or c.unit.dimension != {"T": 1}] or measured
        return [(measured[0], line.numbers[0])] if len(measured) == 1 else []

    def _may_scale(self, line: Line) -> bool:
        if self._words("fractionWords").occurs_in(line.text):
            return True
        is_scaling = any(self._words(k).occurs_in(line.text) for k in ("scalingWords", "scaleKeys"))
        return is_scaling and any(float(number) not in (0, 1) for number in line.numbers)

    def _ask_about_scale(self, line: Line) -> None:
        if any(column.verdict != "none" for column in self.columns):
            self.findings.problems.append(
                f"row {line.row} ({quote(line.text)}) may scale the values. If the cells are the "
                f"values, give {advice('skip_rows', [line.row])}. If not, give "
                f"{advice('scales', {'COLUMN': 'FACTOR'})} for each column that is to be multiplied"
            )

    def check_notes(self) -> None:
        """A comment among the data may change the units of the rows below it."""
        table, known = self.preamble.table, {column.unit for column in self.columns}
        if known == {None}:
            return
        repeated = {line.text for line in self.preamble.lines}
        for row, text in table.notes.items():
            line = as_line(row, text)
            if line.text in repeated:
                continue
            if row > table.last_row:
                if self._may_scale(line):
                    self._ask_about_scale(line)
            elif self._may_scale(line) or not known.issuperset(self._units_in(line)):
                self.findings.problems.append(
                    f"row {row} ({quote(line.text)}) may change what the rows below it mean. If it "
                    f"does not, give {advice('skip_rows', [row])}. If it does, give "
                    f"{advice('last_row', row - 1)} for the rows above it, and save the rest as a "
                    "table of its own"
                )
                return

    def _units_in(self, note: Line) -> list[Unit]:
        """After a key such as ``units``, or in brackets as a header has them."""
        readings = []
        if self.reader.conventions.unit_column_words.intersection(folded(tokens(note.key))):
            readings += [self.reader.read_cell(cell, "") for cell in note.cells]
        headers = [cell for cell in note.text.split(", ") if cell.endswith((")", "]"))]
        readings += [self.reader.read(header).reading for header in headers]
        return [reading.unit for reading in readings if reading.unit]
