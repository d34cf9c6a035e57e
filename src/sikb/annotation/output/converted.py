"""The table itself, with its values in SI units or in units that the user names."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from pathlib import Path
from typing import IO, NamedTuple

import polars as pl

from sikb.annotation.headers.markers import UNSPECIFIED, Uncertainty
from sikb.annotation.plan.planning import Understanding
from sikb.annotation.plan.request import Column
from sikb.annotation.plan.si_values import Scale, si_values
from sikb.annotation.plan.values import FAULT, IS_GAP, MEASURED, PLAIN, TEXT, WHOLE, Measure
from sikb.errors import ConversionError, InputError, RefusalError
from sikb.files import StrPath
from sikb.model.unit import Unit
from sikb.tables.advice import advice
from sikb.tables.cells import from_rows
from sikb.tables.numbers import with_readings
from sikb.tables.opening import unpacked_name
from sikb.units.conversion import Rule, rule
from sikb.units.reader import reader

FORMATS = {"csv": ",", "tsv": "\t", "parquet": ""}
Wanted = str | Unit | Iterable[str | Unit] | Mapping[str, str | Unit] | None
_Part = tuple[str, pl.DataFrame]
"""A column of the result: its header, and a frame of ``row`` and ``value``."""
_UNCHANGED = Scale(Fraction(1), Fraction(0))
# What a spreadsheet would run: a sign starts a formula, unless a number and no operator follows.
_FORMULA = r"(?s)^([=@\t\r]|[-+][^0-9.,]|[-+][0-9.,](?:.*[^eE])?[-+*/^&|!(=<>])"


class _Change(NamedTuple):
    """What becomes of the values in one unit."""

    unit: Unit
    scale: Scale


def table_format(name: str | None, path: StrPath | None) -> str:
    ending = Path(unpacked_name(str(path))).suffix.lower().lstrip(".") if path else "csv"
    if (name or ending) not in FORMATS:
        raise InputError(
            f"a table is written as {', '.join(FORMATS)}, and not as {name or ending!r}. "
            f"Change the ending, or give {advice('format')}."
        )
    return name or ending


def _follows_value(column: Column) -> bool:
    """Whether a column holds uncertainties that are to be in the unit of their values."""
    return column.role == "uncertainty" and not (column.uncertainty or "").startswith("relative")


class Converted:
    """Gaps become empty cells. An uncertainty within a cell gets a column beside its value."""

    def __init__(self, plan: Understanding, to: Wanted) -> None:
        self.plan, self.notices = plan, list[str]()
        self._named: dict[int, Unit] = {}
        self._general: list[Unit] = []
        self._read_wanted(to)
        measures = plan.values.measures
        self._changes = {
            column.number: {
                n: self._change(column, measures[n]) for n in plan.values.measures_of(column)
            }
            for column in plan.columns
        }
        """By a column's number, and then by the index of a measure."""
        made = {change.unit for changes in self._changes.values() for change in changes.values()}
        for unit in self._general:
            if unit not in made:
                raise RefusalError(f"no column of {plan.table.name} can be converted to {unit}.")

    def _read_wanted(self, to: Wanted) -> None:
        read = reader(self.plan.compiled).read
        if isinstance(to, Mapping):
            to = [f"{name}={getattr(unit, 'iri', unit)}" for name, unit in to.items()]
        for item in [to] if isinstance(to, str | Unit) else to or ():
            if isinstance(item, Unit) or "=" not in item:
                self._general.append(item if isinstance(item, Unit) else read(item))
                continue
            column, text = self.plan.findings.pair(item, "to")
            if column.verdict != "unit":
                raise RefusalError(
                    f"{self.plan.findings.place(column)} has no unit to convert from. "
                    f"Give it one with {advice('units')}."
                )
            self._named[column.number] = read(text)

    def _change(self, column: Column, measure: Measure) -> _Change:
        named = self._named.get(column.number)
        if not named and _follows_value(column):
            named = self._named.get(column.belongs_to or 0)
        if named:
            return self._to(named, column, measure)
        for unit in self._general:
            try:
                return self._to(unit, column, measure)
            except ConversionError:
                continue
        if measure.unit.has_factor:
            return _Change(measure.unit.coherent, measure.scale)
        self.notices.append(
            f"{self.plan.findings.place(column)} stays in {measure.unit}, which has no SI value"
        )
        return _Change(measure.unit, _UNCHANGED)

    def _to(self, unit: Unit, column: Column, measure: Measure) -> _Change:
        if unit == measure.unit:
            return _Change(unit, _UNCHANGED)
        is_difference = measure.difference or column.role == "uncertainty"
        found = rule(measure.unit, unit, None, is_difference, False)
        if type(found).apply is not Rule.apply:
            found.refuse("a whole column is converted only by a factor and an offset")
        self.notices += [
            f"{self.plan.findings.place(column)}: {notice}" for notice in found.notices
        ]
        return _Change(unit, Scale(found.ratio.approximation(), found.shift))

    def _header(self, name: str, owner: Column) -> str:
        """``owner`` is the column whose units it has."""
        units = {change.unit for change in self._changes[owner.number].values()}
        if len(units) != 1 or owner.unit_column:
            return name
        symbol = units.pop().symbol
        return f"{name} [{symbol}]" if "(" in symbol or symbol == "1" else f"{name} ({symbol})"

    def _converted(self, cells: pl.DataFrame, owner: Column, with_offset: bool) -> pl.DataFrame:
        """``row`` and ``value``, from each ``number`` in a ``measure`` of that column."""
        if cells.is_empty():
            return cells.select("row", value=pl.Series(dtype=pl.Float64))
        changes = self._changes[owner.number]
        scales = [change.scale for change in changes.values()]
        if not with_offset:
            scales = [scale._replace(offset=Fraction(0)) for scale in scales]
        places = cells["measure"].replace_strict(list(changes), range(len(changes)))
        return cells.select("row", value=si_values(cells["number"], places, scales))

    def _parts(self, column: Column, cells: Mapping[int, pl.DataFrame]) -> Iterator[_Part]:
        """What one column becomes. ``cells`` are by their column's number."""
        own, name = cells[column.number], column.name or f"column {column.number}"
        if column.verdict == "unit":
            yield from self._values(column, name, own)
            yield from self._uncertainties(column, name, own.filter(role=MEASURED))
        elif _follows_value(column):  # With no unit of its own, it has that of its value.
            owner = self._served(column)
            measures = cells[owner.number].filter(pl.col("measure") >= 0)["row", "measure"]
            sizes = own["row", "number"].drop_nulls().join(measures, "row")
            yield self._header(name, owner), self._converted(sizes, owner, with_offset=False)
        elif column.role == "unit":
            symbols = pl.col("text").replace(self._symbols(self._served(column)))
            yield column.header, own.select("row", value=symbols)
        elif column.role != "empty" or column.header:
            yield column.header or name, own.select("row", value=self._plain(column))

    def _served(self, column: Column) -> Column:
        return self.plan.columns[(column.belongs_to or 0) - 1]

    def _symbols(self, values: Column) -> dict[str, str]:
        """What takes the place of each text in the unit column beside these values."""
        changes, measures = self._changes[values.number], self.plan.values.measures_by_text(values)
        return {text: changes[n].unit.symbol for text, n in measures.items() if n >= 0}

    def _plain(self, column: Column) -> pl.Expr:
        tally, sort = self.plan.survey.tally(column), self.plan.values.sorts[column.number - 1]
        if tally["numbers"] == tally["cells"] and sort != TEXT:
            return pl.col("number").cast(pl.Int64 if sort == WHOLE else pl.Float64, strict=False)
        return pl.coalesce("number", "text") if column.scale or column.offset else pl.col("text")

    def _values(self, column: Column, name: str, own: pl.DataFrame) -> Iterator[_Part]:
        values = self._converted(own.filter(role=MEASURED), column, with_offset=True)
        # Those in no known unit stay as they are, beside it.
        others = own.filter(role=PLAIN).select("row", value=pl.col("number").cast(pl.Float64))
        yield self._header(name, column), pl.concat([values, others])
        if self.plan.inspection.count(column, FAULT):
            written = f" in {column.unit}" if column.unit else ""
            texts = own.filter(role=FAULT).select("row", value="text")
            yield f"{name} text (as written{written})", texts

    def _uncertainties(self, column: Column, name: str, measured: pl.DataFrame) -> Iterator[_Part]:
        """Every chunk gets the same columns, though it may have no cell in a notation."""
        for notation in self.plan.inspection.notations.get(column.number - 1, ()):
            sides = self.plan.companions.sides(column, notation, column.unit)
            for side, uncertainty in sides.items():
                sizes = measured.clear()
                if "notation" in measured.columns:
                    size = self.plan.values.size(side)
                    sizes = measured.filter(notation=notation).with_columns(number=size)
                header = _uncertainty_name(name, uncertainty)
                if uncertainty.relative:
                    per_cent = pl.col("number").cast(pl.Float64)
                    yield f"{header} (%)", sizes.select("row", value=per_cent)
                else:
                    converted = self._converted(sizes, column, with_offset=False)
                    scaled = pl.col("value") * abs(float(column.scale or 1))
                    yield self._header(header, column), converted.with_columns(scaled)

    def frames(self) -> Iterator[pl.DataFrame]:
        """The table in parts, of which there is at least one."""
        values, columns = self.plan.values, self.plan.columns
        for chunk in self._chunks():
            cells = values.scaled(values.with_roles(chunk))
            rows = cells.select(pl.col("row").unique(maintain_order=True))
            groups = cells.filter(~IS_GAP).partition_by("column", as_dict=True)
            by_number = {c.number: groups.get((c.number - 1,), cells.clear()) for c in columns}
            found: dict[str, pl.Series] = {}
            for column in columns:
                for header, part in self._parts(column, by_number):
                    unique = header if header not in found else f"{header} @{column.number}"
                    found[unique] = rows.join(part, "row", "left", maintain_order="left")["value"]
            yield pl.DataFrame(found)

    def _chunks(self) -> Iterator[pl.DataFrame]:
        return self.plan.table.chunks() if self.plan.table.height else iter([_no_cells()])

    def write(self, file: IO[bytes], format: str) -> None:
        if format == "parquet":
            pl.concat(self.frames()).write_parquet(file)
            return
        for place, frame in enumerate(self.frames()):
            safe = frame.with_columns(pl.col(pl.String).str.replace(_FORMULA, "'${1}"))
            safe.columns = list(pl.Series(frame.columns).str.replace(_FORMULA, "'${1}"))
            file.write(safe.write_csv(separator=FORMATS[format], include_header=not place).encode())


def _no_cells() -> pl.DataFrame:
    return with_readings(from_rows([["0"]], 1)).clear()


def _uncertainty_name(name: str, uncertainty: Uncertainty) -> str:
    """One that is read back as the same uncertainty. That it is relative, its unit says."""
    words = str(uncertainty._replace(relative=False)).removesuffix(UNSPECIFIED)
    return " ".join(filter(None, [name, words, "uncertainty"]))
