"""``sikb annotate``."""

from __future__ import annotations

import argparse
import os
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from sikb.annotation import batch
from sikb.annotation.output.syntax import SYNTAXES, find_syntax, format_of
from sikb.annotation.plan.request import Request
from sikb.annotation.result import (
    HEADINGS,
    Annotation,
    check_target,
    described,
    packed_write,
    progress_bar,
)
from sikb.cli.common import add_json, print_json, print_notices
from sikb.cli.table_options import add_reading_options, read_request, repeatable
from sikb.errors import InputError, SikbError
from sikb.results import counted

EXAMPLES = """
sikb annotate readings.csv --plan
sikb annotate readings.csv -o readings.ttl
sikb annotate bath.csv --uncertainty "T=spread" --zone Europe/Paris -o bath.nt.gz
sikb annotate logger.dat --series roof --sensor "HMP155 no. 4" -o today.ttl
"""
_MOST_RUNS = 8


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "tables",
        nargs="+",
        metavar="TABLE",
        help="text, a workbook, Parquet or NetCDF, gzipped or not; - is standard input",
    )
    add(
        "-o", "--output", metavar="OUT", help="a .ttl, .nt or .jsonld file, .gz or not; or a folder"
    )
    add("--format", choices=list(SYNTAXES), help="where OUT's ending names none; default turtle")
    add("--csvw", action="store_true", help="write CSVW metadata beside the table instead of RDF")
    add("--plan", action="store_true", help="show what was understood, and write nothing")
    add_json(parser)
    add("--save-plan", metavar="FILE", help="keep the plan, to edit and to use again")
    add_reading_options(parser)

    add = parser.add_argument_group("what is written").add_argument
    add("--feature", metavar="COLUMN|IRI", help="what was observed")
    add(
        "--sensor", metavar="[COLUMN=]SENSOR", help="its name, its IRI, or a column", **repeatable()
    )
    add("--series", metavar="NAME", help="rows keep their IRIs as the log grows")
    add("--base", metavar="IRI", help="the start of the IRIs that are made")
    add("--vocabulary", metavar="qudt|om|bipm", help="use a peer's unit IRIs where they exist")

    where = parser.add_argument_group("many tables").add_mutually_exclusive_group()
    where.add_argument("--jobs", type=int, metavar="N", help="annotate N tables at a time")
    where.add_argument("--scheduler", metavar="ADDRESS", help="annotate them on a Dask cluster")


def run(args: argparse.Namespace) -> int:
    request = read_request(args)
    if args.jobs is not None and args.jobs < 1:
        raise InputError("--jobs takes a number from 1.")
    if args.save_plan and len(args.tables) > 1:
        raise InputError("--save-plan takes one table. Save its plan, then use it for the others.")
    output = None if args.output == "-" else args.output
    if output:
        check_target(output, [*args.tables, args.use_plan, args.save_plan])
    is_parallel = args.jobs or args.scheduler
    if args.plan or ((args.json or args.save_plan) and not (output or args.csvw or is_parallel)):
        return _plan(args, request)
    if output and (Path(output).is_dir() or output.endswith(("/", os.sep))):
        return _apart(args, request, output)
    may_be_directory = output and not Path(output).suffix
    if is_parallel or (len(args.tables) > 1 and (args.csvw or may_be_directory)):
        if output and format_of(output):
            raise InputError(
                f"each table gets a file of its own. Give -o a directory, not {output}."
            )
        return _apart(args, request, output)
    if not args.csvw:
        find_syntax(args.format, output)
    if len(args.tables) > 1:
        return _together(args, request, output)
    annotation = _read(args.tables[0], args, request)
    print_notices(annotation.notices)
    if args.csvw:
        output = annotation.write_csvw(output)
    else:
        annotation.write(output or sys.stdout.buffer, format=args.format)
    if output:
        _summarize(output, annotation.rows, annotation.observations)
    if args.json:
        print_json(annotation.to_json())
    return 0


def _read(table: str, args: argparse.Namespace, request: Request) -> Annotation:
    annotation = Annotation(args.graph, table, request, sys.stderr.isatty())
    if args.save_plan:
        annotation.save_plan(args.save_plan)
    return annotation


