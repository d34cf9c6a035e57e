"""Writes whole frames of like nodes as N-Triples, Turtle or JSON-LD, with no Python for each cell.

A node is described once, as a pattern. A syntax turns the pattern into fixed texts and columns,
which are then interleaved for many lines of a frame at once.
"""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import polars as pl
import pyoxigraph

from sikb.errors import InputError
from sikb.files import StrPath
from sikb.rdf import facts, ns
from sikb.rdf.convert import serialize
from sikb.rdf.ns import RDF, XSD
from sikb.tables.advice import advice
from sikb.tables.cells import by_column

Piece = str | pl.Expr
_ESCAPES = {
    **{chr(code): f"\\u{code:04X}" for code in (*range(32), 0x7F, 0x85, 0x2028, 0x2029)},
    **{"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"},
}
_USED = ("dcterms", "kind", "prov", "qudt", "rdf", "rdfs", "sikb", "sosa", "unit", "xsd")
# Lines made into text at once: few enough to stay in the processor's cache, and about the mebibyte
# from which joining lets other threads run.
_SLICE = 1024
_BLOCK = 8 * _SLICE
_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9-]*")
_PREFIXES = {prefix: ns.PREFIXES[prefix] for prefix in _USED}


class Local(NamedTuple):
    """A name within the table's namespace."""

    pieces: Sequence[Piece]


class Choice(NamedTuple):
    """The IRI at the index that a column holds."""

    iris: Sequence[str | None]
    key: str


class Value(NamedTuple):
    """A literal, whose text is already escaped."""

    text: pl.Expr
    datatype: str | Choice


Slot = str | Local | Choice | Value


class Statement(NamedTuple):
    """An ``optional`` one is left out where its object is null."""

    predicate: str | Choice
    object: Slot
    optional: bool = False


class Node(NamedTuple):
    """Its first statement must not be optional."""

    subject: Local
    statements: Sequence[Statement]


def escaped(text: pl.Expr) -> pl.Expr:
    """These escapes mean the same in all three syntaxes."""
    return text.str.replace_many(_ESCAPES)


def _spelled(iri: str | Choice, spell: Callable[[str], str]) -> Piece:
    if isinstance(iri, str):
        return spell(iri)
    return by_column([each and spell(each) for each in iri.iris], pl.String, iri.key)


def _joined(pieces: Sequence[Piece]) -> pl.Expr:
    """One template is much quicker than a concatenation with a column for each fixed text."""
    template = "".join(
        piece.replace("{", "{{").replace("}", "}}") if isinstance(piece, str) else "{}"
        for piece in pieces
    )
    return pl.format(template, *(piece for piece in pieces if not isinstance(piece, str)))


