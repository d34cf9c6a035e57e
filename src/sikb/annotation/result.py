"""What ``sikb.annotate`` returns."""

from __future__ import annotations

import gzip
import io
import json
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, cast

from sikb.annotation.forking import check_not_forked
from sikb.annotation.headers.reader import header_reader
from sikb.annotation.output import observations
from sikb.annotation.output.description import preamble
from sikb.annotation.output.syntax import Syntax, find_syntax
from sikb.annotation.plan import account
from sikb.annotation.plan.planning import Understanding, check_settings
from sikb.annotation.plan.request import FORMAT, VERSION, Column, Request, units_of
from sikb.errors import InputError, RefusalError
from sikb.files import StrPath, atomic_write
from sikb.graph.compiled import Compiled
from sikb.rdf.ns import local_name
from sikb.results import html_table
from sikb.tables.table import Table

if TYPE_CHECKING:
    import polars as pl
    import rdflib

    from sikb.annotation.output.converted import Converted, Wanted

HEADINGS = ("column", "header", "read as", "kind")
_COMPRESSION = 3  # Nearly as small as gzip's default, in a third of its time.


@contextmanager
def progress_bar(
    shown: bool, verb: str, total: int | None = None, unit: str = " rows"
) -> Iterator[Callable[[int], object]]:
    if not shown:
        yield lambda count: None
        return
    from tqdm import tqdm

    with tqdm(desc=verb, total=total, unit=unit, leave=False) as bar:
        yield bar.update


def check_target(target: StrPath, inputs: Iterable[StrPath | None]) -> None:
    for source in filter(None, inputs):
        with suppress(OSError):
            if Path(target).samefile(source) and Path(target).is_file():
                raise InputError(f"{target} is an input, and is never overwritten. Choose another.")


@contextmanager
def packed_write(path: StrPath) -> Iterator[IO[bytes]]:
    """As ``atomic_write``, through gzip if the name ends in ``.gz``."""
    with atomic_write(path) as file:
        if not str(path).lower().endswith(".gz"):
            yield file
            return
        # With no name and no date in it, the same data give the same bytes.
        with gzip.GzipFile("", "wb", _COMPRESSION, file, mtime=0) as packed:
            yield cast("IO[bytes]", packed)


def described(column: Column) -> tuple[str, str, str, str]:
    """A column's number, header, reading and kind, as a plan shows them."""
    header = " | ".join(filter(None, [column.header, column.units_row or column.stated_unit]))
    units = units_of(column)
    reading = [f"{unit} ({unit.name()})" for unit in units]
    if column.belongs_to:
        reading.append(f"{column.uncertainty or ''} {column.role} of @{column.belongs_to}".strip())
    elif column.uncertainty:
        reading.append(f"uncertainty {column.uncertainty}")
    if column.scale:
        reading.append(f"× {column.scale}")
    if column.offset:
        reading.append(f"+ {column.offset}")
    if column.procedure and units:
        reading.append(column.procedure)
    other = {"plain": "plain property", "unsettled": "ambiguous"}.get(column.role, column.role)
    suggested = " or ".join(map(local_name, column.suggested_kinds))
    return (
        f"@{column.number}",
        "".join(character if character.isprintable() else " " for character in header),
        ", ".join(reading) or other,
        local_name(column.kind) if column.kind else suggested and f"perhaps {suggested}",
    )


