"""The kinds of quantity that data states, or that its classes and properties stand for."""

from collections.abc import Iterator
from typing import NamedTuple

import pyoxigraph as ox

from sikb.graph.compiled import Compiled
from sikb.rdf.ns import OWL, RDF, RDFS, SIKB
from sikb.units.peers import MATCHES, usual_iri
from sikb.validation.measurements.data import Data, Term, iri_of, text_of
from sikb.validation.measurements.patterns import DIFFERENCE, KIND, Patterns
from sikb.validation.measurements.units import SAME

_UPWARDS = (RDF.type, RDFS.subClassOf, RDFS.subPropertyOf, OWL.equivalentClass, *SAME)


class Kind(NamedTuple):
    iri: str
    dimension: str
    is_difference: bool


class Meaning(NamedTuple):
    """What a class, a property or a kind says of the measurements that it is given for."""

    kinds: tuple[Kind, ...] = ()
    is_difference: bool = False
    unknown: tuple[Term, ...] = ()
    """If no kind is found: the terms on the way that are meant as kinds."""


class Kinds:
    def __init__(self, compiled: Compiled, patterns: Patterns, data: Data) -> None:
        self._facts, self._patterns, self._data = compiled.facts, patterns, data
        self._meanings: dict[tuple[Term, ...], Meaning] = {}
        self._superclasses: dict[Term, set[str]] = {}

    def meaning(self, terms: tuple[Term, ...]) -> Meaning:
        return self._meanings.get(terms) or self._meanings.setdefault(terms, self._walk(terms))

    def _walk(self, terms: tuple[Term, ...]) -> Meaning:
        """Goes up from each term as far as the first kind."""
        patterns = self._patterns
        kinds: dict[Kind, None] = {}
        unknown = []
        is_marked = False
        reached = list(dict.fromkeys(terms))
        seen = set(reached)
        for term in reached:  # The list grows as it is walked.
            iri = iri_of(term)
            is_marked |= patterns.roles.get(iri) == DIFFERENCE or self._is_flagged(term)
            found = self._stated(term)
            kinds.update(dict.fromkeys(found))
            if not found:
                if self._is_meant_as_kind(iri):
                    unknown.append(term)
                further = [t for t in dict.fromkeys(self._above(term)) if t not in seen]
                seen.update(further)
                reached += further
        is_difference = is_marked or any(kind.is_difference for kind in kinds)
        return Meaning(tuple(kinds), is_difference, () if kinds else tuple(unknown))

    def superclasses(self, cls: Term) -> set[str]:
        """The IRIs of a class and of all that the data puts above it."""
        if cls not in self._superclasses:
            reached = [cls]
            for term in reached:  # The list grows as it is walked.
                above = (o for p, o in self._data.about(term) if p == RDFS.subClassOf)
                reached += [term for term in dict.fromkeys(above) if term not in reached]
            self._superclasses[cls] = set(map(iri_of, reached))
        return self._superclasses[cls]

    def _is_flagged(self, term: Term) -> bool:
        roles = self._patterns.roles
        return any(roles.get(p) == DIFFERENCE and is_true(o) for p, o in self._data.about(term))

    def _is_meant_as_kind(self, iri: str) -> bool:
        patterns = self._patterns
        is_structural = iri in patterns.classes or iri in patterns.ignored or iri in patterns.roles
        return iri.startswith(patterns.kind_namespaces) and not is_structural

    def _above(self, term: Term) -> Iterator[Term]:
        roles = self._patterns.roles
        for predicate, value in self._data.about(term):
            if predicate in _UPWARDS or roles.get(predicate) == KIND:
                yield value
        if type(term) is ox.NamedNode:
            for _, predicate, added in self._facts.about(term.value):
                is_link = predicate in _UPWARDS or roles.get(predicate) == KIND
                if is_link and isinstance(added, str) and not added.startswith("_:"):
                    yield ox.NamedNode(added)

    def _stated(self, term: Term) -> list[Kind]:
        """The kinds that a term itself is. Our word on it comes before the data's."""
        facts, iri = self._facts, text_of(term)
        usual = usual_iri(facts, iri)
        owners = [iri, *(owner for match in MATCHES for owner in facts.subjects(match, usual))]
        ours = [owner for owner in owners if facts.is_a(owner, SIKB.QuantityKind)]
        kind = ours[0] if ours else self._patterns.cued_kind(iri)
        if kind:
            return [self._ours(kind)]
        if type(term) is ox.Literal:
            return []
        return self._described(term) or self._matched(term)

    def _ours(self, kind: str) -> Kind:
        dimension = self._facts.link(kind, SIKB.dimension) or ""
        return Kind(kind, dimension, self._facts.flag(kind, SIKB.isDifference))

    def _matched(self, term: Term) -> list[Kind]:
        owners = (iri_of(owner) for p, owner in self._data.to(term) if p in MATCHES)
        return [self._ours(o) for o in owners if self._facts.is_a(o, SIKB.QuantityKind)]

    def _described(self, term: Term) -> list[Kind]:
        """A kind that the data describes in our vocabulary, outside the known namespaces."""
        statements = self._data.about(term)
        said = dict(statements)
        is_kind = (RDF.type, ox.NamedNode(SIKB.QuantityKind)) in statements
        if not is_kind or SIKB.dimension not in said or self._is_meant_as_kind(iri_of(term)):
            return []
        is_difference = is_true(said.get(SIKB.isDifference))
        return [Kind(text_of(term), text_of(said[SIKB.dimension]), is_difference)]


def is_true(term: Term) -> bool:
    return type(term) is ox.Literal and term.value.lower() in ("true", "1")
