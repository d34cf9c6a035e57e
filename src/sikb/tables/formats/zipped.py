"""Inspects the XML of an XLSX or ODS workbook before it is loaded.

That enforces the limits, and finds what the loader does not tell: it gives an error cell as an
empty one, and 45 % as 0.45.
"""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from sikb.errors import InputError

MAX_EXPANDED = 512 * 2**20
MAX_SHEET_CELLS = 20_000_000
MAX_DEPTH = 64

Attributes = dict[str, str]
_REFERENCE = re.compile(r"([A-Za-z]{1,7})(\d{1,10})")
_BUILT_IN_PERCENT = ("9", "10")  # ECMA-376, part 1, 18.8.30.


class _Refused(Exception):
    pass


@dataclass
class Marks:
    """Cells of one sheet, by row and column from 0."""

    errors: set[tuple[int, int]] = field(default_factory=set)
    formulas: set[tuple[int, int]] = field(default_factory=set)
    percentages: set[tuple[int, int]] = field(default_factory=set)
    merged: dict[int, list[tuple[int, int]]] = field(default_factory=dict)
    """By its first row, the column and the last row of each merged cell."""
    height: int = 0
    width: int = 0

    def reach(self, height: int, width: int) -> None:
        self.height, self.width = max(self.height, height), max(self.width, width)
        if self.height * self.width > MAX_SHEET_CELLS:
            raise _Refused(f"a sheet is limited to {MAX_SHEET_CELLS} cells, empty ones included")


def shows_percentage(format_code: str) -> bool:
    """Whether a number format has a per cent sign that is not mere text."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", format_code)


def _walk(archive: zipfile.ZipFile, member: str, visit: Callable[[str, Attributes], None]) -> None:
    """Calls ``visit`` with each element's name and attributes, without their prefixes."""
    depth = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise _Refused(f"its XML is nested more than {MAX_DEPTH} deep")
        visit(tag.rpartition(":")[2], {k.rpartition(":")[2]: v for k, v in attributes.items()})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1

    def entity(*_: object) -> None:
        raise _Refused("its XML declares entities, which no spreadsheet writes")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.EntityDeclHandler = entity
    with archive.open(member) as file:
        while block := file.read(2**20):
            parser.Parse(block)
        parser.Parse(b"", True)


def _places(references: str) -> list[tuple[int, int]]:
    """The row and the column, from 0, of B7 or of each end of B7:B9."""
    places = []
    for letters, digits in _REFERENCE.findall(references):
        column = 0
        for letter in letters.upper():
            column = column * 26 + ord(letter) - ord("A") + 1
        places.append((int(digits) - 1, column - 1))
    return places


