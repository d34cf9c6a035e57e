"""Between our triples, Oxigraph's terms and RDF syntaxes."""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain
from typing import Any

import pyoxigraph as ox

from sikb.rdf import turtle
from sikb.rdf.collector import collector_off
from sikb.rdf.facts import Literal, Node, Triple
from sikb.rdf.ns import PREFIXES


@lru_cache(maxsize=1024)  # Predicates and classes recur.
def to_resource(node: str) -> ox.NamedNode | ox.BlankNode:
    return ox.BlankNode(node[2:]) if node.startswith("_:") else ox.NamedNode(node)


def to_term(node: Node) -> ox.NamedNode | ox.BlankNode | ox.Literal:
    if isinstance(node, str):
        return to_resource(node)
    if node.lang:
        return ox.Literal(node.text, language=node.lang)
    return ox.Literal(node.text, datatype=ox.NamedNode(node.datatype))


def to_node(term: object) -> Node:
    if isinstance(term, ox.Literal):
        return Literal(term.value, term.datatype.value, term.language or "")
    return term.value if isinstance(term, ox.NamedNode) else str(term)


class Numbering:
    """Numbers blank nodes as they appear, so that the same documents give the same triples."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._blanks: dict[tuple[str, object], str] = {}

    def triples(self, quads: Iterable[ox.Quad], document: str = "") -> Iterator[Triple]:
        """Two documents share no blank node, even if they label theirs alike."""

        def resource(term: object) -> str:
            if isinstance(term, ox.NamedNode):
                return term.value
            return self._blanks.setdefault((document, term), f"_:{self._label}{len(self._blanks)}")

        for quad in quads:
            subject, term = resource(quad.subject), quad.object
            value = to_node(term) if isinstance(term, ox.Literal) else resource(term)
            yield subject, quad.predicate.value, value


def serialize(
    triples: Iterable[Triple],
    syntax: ox.RdfFormat = ox.RdfFormat.TURTLE,
    prefixes: Mapping[str, str] = PREFIXES,
) -> bytes:
    """The triples in the order given, with every literal as written and only the prefixes used."""
    with collector_off():
        triples = list(triples)
        nodes = set(chain.from_iterable(triples))
        iris = {node if isinstance(node, str) else node.datatype for node in nodes}
        lines = "\n" + "\n".join(iris)
        used = {prefix: base for prefix, base in prefixes.items() if f"\n{base}" in lines}
        if syntax == ox.RdfFormat.TURTLE:
            return turtle.write(triples, used)
        terms: dict[Node, Any] = {node: to_term(node) for node in nodes}
        statements = (ox.Triple(terms[s], terms[p], terms[o]) for s, p, o in triples)
        return ox.serialize(statements, format=syntax, prefixes=used) or b""
