"""What can be worked out about a unit, as RDF: the same in the graph and on demand."""

from collections.abc import Iterator

from sikb.model import naming, notation
from sikb.model.catalogue import CORRESPONDS, INEXACT, Catalogue
from sikb.model.components import exponent_name, is_added, unit_iri
from sikb.model.dimension import exponent_literal
from sikb.model.exact import ONE, Exact
from sikb.model.kinds import unsuitability
from sikb.model.unit import Unit
from sikb.rdf.facts import Facts, Literal, Triple, boolean, double, kept, tagged
from sikb.rdf.ns import RDF, SIKB, SKOS


def derived_triples(unit: Unit) -> Iterator[Triple]:
    """Needs the dimensions of the kinds, and the labels of the prefixed units, in the graph."""
    catalogue, facts, iri = unit.catalogue, unit.catalogue.facts, unit.iri
    dimension = catalogue.dimensions.iri(unit.vector)
    yield iri, RDF.type, SIKB.Unit
    yield iri, SIKB.dimension, dimension
    if not unit.is_atom:
        yield from _compound(unit)
    if unit.logarithmic:
        yield iri, RDF.type, SIKB.LogarithmicUnit
    if unit.arbitrary:
        yield iri, RDF.type, SIKB.ArbitraryUnit
    if unit.has_factor:
        yield from _numbers(unit)
    coherent = unit.coherent.iri
    for kind in _listing_kinds(catalogue, dimension):
        if unsuitability(unit, kind):
            yield iri, SIKB.unsuitableFor, kind
        elif (
            not unit.is_atom
            and unit.coherent.components
            and facts.link(kind, SIKB.coherentUnit) == coherent
        ):
            yield iri, SIKB.quantityKind, kind


@kept
def _listing_kinds(catalogue: Catalogue, dimension: str) -> list[str]:
    """The kinds of a dimension that list their own units."""
    facts = catalogue.facts
    return [
        kind
        for kind in facts.subjects(SIKB.dimension, dimension)
        if facts.is_a(kind, SIKB.QuantityKind)
        and facts.has(kind, SIKB.coherentUnit)
        and not facts.has(kind, SIKB.takesUnitsOf)
    ]


def _numbers(unit: Unit) -> Iterator[Triple]:
    iri, facts = unit.iri, unit.catalogue.facts
    yield iri, SIKB.factor, double(float(unit.scale))
    yield iri, SIKB.offset, double(unit.offset)
    if exact := unit.exact_factor:
        yield iri, SIKB.exactFactor, Literal(exact)
    if unit.exact_offset and not facts.has(iri, SIKB.exactOffset):
        yield iri, SIKB.exactOffset, Literal(str(Exact(unit.exact_offset)))
    if uncertainty := unit.uncertainty:
        yield iri, SIKB.factorUncertainty, double(float(f"{uncertainty:.12g}"))
    if any(facts.flag(part, SIKB.approximate) for part in unit.trait(INEXACT)):
        yield iri, SIKB.approximate, boolean(True)
    if unit.trait(CORRESPONDS):
        yield iri, SIKB.correspondsOnly, boolean(True)
    yield iri, SIKB.coherentUnit, unit.coherent.iri
    if unit.scale == ONE and _is_si(unit):
        expression = notation.base_expression(unit.catalogue, unit.components)
        yield iri, SIKB.baseExpression, Literal(expression)


def _is_si(unit: Unit, cls: str = SIKB.SIUnit) -> bool:
    return all(unit.catalogue.facts.is_a(unit_iri(name), cls) for name, _ in unit.components)


def _in_label(name: str) -> str:
    return name.encode().hex() if is_added(name) else name


def _compound(unit: Unit) -> Iterator[Triple]:
    iri, facts = unit.iri, unit.catalogue.facts
    yield iri, RDF.type, SIKB.CompoundUnit
    for cls in (SIKB.SIUnit, SIKB.CoherentUnit):
        if _is_si(unit, cls):
            yield iri, RDF.type, cls
    if not facts.has(iri, SIKB.symbol):
        yield iri, SIKB.symbol, Literal(unit.symbol)
    for lang in naming.languages(facts):
        yield iri, SKOS.prefLabel, tagged(unit.name(lang), lang)
    for lang in naming.model_translated(facts, [unit_iri(name) for name, _ in unit.components]):
        yield iri, SIKB.modelTranslatedName, Literal(lang)
    nodes = [
        f"_:term-{_in_label(name)}-{exponent_name(exponent)}" for name, exponent in unit.components
    ]
    for node in nodes:
        yield iri, SIKB.term, node
    for node, (name, exponent) in zip(nodes, unit.components, strict=True):
        yield node, RDF.type, SIKB.UnitTerm
        yield node, SIKB.exponent, exponent_literal(exponent)
        if name.isdigit():
            yield node, SIKB.termNumber, double(float(name))
        else:
            yield node, SIKB.termUnit, unit_iri(name)


def full_description(unit: Unit) -> Facts:
    """All that the graph says or would say of a unit, with its blank nodes and its dimension."""
    facts = unit.catalogue.facts
    description = Facts()
    if unit.iri in facts:
        description.update(facts.about(unit.iri))
        for _, _, value in facts.about(unit.iri):
            if isinstance(value, str) and value.startswith("_:"):
                description.update(facts.about(value))
    else:
        description.update(derived_triples(unit))
    description.update(unit.catalogue.dimensions.describe(unit.vector))
    return description
