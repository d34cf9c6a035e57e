"""Astropy's Enhanced Character-Separated Values (APE 6): a YAML header above delimited text."""

import csv

import yaml

from sikb.tables.cells import Field, Grid, Stated
from sikb.tables.formats.lines import Lines


def read(lines: Lines) -> Grid:
    lines.format = "ECSV"
    lines.take()
    document = []
    line = lines.take()
    while line.startswith("#") or not line.strip():
        document.append("" if line.startswith("##") else line[2:])
        line = lines.take()
    try:
        # This loader builds only texts, lists and mappings, whatever the tags ask for.
        header = yaml.load("\n".join(document), yaml.BaseLoader)
        separator = header.get("delimiter", " ")
        names = [column["name"] for column in header["datatype"]]
        fields = [
            Field(column.get("unit", "").strip(), column.get("description", "").strip())
            for column in header["datatype"]
        ]
    except (yaml.YAMLError, AttributeError, KeyError, RecursionError, TypeError) as error:
        raise lines.fault("the header above does not list the columns in YAML") from error
    if separator not in (" ", ","):
        raise lines.fault("the delimiter is neither a space nor a comma")

    def split(text: str) -> list[str]:
        try:
            return next(csv.reader([text.strip()], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise lines.fault(str(error)) from error

    def whole(text: str) -> list[str]:
        """A quoted cell may run over several lines."""
        while text.count('"') % 2:
            more = next(iter(lines), None)
            if more is None or len(text) > csv.field_size_limit():
                raise lines.fault("a quotation mark is never closed")
            text += "\n" + more
        return split(text)

    if [name.strip() for name in split(line)] != names:
        raise lines.fault("the names differ from those that the header lists")
    stated = Stated(fields=dict(enumerate(fields)))
    return lines.grid(names, lines.records(whole, len(names)), stated, lines.number, separator)
