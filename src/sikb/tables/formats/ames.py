"""NASA Ames files of index 1001 (Gaines and Hipskind, version 1.3), and ICARTT, which extends them.

A recorded number is multiplied by its variable's scale factor, unless it is the missing value.
"""

import datetime as dt
import re

from sikb.errors import InputError
from sikb.tables.cells import Field, Grid, Stated
from sikb.tables.formats.lines import Lines
from sikb.tables.numbers import is_number

_FIRST_LINE = re.compile(r"\s*(\d+)([\s,]+)(\d{4})\b")
_DETECTION_LIMIT = re.compile(r"[UL]LOD_FLAG\s*:(.*)")


def _split(line: str) -> list[str]:
    return [cell.strip() for cell in line.rstrip(", ").split(",")] if "," in line else line.split()


def _without_remark(name: str) -> str:
    """Some writers label each line of the header in braces."""
    return re.sub(r"\s\{.*\}\s*$", "", name).strip()


def _midnight(year: str, month: str, day: str) -> str:
    """The start, in UTC, of the day on which the data begin. Empty if that is no date."""
    try:
        date = dt.date(int(year), int(month), int(day))
    except (OverflowError, ValueError):
        return ""
    return f"{date}T00:00:00Z" if len(year) == 4 else ""


def _limit_flags(comments: list[str]) -> tuple[str, ...]:
    """ICARTT's codes for values beyond the limits of detection."""
    listed = (found[1] for line in comments if (found := _DETECTION_LIMIT.match(line.strip())))
    return tuple(code for text in listed for code in _split(text) if is_number(code))


def read(lines: Lines) -> Grid:
    # Some archives put a line of their own first.
    first = _FIRST_LINE.match(lines.take()) or _FIRST_LINE.match(lines.take())
    assert first
    last_line, index = int(first[1]) + lines.number - 1, first[3]
    has_commas = "," in first[2]
    lines.format = "ICARTT" if has_commas else "NASA Ames"
    if index != "1001":
        raise InputError(
            f"{lines.name} is in the {lines.format} format with index {index}, and only 1001 is "
            "read. Export its table as CSV."
        )
    for _ in ("originator", "organization", "source", "mission", "volume"):
        lines.take()
    start = _midnight(*lines.numbers(3))
    lines.take()  # The interval of the independent variable.
    names = [_without_remark(lines.take())]
    count = lines.count()
    scales, missing = ["", *lines.numbers(count)], ["", *lines.numbers(count)]
    names += [_without_remark(lines.take()) for _ in range(count)]
    comments = [lines.take() for _ in ("special", "normal") for _ in range(lines.count())]
    if lines.number != last_line:
        raise lines.fault(f"the header ends here and claims to end on line {last_line}")

    fields, flags = {}, _limit_flags(comments)
    for n, name in enumerate(names):
        fields[n] = Field(scale=scales[n], missing=(missing[n], *flags) if n else ())
        if has_commas and "," in name:  # Short name, unit, and any longer names.
            names[n], unit, *longer = (part.strip() for part in name.split(","))
            fields[n] = fields[n]._replace(unit=unit, description=", ".join(longer))
    has_header = has_commas and _split(lines.header[-1]) == names
    records = lines.records(_split, len(names), wrapped=not has_commas)
    stated = Stated(fields=fields, start=start, is_timed=has_commas)
    header_row = lines.number if has_header else 0
    return lines.grid(names, records, stated, header_row, "," if has_commas else " ")