class Template:
    """Fixed texts with columns between them."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self._line = [b""]
        """The fixed texts, with an empty place between each two."""
        self._columns: dict[bytes, tuple[pl.Expr, list[int]]] = {}
        """Each different expression, with the places that it fills."""
        for piece in pieces:
            if isinstance(piece, str):
                self._line[-1] += piece.encode()
            else:
                _, places = self._columns.setdefault(piece.meta.serialize(), (piece, []))
                places.append(len(self._line))
                self._line += [b"", b""]

    def columns(self, frame: pl.DataFrame) -> pl.DataFrame:
        """What differs from line to line. A line that lacks any of it is left out."""
        texts = (column.cast(pl.Binary) for column, _ in self._columns.values())
        return frame.select(text.alias(str(n)) for n, text in enumerate(texts)).drop_nulls()

    def filled(self, columns: pl.DataFrame) -> Iterator[bytes]:
        """One join copies each byte once. Polars would build each line, and then join those."""
        width = len(self._line)
        for block in columns.iter_slices(_BLOCK):
            lists = [series.to_list() for series in block]
            for start in range(0, block.height, _SLICE):
                pieces = self._line * min(_SLICE, block.height - start)
                for texts, (_, places) in zip(lists, self._columns.values(), strict=True):
                    own = texts[start : start + _SLICE]
                    for place in places:
                        pieces[place::width] = own
                yield b"".join(pieces)


class Syntax:
    """N-Triples, and what the others share with it."""

    ending = ".nt"
    opening, between, closing = b"", b"", b""
    """Around and between the documents of several tables in one file."""
    tail = b""
    node_end = ""

    def __init__(self, namespace: str, is_merged: bool = False) -> None:
        """A document that ``is_merged`` stands between ``opening`` and ``closing``."""
        self.namespace, self.is_merged = namespace, is_merged
        self.prefixes = {"table": namespace} | _PREFIXES

    def iri(self, iri: str) -> str:
        return f"<{iri}>"

    def local(self, pieces: Sequence[Piece]) -> list[Piece]:
        return ["<" + self.namespace, *pieces, ">"]

    def name(self, term: str | Local | Choice) -> list[Piece]:
        if isinstance(term, Local):
            return self.local(term.pieces)
        return [_spelled(term, self.iri)]

    def literal_end(self, datatype: str) -> str:
        # A plain string stays one, since rdflib tells it from one typed xsd:string.
        return '"' if datatype == XSD.string else f'"^^{self.iri(datatype)}'

    def object(self, term: Slot) -> list[Piece]:
        if not isinstance(term, Value):
            return self.name(term)
        return ['"', term.text, _spelled(term.datatype, self.literal_end)]

    def statement(self, subject: Local, statement: Statement, is_first: bool) -> list[Piece]:
        predicate, value = self.name(statement.predicate), self.object(statement.object)
        return [*self.name(subject), " ", *predicate, " ", *value, " .\n"]

    def lines(self, nodes: Sequence[Node]) -> Template:
        """The text of these nodes, for each line of a frame."""
        pieces: list[Piece] = []
        for subject, statements in nodes:
            for index, statement in enumerate(statements):
                text = self.statement(subject, statement, index == 0)
                pieces += [_joined(text).fill_null("")] if statement.optional else text
            pieces.append(self.node_end)
        return Template(pieces)

    def head(self, triples: Sequence[facts.Triple]) -> bytes:
        """The start of a table's document, with the triples that belong to no row."""
        return serialize(triples, pyoxigraph.RdfFormat.N_TRIPLES)


class _Prefixed(Syntax):
    def short(self, iri: str) -> str:
        """With a prefix, where that needs no escape. Otherwise as it is."""
        for prefix, base in self.prefixes.items():
            if iri.startswith(base) and _PLAIN_NAME.fullmatch(iri, len(base)):
                return f"{prefix}:{iri.removeprefix(base)}"
        return iri


class _Turtle(_Prefixed):
    ending = ".ttl"
    between = b"\n"
    node_end = " .\n"

    def iri(self, iri: str) -> str:
        short = self.short(iri)
        return f"<{iri}>" if short == iri else short

    def local(self, pieces: Sequence[Piece]) -> list[Piece]:
        return ["table:", *pieces]

    def statement(self, subject: Local, statement: Statement, is_first: bool) -> list[Piece]:
        start = ["\n", *self.name(subject), " "] if is_first else [" ;\n    "]
        predicate = ["a"] if statement.predicate == RDF.type else self.name(statement.predicate)
        return [*start, *predicate, " ", *self.object(statement.object)]

    def head(self, triples: Sequence[facts.Triple]) -> bytes:
        self.prefixes |= {prefix: ns.PREFIXES[prefix] for prefix in ("dim", "skos")}
        declared = "".join(f"@prefix {p}: <{iri}> .\n" for p, iri in sorted(self.prefixes.items()))
        subjects: dict[str, list[str]] = {}
        for subject, predicate, value in triples:
            verb = "a" if predicate == RDF.type else self.iri(predicate)
            subjects.setdefault(subject, []).append(f"{verb} {self._term(value)}")
        body = (
            f"\n{self.iri(s)} " + " ;\n    ".join(said) + " .\n" for s, said in subjects.items()
        )
        return (declared + "".join(body)).encode()

    def _term(self, value: facts.Node) -> str:
        if isinstance(value, str):
            return self.iri(value)
        text = value.text.translate(str.maketrans(_ESCAPES))
        if value.datatype == XSD.integer:
            return text
        if value.lang:
            return f'"{text}"@{value.lang}'
        return f'"{text}{self.literal_end(value.datatype)}'


