"""A user's triples, node by node: from files as they are written, or from a store."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, Protocol, cast

import pyoxigraph as ox

from sikb.rdf.ns import RDF

Term = Any
"""One of Oxigraph's terms."""
Statement = tuple[str, Term]
"""A predicate's IRI, with the term at its other end."""


class Data(Protocol):
    def subjects(self) -> Iterable[Term]: ...

    def about(self, node: Term) -> Sequence[Statement]:
        """The predicates and objects of a node."""

    def to(self, node: Term) -> Sequence[Statement]:
        """The predicates and subjects that lead to a node. A class may lack its members."""

    def using(self, predicate: Term) -> Iterable[tuple[Term, Term]]:
        """The subjects and objects of a predicate."""


class Parsed:
    """Quads of any graph. This is quicker to fill than a store, and keeps literals as written."""

    def __init__(self, quads: Iterable[ox.Quad]) -> None:
        self._about: dict[Term, list[Statement]] = {}
        self._to: dict[Term, list[Statement]] = {}
        self._predicates: dict[Term, str] = {}
        about, to, predicates = self._about, self._to, self._predicates
        subject: Term = None
        statements: list[Statement] = []
        literal, rdf_type = ox.Literal, RDF.type
        for quad in quads:
            if quad.subject != subject:
                subject = quad.subject
                statements = about.setdefault(subject, [])
            term, value = quad.predicate, quad.object
            predicate = predicates.get(term) or predicates.setdefault(term, term.value)
            statements.append((predicate, value))
            if type(value) is not literal and predicate != rdf_type:
                to.setdefault(value, []).append((predicate, subject))

    def subjects(self) -> Iterable[Term]:
        return self._about

    def about(self, node: Term) -> Sequence[Statement]:
        return self._about.get(node, ())

    def to(self, node: Term) -> Sequence[Statement]:
        return (self._to_literals if type(node) is ox.Literal else self._to).get(node, ())

    @cached_property
    def _to_literals(self) -> dict[Term, list[Statement]]:
        """Only a report on a user's shapes may ask for these."""
        to: dict[Term, list[Statement]] = {}
        for subject, statements in self._about.items():
            for predicate, value in statements:
                if type(value) is ox.Literal:
                    to.setdefault(value, []).append((predicate, subject))
        return to

    def using(self, predicate: Term) -> Iterator[tuple[Term, Term]]:
        if wanted := self._predicates.get(predicate):
            for subject, statements in self._about.items():
                yield from dict.fromkeys((subject, o) for p, o in statements if p == wanted)


class Stored:
    """The default graph of a store."""

    def __init__(self, store: ox.Store) -> None:
        self._store = store

    def _find(self, subject: Term, predicate: Term, value: Term) -> Iterator[ox.Quad]:
        return self._store.quads_for_pattern(subject, predicate, value, ox.DefaultGraph())

    def subjects(self) -> Iterator[Term]:
        rows = self._store.query("SELECT DISTINCT ?s { ?s ?p ?o }")
        return (row[0] for row in cast(ox.QuerySolutions, rows))

    def about(self, node: Term) -> Sequence[Statement]:
        if not is_resource(node):
            return ()
        return [(quad.predicate.value, quad.object) for quad in self._find(node, None, None)]

    def to(self, node: Term) -> Sequence[Statement]:
        return [(quad.predicate.value, quad.subject) for quad in self._find(None, None, node)]

    def using(self, predicate: Term) -> Iterator[tuple[Term, Term]]:
        if type(predicate) is ox.NamedNode:
            yield from ((quad.subject, quad.object) for quad in self._find(None, predicate, None))


def is_resource(term: Term) -> bool:
    return type(term) is ox.NamedNode or type(term) is ox.BlankNode


def iri_of(term: Term) -> str:
    """Empty for anything but an IRI."""
    return term.value if type(term) is ox.NamedNode else ""


def text_of(term: Term) -> str:
    """An IRI, a literal's text, or a blank node's label."""
    return term.value if type(term) in (ox.NamedNode, ox.Literal) else str(term)
