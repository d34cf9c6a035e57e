"""The Canadian Well Logging Society's Log ASCII Standard, versions 1.2 and 2.0."""

import re
from typing import NamedTuple

from sikb.errors import InputError
from sikb.tables.cells import Field, Grid, Stated
from sikb.tables.formats.lines import Lines
from sikb.tables.numbers import is_number

# The unit follows the first point with no space, and the description the last colon.
_ITEM = re.compile(r"([^.]*)\.([^\s:]*)(.*?)(?::([^:]*))?")
_RUN_TOGETHER = re.compile(r"(?<=\d)-(?=\d+\.)")


class _Item(NamedTuple):
    mnemonic: str
    unit: str
    value: str
    description: str


def _sections(lines: Lines) -> dict[str, list[_Item]]:
    """The items above the data, by the letter of their section."""
    sections: dict[str, list[_Item]] = {}
    letter = ""
    while letter != "A":
        line = lines.take().strip()
        if line.startswith("~"):
            letter = line[1:2].upper()
        elif letter in ("V", "W", "C") and line and not line.startswith("#"):
            parts = _ITEM.fullmatch(line)
            if parts:
                item = _Item(*(part.strip() for part in parts.groups("")))
                sections.setdefault(letter, []).append(item)
                _check_version(lines, item)
            elif letter == "C":
                raise lines.fault("a curve has no point after its mnemonic")
    return sections


def _check_version(lines: Lines, item: _Item) -> None:
    if item.mnemonic.upper() == "VERS" and (item.value or item.unit).startswith("3"):
        raise InputError(
            f"{lines.name} is in the LAS 3 format, and only LAS 1.2 and 2.0 are read. "
            "Export it as LAS 2.0 or CSV."
        )


def _split(line: str) -> list[str]:
    return _RUN_TOGETHER.sub(" -", line).split()


def read(lines: Lines) -> Grid:
    lines.format = "LAS"
    sections = _sections(lines)
    curves = sections.get("C")
    if not curves:
        raise lines.fault("no curve is defined above the data")
    settings = {
        item.mnemonic.upper(): item.value or item.unit
        for letter in "VW"
        for item in sections.get(letter, ())
    }
    missing = tuple(filter(is_number, [settings.get("NULL", "")]))
    fields = {n: Field(curve.unit, curve.description, missing) for n, curve in enumerate(curves)}
    is_wrapped = settings.get("WRAP", "").upper() == "YES"
    records = lines.records(_split, len(curves), is_wrapped)
    return lines.grid([curve.mnemonic for curve in curves], records, Stated(fields=fields))
