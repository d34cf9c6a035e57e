"""Users' RDF files, streamed into an Oxigraph store whatever their syntax and encoding."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

import pyoxigraph as ox

from sikb.errors import InputError
from sikb.files import StrPath, marked_encoding
from sikb.rdf import guards
from sikb.rdf.contexts import Contexts
from sikb.rdf.guards import Chunks

STDIN = "-"

_CHUNK = 1 << 20
_BATCH = 250_000
_F = ox.RdfFormat
_ENDINGS = {
    ".ttl": _F.TURTLE,
    ".n3": _F.TURTLE,
    ".nt": _F.N_TRIPLES,
    ".nq": _F.N_QUADS,
    ".trig": _F.TRIG,
    ".rdf": _F.RDF_XML,
    ".jsonld": _F.JSON_LD,
}
_OTHER_ARCHIVES = (b"PK\x03\x04", b"BZh", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd")
_XML = re.compile(rb"\s*<(?:[?!]|[\w.:-]+\s)")
_JSON = re.compile(rb"\s*(?:\{\s*[\"}]|\[\s*(?:\{|\]\s*$))")
_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_TERM = rb'(?:<[^<>\s]*>|_:\S+|"(?:[^"\\\n]|\\.)*+"(?:@[\w-]+|\^\^<[^<>\s]*>)?)[ \t]*'
_QUAD = re.compile(rb"^[ \t]*(?>%s){4}\." % _TERM, re.MULTILINE)
_PLACE = re.compile(r"^Parser error .*?\d: ")


class _PathWithContexts(str):
    """A path like any other, which also says where the file's JSON-LD contexts are."""

    contexts: Contexts


def with_contexts(
    sources: Iterable[StrPath], context: Mapping[str, StrPath] | None
) -> list[StrPath]:
    """The paths, for any function here, with a local file for each context URL given."""
    if not context:
        return list(sources)
    contexts = Contexts(context)
    paths = [_PathWithContexts(os.fspath(source)) for source in sources]
    for path in paths:
        path.contexts = contexts
    return list(paths)


def contexts_of(source: StrPath) -> Contexts:
    return source.contexts if isinstance(source, _PathWithContexts) else Contexts()


def load(store: ox.Store, source: StrPath, *, bulk: bool = False) -> None:
    """Adds a file, or standard input for ``-``, keeping its named graphs. Raises InputError.

    ``bulk`` is for a store on disk: it needs little memory, and a failure may leave a part behind.
    """
    if bulk:
        _add_in_batches(store, quads(source))
        return
    with _reading(source) as (stream, syntax):
        store.load(stream, syntax, base_iri=_base(source))


def load_all(store: ox.Store, sources: Iterable[StrPath], *, bulk: bool = False) -> None:
    """Adds the files. What they hold in named graphs is then in the default graph as well."""
    for source in sources:
        load(store, source, bulk=bulk)
    if bulk:
        graphs = store.named_graphs()
        named = (q for graph in graphs for q in store.quads_for_pattern(None, None, None, graph))
        _add_in_batches(store, (ox.Quad(q.subject, q.predicate, q.object) for q in named))
    else:
        store.update("INSERT { ?s ?p ?o } WHERE { GRAPH ?g { ?s ?p ?o } }")


def _add_in_batches(store: ox.Store, statements: Iterator[ox.Quad]) -> None:
    """Oxigraph's own batches take gigabytes of memory."""
    for first in statements:
        store.bulk_extend(chain([first], islice(statements, _BATCH - 1)))


def quads(source: StrPath) -> Iterator[ox.Quad]:
    """A file's statements with their literals as written, which a store does not keep."""
    with _reading(source) as (stream, syntax):
        yield from ox.parse(stream, syntax, base_iri=_base(source), rename_blank_nodes=True)


@contextmanager
def _reading(source: StrPath) -> Iterator[tuple[Any, ox.RdfFormat]]:
    """What to give to a parser. Its failures in the block become InputError."""
    name = "standard input" if source == STDIN else os.fspath(source)
    syntax = None
    try:
        with _opened(source) as (syntax, chunks):
            yield io.BufferedReader(_Stream(chunks), _CHUNK), syntax
    except SyntaxError as error:
        line, column = error.lineno, error.offset
        if line is None and syntax == _F.RDF_XML and Path(source).is_file():
            line, column = _locate(source)
        place = f"{name}, line {line}, column {column}" if line else name
        reason = _PLACE.sub("", error.msg)[:300].rstrip(".")
        if not isinstance(error, guards.Refused):
            reason = f"not valid {syntax.name if syntax else 'RDF'}: {reason}"
        raise InputError(f"{place}: {reason}.") from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{name} is a damaged or unfinished gzip file. Copy it again.") from None
    except UnicodeError:
        raise InputError(f"{name} is not text in its own encoding. Save it as UTF-8.") from None
    except MemoryError:
        raise InputError(
            f"{name} holds a term over the limit of 16 MiB, or does not fit in memory. "
            "Look for a missing quotation mark, or use --store DIR."
        ) from None
    except OSError as error:
        raise InputError(f"cannot load {name}: {error.strerror or error}.") from None


