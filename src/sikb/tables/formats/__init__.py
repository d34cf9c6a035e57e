"""Formats with a specification of their own. Each module turns one into a ``Grid``."""

import re
from collections.abc import Iterator
from importlib import import_module
from itertools import chain

from sikb.errors import InputError
from sikb.tables.cells import Grid
from sikb.tables.formats.lines import Lines
from sikb.tables.hints import Clues, Hints

_AMES = (
    r"(.*\n)?"  # An archive's own line.
    r"[ \t]*\d+[ \t,]+(1001|[1-4][013][126]0)\b(?![ \t,]*[-+.\d]).*\n"  # The length and the index.
    r"[ \t]*[^\d\s].*\n(.*\n){3}"  # Four names.
    r"[ \t]*\d+[ \t,]+\d+\b.*\n"  # The volume.
    r"[ \t]*\d{2,4}([ \t,]+\d{1,4}){5}"  # Two dates.
)
# Each is matched at the start of a file's first lines.
_READ = {
    "ecsv": r"# %ECSV",
    "ames": _AMES,
    "las": r"([ \t]*(#.*)?\n)*[ \t]*~[Vv].*\n(.*\n){0,20}?\s*(?i:VERS)\s*\.",
    "cnv": r"([*#].*\n|\n)*?# name 0 = ",
    "lvm": r"LabVIEW Measurement",
    "epw": r"LOCATION,.*\nDESIGN CONDITIONS,",
}
_NOT_READ = {
    "JCAMP-DX": r"\s*##TITLE ?=",
    "Touchstone": r"(!.*\n|\n)*(\[Version\].*\n(!.*\n)*)?# *(?i:[kmg]?hz +[syzgh] +(db|ma|ri))",
    "CIF": r"(#.*\n|\n)*data_\S+ *\n(#.*\n|\n)*(_|loop_)",
    "SeaBASS": r"/begin_header",
    "IPAC table": r"(\\.*\n)+\|.*\| *\n\|",
    "CDS table": r"(.*\n){0,200}?Byte-by-byte Description of file",
    "RINEX": r".{60}RINEX VERSION / TYPE",
    "Sea-Bird bottle or raw": r"\* Sea-Bird .*Data File",
    "XML or HTML": r"\s*<(\?xml|!DOCTYPE|html|VOTABLE)",
    "JSON": r'\s*(\[\s*)?\{\s*"[^"\n]*"\s*:(?s:.*)[}\]],?\s*\Z',
}


def read_text(
    head: list[str], rest: Iterator[str], name: str, hints: Hints, clues: Clues
) -> Grid | None:
    """None for a text that is in no such format, of which nothing more is then read."""
    start = "".join(line if len(line) < 400 else line[:200] + line[-200:] for line in head)
    for module, pattern in _READ.items():
        if re.match(pattern, start):
            reader = import_module(f"{__name__}.{module}")
            grid: Grid = reader.read(Lines(chain(head, rest), name, hints, clues))
            return grid
    for format, pattern in _NOT_READ.items():
        # Whoever names the header's row has looked at the file.
        if hints.header_row is None and re.match(pattern, start):
            raise InputError(
                f"{name} is in the {format} format, which is not read. Export its table as CSV."
            )
    return None
