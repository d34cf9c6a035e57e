"""The options that say how a table is to be read, for ``annotate`` and ``normalize``."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from sikb.annotation.plan.request import Request, Settings, with_plan
from sikb.annotation.result import Annotation
from sikb.errors import InputError


def repeatable(dest: str | None = None) -> dict[str, Any]:
    return {"action": "append", "default": [], "dest": dest}


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "columns", "A COLUMN is a header, a header without its unit, or a number such as @3."
    ).add_argument
    add("--use-plan", metavar="FILE", help="follow a saved plan")
    add("--unit", metavar="COLUMN=UNIT", help="a column's unit, or none", **repeatable())
    add("--ucum", action="store_true", help="the units are UCUM codes")
    add("--kind", metavar="COLUMN=KIND", help="a column's kind of quantity", **repeatable())
    add(
        "--difference", metavar="COLUMN", help="a column of temperature differences", **repeatable()
    )
    add("--scale", metavar="COLUMN=FACTOR", help="multiply its cells", **repeatable("scales"))
    add(
        "--uncertainty",
        metavar="COLUMN=COLUMN",
        help="a column of values, and that of their uncertainties",
        **repeatable("uncertainties"),
    )
    add(
        "--uncertainty-type",
        metavar="COLUMN=TYPE",
        help="standard, unspecified, k=2, 95%%, upper or lower, which relative may precede",
        **repeatable("uncertainty_types"),
    )
    add("--flag", metavar="COLUMN=COLUMN", help="the same for quality flags", **repeatable("flags"))
    add(
        "--missing",
        metavar="[COLUMN=]CODE",
        help="a text or number that marks a gap",
        **repeatable(),
    )
    add(
        "--keep-value",
        metavar="[COLUMN=]NUMBER",
        help="a value that looks like a code or seems impossible; or all",
        **repeatable("keep_values"),
    )
    add("--keep-text", action="store_true", help="keep cells that are no numbers as text")

    add = parser.add_argument_group("time").add_argument
    add(
        "--time",
        metavar="COLUMN",
        help="one or more columns that time the rows; or none",
        **repeatable(),
    )
    add(
        "--time-format",
        metavar="FORMAT",
        help="day-first, month-first, unix, unix-ms, serial or a strptime pattern",
    )
    add("--zone", help="for times that state none: UTC, +01:00, Europe/Paris or none")
    add("--start", metavar="TIME", help="when elapsed times start; or the date of times of day")

    add = parser.add_argument_group("layout", "Each is detected unless it is given.").add_argument
    add("--sheet", help="a sheet's name or number, or a NetCDF variable")
    add("--encoding", help="such as cp1250 or shift_jis")
    add("--separator", help="one character, tab or space")
    add("--decimal", metavar=".|,", help="the decimal marker")
    add("--header-row", type=int, metavar="N", help="from 1; 0 if there is none")
    add("--units-row", type=int, metavar="N", help="0 if there is none")
    add("--first-row", type=int, metavar="N", help="the first row of data")
    add("--last-row", type=int, metavar="N", help="the last row of data")
    add("--skip-row", type=int, metavar="N", help="a row to pass over", **repeatable("skip_rows"))


def _pairs(option: str, texts: Sequence[str]) -> dict[str, str]:
    pairs = {}
    for text in texts:
        column, _, value = text.rpartition("=")
        if not column or not value:
            raise InputError(f'--{option} takes "COLUMN={option.upper()}", not {text!r}.')
        pairs[column] = value
    return pairs


def read_request(args: argparse.Namespace) -> Request:
    given = {f.name: getattr(args, f.name) for f in fields(Settings) if hasattr(args, f.name)}
    request = Request(
        Settings(**given), _pairs("unit", args.unit), _pairs("kind", args.kind), args.difference
    )
    return with_plan(request, args.use_plan) if args.use_plan else request


def read_table(table: str, args: argparse.Namespace) -> Annotation:
    return Annotation(args.graph, table, read_request(args), sys.stderr.isatty())
