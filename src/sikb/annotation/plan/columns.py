"""Decides each column's unit, from its header, its file, a unit column and the user's word."""

import re
from collections.abc import Mapping
from dataclasses import replace
from math import isclose

import polars as pl

from sikb.annotation.headers.conventions import words_of
from sikb.annotation.headers.formats import respelled
from sikb.annotation.headers.reader import HeaderReader
from sikb.annotation.headers.readings import NONE, Header, Reading, ambiguous
from sikb.annotation.plan.findings import Findings
from sikb.annotation.plan.request import NO_UNIT, Choice, Column, Request
from sikb.annotation.plan.survey import Survey
from sikb.errors import InputError, UnitError
from sikb.model.unit import Unit
from sikb.tables.advice import advice, together
from sikb.tables.cells import Field, is_missing_mark, quote
from sikb.tables.numbers import is_number
from sikb.tables.table import Table

MAX_UNITS = 1000
"""In one unit column."""


def read_headers(table: Table, reader: HeaderReader) -> tuple[list[Column], list[Header]]:
    headers, columns = [], []
    for header, cell, field in zip(table.headers, table.unit_cells, table.fields, strict=True):
        if table.stated.format and field.unit:
            found = Header(header, _in_format(table.stated.format, header, field, reader))
        else:
            found = reader.read(header, cell or field.unit, table.headers)
        headers.append(found)
        columns.append(
            Column(
                number=len(headers),
                header=header,
                units_row=cell,
                name=found.name,
                verdict="none",
                procedure=field.statistic or None,
                stated_unit=field.unit,
                scale=field.scale or None,
                offset=field.offset or None,
            )
        )
    if table.stated.start and headers and not headers[0].reading.unit:
        # NASA Ames gives the unit of its first column in a sentence, such as "Seconds since 0 UT".
        step = reader.step_in(f"{table.fields[0].unit} {table.headers[0]}")
        if step:
            headers[0] = headers[0]._replace(reading=Reading("unit", step))
    return columns, headers


def _in_format(format: str, header: str, field: Field, reader: HeaderReader) -> Reading:
    """A format's names are no place for units, and its own spellings are in no doubt."""
    text = respelled(reader.conventions.facts, format, field.unit)
    is_ours = text != field.unit or reader.fields_of(format)
    unit = reader.judge.parse(text) if is_ours else None
    if unit:
        return Reading("unit", unit)
    return reader.read_cell(text, f"{header} {field.description}")


def _saved_choices(request: Request, findings: Findings) -> dict[int, Choice]:
    """A saved choice holds only under the same header and written unit."""
    saved, choices = list(request.saved), {}
    for column in findings.columns:
        alike = (e for e in saved if e[0] == (column.header, column.units_row))
        entry = next((e for e in alike if e[1].stated_unit in (None, column.stated_unit)), None)
        choices[column.number] = entry[1] if entry else Choice()
        if entry:
            saved.remove(entry)
        elif request.saved and column.header:
            column.notices.append("the plan does not have this column, so it was read afresh")
    if saved and len(saved) == len(request.saved):
        raise InputError(
            f"{findings.table} has none of the plan's columns. Leave out {advice('use_plan')}."
        )
    absent = [quote(header) for (header, _), _ in saved if header]
    if absent:
        findings.notices.append(f"the table lacks the plan's {', '.join(absent)}")
    return choices


def read_choices(request: Request, findings: Findings) -> dict[int, Choice]:
    """By column number: those of a saved plan, and over them those of the options."""
    choices = _saved_choices(request, findings)
    for target, unit in request.units.items():
        within = None if findings.matches(target) else re.fullmatch(r"(.+?)\[(.*)\]", target)
        number = findings.find(within[1] if within else target, "units").number
        if within:
            choices[number] = replace(
                choices[number], units={**choices[number].units, within[2]: unit}
            )
        else:
            choices[number] = replace(choices[number], unit=unit, symbol=None)
    for target, kind in request.kinds.items():
        number = findings.find(target, "kinds").number
        choices[number] = replace(choices[number], kind=kind, difference=False)
    for target in request.differences:
        number = findings.find(target, "differences").number
        choices[number] = replace(choices[number], kind=None, difference=True)
    return choices


