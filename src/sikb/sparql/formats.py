"""Answers in the standard formats, written as they are read."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

import pyoxigraph as ox

from sikb.errors import QueryError
from sikb.model.typography import shortest
from sikb.rdf.ns import PREFIXES, XSD
from sikb.rdf.turtle import without_escapes
from sikb.sparql.answers import DECIMAL_NUMBER, Answer, RdfValue, as_rows, to_ntriples, to_value

Write = Callable[[bytes], object]

_RESULTS = {"json": ox.QueryResultsFormat.JSON, "xml": ox.QueryResultsFormat.XML}
GRAPH_SYNTAXES = {
    "turtle": ox.RdfFormat.TURTLE,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "json": ox.RdfFormat.JSON_LD,
    "xml": ox.RdfFormat.RDF_XML,
}
_DOUBLE = ox.NamedNode(XSD.double)
_FORMULA = re.compile(r"[\t\r]|\s*[=+@＝＋－＠-]")
_BATCH = 1000


def is_graph(answer: Answer) -> bool:
    return not isinstance(answer, ox.QuerySolutions | ox.QueryBoolean)


def write_answer(answer: Answer, name: str, write: Write) -> None:
    """``name`` is csv, tsv, json, xml or, for a graph only, turtle or ntriples. Writes UTF-8."""
    with io.BufferedWriter(_Sink(write), 1 << 16) as file:
        if name in ("csv", "tsv"):
            text = io.TextIOWrapper(file, "utf-8", newline="")
            (_write_csv if name == "csv" else _write_tsv)(answer, text)
            text.close()
        elif not isinstance(answer, ox.QuerySolutions | ox.QueryBoolean):
            _write_graph(answer, GRAPH_SYNTAXES[name], file)
        elif name in _RESULTS:
            answer.serialize(file, _RESULTS[name])
        else:
            raise QueryError(f"only CONSTRUCT and DESCRIBE give {name}. Choose another format.")
        if name in _RESULTS:
            file.write(b"\n")


def plain(term: RdfValue | None) -> str:
    """A term with no markup. The store writes 6.62607015e-34 with 33 zeros, and this does not."""
    if isinstance(term, ox.Literal):
        number = to_value(term) if term.datatype == _DOUBLE else None
        return (
            shortest(number) if isinstance(number, float) and math.isfinite(number) else term.value
        )
    return str(to_value(term) or "")


def _write_csv(answer: Answer, file: io.TextIOWrapper) -> None:
    def cell(term: RdfValue | None) -> str:
        text = plain(term)
        return f"'{text}" if _FORMULA.match(text) and not DECIMAL_NUMBER.fullmatch(text) else text

    variables, rows = as_rows(answer)
    writer = csv.writer(file)
    writer.writerow(variables)
    writer.writerows(map(cell, row) for row in rows)


def _write_tsv(answer: Answer, file: io.TextIOWrapper) -> None:
    def cell(term: RdfValue | None) -> str:
        if isinstance(term, ox.Literal):
            if term.datatype == _DOUBLE and DECIMAL_NUMBER.fullmatch(text := plain(term)):
                return text if "e" in text else f"{text}e0"
            if term.datatype.value == XSD.integer and re.fullmatch("-?[0-9]+", term.value):
                return term.value
        return "" if term is None else to_ntriples(term)

    variables, rows = as_rows(answer)
    file.write("\t".join(f"?{variable}" for variable in variables) + "\n")
    file.writelines("\t".join(map(cell, row)) + "\n" for row in rows)


def _write_graph(triples: Iterable[ox.Triple], syntax: ox.RdfFormat, file: Any) -> None:
    """Declares the prefixes that the first triples use, and groups those triples by subject."""
    readable = _readable(triples)
    first = sorted(islice(readable, _BATCH), key=str)
    text = " ".join(map(str, first))
    used = {prefix: base for prefix, base in PREFIXES.items() if f"<{base}" in text}
    if syntax != ox.RdfFormat.TURTLE:
        prefixes = None if syntax == ox.RdfFormat.JSON_LD else used
        ox.serialize(chain(first, readable), file, syntax, prefixes=prefixes)
        return
    unfinished = b""

    def write_lines(data: bytes) -> None:
        nonlocal unfinished
        lines, end, unfinished = (unfinished + data).rpartition(b"\n")
        file.write(without_escapes(lines + end, used))

    sink: Any = _Sink(write_lines)
    ox.serialize(chain(first, readable), sink, syntax, prefixes=used)
    file.write(without_escapes(unfinished, used))


def _readable(triples: Iterable[ox.Triple]) -> Iterator[ox.Triple]:
    for triple in triples:
        value = triple.object
        if isinstance(value, ox.Literal) and value.datatype == _DOUBLE:
            yield ox.Triple(
                triple.subject, triple.predicate, ox.Literal(plain(value), datatype=_DOUBLE)
            )
        else:
            yield triple


class _Sink(io.RawIOBase):
    """A function as a file."""

    def __init__(self, write: Write) -> None:
        self._write = write

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._write(bytes(data))
        return len(data)
