"""The units of a time in the CF conventions, such as ``hours since 2020-01-01 06:00 -6:00``."""

import re

_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_UNITS = re.compile(
    r"""
    (?P<step>\w+)\ since\ (?P<date>-?\d{1,4}-\d\d?-\d\d?)
    (?:[T\ ](?P<hour>\d\d?)(?::(?P<minute>\d\d?)(?::(?P<second>\d\d?(?:\.\d*)?))?)?)?
    (?:\ ?(?:Z|UTC|GMT))?
    (?:\ 0?0:?00|\ ?(?P<sign>[-+])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?)?
    """,
    re.VERBOSE,
)


def in_full(units: str, calendar: str) -> str | None:
    """The units with every part written out, or None if they give no moments of real time.

    cftime passes over whatever it does not expect, such as an hour alone or a zone's name.
    """
    import netCDF4

    parts = _UNITS.fullmatch(" ".join(units.split()))
    if not parts or calendar not in _REAL_CALENDARS:
        return None
    part = parts.groupdict("0")
    clock = f"{part['hour']}:{part['minute']}:{part['second'].rstrip('.')}"
    zone = f"{parts['sign'] or '+'}{part['hours']:0>2}:{part['minutes']:0>2}"
    written = f"{part['step']} since {part['date']} {clock} {zone}"
    try:
        netCDF4.num2date([0], written, calendar)
    except ValueError:  # Months and years have no fixed length.
        return None
    return written