class ColumnPlanner:
    def __init__(self, reader: HeaderReader, survey: Survey, findings: Findings) -> None:
        self.reader, self.survey, self.findings = reader, survey, findings

    def decide(self, headers: list[Header], choices: Mapping[int, Choice]) -> None:
        beside = self._unit_columns()
        for column, header in zip(self.findings.columns, headers, strict=True):
            choice = choices[column.number]
            column.property = choice.property
            if choice.unit is not None:
                column.unit = self._chosen(column, choice.unit, choice.symbol)
                column.verdict = "unit" if column.unit else "none"
                self._check_not_scaled_twice(column, header.reading.unit)
            elif not self._from_cells(column, header.reading, beside.get(column.number), choice):
                self._from_header(column, header.reading)
            if column.unit_column:
                units = self.findings.columns[column.unit_column - 1]
                units.role, units.belongs_to = "unit", units.belongs_to or column.number

    def _chosen(self, column: Column, text: str, symbol: str | None = None) -> Unit | None:
        if text.strip().lower() == NO_UNIT:
            return None
        try:
            unit = self.reader.named(text)
        except UnitError as error:
            raise InputError(
                f"the unit given for {self.findings.place(column)}: {error}"
            ) from error
        if symbol and self.reader.judge.parse(symbol) not in (None, unit) and symbol != unit.symbol:
            raise InputError(
                f"the plan gives {self.findings.place(column)} the symbol {symbol} and the IRI of "
                f'{unit}. Replace the whole of its "unit" by a text, such as "{symbol}".'
            )
        column.notices += [
            n.message for n in unit.notices if n.rule in ("oneReading", "closeMatch")
        ]
        doubt = self.reader.conventions.doubt(text)
        if doubt and doubt.in_compounds:  # Whoever types C may well mean °C.
            column.notices.append(f"warning: {quote(text)} was read as the {unit.name()}")
        return unit

    def _check_not_scaled_twice(self, column: Column, stated: Unit | None) -> None:
        """A unit such as 10^-1 mm may be the user's own way of applying the file's factor."""
        unit, scale = column.unit, column.scale
        if not (unit and unit.factor and scale and is_number(scale)):
            return
        if stated and stated.factor and isclose(unit.factor, stated.factor * float(scale)):
            column.scale = None

    def _ask(self, column: Column, reading: Reading, target: str) -> None:
        column.verdict = "ambiguous"
        column.notices += reading.notices
        options = [advice("units", {target: s}) for s in reading.suggestions[:4] or ["UNIT"]]
        if reading.factors:
            unit = {target: reading.suggestions[0]}
            options = [
                f"{together(units=unit, scales={target: factor})} to multiply its cells by {factor}"
                for factor in reading.factors
                if factor != "1"
            ] + [f"{options[0]} to take them as they are"]
        self.findings.problem(
            column,
            f"the unit is ambiguous: {'; '.join(reading.notices)}. Give {' or '.join(options)}, "
            f"or {advice('units', {target: NO_UNIT})} if it has none",
        )

    def _from_header(self, column: Column, reading: Reading) -> None:
        tally = self.survey.tally(column)
        if reading == NONE and tally["percentages"] == tally["cells"] > 0:
            reading = self.reader.read_cell("%", column.name)
        has_numbers = tally["numbers"] or tally["with_suffix"]
        is_text = tally["cells"] > tally["faults"] and not has_numbers
        unit, conventions = reading.unit, self.reader.conventions
        is_cued = unit and conventions.confirm(conventions.cues(column.name), unit)
        is_sure = is_cued or (unit and unit.components and not reading.doubtful)
        if reading.verdict != "none" and is_text and not is_sure:
            column.notices.append("it holds no numbers, so its cells are kept as text")
        elif reading.verdict != "none" and is_text and tally["dates"] + tally["clocks"]:
            column.notices.append("it holds dates or times of day, which are kept as they are")
        elif reading.verdict == "ambiguous":
            self._ask(column, reading, self.findings.address(column))
        else:
            column.verdict, column.unit = reading.verdict, reading.unit
            column.notices += reading.notices if has_numbers or reading.unit else ()
            if not reading.unit:
                self._tell_of_lacking_unit(column)

    def _tell_of_lacking_unit(self, column: Column) -> None:
        survey = self.survey
        if survey.is_mostly(column, "uncertain"):
            column.notices.append(f"its values and uncertainties need {advice('units')}")
        elif survey.is_mostly(column, "with_suffix") and not survey.tally(column)["clocks"]:
            column.notices.append(f"if its cells end in a unit, name that with {advice('units')}")

    def _unit_columns(self) -> dict[int, Column]:
        """Columns headed "unit", by the number of the column of numbers that each serves."""
        unit_words = self.reader.conventions.unit_column_words
        numeric = list(filter(self._holds_numbers, self.findings.columns))
        found: dict[int, Column] = {}
        for column in self.findings.columns:
            is_named = not unit_words.isdisjoint(words_of(column.header))
            if is_named and not self.survey.is_mostly(column, "numbers"):
                found |= {c.number: column for c in self._served_by(column, numeric, set(found))}
        return found

    def _served_by(self, units: Column, numeric: list[Column], taken: set[int]) -> list[Column]:
        """The column whose name it repeats, as depth_unit does, or else a neighbour."""
        conventions = self.reader.conventions
        words = set(words_of(units.header)) - {"of", "de"}
        rest = {w for w in words if not any(part in w for part in conventions.unit_column_words)}
        named = [c for c in numeric if rest and rest <= set(words_of(c.header))]
        served = self._with_its_uncertainties(units, numeric)
        if served and (not named or served[0] in named):
            return served
        close = [c for c in named or numeric if abs(c.number - units.number) == 1]
        if not close and len(named) != 1:
            return []
        free = [c for c in close or named if c.number not in taken]
        # Between two columns of numbers, as in year, unit, value, the last is the value.
        free.sort(key=lambda c: bool(conventions.calendar_field(c.name)))
        return free[:1]

    def _holds_numbers(self, column: Column) -> bool:
        tally = self.survey.tally(column)
        return bool(tally["numbers"] or tally["uncertain"])

    def _with_its_uncertainties(self, units: Column, numeric: list[Column]) -> list[Column]:
        """In value, uncertainty, unit, the last serves both."""
        served: list[Column] = []
        for column in reversed(self.findings.columns[: units.number - 1]):
            if column not in numeric:
                break
            mark = self.reader.markers.uncertainty(column.name)
            if not mark or (len(column.name) == 1 and column.name != "u"):
                return [column, *served] if column.number < units.number - 1 else []
            if not mark.uncertainty.relative and not self.reader.names_unit(column.header):
                served.append(column)
        return []

    def _texts(self, values: Column, units: Column) -> list[str]:
        """The different texts that stand beside a value."""
        texts: dict[str, None] = {}
        for chunk in self.survey.table.chunks():
            filled = chunk.filter(~is_missing_mark(), column=values.number - 1)["row"].implode()
            cells = chunk.filter(pl.col("row").is_in(filled), column=units.number - 1)
            texts |= dict.fromkeys(cells["text"].unique(maintain_order=True))
            if len(texts) > MAX_UNITS:
                return []
        return list(texts)

    def _from_cells(
        self, column: Column, own: Reading, units: Column | None, choice: Choice
    ) -> bool:
        """Takes the units from the column beside, if that is what it holds."""
        if not units:
            return False
        texts = self._texts(column, units)
        readings = {text: self.reader.read_cell(text, column.name) for text in texts}
        read = [
            r for r in readings.values() if r.verdict != "none" and not (own.unit and r.doubtful)
        ]
        known = len(read) + len(choice.units)
        if not known or 3 * known < len(texts):
            return False
        address = self.findings.address(column)
        if own.unit and any(reading.unit != own.unit for reading in read):
            reason = f"the header says {own.unit}, and {self.findings.place(units)} does not"
            self._ask(column, ambiguous(reason, [own.unit.symbol]), address)
            return True
        column.verdict, column.unit_column = "unit", units.number
        for text, reading in readings.items():
            if text in choice.units:
                column.units[text] = self._chosen(column, choice.units[text])
            elif reading.verdict == "ambiguous":
                self._ask(column, reading, f"{address}[{text}]")
            else:
                column.units[text] = reading.unit
                column.notices += reading.notices
                if not reading.unit:
                    column.notices.append(f"values in {quote(text)} are kept as plain properties")
        found = set(column.units.values())
        if len(found) == 1 and column.verdict == "unit":
            column.unit = found.pop()
        return True