def ending_of(path: StrPath) -> str:
    """In small letters, and without any ``.gz`` after it."""
    return Path(os.fspath(path).lower().removesuffix(".gz")).suffix


def _base(source: StrPath) -> str:
    return Path(source).absolute().as_uri()


@contextmanager
def _opened(source: StrPath) -> Iterator[tuple[ox.RdfFormat, Chunks]]:
    """The file's syntax, and its content as UTF-8 that is safe to give to the parser."""
    with ExitStack() as stack:
        file: Any = (
            sys.stdin.buffer if source == STDIN else stack.enter_context(Path(source).open("rb"))
        )
        head, chunks = _peek(iter(lambda: file.read(_CHUNK), b""))
        if head.startswith(b"\x1f\x8b"):
            unzipped = stack.enter_context(gzip.open(io.BufferedReader(_Stream(chunks))))
            head, chunks = _peek(iter(lambda: unzipped.read(_CHUNK), b""))
        if head.startswith(_OTHER_ARCHIVES):
            raise guards.Refused("not RDF but an archive or a workbook. Only gzip is unpacked")
        declared = _DECLARED_ENCODING.match(head)
        encoding = marked_encoding(head) or (declared[1].decode() if declared else "utf-8")
        head, chunks = _peek(_as_utf8(chunks, encoding))
        syntax = _syntax(ending_of(source), head)
        if syntax == _F.JSON_LD:
            yield syntax, guards.json_ld(chunks, contexts_of(source))
        else:
            yield syntax, guards.xml(chunks) if syntax == _F.RDF_XML else guards.turtle(chunks)


def _peek(chunks: Chunks) -> tuple[bytes, Chunks]:
    head = next(chunks, b"")
    return head, chain([head], chunks)


def _as_utf8(chunks: Chunks, encoding: str) -> Chunks:
    try:
        "".encode(encoding)
        name = codecs.lookup(encoding).name
    except LookupError:
        raise guards.Refused(f"the encoding {encoding} is unknown. Save it as UTF-8") from None
    if name == "utf-8":
        return chunks
    head, chunks = _peek(chunks)
    # An XML declaration that can be read as ASCII is wrong if it says UTF-16, as .NET's often do.
    if name.startswith("utf-16") and head.startswith(b"<?xml"):
        return chunks
    return (text.encode() for text in codecs.iterdecode(chunks, encoding))


def _syntax(ending: str, head: bytes) -> ox.RdfFormat:
    """XML and JSON are told by content even against the ending, since Turtle never starts so."""
    if _XML.match(head):
        return _F.RDF_XML
    if _JSON.match(head):
        return _F.JSON_LD
    if ending in _ENDINGS and ending != ".rdf":
        return _ENDINGS[ending]
    if head.lstrip().startswith(b"<rdf:RDF"):
        return _F.RDF_XML
    return _F.N_QUADS if _QUAD.search(head) else _F.TRIG  # TriG takes in Turtle and N-Triples.


def _locate(source: StrPath) -> tuple[int | None, int | None]:
    """Where RDF/XML fails. Its parser does not say, so it is run again, one tag at a time."""
    start = end = (1, 1)

    def tags(chunks: Chunks) -> Chunks:
        nonlocal start, end
        for chunk in chunks:
            for piece in re.findall(rb"<[^<>]*>?|[^<]+", chunk):
                start, end = end, guards.advance(end, piece)
                yield piece

    with suppress(SyntaxError), _opened(source) as (syntax, chunks):
        stream: Any = _Stream(tags(chunks))
        for _ in ox.parse(stream, syntax, base_iri=_base(source)):
            pass
        return None, None
    return start


class _Stream(io.RawIOBase):
    """Chunks as a file."""

    def __init__(self, chunks: Chunks) -> None:
        self._chunks = filter(None, chunks)
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(rest))
        buffer[:size], self._rest = rest[:size], rest[size:]
        return size
