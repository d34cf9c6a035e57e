"""``sikb normalize``."""

import argparse
import sys

from sikb.annotation.result import check_target
from sikb.cli.common import print_notices
from sikb.cli.contexts import add_context, contexts
from sikb.cli.table_options import add_reading_options, read_table
from sikb.errors import InputError
from sikb.results import counted
from sikb.validation import normalizing

EXAMPLES = """
sikb normalize building.ttl
sikb normalize building.ttl products.jsonld -o readings.parquet
sikb normalize building.ttl -o building-si.ttl
sikb normalize station.csv --to °C --to "Wind=km/h" -o station-metric.csv
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="RDF, - for RDF on standard input, or one table")
    add("-o", "--output", metavar="OUT", help="a table, or RDF; the default is CSV on the screen")
    add("--format", choices=normalizing.FORMATS, help="the default goes by the ending of OUT")
    add("--strict", action="store_true", help="write nothing if any RDF is faulty or not read")
    add_context(parser)
    add(
        "--to",
        action="append",
        default=[],
        metavar="[COLUMN=]UNIT",
        help="for a table: a unit in place of the SI's, for one column or all that convert to it",
    )
    add_reading_options(parser)


def run(args: argparse.Namespace) -> int:
    is_to_file = args.output not in (None, "-")
    output = args.output if is_to_file else sys.stdout.buffer
    chosen = normalizing.output_format(output, args.format)
    if is_to_file:
        check_target(args.output, args.files)
    elif chosen == "parquet" and sys.stdout.isatty():
        raise InputError("Parquet is not for the screen. Name a file with -o.")
    if normalizing.is_one_table(args.files, chosen):
        table = read_table(args.files[0], args)
        table.write_table(output, to=args.to or None, format=chosen)
        print_notices(table.notices)
        summary = counted(table.rows, "row")
    else:
        normalizing.refuse_table_options(_table_options(args))
        result = normalizing.Normalization(args.graph, args.files, chosen, contexts(args))
        if args.strict:
            result.refuse_doubts()
        result.write(output)
        print_notices(result.notices)
        summary = f"{counted(result.measurements, 'measurement')}, {result.converted} in the SI"
    if is_to_file:
        print(f"{output}: {summary}")
    return 0


def _table_options(args: argparse.Namespace) -> list[str]:
    """The flags given that only a table takes."""
    parser = argparse.ArgumentParser(add_help=False)
    add_reading_options(parser)
    changed = (a for a in parser._actions if getattr(args, a.dest) != a.default)
    flags = [action.option_strings[-1] for action in changed]
    return ["--to", *flags] if args.to else flags
