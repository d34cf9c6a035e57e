"""Brings the measurements in RDF to the SI: as a table, or as triples added to the data."""

from __future__ import annotations

import gzip
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, get_args, get_type_hints

import pyoxigraph as ox

from sikb.errors import InputError, RefusalError, option
from sikb.files import StrPath, atomic_write
from sikb.graph.compiled import Compiled
from sikb.rdf import read
from sikb.rdf.collector import collector_off
from sikb.rdf.inputs import as_files, is_graph
from sikb.rdf.ns import PREFIXES
from sikb.validation.measurements.added import added_quads
from sikb.validation.measurements.data import Parsed
from sikb.validation.measurements.tidy import Row, Tidier
from sikb.validation.report import for_people
from sikb.validation.tally import Tally

if TYPE_CHECKING:
    import polars as pl

TABLE_FORMATS = ("csv", "tsv", "parquet")
_RDF_FORMATS = {
    "turtle": ox.RdfFormat.TURTLE,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "nquads": ox.RdfFormat.N_QUADS,
    "trig": ox.RdfFormat.TRIG,
    "jsonld": ox.RdfFormat.JSON_LD,
    "rdfxml": ox.RdfFormat.RDF_XML,
}
FORMATS = (*TABLE_FORMATS, *_RDF_FORMATS)
_ENDINGS = {f".{name}": name for name in TABLE_FORMATS} | {
    f".{syntax.file_extension}": name for name, syntax in _RDF_FORMATS.items()
}


def is_one_table(data: Sequence[Any], chosen: str | None) -> bool:
    """False if all the inputs are RDF. Raises InputError if they are neither that nor one table."""
    if not data:
        raise InputError("there is nothing to normalize. Name RDF files, or one table.")
    if all(map(_is_rdf, data)):
        return False
    if len(data) > 1:
        raise InputError(
            "a table is normalized by itself. To join it with others, annotate it first."
        )
    if chosen in _RDF_FORMATS:
        raise InputError("a table is normalized to a table. For RDF with SI values, annotate it.")
    return True


def refuse_table_options(given: Sequence[str]) -> None:
    if given:
        raise InputError(f"{given[0]} is for a table, and the input is RDF. Leave it out.")


def _is_rdf(source: Any) -> bool:
    """Tells RDF from a table: by its type, else by its ending, else by how it begins."""
    if not isinstance(source, str | os.PathLike):
        return is_graph(source)
    ending = read.ending_of(source)
    if ending in _ENDINGS:
        return _ENDINGS[ending] in _RDF_FORMATS
    if ending in (".owl", ".n3", ".json", ".xml") or not Path(source).is_file():
        return True  # A pipe can be read only once.
    with suppress(InputError), closing(read.quads(source)) as quads:  # type: ignore[type-var]
        return next(quads, None) is not None
    return False


def output_format(output: StrPath | IO[bytes], chosen: str | None) -> str:
    if chosen is None and isinstance(output, str | os.PathLike):
        chosen = _ENDINGS.get(read.ending_of(output))
        if chosen is None:
            endings = ", ".join(_ENDINGS)
            raise InputError(f"{output} ends in none of {endings}. Give {option('format', 'csv')}.")
    if chosen not in (None, *FORMATS):
        raise InputError(f"there is no format {chosen!r}. Choose from {', '.join(FORMATS)}.")
    return chosen or "csv"


@contextmanager
def _opened(output: StrPath | IO[bytes]) -> Iterator[Any]:
    with ExitStack() as stack:
        file: Any = output
        if isinstance(output, str | os.PathLike):
            file = stack.enter_context(atomic_write(output))
            if os.fspath(output).lower().endswith(".gz"):
                file = stack.enter_context(gzip.GzipFile("", "wb", 6, file, mtime=0))
        yield file


class Normalization:
    """The measurements of some RDF, to be written in one of ``FORMATS``.

    ``notices`` account for all that has no SI value.
    """

    def __init__(
        self,
        compiled: Compiled,
        data: Sequence[Any],
        chosen: str,
        context: Mapping[str, StrPath] | None = None,
    ) -> None:
        self._format = chosen
        self._rows: list[Row] = []
        self._quads: list[ox.Quad] = []
        """The data and what is added to it, if they are to be written."""
        self._tally = Tally()
        with ExitStack() as stack, collector_off():
            self._read(compiled, read.with_contexts(as_files(stack, data), context))
        self.measurements, self.converted = self._tally.measurements, self._tally.converted

    def _read(self, compiled: Compiled, files: list[StrPath]) -> None:
        is_to_rdf = self._format in _RDF_FORMATS
        quads: Iterable[ox.Quad] = chain.from_iterable(map(read.quads, files))
        if is_to_rdf:
            quads = self._quads = list(quads)
        data = Parsed(quads)
        tidier = Tidier(compiled, data)
        for found in tidier.read():
            self._tally.add(found)
            self._rows += found.rows
            if is_to_rdf:
                self._quads += added_quads(data, found)
        self._doubts = [for_people(text) for text in self._tally.doubts(tidier)]
        self.notices = self._doubts + [for_people(text) for text in self._tally.remarks(tidier)]

    def refuse_doubts(self) -> None:
        if self._doubts:
            first = self._doubts[0]
            raise RefusalError(f"{first} Without {option('strict')}, the rest is converted.")

    @cached_property
    def frame(self) -> pl.DataFrame:
        import polars as pl

        schema = {
            name: pl.Float64 if float in get_args(hint) else pl.String
            for name, hint in get_type_hints(Row).items()
        }
        columns = {name: [row[at] for row in self._rows] for at, name in enumerate(schema)}
        return pl.DataFrame(columns, schema)

    def write(self, output: StrPath | IO[bytes]) -> None:
        chosen = self._format
        with _opened(output) as file:
            if chosen == "parquet":
                self.frame.write_parquet(file)
            elif chosen in TABLE_FORMATS:
                separator = "," if chosen == "csv" else "\t"
                file.write(_inert(self.frame).write_csv(separator=separator).encode())
            else:
                self._write_rdf(file, _RDF_FORMATS[chosen])

    def _write_rdf(self, file: IO[bytes], syntax: ox.RdfFormat) -> None:
        quads = dict.fromkeys(self._quads)
        if not syntax.supports_datasets and any(q.graph_name != ox.DefaultGraph() for q in quads):
            self.notices.append(f"{syntax.name} has no named graphs, so they are merged.")
            quads = dict.fromkeys(ox.Quad(q.subject, q.predicate, q.object) for q in quads)
        by_subject: dict[object, list[ox.Quad]] = {}
        for quad in quads:
            by_subject.setdefault((quad.graph_name, quad.subject), []).append(quad)
        # Under any other prefix Oxigraph might write an IRI with escapes that other tools misread.
        prefixes = {name: PREFIXES[name] for name in ("qudt", "rdf", "sikb", "sosa", "xsd")}
        try:
            ox.serialize(chain.from_iterable(by_subject.values()), file, syntax, prefixes=prefixes)
        except ValueError as error:
            raise InputError(f"{syntax.name} cannot hold the data: {error}. Use Turtle.") from None


def _inert(frame: pl.DataFrame) -> pl.DataFrame:
    """Keeps a spreadsheet from taking the data's text for a formula."""
    import polars as pl

    return frame.with_columns(pl.col(pl.String).str.replace(r"^([=+\-@\t\r])", "'$1"))
