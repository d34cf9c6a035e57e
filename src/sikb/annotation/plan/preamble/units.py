"""The units that a preamble states, which then take the place of a units row."""

from sikb.annotation.headers.readings import Header, Reading
from sikb.annotation.headers.words import folded, tokens
from sikb.annotation.plan.preamble.lines import NUMBER, Line, Preamble
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.survey import Survey
from sikb.tables.advice import advice


class StatedUnits:
    def __init__(self, preamble: Preamble) -> None:
        self.preamble, self.reader, self.findings = preamble, preamble.reader, preamble.findings
        self.columns, self._words = preamble.columns, preamble.words

    def apply(self, headers: list[Header], survey: Survey) -> list[Header]:
        """The headers with those units. Of two lines about one column, the later holds."""
        numeric = [column for column in self.columns if survey.is_mostly(column, "numbers")]
        stated = {
            column.number: (line, text)
            for line in self.preamble.lines
            for column, text in self._units_in(line, numeric)
        }
        headers = list(headers)
        for column in numeric:
            if column.number in stated and not column.units_row.strip("-–— "):
                index = column.number - 1
                headers[index] = self._with_unit(column, headers[index], *stated[column.number])
        return headers

    def _units_in(self, line: Line, numeric: list[Column]) -> list[tuple[Column, str]]:
        words = tokens(line.key)
        unit_words = self.reader.conventions.unit_column_words
        rest = [word for word in folded(words) if word not in unit_words]
        if len(rest) == len(words):
            return self._defined(line.text) or self._row_of_units(line)
        listed = [pair for cell in line.cells for pair in self._defined(cell)]
        column, axis = self.preamble.mentioned(line.key), " ".join(rest)
        if not line.value or listed:
            return listed
        if column:
            return [(column, line.cells[0])]
        if axis in self._words("firstAxisWords"):
            return [(self.columns[0], line.cells[0])]
        if axis and axis not in self._words("otherAxisWords"):
            return []
        if sum(map(bool, line.cells)) > 1 or not self.reader.is_unit(line.cells[0]):
            return self.preamble.by_position(line)
        if axis:
            return [(column, line.cells[0]) for column in self.columns[1:]]
        return self._one_unit(line, numeric)

    def _one_unit(self, line: Line, numeric: list[Column]) -> list[tuple[Column, str]]:
        """A unit that names no column is that of the only column that lacks one."""
        lacking = [
            column
            for column in numeric
            if not self.reader.names_unit(column.header) and not column.units_row
            if not self.reader.conventions.calendar_field(column.name)
            if not self._words("timeWords").occurs_in(column.name)
        ]
        if len(lacking) > 1:
            self.findings.notices.append(
                f"row {line.row} states a unit, and not of which columns. "
                f"Give {advice('units', {'COLUMN': line.cells[0]})} for each"
            )
        return [(lacking[0], line.cells[0])] if len(lacking) == 1 else []

    def _defined(self, text: str) -> list[tuple[Column, str]]:
        """From ``T: air temperature (°C)``, ``T = °C`` and ``Column 2: T in °C``."""
        column, rest = self.preamble.subject(text)
        rest = rest.strip(" \t:=-,;")
        if not column or not rest:
            return []
        if self.reader.read(f"{column.name} ({rest})").reading.unit and len(rest.split()) < 4:
            return [(column, rest)] if any(map(str.isalpha, rest)) or rest == "%" else []
        first = rest.partition(";")[0]
        for sentence in (rest, first + ")" * (first.count("(") - first.count(")"))):
            found = self.reader.read(f"{column.name} {sentence}")
            is_set_off = f"({found.written})" in sentence or f"[{found.written}]" in sentence
            is_said = f" in {found.written}" in f" {sentence}" or f", {found.written}" in sentence
            has_amount = NUMBER.fullmatch(sentence.partition(" ")[0])  # Temperature: 25 (°C)
            if found.written and (is_set_off or is_said) and not has_amount:
                return [(column, found.written)]
        return []

    def _row_of_units(self, line: Line) -> list[tuple[Column, str]]:
        """The line just above the header, if it holds nothing but units."""
        table = self.preamble.table
        separator = table.dialect.separator if table.dialect else "\t"
        if line.row != len(table.preamble) or not separator:
            return []
        cells = [c.strip(' #"') for c in table.preamble[-1].split(separator.strip(" ") or None)]
        filled = [
            (c, cell) for c, cell in zip(self.columns, cells, strict=False) if cell.strip("-")
        ]
        is_wide = len(cells) == len(self.columns) or (separator != " " and len(cells) > 1)
        are_units = is_wide and all(self.reader.fits_units_row(cell, "") for _, cell in filled)
        is_plain = any(len(cell) > 1 and self.reader.is_unit(cell) for _, cell in filled)
        return filled if are_units and is_plain else []

    def _with_unit(self, column: Column, header: Header, line: Line, text: str) -> Header:
        found = self.reader.read(column.header, text)
        column.stated_unit, reading = text, found.reading
        if reading.factors and len(reading.factors) == 1 and not header.reading.unit:
            unit = self.reader.judge.parse(reading.suggestions[0])
            column.scale, found = reading.factors[0], found._replace(reading=Reading("unit", unit))
        if found.reading.unit and not header.reading.unit:
            times = f", and its cells were multiplied by {column.scale}" if column.scale else ""
            self.preamble.tell(line, f"it is in {found.reading.unit}{times}", column)
        return found._replace(name=header.name)
