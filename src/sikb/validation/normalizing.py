"""Brings the measurements in RDF to the SI: as a table, or as triples added to the data."""

from __future__ import annotations

import gzip
import os
from collections import Counter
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
from sikb.rdf.ns import PREFIXES, SHAPE
from sikb.validation import sources
from sikb.validation.measurements.added import added_quads
from sikb.validation.measurements.data import Parsed
from sikb.validation.measurements.tidy import Normalized, Row, Tidier
from sikb.validation.report import counted, for_people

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
_WARNINGS = (SHAPE.Datatype, SHAPE.Standing, SHAPE.Unread)
_EXAMPLES = 3


def _ending(path: StrPath) -> str:
    return Path(os.fspath(path).lower().removesuffix(".gz")).suffix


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
        return hasattr(source, "context_aware")
    ending = _ending(source)
    if ending in _ENDINGS:
        return _ENDINGS[ending] in _RDF_FORMATS
    if ending in (".owl", ".n3", ".json", ".xml") or not Path(source).is_file():
        return True  # A pipe can be read only once.
    with suppress(InputError), closing(read.quads(source)) as quads:  # type: ignore[type-var]
        return next(quads, None) is not None
    return False


def output_format(output: StrPath | IO[bytes], chosen: str | None) -> str:
    if chosen is None and isinstance(output, str | os.PathLike):
        chosen = _ENDINGS.get(_ending(output))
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
    """The measurements of some RDF. ``notices`` account for all that has no SI value."""

    def __init__(
        self,
        compiled: Compiled,
        data: Sequence[Any],
        context: Mapping[str, StrPath] | None = None,
    ) -> None:
        with ExitStack() as stack, collector_off():
            files = read.with_contexts(sources.as_files(stack, data), context)
            self._quads = list(chain.from_iterable(map(read.quads, files)))
            self._data = Parsed(self._quads)
            self._tidier = Tidier(compiled, self._data)
            self._found = list(self._tidier.read())
        self.measurements = len(self._found)
        self.converted = sum(found.is_converted for found in self._found)
        self._doubts = list(self._find_doubts())
        self.notices = [for_people(text) for text in (*self._doubts, *self._find_remarks())]

    def _examples(self, nodes: Iterable[Any]) -> str:
        names = list(dict.fromkeys(map(self._tidier.name, nodes)))
        return ", ".join(names[:_EXAMPLES]) + (", …" if len(names) > _EXAMPLES else "")

    def _find_doubts(self) -> Iterator[str]:
        """What could not be read or is faulty."""
        by_note: dict[str, list[Normalized]] = {}
        for found in self._found:
            faults = [f for f in found.faults if f.is_unreadable or f.rule.shape not in _WARNINGS]
            if faults:
                by_note.setdefault(faults[0].message, []).append(found)
            elif not found.is_converted and not _has_no_factor(found):
                by_note.setdefault(found.rows[0].note or "", []).append(found)
        for note, group in by_note.items():
            outcome = "converted as written" if group[0].is_converted else "with no SI value"
            examples = self._examples(found.measurement.node for found in group)
            yield f"{counted(len(group), 'measurement')} {outcome} ({examples}). {note}"
        unread = self._tidier.reader.unread
        if unread:
            yield (
                f"{counted(len(unread), 'node')} not read, though like a measurement "
                f"({self._examples(unread)}). `sikb validate` says why."
            )
        if not self._found:
            yield "the data holds no measurement in any known pattern."

    def _find_remarks(self) -> Iterator[str]:
        kept = Counter(found.rows[0].unit for found in self._found if _has_no_factor(found))
        for unit, count in kept.items():
            yield f"{counted(count, 'measurement')} kept in {unit}, which has no factor to the SI."
        if self._tidier.without_value:
            yield f"{counted(self._tidier.without_value, 'node')} with a unit and no value."

    def refuse_doubts(self) -> None:
        if self._doubts:
            first = for_people(self._doubts[0])
            raise RefusalError(f"{first} Without {option('strict')}, the rest is converted.")

    @cached_property
    def frame(self) -> pl.DataFrame:
        import polars as pl

        schema = {
            name: pl.Float64 if float in get_args(hint) else pl.String
            for name, hint in get_type_hints(Row).items()
        }
        rows = [row for found in self._found for row in found.rows]
        columns = zip(*rows, strict=True) if rows else [()] * len(schema)
        return pl.DataFrame(dict(zip(schema, map(list, columns), strict=True)), schema)

    def write(self, output: StrPath | IO[bytes], chosen: str) -> None:
        with _opened(output) as file:
            if chosen == "parquet":
                self.frame.write_parquet(file)
            elif chosen in TABLE_FORMATS:
                separator = "," if chosen == "csv" else "\t"
                file.write(_inert(self.frame).write_csv(separator=separator).encode())
            else:
                self._write_rdf(file, _RDF_FORMATS[chosen])

    def _write_rdf(self, file: IO[bytes], syntax: ox.RdfFormat) -> None:
        added = (quad for found in self._found for quad in added_quads(self._data, found))
        quads = dict.fromkeys(chain(self._quads, added))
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


def _has_no_factor(found: Normalized) -> bool:
    scale = found.measurement.scale
    return scale is not None and scale.factor is None


def _inert(frame: pl.DataFrame) -> pl.DataFrame:
    """Keeps a spreadsheet from taking the data's text for a formula."""
    import polars as pl

    return frame.with_columns(pl.col(pl.String).str.replace(r"^([=+\-@\t\r])", "'$1"))
