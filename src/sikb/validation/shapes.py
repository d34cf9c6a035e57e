"""Our shapes, as they are published."""

from collections.abc import Iterator
from functools import cache

from sikb import resources
from sikb.rdf.convert import serialize
from sikb.rdf.facts import Facts, Triple
from sikb.rdf.ns import RDF, SHAPE, SIKB
from sikb.units.peers import MATCHES

_BACKGROUND_HEAD = b"# The facts that data.ttl needs. Merge this file with the data to check.\n\n"
_CLASSES = {SIKB.LogarithmicUnit, SIKB.ArbitraryUnit, SIKB.QuantityKind}
_PROPERTIES = {
    *(SIKB.dimension, SIKB.factor, SIKB.withdrawnBy),
    *(SIKB.isDifference, SIKB.takesUnitsOf, *MATCHES),
}


def data_shapes() -> bytes:
    """The shapes for measurements, as one Turtle document."""
    return _document("data")


def knowledge_base_shapes() -> bytes:
    """The shapes for the knowledge base, as one Turtle document."""
    return _document("knowledge-base")


@cache
def _document(folder: str) -> bytes:
    """The files one after the other with their comments, under one list of prefixes."""
    paths = [resources.SHAPES / "prefixes.ttl", *sorted((resources.SHAPES / folder).glob("*.ttl"))]
    lines = [line for path in paths for line in (*path.read_bytes().splitlines(), b"")]
    prefixes = sorted({line for line in lines if line.startswith(b"@prefix")})
    body = b"\n".join(line for line in lines if not line.startswith(b"@prefix"))
    return b"\n".join([*prefixes, b"", body.replace(b"\n\n\n", b"\n\n")])


def background(facts: Facts) -> bytes:
    """The part of the graph that the shapes for measurements read, as Turtle."""
    return _BACKGROUND_HEAD + serialize(_background(facts))


def _background(facts: Facts) -> Iterator[Triple]:
    units = sorted(facts.instances(SIKB.Unit))
    withdrawn = set(facts.subjects(SIKB.withdrawnBy))
    withdrawn.update(unit for unit in units if facts.link(unit, SIKB.unprefixedUnit) in withdrawn)
    judged: dict[frozenset[str], str] = {}
    for unit in units:
        yield from _needed(facts, unit)
        yield from ((unit, SIKB.symbol, symbol) for symbol in facts.literals(unit, SIKB.symbol))
        for offset in facts.literals(unit, SIKB.offset):
            if float(offset.text):
                yield unit, SIKB.offset, offset
        kinds = facts.links(unit, SIKB.unsuitableFor)
        first = judged.setdefault(frozenset(kinds), unit)
        if first == unit or len(kinds) < 2:
            yield from ((unit, SIKB.unsuitableFor, kind) for kind in kinds)
        else:
            yield unit, SHAPE.judgedAs, first
        yield from _withdrawn_parts(facts, unit, withdrawn)
    for kind in sorted(facts.instances(SIKB.QuantityKind)):
        yield from _needed(facts, kind)


def _needed(facts: Facts, term: str) -> Iterator[Triple]:
    for predicate in facts.properties(term):
        if predicate in _PROPERTIES:
            yield from ((term, predicate, value) for value in facts.nodes(term, predicate))
        elif predicate == RDF.type:
            yield from ((term, RDF.type, c) for c in facts.links(term, RDF.type) if c in _CLASSES)


def _withdrawn_parts(facts: Facts, unit: str, withdrawn: set[str]) -> Iterator[Triple]:
    for plain in withdrawn.intersection(facts.links(unit, SIKB.unprefixedUnit)):
        yield unit, SIKB.unprefixedUnit, plain
    for term in facts.links(unit, SIKB.term):
        for part in withdrawn.intersection(facts.links(term, SIKB.termUnit)):
            yield from ((unit, SIKB.term, term), (term, SIKB.termUnit, part))
