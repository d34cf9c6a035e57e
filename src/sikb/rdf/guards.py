"""Checks that RDF passes on its way to Oxigraph's parsers.

Those recurse without a limit, expand any XML entity and accept XML that stops half way. Each
guard takes chunks of UTF-8 and passes a chunk on only after it has checked it.
"""

import json
import re
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import accumulate
from typing import NoReturn
from xml.parsers import expat

from sikb.rdf.contexts import Contexts, Unavailable

Chunks = Iterator[bytes]
Place = tuple[int, int]
"""A line and a column, each counted from 1."""

MAX_DEPTH = 128
MAX_ENTITY = 2048
MAX_HEADER = 4 << 20
"""The most bytes in a JSON-LD context, or before the first element of XML."""

_TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH} levels. Flatten it"
# The brackets of a triple term, and whatever could hide one: strings, IRIs, comments, escapes.
_TURTLE_TOKEN = re.compile(
    rb"""(<<\()|(\)>>)|("{3}|'{3})(?:\\.|.)*?(?:\3|\Z)|"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""
    rb"|<[^<>\s]*+>|#[^\r\n]*|\\.",
    re.DOTALL,
)
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"{}[]'))
_STEP = {**dict.fromkeys(b"{[", 1), **dict.fromkeys(b"}]", -1)}
_CONTEXT = re.compile(rb'"(?:@|\\u0040)context"\s*:\s*(?=\S)')
_IRI_AS_KEY = re.compile(rb'"[\w+.-]+:[^"]*"\s*:')
_REFERENCE = re.compile(r"&([^#;&\s]+);")


class Refused(SyntaxError):
    """Input that may be well formed, and is not read. The message ends with the remedy."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message)
        self.lineno, self.offset = place or (None, None)


def advance(place: Place, text: bytes) -> Place:
    """The place after ``text``, which starts at ``place``."""
    lines = text.count(b"\n")
    width = len(text[text.rfind(b"\n") + 1 :].decode(errors="ignore"))
    return place[0] + lines, (1 if lines else place[1]) + width


def turtle(chunks: Chunks) -> Chunks:
    """For Turtle and its relatives, in which only triple terms make the parser recurse."""
    place = (1, 1)
    for chunk in chunks:
        if b"(" in chunk and chunk.count(b"<<(") > MAX_DEPTH:  # The first test is the quicker.
            depth = 0
            for match in _TURTLE_TOKEN.finditer(chunk):
                depth = max(depth + bool(match[1]) - bool(match[2]), 0)
                if depth > MAX_DEPTH:
                    raise Refused(_TOO_DEEP, advance(place, chunk[: match.start()]))
        place = advance(place, chunk)
        yield chunk


def json_ld(chunks: Chunks, contexts: Contexts | None = None) -> Chunks:
    has_strings = has_keywords = False
    for chunk in _json_contexts(json_depth(chunks), contexts or Contexts()):
        has_strings = has_strings or b'"' in chunk
        has_keywords = has_keywords or b'"@' in chunk or bool(_IRI_AS_KEY.search(chunk))
        yield chunk
    if has_strings and not has_keywords:
        raise Refused('plain JSON, which says nothing in RDF. Give it a "@context"')


def json_depth(chunks: Chunks) -> Chunks:
    depth, quoted, escape, place = 0, False, b"", (1, 1)
    for chunk in chunks:
        # Escapes are blanked out, so that every quotation mark left starts or ends a string.
        plain = (escape + chunk).replace(b"\\\\", b"  ").replace(b'\\"', b"  ")[len(escape) :]
        escape = b"\\" if plain.endswith(b"\\") else b""
        parts = plain.translate(None, _NOT_STRUCTURE).replace(b'""', b"").split(b'"')
        depths = list(accumulate(map(_STEP.__getitem__, b"".join(parts[quoted::2])), initial=depth))
        if max(depths) > MAX_DEPTH:
            for index, byte in enumerate(plain):
                quoted ^= byte == ord('"')
                depth += 0 if quoted else _STEP.get(byte, 0)
                if depth > MAX_DEPTH:
                    raise Refused(_TOO_DEEP, advance(place, chunk[:index]))
        depth, quoted, place = depths[-1], quoted ^ (len(parts) % 2 == 0), advance(place, chunk)
        yield chunk


def _json_contexts(chunks: Chunks, contexts: Contexts) -> Chunks:
    """Holds back the start of a context until all of it has come, and passes on a checked one."""
    held, place, decoder = b"", (1, 1), json.JSONDecoder()
    usable = lru_cache(maxsize=64)(partial(_usable_context, contexts))
    for chunk in chunks:
        data = held + chunk
        text = data.decode("latin-1")  # So that indexes are the same.
        done, ready = 0, len(data) - 256  # The keyword itself may be cut in two.
        while match := _CONTEXT.search(data, done):
            try:
                end = decoder.raw_decode(text, match.end())[1]
                context = usable(data[match.end() : end])
            except ValueError:  # Unfinished, or malformed, which the parser will report.
                ready = min(ready, match.start())
                break
            except (Refused, Unavailable) as error:
                raise Refused(error.args[0], advance(place, data[: match.start()])) from None
            yield data[done : match.end()] + context
            done = end
        ready = max(ready, done)
        held, place = data[ready:], advance(place, data[:ready])
        if len(held) > MAX_HEADER:
            raise Refused(f"the context is malformed, or over {MAX_HEADER >> 20} MiB", place)
        yield data[done:ready]
    yield held


def _usable_context(contexts: Contexts, written: bytes) -> bytes:
    """With nothing remote in it, and on as many lines, so that later errors keep their place."""
    stated = json.loads(written)
    context = contexts.inlined(stated)
    _check_context(context)
    if context == stated:
        return written
    return json.dumps(context).encode() + b"\n" * written.count(b"\n")


def _check_context(context: object) -> None:
    if isinstance(context, list):
        for part in context:
            _check_context(part)
    elif isinstance(context, dict):
        for value in context.values():
            if isinstance(value, dict) and "@context" in value:
                _check_context(value["@context"])
        needs = {term: _terms_used(context, term) for term in context}
        for _ in range(MAX_DEPTH):  # Each round drops the terms that need no other that is left.
            needs = {
                term: used for term, used in needs.items() if not needs.keys().isdisjoint(used)
            }
        if needs:
            raise Refused(
                f"the context defines terms by each other in a circle, or more than {MAX_DEPTH} "
                "deep. Write their IRIs in full"
            )


def _terms_used(context: dict[str, object], term: str) -> set[str]:
    """The other terms that a definition names, whole or as prefixes."""
    definition = context[term]
    values = definition.values() if isinstance(definition, dict) else [definition]
    texts = [text for text in (term, *values) if isinstance(text, str)]
    names = {*texts, *(text.partition(":")[0] for text in texts)}
    return {name for name in names if name in context and name != term}


def xml(chunks: Chunks) -> Chunks:
    """Expat reads the document too. The parser gets the entities, expanded, and no other prolog."""
    reader, prolog = _XmlReader(), b""
    for chunk in chunks:
        reader.feed(chunk)
        prolog += chunk
        if reader.root is not None:
            break
        if len(prolog) > MAX_HEADER:
            reader.refuse(f"no element in the first {MAX_HEADER >> 20} MiB. Shorten the DOCTYPE")
    if reader.root is not None:
        line, column = advance((1, 1), prolog[: reader.root])
        # Padded so that what follows stays on its line.
        yield reader.doctype + b"\n" * (line - 1) + b" " * (column - 1) + prolog[reader.root :]
    for chunk in chunks:
        reader.feed(chunk)
        yield chunk
    reader.feed(None)


class _XmlReader:
    def __init__(self) -> None:
        self.root: int | None = None
        self.doctype = b""
        self._depth = 0
        self._entities: dict[str, str] = {}
        self._parser = expat.ParserCreate("utf-8")
        self._parser.ordered_attributes = True  # A list is quicker to make than a dict.
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.EntityDeclHandler = self._entity
        self._parser.EndDoctypeDeclHandler = self._expand_entities

    def feed(self, chunk: bytes | None) -> None:
        """None ends the document."""
        try:
            self._parser.Parse(chunk or b"", chunk is None)
        except expat.ExpatError as error:
            reason = expat.ErrorString(error.code)
            if error.code == expat.errors.codes[expat.errors.XML_ERROR_NO_ELEMENTS]:
                reason = "the document ends too early"
            raise SyntaxError(reason, ("", error.lineno, error.offset + 1, "")) from None

    def refuse(self, message: str) -> NoReturn:
        parser = self._parser
        raise Refused(message, (parser.CurrentLineNumber, parser.CurrentColumnNumber + 1))

    def _start(self, name: str, attributes: object) -> None:
        if self.root is None:
            self.root = self._parser.CurrentByteIndex
            if name.lower() == "html":
                self.refuse("a web page, not RDF. Download the data file itself")
        self._depth += 1
        if self._depth > MAX_DEPTH:
            self.refuse(_TOO_DEEP)

    def _end(self, name: str) -> None:
        self._depth -= 1

    def _entity(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None or is_parameter or "<" in value:
            self.refuse(
                f"the XML entity {name} is not plain text, and sikb neither fetches nor expands "
                "any other kind. Write its content in place"
            )
        self._entities[name] = value

    def _expand_entities(self) -> None:
        declarations, size = [], 0
        for name, value in self._entities.items():
            for _ in range(8):
                parts = _REFERENCE.split(value)
                parts[1::2] = [self._entities.get(n, f"&{n};") for n in parts[1::2]]
                if sum(map(len, parts)) > MAX_ENTITY:
                    break
                value = "".join(parts)
            size += len(value)
            is_unfinished = any(n in self._entities for n in _REFERENCE.findall(value))
            if is_unfinished or len(value) > MAX_ENTITY or size > MAX_HEADER:
                self.refuse(
                    f"the XML entity {name} expands past the limit of {MAX_ENTITY} characters or "
                    "8 levels. Use entities for namespaces only"
                )
            text = re.sub('[">\r\n]', lambda match: f"&#{ord(match[0])};", value)
            declarations.append(f'<!ENTITY {name} "{text}">')
        self.doctype = f"<!DOCTYPE r [{''.join(declarations)}]>".encode()
