"""Whether Oxigraph would answer a constraint's query as an engine that keeps every literal does.

Its store rewrites literals, 1.50 as 1.5 and xsd:int as xsd:integer, so two may become one. It has
no value for an integer past 64 bits or a decimal past 18 places, and cuts quotients off there.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import pyoxigraph as ox

from sikb.rdf.convert import to_term
from sikb.rdf.facts import Literal, Node
from sikb.rdf.ns import RDF, XSD
from sikb.rdf.xsd import NUMBER_TYPES
from sikb.validation.engine import selects
from sikb.validation.engine.graph import Graph, Nodes, as_node, is_typed
from sikb.validation.engine.joins import Words
from sikb.validation.engine.result import NotCovered

_SAFE_LENGTH = 18
_TELL_TERMS_APART = {"SAMETERM", "COUNT", "SUM", "AVG", "GROUP_CONCAT", "GROUP"}
_NUMBER_CASTS = {f"<{XSD.double}>", f"<{XSD.decimal}>"}
_REWRITTEN = "literals that a store rewrites"

_Forms = dict[Literal, Node]
"""Literals, each with what a store gives back for it."""


class Doubts:
    def __init__(self, words: Words, graph: Graph) -> None:
        self._words, self._graph = words, graph

    def check(self, focus: Nodes) -> None:
        """Raises NotCovered if the answer could differ."""
        words, constants = self._words, selects.constants(self._words)
        _check_range([*self._read, *constants])
        _check_unchanged(_stored_forms(filter(is_typed, focus)))
        if self._reads_spelling():
            _check_unchanged(self._forms(constants))
        if _TELL_TERMS_APART.intersection(words):
            _check_distinct(self._forms(constants))
        else:
            joined = self._graph.typed_literals(selects.joined_predicates(words))
            _check_distinct(_stored_forms(joined))
        for constant in selects.constants(words, in_patterns=True):
            self._check_constant(constant)
        divides = "AVG" in words or selects.divides(words)
        if divides and any(map(_is_exact_number, self._read)):
            raise NotCovered("a quotient of decimals, which Oxigraph cuts to 18 places")

    def as_written(self, stored: Literal) -> Node:
        """A value of an answer, as the data spells it. Raises NotCovered if it has several ways."""
        spellings = self._spellings.get(stored, [stored]) if is_typed(stored) else [stored]
        if len(spellings) > 1:
            raise NotCovered(_REWRITTEN)
        return spellings[0]

    @cached_property
    def _read(self) -> set[Literal]:
        """The data's literals that the query may meet."""
        return self._graph.typed_literals(selects.predicates(self._words))

    @cached_property
    def _stored(self) -> _Forms:
        return _stored_forms(self._read)

    @cached_property
    def _spellings(self) -> dict[Node, list[Literal]]:
        spellings: dict[Node, list[Literal]] = {}
        for written, stored in self._stored.items():
            spellings.setdefault(stored, []).append(written)
        return spellings

    def _forms(self, constants: Iterable[Literal]) -> _Forms:
        return self._stored | _stored_forms(constants)

    def _check_constant(self, constant: Literal) -> None:
        """In a triple pattern, a constant would match every other spelling of its value."""
        is_number = constant.datatype in NUMBER_TYPES
        rivals = [other for other in self._read if (other.datatype in NUMBER_TYPES) == is_number]
        forms = _stored_forms([constant, *rivals])
        if list(forms.values()).count(forms[constant]) > 1:
            raise NotCovered(_REWRITTEN)

    def _reads_spelling(self) -> bool:
        """A text that is at once cast back to a number says nothing of how it was spelt."""
        words = self._words
        return "DATATYPE" in words or any(
            word in ("STR", f"<{XSD.string}>", "GROUP_CONCAT")
            and words[index - 2] not in _NUMBER_CASTS
            for index, word in enumerate(words)
        )


def _check_range(literals: list[Literal]) -> None:
    if any(literal.datatype == XSD.float for literal in literals):
        raise NotCovered("xsd:float, which Oxigraph rounds to 7 digits")
    long = (literal for literal in literals if len(literal.text) > _SAFE_LENGTH)
    for number in filter(_is_exact_number, long):
        if not ox.Store().query(f"ASK {{ FILTER(isNumeric({to_term(number)})) }}"):
            raise NotCovered("a number too long for Oxigraph")


def _check_unchanged(forms: _Forms) -> None:
    if any(written != stored for written, stored in forms.items()):
        raise NotCovered(_REWRITTEN)


def _check_distinct(forms: _Forms) -> None:
    if len(set(forms.values())) < len(forms):
        raise NotCovered(_REWRITTEN)


def _is_exact_number(literal: Literal) -> bool:
    return literal.datatype != XSD.double and literal.datatype in NUMBER_TYPES


def _stored_forms(literals: Iterable[Literal]) -> _Forms:
    given: dict[Any, Literal] = {ox.BlankNode(): literal for literal in literals}
    store, predicate = ox.Store(), ox.NamedNode(RDF.value)
    store.extend(ox.Quad(node, predicate, to_term(literal)) for node, literal in given.items())
    return {given[quad.subject]: as_node(quad.object) for quad in store}