class Annotation:
    """A table with all that was understood of it.

    ``problems`` lists what must be settled before it can be written, each with the option that
    does so. Until then every method that writes data raises RefusalError.
    """

    def __init__(
        self, graph: Compiled, table: Any, request: Request, progress: bool = False
    ) -> None:
        check_not_forked()
        if not isinstance(table, Table):
            check_settings(graph, request.settings)
            clues = header_reader(graph, request.settings.ucum)
            with progress_bar(progress, "reading") as advance:
                table = Table(table, request.settings.hints, clues, advance)
        self._plan = plan = Understanding(graph, table, request)
        self._progress = progress
        self.iri: str = plan.iri
        self.columns: list[Column] = plan.columns
        self.rows: int = plan.table.height
        self.observations: int = plan.observations
        self.problems: list[str] = plan.findings.problems
        self.notices: list[str] = plan.findings.notices + [
            f"{plan.findings.place(column)}: {notice}"
            for column in plan.columns
            for notice in column.notices
            if column.verdict != "ambiguous"
        ]

    def to_json(self) -> dict[str, Any]:
        """The plan. Only its ``settings`` and ``columns`` count when it is used again."""
        plan = self._plan
        table, dialect = plan.table, plan.table.dialect
        return {
            "format": FORMAT,
            "version": VERSION,
            "table": {
                "name": plan.title,
                "iri": self.iri,
                "sheet": table.sheet,
                "encoding": dialect and dialect.encoding,
                "separator": dialect and dialect.separator,
                **table.layout._asdict(),
                "time": [index + 1 for index in plan.clock.columns] if plan.clock else [],
                "rows": self.rows,
                "observations": self.observations,
                "format": table.stated.format or None,
                "description": preamble(plan) or None,
                "lines": account.lines(table, plan.settings),
            },
            # The next file starts at another time.
            "settings": replace(plan.settings, start=None).given(),
            "columns": [column.to_json() for column in self.columns],
            "notices": plan.findings.notices,
            "problems": self.problems,
        }

    def save_plan(self, path: StrPath) -> None:
        """Writes the plan, to be edited and given as ``use_plan``."""
        self._save(self.to_json(), path)

    def write(self, output: StrPath | IO[bytes], *, format: str | None = None) -> None:
        """``format`` is turtle, ntriples or jsonld. By default it follows the path's ending.

        A path that ends in ``.gz`` is packed.
        """
        if not isinstance(output, str | os.PathLike):
            return self._write(output, find_syntax(format))
        syntax = find_syntax(format, output)
        check_target(output, [self._plan.table.path])
        self._check()
        with packed_write(output) as file:
            return self._write(file, syntax)

    def write_csvw(self, path: StrPath | None = None) -> Path:
        """Writes the metadata, by default as ``TABLE-metadata.json``, and returns its path."""
        from sikb.annotation.output.csvw import metadata

        self._check()
        table = self._plan.table.path or Path()
        target = Path(path or f"{table}-metadata.json")
        url = Path(os.path.relpath(table, target.parent)).as_posix()
        self._save(metadata(self._plan, url), target)
        return target

    def graph(self) -> rdflib.Graph:
        """The RDF in memory, with every literal as written."""
        import pyoxigraph

        from sikb.rdf.convert import to_node
        from sikb.rdf.foreign import to_rdflib

        data = io.BytesIO()
        self._write(data, Syntax)
        quads = pyoxigraph.parse(data.getvalue(), pyoxigraph.RdfFormat.N_TRIPLES)
        return to_rdflib(
            (str(to_node(q.subject)), q.predicate.value, to_node(q.object)) for q in quads
        )

    def to_frame(self, to: Wanted = None) -> pl.DataFrame:
        """The table itself as a Polars frame, with its values in SI units.

        ``to`` names other units: a mapping from columns to units, or texts that are each
        ``"COLUMN=UNIT"`` or a unit for all the columns that convert to it. Gaps become nulls.
        """
        import polars as pl

        return pl.concat(self._converted(to).frames())

    def write_table(
        self, output: StrPath | IO[bytes], to: Wanted = None, format: str | None = None
    ) -> None:
        """Writes what ``to_frame`` gives. ``format`` is csv, tsv or parquet, or by the ending."""
        from sikb.annotation.output.converted import table_format

        if not isinstance(output, str | os.PathLike):
            return self._converted(to).write(output, table_format(format, None))
        format, converted = table_format(format, output), self._converted(to)
        check_target(output, [self._plan.table.path])
        with packed_write(output) as file:
            return converted.write(file, format)

    def _converted(self, to: Wanted) -> Converted:
        from sikb.annotation.output.converted import Converted

        self._check()
        converted = Converted(self._plan, to)
        self.notices += [n for n in dict.fromkeys(converted.notices) if n not in self.notices]
        return converted

    def _check(self) -> None:
        check_not_forked()
        if self.problems:
            listed = "".join(f"\n  {problem}." for problem in self.problems)
            raise RefusalError(f"{self._plan.table.name} was not annotated:{listed}")

    def _write(self, file: IO[bytes], syntax: type[Syntax], is_merged: bool = False) -> None:
        self._check()
        with progress_bar(self._progress, "writing", self.rows) as advance:
            observations.write(self._plan, syntax(self._plan.namespace, is_merged), file, advance)

    def _save(self, document: dict[str, Any], path: StrPath) -> None:
        check_target(path, [self._plan.table.path])
        text = json.dumps(document, indent=2, ensure_ascii=False) + "\n"
        with atomic_write(path) as file:
            file.write(text.encode(errors="replace"))

    def __reduce__(self) -> tuple[Any, ...]:
        """The cells go along, so the copy does not need the file."""
        return Annotation, (self._plan.compiled, self._plan.table, self._plan.request)

    def _repr_html_(self) -> str:
        caption = (
            f"{self._plan.title or 'table'}: {self.rows} rows, {self.observations} observations"
        )
        remarks = [
            *(("to settle", p) for p in self.problems),
            *(("notice", n) for n in self.notices),
        ]
        columns = html_table(HEADINGS, map(described, self.columns), caption)
        return columns + (html_table(("", "remark"), remarks) if remarks else "")

    def __repr__(self) -> str:
        return f"<Annotation of {self.rows} rows, with {len(self.problems)} problems>"
