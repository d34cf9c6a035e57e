"""EnergyPlus weather files (EPW), whose columns their data dictionary fixes.

Hour 1 ends at 01:00, in the standard time of the zone that the first line gives.
"""

from sikb.tables.cells import Field, Grid, Stated
from sikb.tables.formats.lines import Lines, Records
from sikb.tables.numbers import is_number

_ZONE = 8  # Its place in the first line.
_HOUR, _MINUTE = 3, 4


def _zone(hours: str) -> str:
    if not is_number(hours) or abs(float(hours)) > 14:
        return ""
    minutes = round(abs(float(hours)) * 60)
    return f"{'-' if float(hours) < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}"


def _ending(cells: list[str]) -> list[str]:
    """Within an hour, minute 15 of hour 1 ends at 00:15."""
    if len(cells) > _MINUTE and cells[_HOUR].isdecimal() and cells[_MINUTE].strip("0"):
        cells[_HOUR] = str(int(cells[_HOUR]) - 1)
    return cells


def read(lines: Lines) -> Grid:
    lines.format = "EPW"
    location = [*lines.take().split(","), *[""] * _ZONE]
    while not lines.take().upper().startswith("DATA PERIODS"):
        pass
    is_hourly = lines.header[-1].replace(" ", "").split(",")[2:3] == ["1"]
    columns = lines.clues.fields_of(lines.format)
    headers = [column.description for column in columns]
    if is_hourly:  # Writers put 0 or 60 there, and both mean the end of the hour.
        headers[_MINUTE] += " field"
    rows = ((lines.number, line.split(",")) for line in lines if line.strip())
    records: Records = ((n, cells if is_hourly else _ending(cells)) for n, cells in rows)
    fields = {n: Field(column.unit, missing=column.missing) for n, column in enumerate(columns)}
    stated = Stated(fields=fields, zone=_zone(location[_ZONE]))
    return lines.grid(headers, records, stated, separator=",")