class _Xlsx:
    def __init__(self) -> None:
        self.sheets: dict[str, str] = {}
        self.targets: dict[str, str] = {}
        self.percent_formats = set(_BUILT_IN_PERCENT)
        self.styles: list[bool] | None = None
        self.marks = Marks()
        self.row = self.column = -1
        self.cell: Attributes = {}

    def visit(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self.cell, self.column = attributes, self.column + 1
            places = _places(attributes.get("r", ""))
            if places:
                self.row, self.column = places[0]
        elif tag == "mergeCell" and (places := _places(attributes.get("ref", ""))):
            self.marks.merged.setdefault(places[0][0], []).append((places[0][1], places[-1][0]))
        elif tag in ("v", "is", "f"):
            self._content(tag)
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
        elif tag == "sheet":
            self.sheets[attributes["name"]] = attributes.get("id", "")
        elif tag == "Relationship" and "sheet" in attributes.get("Type", "").rpartition("/")[2]:
            self.targets[attributes["Id"]] = posixpath.join("/xl", attributes["Target"])
        elif tag == "numFmt":
            if shows_percentage(attributes.get("formatCode", "")):
                self.percent_formats.add(attributes["numFmtId"])
        elif tag == "cellXfs":
            self.styles = []
        elif tag == "xf" and self.styles is not None:
            self.styles.append(attributes.get("numFmtId") in self.percent_formats)

    def _content(self, tag: str) -> None:
        place, style = (self.row, self.column), int(self.cell.get("s", 0))
        self.marks.reach(self.row + 1, self.column + 1)
        if self.cell.get("t") == "e":
            self.marks.errors.add(place)
        elif tag == "f" and self.cell.get("t") != "str":
            self.marks.formulas.add(place)
        if self.styles and style < len(self.styles) and self.styles[style]:
            self.marks.percentages.add(place)

    def inspect(self, archive: zipfile.ZipFile, members: list[str]) -> dict[str, Marks]:
        by_member = {}
        for member in sorted(members, key=lambda name: not name.endswith("styles.xml")):
            self.marks = by_member["/" + member.lower()] = Marks()
            self.row = -1
            _walk(archive, member, self.visit)
        return {
            name: by_member.get(posixpath.normpath(self.targets.get(key, "")).lower(), Marks())
            for name, key in self.sheets.items()
        }


class _Ods:
    def __init__(self) -> None:
        self.sheets: dict[str, Marks] = {}
        self.marks = Marks()
        self.rows = self.columns = range(0)

    def visit(self, tag: str, attributes: Attributes) -> None:
        if tag == "table":
            self.marks = self.sheets[attributes.get("name", "")] = Marks()
            self.rows = range(0)
        elif tag == "table-row":
            count = int(attributes.get("number-rows-repeated", 1))
            self.rows, self.columns = range(self.rows.stop, self.rows.stop + count), range(0)
        elif tag in ("table-cell", "covered-table-cell"):
            count = int(attributes.get("number-columns-repeated", 1))
            self.columns = range(self.columns.stop, self.columns.stop + count)
            spanned = int(attributes.get("number-rows-spanned", 1))
            if spanned > 1:
                last = self.rows.start + spanned - 1
                self.marks.merged.setdefault(self.rows.start, []).append((self.columns.start, last))
            sort = attributes.get("value-type")
            if any(key.endswith(("value", "value-type", "formula")) for key in attributes):
                self.marks.reach(self.rows.stop, self.columns.stop)
                places = ((row, column) for row in self.rows for column in self.columns)
                if sort == "percentage":
                    self.marks.percentages.update(places)
                elif sort == "error":
                    self.marks.errors.update(places)
        elif tag == "s" and int(attributes.get("c", 1)) > 2**16:
            raise _Refused("a cell holds a run of spaces past the limit on a cell")

    def inspect(self, archive: zipfile.ZipFile, members: list[str]) -> dict[str, Marks]:
        for member in members:
            _walk(archive, member, self.visit if member == "content.xml" else lambda *_: None)
        return self.sheets


def inspect(file: IO[bytes], name: str) -> dict[str, Marks]:
    """The marks of each sheet, by its name. Raises InputError."""
    try:
        with zipfile.ZipFile(file) as archive:
            entries = archive.infolist()
            if sum(entry.file_size for entry in entries) > MAX_EXPANDED:
                raise _Refused(f"a workbook is limited to {MAX_EXPANDED // 2**20} MiB unpacked")
            members = [
                entry.filename
                for entry in entries
                if entry.file_size and entry.filename.lower().endswith((".xml", ".rels"))
            ]
            if "content.xml" in members:
                return _Ods().inspect(archive, members)
            if "xl/workbook.xml" in members:
                return _Xlsx().inspect(archive, members)
    except _Refused as error:
        raise InputError(f"{name} is refused: {error}. Export the sheet as CSV.") from None
    except (
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        EOFError,
        LookupError,
        RuntimeError,
        ValueError,
    ) as error:
        raise InputError(f"{name} is a damaged workbook ({error}). Save it again.") from error
    raise InputError(f"{name} is an archive, but no XLSX or ODS workbook. Unpack it first.")
