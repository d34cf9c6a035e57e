"""Sea-Bird's converted data files (CNV), as SBE Data Processing writes them in ASCII."""

import re

from sikb.errors import InputError
from sikb.tables.cells import Field, Grid, Stated
from sikb.tables.formats.lines import Lines
from sikb.tables.numbers import is_number

_WIDTH = 11  # Of each value. A long one touches its neighbour.
_SETTING = re.compile(r"# (\w+)(?: \d+)? = (.*)")
_UNIT = re.compile(r"\[([^\[\]]*)\]")
_START = re.compile(r"(\w{3}) +(\d+) (\d{4}) ([\d:]+)(.*)")


def _start(text: str) -> str:
    """Its remark says which clock gave the time. A GPS's (NMEA) keeps UTC."""
    found = _START.match(text)
    if not found:
        return ""
    month, day, year, time, remark = found.groups()
    return f"{day} {month} {year} {time}{'Z' if 'NMEA' in remark or 'UTC' in remark else ''}"


def read(lines: Lines) -> Grid:
    lines.format = "Sea-Bird CNV"
    variables, settings = [], {}
    while not lines.take().startswith("*END*"):
        setting = _SETTING.match(lines.header[-1])
        if setting and setting[1] == "name":
            variables.append(setting[2].partition(":"))
        elif setting:
            settings[setting[1]] = setting[2].strip()
    if settings.get("file_type", "ascii") != "ascii":
        raise InputError(f"{lines.name} is a binary Sea-Bird CNV file. Translate it to ASCII.")
    missing = tuple(filter(is_number, [settings.get("bad_flag", "")]))
    fields = {}
    for index, (_, _, description) in enumerate(variables):
        unit = [*_UNIT.findall(description), ""][0]
        name = " ".join(_UNIT.sub("", description).split()).replace(" ,", ",")
        fields[index] = Field(unit, "" if is_number(name) else name, missing)

    def split(line: str) -> list[str]:
        cells = line.split()
        if len(cells) < len(variables) and len(line.rstrip()) == _WIDTH * len(variables):
            return [line[n * _WIDTH : (n + 1) * _WIDTH] for n in range(len(variables))]
        return cells

    stated = Stated(fields=fields, start=_start(settings.get("start_time", "")))
    names = [name.strip() for name, _, _ in variables]
    return lines.grid(names, lines.records(split, len(names)), stated)