def _summarize(output: object, rows: int, observations: int) -> None:
    counts = f"{counted(observations, 'observation')} from {counted(rows, 'row')}"
    print(f"{output}: {counts}", file=sys.stderr)


def _together(args: argparse.Namespace, request: Request, output: str | None) -> int:
    format = args.format or (output and format_of(output)) or "turtle"
    plans = []
    with packed_write(output) if output else nullcontext(sys.stdout.buffer) as file:
        written = batch.merge(args.graph, args.tables, file, format, request, sys.stderr.isatty())
        for index, annotation in enumerate(written):
            print_notices(f"{args.tables[index]}: {notice}" for notice in annotation.notices)
            plans.append(annotation.to_json())
    if output:
        rows = sum(plan["table"]["rows"] for plan in plans)
        _summarize(output, rows, sum(plan["table"]["observations"] for plan in plans))
    if args.json:
        print_json(plans)
    return 0


def _apart(args: argparse.Namespace, request: Request, directory: str | None) -> int:
    if args.save_plan:
        raise InputError("--save-plan goes with --plan, or with -o and one file.")
    format = batch.CSVW if args.csvw else args.format or "turtle"
    jobs = batch.jobs_for(args.graph, args.tables, directory, format, request)
    if args.scheduler:
        outcomes = batch.on_cluster(jobs, args.scheduler)
    else:
        outcomes = batch.in_processes(jobs, args.jobs or 1)
    done = []
    with progress_bar(sys.stderr.isatty(), "annotating", len(jobs), " tables") as advance:
        for outcome in outcomes:
            done.append(outcome)
            advance(1)
    for outcome in done:
        print_notices(f"{outcome.table}: {notice}" for notice in outcome.notices)
        if outcome.error:
            print(f"sikb: {outcome.error}", file=sys.stderr)
        else:
            _summarize(outcome.output, outcome.rows, outcome.observations)
    failures = [outcome.error.exit_status for outcome in done if outcome.error]
    if failures:
        print(f"sikb: {len(failures)} of {len(done)} tables were not annotated.", file=sys.stderr)
    if args.json:
        print_json([o._asdict() | {"error": o.error and str(o.error)} for o in done])
    return max(failures, default=0)


def _plan(args: argparse.Namespace, request: Request) -> int:
    plans: list[dict[str, Any]] = []
    status = 0
    for table in args.tables:
        try:
            annotation = _read(table, args, request)
        except SikbError as error:
            print(f"sikb: {error}", file=sys.stderr)
            status = max(status, error.exit_status)
            continue
        if not args.json:
            print(end="\n" if plans else "")
            _print_plan(annotation)
        plans.append(annotation.to_json())
    if args.json and plans:
        print_json(plans if len(args.tables) > 1 else plans[0])
    return status


def _lines(run: dict[str, Any]) -> str:
    first, last = run["first"], run["last"]
    rows = f"row {first}" if first == last else f"rows {first} to {last or 'the end'}"
    return f"{rows}: {run['role']}"


def _print_plan(annotation: Annotation) -> None:
    from tabulate import tabulate

    table = annotation.to_json()["table"]
    layout = [f"{counted(table['rows'], 'row')} from row {table['first_row']}"]
    numbers = {"header": table["header_row"], "units": table["units_row"]}
    layout += [f"{part} in row {number}" for part, number in numbers.items() if number]
    layout += [f"{key} {table[key]!r}" for key in ("sheet", "separator", "encoding") if table[key]]
    layout += [table["format"]] if table["format"] else []
    print(f"{table['name'] or 'table'}: {', '.join(layout)}")
    others = [run for run in table["lines"] if run["role"] not in ("header", "units", "data")]
    if others:
        print("; ".join(map(_lines, others[:_MOST_RUNS])) + "; …" * (len(others) > _MOST_RUNS))
    rows = list(map(described, annotation.columns))
    widths = [None, 50, 50, 40] if rows else None
    print("\n" + tabulate(rows, HEADINGS, maxcolwidths=widths, disable_numparse=True))
    if annotation.notices or annotation.problems:
        print()
    for notice in annotation.notices:
        print(f"notice: {notice}")
    for problem in annotation.problems:
        print(f"to settle: {problem}")
