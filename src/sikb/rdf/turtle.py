"""Writes Turtle as Oxigraph lays it out, in a third of the time that handing it the triples takes.

A name that would need an escape, such as ``pub:x\\#table-2``, is written in full. It is valid, but
Virtuoso keeps the backslash, and OWLAPI's parser stops at it.
"""

import re
from collections.abc import Iterable, Mapping

import pyoxigraph as ox

from sikb.rdf.facts import Literal, Node, Triple
from sikb.rdf.ns import RDF, XSD

_LOCAL_NAME = re.compile(r"([\w:]([\w:.-]*[\w:-])?)?", re.ASCII)
# The literals that need no quotation marks.
_BARE = {
    XSD.boolean: re.compile("true|false"),
    XSD.integer: re.compile(r"[+-]?[0-9]+"),
    XSD.decimal: re.compile(r"[+-]?[0-9]*\.[0-9]+"),
    XSD.double: re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]+"),
}
# A prefixed name with an escape in it, and whatever could hide one: strings and full IRIs.
_ESCAPED_NAME = re.compile(rb'"(?:[^"\\]|\\.)*+"|<[^<>\s]*>|([\w.-]*):([^\s\\"]*\\\S+)')


class _Spellings(dict[Node, str]):
    """How each node is written, worked out when it is first met."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        by_length = sorted(prefixes.items(), key=lambda item: (-len(item[1]), item[0]))
        self.prefixes = dict(by_length)

    def __missing__(self, node: Node) -> str:
        text = self[node] = self._resource(node) if isinstance(node, str) else self._literal(node)
        return text

    def _resource(self, node: str) -> str:
        """Oxigraph's terms refuse what is no label or no IRI."""
        if node.startswith("_:"):
            return str(ox.BlankNode(node[2:]))
        for prefix, base in self.prefixes.items():
            if node.startswith(base) and _LOCAL_NAME.fullmatch(node, len(base)):
                return f"{prefix}:{node.removeprefix(base)}"
        return str(ox.NamedNode(node))

    def _literal(self, literal: Literal) -> str:
        text, datatype, lang = literal
        if lang or datatype == XSD.string:
            return str(ox.Literal(text, language=lang or None))
        if datatype in _BARE and _BARE[datatype].fullmatch(text):
            return text
        return f"{ox.Literal(text)}^^{self[datatype]}"


def write(triples: Iterable[Triple], prefixes: Mapping[str, str]) -> bytes:
    spelt = _Spellings(prefixes)
    parts: list[str] = []
    last_subject = last_predicate = None
    for subject, predicate, value in triples:
        verb = "a" if predicate == RDF.type else spelt[predicate]
        if subject != last_subject:
            parts.append(f"{spelt[subject]} {verb} {spelt[value]}")
        elif predicate != last_predicate:
            parts[-1] = f" ;\n\t{verb} {spelt[value]}"
        else:
            parts[-1] = f" , {spelt[value]}"
        parts.append(" .\n")  # The next triple replaces this, if it has the same subject.
        last_subject, last_predicate = subject, predicate
    head = [f"@prefix {prefix}: <{base}> .\n" for prefix, base in spelt.prefixes.items()]
    return "".join(head + parts).encode()


def without_escapes(turtle: bytes, prefixes: Mapping[str, str]) -> bytes:
    """Mends whole lines of the Turtle that Oxigraph itself writes."""

    def in_full(match: re.Match[bytes]) -> bytes:
        if match[2] is None:
            return match[0]
        return b"<%s%s>" % (prefixes[match[1].decode()].encode(), match[2].replace(b"\\", b""))

    lines = turtle.split(b"\n")
    return b"\n".join(_ESCAPED_NAME.sub(in_full, line) if b"\\" in line else line for line in lines)