def _json_opening(prefixes: dict[str, str]) -> str:
    return f'{{"@context": {json.dumps(prefixes, indent=2)},\n"@graph": [\n'


class _JsonLd(_Prefixed):
    ending = ".jsonld"
    opening = _json_opening(_PREFIXES).encode()
    between, closing = b",\n", b"\n]}\n"
    node_end = "}"

    def __init__(self, namespace: str, is_merged: bool = False) -> None:
        """Merged tables share one context and the default graph, so none has a prefix."""
        super().__init__(namespace, is_merged)
        self.tail = b"" if is_merged else self.closing
        if is_merged:
            self.prefixes = _PREFIXES

    def iri(self, iri: str) -> str:
        return json.dumps(self.short(iri), ensure_ascii=False)

    def local(self, pieces: Sequence[Piece]) -> list[Piece]:
        start = json.dumps(self.namespace, ensure_ascii=False)[:-1] if self.is_merged else '"table:'
        return [start, *pieces, '"']

    def object(self, term: Slot) -> list[Piece]:
        if not isinstance(term, Value):
            return ['{"@id": ', *self.name(term), "}"]
        return ['{"@value": "', term.text, _spelled(term.datatype, self.literal_end)]

    def literal_end(self, datatype: str) -> str:
        return '"}' if datatype == XSD.string else f'", "@type": {self.iri(datatype)}}}'

    def statement(self, subject: Local, statement: Statement, is_first: bool) -> list[Piece]:
        start = [',\n{"@id": ', *self.name(subject)] if is_first else []
        if statement.predicate == RDF.type and isinstance(statement.object, str):
            return [*start, ', "@type": ', self.iri(statement.object)]
        return [*start, ", ", *self.name(statement.predicate), ": ", *self.object(statement.object)]

    def head(self, triples: Sequence[facts.Triple]) -> bytes:
        nodes: dict[str, dict[str, list[object]]] = {}
        for subject, predicate, value in triples:
            node = nodes.setdefault(subject, {})
            if predicate == RDF.type and isinstance(value, str):
                node.setdefault("@type", []).append(self.short(value))
            else:
                node.setdefault(self.short(predicate), []).append(self._item(value))
        graph = ",\n".join(
            json.dumps({"@id": self.short(subject), **properties}, ensure_ascii=False)
            for subject, properties in nodes.items()
        )
        return (graph if self.is_merged else _json_opening(self.prefixes) + graph).encode()

    def _item(self, value: facts.Node) -> str | dict[str, str]:
        if isinstance(value, str):
            return {"@id": self.short(value)}
        if value.lang:
            return {"@value": value.text, "@language": value.lang}
        if value.datatype == XSD.string:
            return value.text
        return {"@value": value.text, "@type": self.short(value.datatype)}


SYNTAXES: dict[str, type[Syntax]] = {"turtle": _Turtle, "ntriples": Syntax, "jsonld": _JsonLd}
_ENDINGS = {syntax.ending: name for name, syntax in SYNTAXES.items()} | {".json": "jsonld"}


def format_of(path: StrPath) -> str | None:
    """By the ending, which ``.gz`` may follow."""
    return _ENDINGS.get(Path(str(path).lower().removesuffix(".gz")).suffix)


def find_syntax(name: str | None, path: StrPath | None = None) -> type[Syntax]:
    """By its name, else by the ending of the output, else Turtle."""
    if name is None and path is not None:
        name = format_of(path)
        is_device = Path(path).exists() and not Path(path).is_file()
        if not name and not is_device:
            raise InputError(
                f"the ending of {path} names no format. Use .ttl, .nt or .jsonld, with or without "
                f".gz, or give {advice('format')}."
            )
    name = name or "turtle"
    if name not in SYNTAXES:
        raise InputError(f"there is no format {name!r}. Choose from {', '.join(SYNTAXES)}.")
    return SYNTAXES[name]
