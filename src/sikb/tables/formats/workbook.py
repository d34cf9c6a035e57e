"""Reads a sheet of an XLSX, XLS or ODS workbook."""

import re
from collections.abc import Iterator
from datetime import date, time
from decimal import Decimal
from itertools import chain, islice, zip_longest
from typing import IO, NamedTuple

import polars as pl
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from sikb.errors import InputError
from sikb.tables.advice import advice
from sikb.tables.cells import CHUNK_CELLS, ERROR, UNCALCULATED, Grid, Stated, from_rows
from sikb.tables.formats.zipped import Marks
from sikb.tables.hints import Clues, Hints
from sikb.tables.layout import Found, find_layout, heading, is_datum, no_header

_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_Row = tuple[list[str], list[bool]]


class _Sheet(NamedTuple):
    name: str
    head: list[list[str]]
    found: Found
    rows: Iterator[_Row]
    marks: Marks


def _text(value: object, place: tuple[int, int], marks: Marks) -> str:
    if place in marks.errors:
        return ERROR
    if value == "" and place in marks.formulas:
        return UNCALCULATED
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        if place in marks.percentages:
            return f"{Decimal(repr(value)).scaleb(2).normalize():f} %"
        return repr(value).removesuffix(".0")
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _rows(sheet: CalamineSheet, marks: Marks) -> Iterator[_Row]:
    """Every row from the top of the sheet, from its first column."""
    if sheet.start is None:
        return
    margin = [""] * sheet.start[1]
    # The loader's range ends before cells that it takes to be empty.
    for row, values in zip_longest(range(marks.height), sheet.iter_rows()):
        cells = [*margin, *(values or ())]
        cells += [""] * (marks.width - len(cells))
        texts = [_text(value, (row, column), marks) for column, value in enumerate(cells)]
        yield texts, [not isinstance(value, str) for value in cells]


def _unmerged(rows: Iterator[_Row], first: int, marks: Marks) -> Iterator[_Row]:
    """A label merged over several rows holds for each. A number stays one observation."""
    held: dict[int, tuple[str, int]] = {}
    for row, (texts, typed) in enumerate(rows, first):
        if any(texts):
            for column, (text, last) in held.items():
                if row <= last:
                    texts[column] = text
        for column, last in marks.merged.get(row, ()):
            if column < len(texts) and (not is_datum(texts[column]) or _DAY.match(texts[column])):
                held[column] = texts[column], last
        yield texts, typed


def _chunks(sheet: _Sheet, hints: Hints) -> Iterator[pl.DataFrame]:
    number = sheet.found.layout.first_row
    rows = _unmerged(islice(sheet.rows, number - 1, hints.last_row), number - 1, sheet.marks)
    while batch := list(islice(rows, CHUNK_CELLS // len(sheet.head[0]) + 1)):
        typed = list(chain.from_iterable(flags for _, flags in batch))
        yield from_rows([texts for texts, _ in batch], number, typed)
        number += len(batch)


def _names(book: CalamineWorkbook, name: str, wanted: str | None) -> list[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    names = [sheet.name for sheet in sheets]
    for matching in (
        [n for n in names if n == wanted],
        [n for n in names if n.strip().casefold() == wanted.strip().casefold()],
        [n for number, n in enumerate(names, 1) if str(number) == wanted],
    ):
        if matching:
            return matching[:1]
    listed = ", ".join(map(repr, names))
    raise InputError(f"{name} has no sheet {wanted!r}. Give {advice('sheet')} one of {listed}.")


def read_workbook(
    file: IO[bytes], name: str, marks: dict[str, Marks], hints: Hints, clues: Clues
) -> Grid:
    """Unless a sheet is named, the first that has units is read, else the first with numbers."""
    file.seek(0)
    best: _Sheet | None = None
    tables = []
    try:
        book = CalamineWorkbook.from_filelike(file)
        for title in _names(book, name, hints.sheet):
            own = marks.get(title, Marks())
            rows = _rows(book.get_sheet_by_name(title), own)
            top = list(islice(rows, hints.head_rows))
            head = [texts for texts, _ in top[: hints.last_row]]
            found = find_layout(head, hints, clues)
            if found and found.numeric:
                tables.append(title)
            if found and (best is None or _merit(found) > _merit(best.found)):
                best = _Sheet(title, head, found, chain(top, rows), own)
    except CalamineError as error:
        raise InputError(f"{name} is a damaged workbook ({error}). Save it again.") from error
    if best is None:
        raise no_header(name, hints)
    layout = best.found.layout
    headers, units, fields, above, notices = heading(best.head, layout, clues)
    others = [repr(title) for title in tables if title != best.name]
    if others:
        notices.append(
            f"the sheet {best.name!r} was read. For {' or '.join(others)}, give {advice('sheet')}"
        )
    preamble = best.head[: layout.preamble_rows]
    return Grid(
        headers,
        units,
        layout,
        _chunks(best, hints),
        notices,
        sheet=best.name,
        preamble=["\t".join(row).rstrip() for row in preamble],
        stated=Stated(fields=fields),
        above=above,
    )


def _merit(found: Found) -> tuple[bool, bool]:
    return found.units > 0, found.numeric > 0
